/* Running totals or counts per period: decided from the name and the values of every region. */
#include "loader/series/resolve/resolve.h"

#include <math.h>
#include <stdlib.h>

enum {
    TELLING_RISES = 8, /* in a row; fewer may well be the start of an outbreak */
    CERTAIN_RISES = 30
};

/* How a column moves from one row to the next. */
typedef struct {
    size_t rises;
    size_t falls;
    double risen;
    double fallen;
    double latest;
    size_t region; /* of `latest`, plus one */
    double time;   /* of `latest` */
    double pace;   /* of the latest change, per day */
    double fastest;
    double fastest_time;
} rises_and_falls;

typedef enum {
    UNCLEAR,
    PER_PERIOD,
    CUMULATIVE
} cumulative_verdict;

static void watch(const ef_raw_table *self, rises_and_falls *movements)
{
    for (size_t region = 0; region < self->regions.count; region++) {
        const ef_region_rows *rows = &self->region_rows[region];
        for (size_t i = 0; i < rows->count; i++) {
            const ef_raw_entry *entry = &rows->entries[i];
            rises_and_falls *moves = &movements[self->variables[entry->variable].primary];
            if (isnan(entry->value) || entry->shape == EF_NUMERAL_DASH)
                continue;
            double change = moves->region == region + 1 ? entry->value - moves->latest : 0;
            moves->rises += change > 0;
            moves->falls += change < 0;
            *(change > 0 ? &moves->risen : &moves->fallen) += fabs(change);
            double time = self->times[entry->when];
            moves->pace = change == 0 ? 0 : change / (time - moves->time);
            if (moves->pace > moves->fastest) {
                moves->fastest = moves->pace;
                moves->fastest_time = time;
            }
            moves->time = time;
            moves->latest = entry->value;
            moves->region = region + 1;
        }
    }
}

/* Totals fall only now and then, to correct a mistake; counts fall about as much as they rise. */
static cumulative_verdict judge(const rises_and_falls *moves)
{
    size_t changes = moves->rises + moves->falls;
    bool slight = moves->fallen <= moves->risen / 4;
    if (moves->rises >= TELLING_RISES && moves->falls == 0)
        return CUMULATIVE;
    if (moves->rises >= CERTAIN_RISES &&
        (20 * moves->falls <= changes ||
         (6 * moves->falls <= changes && moves->fallen <= moves->risen / 20)))
        return CUMULATIVE;
    if (moves->falls > 0 &&
        (slight ? moves->falls >= 4 && 4 * moves->falls >= changes : 10 * moves->falls > changes))
        return PER_PERIOD;
    return UNCLEAR;
}

/* What `active` says of a column called just "cases": a running total is never below it, and less
 * the deaths and recoveries it is often just that. */
static cumulative_verdict judge_by_active(const ef_raw_table *self)
{
    size_t rows_with_both = 0;
    size_t votes[CUMULATIVE + 1] = {0};
    const ef_region_rows *rows = self->region_rows; /* one region is enough */
    for (size_t i = 0; i < rows->count;) {
        double row[EF_KINDS] = {NAN, 0, 0, NAN};
        for (uint32_t when = rows->entries[i].when;
             i < rows->count && rows->entries[i].when == when; i++) {
            ef_column_role role = self->variables[rows->entries[i].variable].role;
            if (role.hint == EF_HINT_NONE || role.kind != EPIFIT_CASES)
                row[role.kind] = rows->entries[i].value;
        }
        double removed = row[EPIFIT_DEATHS] + row[EPIFIT_RECOVERED];
        rows_with_both += isnan(row[EPIFIT_CASES] + row[EPIFIT_ACTIVE]) ? 0 : 1;
        votes[PER_PERIOD] += row[EPIFIT_CASES] < row[EPIFIT_ACTIVE];
        votes[CUMULATIVE] += removed > 0 && row[EPIFIT_CASES] - removed == row[EPIFIT_ACTIVE];
    }
    return 2 * votes[PER_PERIOD] > rows_with_both   ? PER_PERIOD
           : 2 * votes[CUMULATIVE] > rows_with_both ? CUMULATIVE
                                                    : UNCLEAR;
}

