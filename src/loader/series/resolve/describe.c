/* Saying in a few lines how the files were understood. */
#include "loader/series/resolve/resolve.h"

#include "base/date.h"
#include "loader/schema/label.h"

enum {
    FEWEST_DISTINCT_DATES = 20, /* fewer cases may well fall on a day each */
    MOST_STATES = 60,
    MOST_DESCRIBED_FILTERS = 8,
    MOST_DESCRIBED_SERIES = 12
};

/* A blank place beside named ones may be their total, or a place of its own. */
static void warn_of_subtotals(ef_raw_table *self)
{
    for (size_t i = 0; i < self->key_count; i++) {
        ef_key_column *key = &self->keys[i];
        if (key->place && key->values.count > 1 &&
            ef_string_set_find(&key->values, "", 0) != EF_NOWHERE) {
            ef_note(&self->notes, MSG_subtotals(key->name));
            return;
        }
    }
}

/* A country among a few dozen places may be their total, however far it is from their sum. */
static void warn_of_wholes(ef_raw_table *self)
{
    static const char wholes[] =
        "brasil|brazil|us|usa|united states|nacional|national|world|mundo|";
    for (const ef_key_column *key = self->keys; key < self->keys + self->key_count; key++)
        for (size_t i = 0; key->place && key->several && key->values.count <= MOST_STATES &&
                           i < key->values.count;
             i++)
            if (ef_text_is_listed(key->values.texts[i], wholes))
                ef_raw_note_once(self, MSG_subtotals_named(key->values.texts[i]));
}

void ef_describe_selection(ef_raw_table *self)
{
    const epifit_load_options *options = self->options;
    if (self->source_count > EF_MOST_DESCRIBED_TABLES)
        ef_note(&self->notes, MSG_more_files(self->source_count - EF_MOST_DESCRIBED_TABLES));
    ef_value filters = EF_NAMES(options->where, options->where_count, MOST_DESCRIBED_FILTERS);
    if (options->where_count <= MOST_DESCRIBED_FILTERS) /* no "and": some may be alternatives */
        filters = EF_JOINED(filters.items, filters.count, ", ");
    if (options->where_count > 0)
        ef_note(&self->notes, MSG_filter(filters, self->rows_kept));
    if (self->rows_unnamed > 0)
        ef_note(&self->notes, MSG_unnamed_rows(self->rows_unnamed));
    if (options->sum) {
        ef_note(&self->notes, MSG_summed());
        warn_of_subtotals(self);
        warn_of_wholes(self);
    }
}

static ef_value calendar_words(const ef_raw_table *self)
{
    ef_row_spacing spacing = self->spacing;
    switch (spacing.calendar) {
    case EF_BY_WEEK:
        return ef_weekday((int)self->times[0]) == 0 ? MSG_calendar_iso_weeks()
                                                    : MSG_calendar_epi_weeks();
    case EF_BY_MONTH:
        return MSG_calendar_months();
    case EF_BY_YEAR:
        return MSG_calendar_years();
    case EF_BY_INDEX:
        return self->axis.unit == 7 ? MSG_calendar_week_index() : MSG_calendar_day_index();
    default:
        if (spacing.regular && spacing.step == 7)
            return MSG_calendar_weekly();
        return spacing.daily ? MSG_calendar_daily() : MSG_calendar_dates();
    }
}

/* What neither the times nor their header settle. Weeks that are dated by a Sunday or a Monday are
 * as often dated by their first day. */
static void note_guesses_of_time(ef_raw_table *self)
{
    ef_word_set words = self->sources[0].time_words;
    ef_row_spacing spacing = self->spacing;
    if (!self->axis.dated && self->axis.unit == 1 && !(words & EF_WORD_DAY) &&
        self->options->time_unit == EPIFIT_UNIT_AUTO)
        ef_note(&self->notes, MSG_index_as_days());
    if (self->axis.dated && spacing.calendar != EF_BY_WEEK && spacing.regular &&
        spacing.step == 7 && ef_weekday((int)self->times[0]) <= 1 && !(words & EF_WORD_END) &&
        !ef_notes_find(&self->notes, "week_start"))
        ef_note(&self->notes, MSG_weeks_by_last_day());
    if (self->options->line_list && self->rows_kept >= FEWEST_DISTINCT_DATES &&
        self->rows_kept == self->time_count)
        ef_note(&self->notes, MSG_one_row_per_date(self->rows_kept));
}