/* What the table itself proves of a column whose name leaves that open. */
static cumulative_verdict judge_by_table(const ef_raw_table *self, const ef_raw_variable *variable)
{
    const ef_source_table *source = &self->sources[variable->source];
    if (source->total_row && ef_calendar_names_periods(source->calendar) &&
        !(ef_header_read(variable->name).words & EF_WORD_TOTAL))
        return PER_PERIOD; /* periods that were added up */
    cumulative_verdict proven =
        variable->role.hint == EF_HINT_NONE ? judge_by_active(self) : UNCLEAR;
    return proven == CUMULATIVE || variable->role.kind == EPIFIT_CASES ? proven : UNCLEAR;
}

/* Cases, deaths and recoveries are published alike. Admissions often come from elsewhere. */
static bool sets_the_form(ef_column_role other, ef_column_role own)
{
    return other.kind <= EPIFIT_RECOVERED || other.kind == own.kind;
}

/* What the other columns suggest of one whose own values are unclear. */
static cumulative_verdict judge_by_other_columns(const ef_raw_table *self,
                                                 const rises_and_falls *movements, size_t primary)
{
    const ef_column_role *own = &self->variables[primary].role;
    size_t votes[CUMULATIVE + 1] = {0};
    bool named_period = false;
    bool named_cumulative = false;
    for (size_t i = 0; i < self->variable_count; i++) {
        const ef_raw_variable *other = &self->variables[i];
        ef_cumulative_hint hint = other->role.hint;
        if (i == primary || other->primary != i || !sets_the_form(other->role, *own))
            continue;
        if (other->role.kind == own->kind && other->source == self->variables[primary].source &&
            hint >= EF_HINT_PERIOD)
            return hint == EF_HINT_PERIOD ? CUMULATIVE : PER_PERIOD;
        cumulative_verdict values = judge_by_table(self, other);
        values = values ? values : judge(&movements[i]);
        votes[values] += hint == own->hint;
        named_period = named_period || hint == EF_HINT_PERIOD;
        named_cumulative = named_cumulative || (hint != EF_HINT_NONE && values != PER_PERIOD);
    }
    votes[CUMULATIVE] += named_cumulative && !named_period && movements[primary].falls == 0;
    if ((votes[CUMULATIVE] > 0) == (votes[PER_PERIOD] > 0))
        return UNCLEAR;
    return votes[CUMULATIVE] > 0 ? CUMULATIVE : PER_PERIOD;
}

static const char *series_of(const ef_raw_variable *variable)
{
    return epifit_series_name((epifit_series_kind)variable->role.kind);
}

static const char *name_of(const ef_raw_variable *variable)
{
    return *variable->name ? variable->name : series_of(variable);
}

static void warn(ef_raw_table *self, const ef_raw_variable *variable, ef_value message)
{
    if (ef_raw_needs(self, variable->role.kind))
        ef_note(&self->notes, message);
}

static bool is_called_total(const ef_raw_variable *variable)
{
    ef_cumulative_hint name = ef_hint_of(ef_header_read(variable->name).words);
    return name == EF_HINT_CUMULATIVE || name == EF_HINT_LIKELY_CUMULATIVE;
}

/* A name that is explicit is obeyed, with a warning if the values belie it. */
static void resolve_named(ef_raw_table *self, ef_raw_variable *variable,
                          const rises_and_falls *moves)
{
    cumulative_verdict values = judge(moves);
    variable->cumulative = variable->role.hint == EF_HINT_CUMULATIVE;
    if (!variable->cumulative && ((4 * moves->falls < moves->rises && is_called_total(variable)) ||
                                  (values == CUMULATIVE && moves->rises >= CERTAIN_RISES)))
        warn(self, variable,
             *variable->name ? MSG_looks_cumulative(variable->name, series_of(variable))
                             : MSG_looks_cumulative_cells(series_of(variable)));
    if (variable->cumulative && values == PER_PERIOD && moves->falls >= 3)
        warn(self, variable,
             *variable->name ? MSG_looks_per_period(variable->name, series_of(variable))
                             : MSG_looks_per_period_cells(series_of(variable)));
}

/* Whether another column is named as running totals, so that the table is one that has them. */
static bool has_totals_beside(const ef_raw_table *self, size_t primary)
{
    for (size_t i = 0; i < self->variable_count; i++) {
        ef_column_role other = self->variables[i].role;
        if (self->variables[i].primary != primary &&
            sets_the_form(other, self->variables[primary].role) &&
            (other.hint == EF_HINT_CUMULATIVE || other.hint == EF_HINT_LIKELY_CUMULATIVE))
            return true;
    }
    return false;
}

static void resolve_unnamed(ef_raw_table *self, const rises_and_falls *movements, size_t primary)
{
    ef_raw_variable *variable = &self->variables[primary];
    const rises_and_falls *moves = &movements[primary];
    bool likely = variable->role.hint == EF_HINT_LIKELY_CUMULATIVE;
    cumulative_verdict values = judge(moves);
    cumulative_verdict others = judge_by_other_columns(self, movements, primary);
    cumulative_verdict proven = judge_by_table(self, variable);
    if (values == CUMULATIVE && others == PER_PERIOD && moves->rises < CERTAIN_RISES)
        values = UNCLEAR; /* deaths that still climb when the cases have turned */
    cumulative_verdict chosen = proven ? proven : values ? values : others;
    bool steady =
        moves->falls == 0 && moves->rises >= TELLING_RISES / 2 && has_totals_beside(self, primary);
    variable->cumulative = chosen ? chosen == CUMULATIVE : likely || steady;
    bool doubtful = false;
    if (!proven && variable->cumulative)
        doubtful = (!likely && moves->rises < CERTAIN_RISES && others != CUMULATIVE) ||
                   (!chosen && moves->falls > 0);
    else if (!proven)
        doubtful = moves->rises > moves->falls && (!chosen || (likely && moves->falls < 3));
    if (doubtful && !variable->role.second)
        warn(self, variable,
             variable->cumulative
                 ? MSG_form_in_doubt_cumulative(name_of(variable), series_of(variable))
                 : MSG_form_in_doubt_per_period(name_of(variable), series_of(variable)));
}

/* Whether a level has never fallen, `days` after its fastest rise and at under `share` of that
 * pace. Patients leave a hospital within weeks, so the beds in use would have begun to empty. */
static bool levels_off(const rises_and_falls *moves, double days, double share)
{
    return moves->falls == 0 && moves->rises >= TELLING_RISES &&
           moves->time - moves->fastest_time >= days && moves->pace < share * moves->fastest;
}

static void resolve_level(ef_raw_table *self, size_t primary, const rises_and_falls *moves)
{
    ef_raw_variable *variable = &self->variables[primary];
    bool beds =
        variable->role.kind == EPIFIT_HOSPITALIZED &&
        !(ef_header_read(variable->name).words & EF_WORD_CURRENT) &&
        variable->shapes[EF_NUMERAL_POINT].count + variable->shapes[EF_NUMERAL_COMMA].count == 0;
    bool lasting = moves->falls == 0 && moves->rises >= (size_t)4 * CERTAIN_RISES;
    if (beds && self->options->observe_count == 0 && !ef_raw_has(self, EPIFIT_ADMISSIONS) &&
        levels_off(moves, 42, 0.25)) {
        for (size_t i = primary; i < self->variable_count; i++)
            if (self->variables[i].primary == primary)
                self->variables[i].role.kind = EPIFIT_ADMISSIONS;
        variable->cumulative = true;
        ef_note(&self->notes, MSG_level_is_total(name_of(variable)));
    } else if (lasting || (beds && levels_off(moves, 21, 0.5))) {
        warn(self, variable,
             beds ? MSG_level_never_falls_beds(name_of(variable))
                  : MSG_level_never_falls(name_of(variable)));
    }
}

static void drop_redundant(ef_raw_table *self)
{
    for (size_t i = 1; i < self->variable_count; i++) {
        ef_raw_variable *variable = &self->variables[i];
        const ef_raw_variable *first = variable - 1;
        bool cumulative = self->variables[variable->primary].cumulative;
        if (variable->role.second && ef_raw_numbers_in(first) > 0 &&
            cumulative == self->variables[first->primary].cumulative)
            variable->dropped = true;
        if (variable->role.total_only && !cumulative)
            variable->dropped = true;
    }
}

epifit_status ef_resolve_cumulative(ef_raw_table *self, epifit_error *error)
{
    rises_and_falls *movements = calloc(self->variable_count + 1, sizeof *movements);
    if (!movements)
        return ef_out_of_memory(error);
    watch(self, movements);
    for (size_t i = 0; i < self->variable_count; i++) {
        ef_raw_variable *variable = &self->variables[i];
        bool counts = ef_role_is_count(variable->role);
        if (variable->primary != i || variable->role.kind == EF_POPULATION)
            continue;
        if (counts && variable->role.hint >= EF_HINT_PERIOD)
            resolve_named(self, variable, &movements[i]);
        else if (counts)
            resolve_unnamed(self, movements, i);
        else
            resolve_level(self, i, &movements[i]);
    }
    drop_redundant(self);
    free(movements);
    return EPIFIT_OK;
}