static void describe_time(ef_raw_table *self)
{
    const ef_source_table *source = &self->sources[0];
    static const char *const joined[] = {"", "{0}", "{0} + {1}", "{0} + {1} + {2}"};
    ef_value names[EF_COUNT_OF(source->time_names)];
    for (size_t i = 0; i < source->time_name_count; i++)
        names[i] = EF_QUOTED(source->time_names[i]);
    ef_value where = source->wide         ? MSG_time_in_header()
                     : source->rows_alone ? MSG_time_in_order()
                                          : EF_PHRASE(joined[source->time_name_count], names,
                                                      source->time_name_count);
    bool stepped = self->axis.unit != 1 && self->axis.unit != 7;
    ef_value calendar = stepped ? MSG_calendar_index(self->axis.unit) : calendar_words(self);
    if (self->options->line_list && !self->options->time && source->time_words & EF_WORD_ONSET)
        ef_note(&self->notes, MSG_onset_taken(source->time_names[0]));
    ef_note(&self->notes, MSG_time(where, calendar, self->axis, self->times[0], self->axis,
                                   self->times[self->time_count - 1]));
    note_guesses_of_time(self);
}

static const char *variable_words(const ef_raw_table *self, const ef_raw_variable *variable)
{
    if (self->options->line_list)
        return EF_MESSAGE("{0} by counting rows");
    if (variable->role.terms > 0)
        return EF_MESSAGE("a part of {0} from {1}");
    if (!ef_role_is_count(variable->role))
        return EF_MESSAGE("{0} from {1}");
    if (!variable->cumulative)
        return EF_MESSAGE("{0} from {1} (counts per period)");
    for (const ef_raw_variable *other = self->variables;
         other < self->variables + self->variable_count; other++)
        if (other->role.kind == variable->role.kind && other->source == variable->source &&
            !other->dropped && !self->variables[other->primary].cumulative &&
            ef_raw_numbers_in(other) > 0)
            return EF_MESSAGE("their cumulative totals from {1}");
    return EF_MESSAGE("{0} from {1} (cumulative totals, differenced)");
}

static bool is_described(const ef_raw_table *self, size_t index)
{
    const ef_raw_variable *variable = &self->variables[index];
    int kind = variable->role.kind;
    return variable->primary == index && !variable->dropped && !variable->role.total_only &&
           !variable->role.nowcast && (ef_raw_numbers_in(variable) > 0 || variable->dash_is_zero) &&
           (kind == EF_POPULATION || ef_raw_needs(self, kind));
}

static void describe_variables(ef_raw_table *self)
{
    ef_value parts[MOST_DESCRIBED_SERIES][2];
    ef_value items[MOST_DESCRIBED_SERIES];
    size_t count = 0;
    for (size_t i = 0; i < self->variable_count && count < MOST_DESCRIBED_SERIES; i++) {
        const ef_raw_variable *variable = &self->variables[i];
        if (!is_described(self, i))
            continue;
        const char *series = variable->role.kind == EF_POPULATION
                                 ? EF_MESSAGE("the population")
                                 : epifit_series_name((epifit_series_kind)variable->role.kind);
        parts[count][0] = EF_TERM(series);
        parts[count][1] =
            *variable->name ? EF_QUOTED(variable->name) : EF_TERM(EF_MESSAGE("the cells"));
        items[count] = EF_PHRASE(variable_words(self, variable), parts[count], 2);
        count++;
        if (variable->role.assumed)
            ef_note(&self->notes, MSG_series_assumed(series));
    }
    if (count > 0)
        ef_note(&self->notes, MSG_series(EF_LIST(items, count)));
}

void ef_describe_series(ef_raw_table *self)
{
    describe_time(self);
    describe_variables(self);
    if (self->duplicates > 0)
        ef_note(&self->notes, MSG_duplicates(self->duplicates));
    if (ef_raw_derives_active(self))
        ef_note(&self->notes, ef_raw_has(self, EPIFIT_DEATHS) ? MSG_active_derived()
                                                              : MSG_active_derived_no_deaths());
}
