#include "loader/series/grid.h"

#include "base/date.h"
#include "loader/formats/limits.h"
#include "loader/schema/second_date.h"
#include "loader/series/steps.h"

#include <math.h>

/* TabNet has no column, or no row, for a period without cases; nor has a list of cases. */
static bool absent_is_zero(const ef_raw_table *raw)
{
    if (ef_raw_counts_reports(raw))
        return true;
    if (raw->options->line_list)
        return raw->axis.dated;
    ef_row_spacing spacing = raw->spacing;
    if (raw->sources->tallied)
        return !spacing.weekdays && (spacing.regular || spacing.step == 1 || spacing.step == 7);
    bool tabulated = raw->axis.dated && spacing.calendar != EF_BY_DATE;
    for (size_t i = 0; i < raw->variable_count; i++) {
        const ef_raw_variable *variable = &raw->variables[i];
        const ef_source_table *source = &raw->sources[variable->source];
        bool totalled = source->total_column || (source->total_row && source->title_year != 0);
        if (variable->role.kind != EF_POPULATION)
            tabulated = tabulated && !variable->has_zero &&
                        !raw->variables[variable->primary].cumulative &&
                        ef_role_is_count(variable->role) &&
                        (totalled || (source->wide && variable->dash_is_zero));
    }
    return tabulated;
}

void ef_grid_init(ef_series_grid *self, const ef_raw_table *raw, ef_date_range range)
{
    if (ef_raw_counts_reports(raw)) /* a period that is not over has no count yet */
        range.last = fmin(range.last, raw->reports.as_of);
    *self = (ef_series_grid){.raw = raw,
                             .range = range,
                             .absent_is_zero = absent_is_zero(raw),
                             .derives_active = ef_raw_derives_active(raw)};
    for (size_t i = 0; i < raw->variable_count; i++)
        if (raw->variables[i].role.total_only)
            self->totals_only[raw->variables[i].role.kind] = true;
}

double ef_previous_period_end(ef_row_spacing spacing, double time)
{
    if (spacing.calendar != EF_BY_MONTH && spacing.calendar != EF_BY_YEAR)
        return time - spacing.step;
    ef_date date = ef_date_from_days((int)time);
    return ef_date_to_days(
               (ef_date){date.year, spacing.calendar == EF_BY_YEAR ? 1 : date.month, 1}) -
           1;
}

static double after(ef_row_spacing spacing, double time)
{
    bool uneven = spacing.calendar == EF_BY_MONTH || spacing.calendar == EF_BY_YEAR;
    return uneven ? ef_previous_period_end(spacing, time + spacing.step + 2) : time + spacing.step;
}

static ef_series_grid_row *add_row(ef_series_grid *self, double time)
{
    if (!EF_RESERVE(self->rows, self->capacity, self->count + 1))
        return NULL;
    ef_series_grid_row *row = &self->rows[self->count++];
    row->time = time;
    row->stale = false;
    row->value[EF_POPULATION] = NAN;
    for (int kind = 0; kind < EPIFIT_SERIES_COUNT; kind++) {
        row->value[kind] = row->reported[kind] = row->total[kind] = NAN;
        row->days[kind] = 0;
    }
    return row;
}

/* Adds rows of zeros for the periods between the last row and `time`. Tables of one year each are
 * not joined across a year that was left out. */
static bool add_zeros(ef_series_grid *self, double time)
{
    ef_row_spacing spacing = self->raw->spacing;
    if (!self->absent_is_zero || self->count == 0 ||
        (time - self->rows[self->count - 1].time > 366 && spacing.calendar != EF_BY_YEAR &&
         !ef_raw_counts_reports(self->raw)))
        return true;
    double next = after(spacing, self->rows[self->count - 1].time);
    while (next < time - EF_INSTANT / 2) {
        ef_series_grid_row *row = add_row(self, next);
        if (!row)
            return false;
        for (epifit_series_kind kind = 0; kind < EPIFIT_SERIES_COUNT; kind++)
            if (epifit_series_is_count(kind) && !isnan(row[-1].value[kind]))
                row->value[kind] = 0;
        self->filled++;
        next = after(spacing, next);
    }
    return true;
}

static epifit_status place(ef_series_grid *self, const ef_raw_entry *entry, epifit_error *error)
{
    const ef_raw_table *raw = self->raw;
    double time = raw->times[entry->when];
    if ((self->count == 0 || self->rows[self->count - 1].time != time) &&
        (!add_zeros(self, time) || !add_row(self, time)))
        return ef_out_of_memory(error);
    const ef_raw_variable *variable = &raw->variables[entry->variable];
    bool cumulative = raw->variables[variable->primary].cumulative;
    int kind = variable->role.kind;
    if (variable->dropped || isnan(entry->value) || (cumulative && entry->shape == EF_NUMERAL_DASH))
        return EPIFIT_OK;
    ef_series_grid_row *row = &self->rows[self->count - 1];
    double *cell = cumulative ? &row->reported[kind] : &row->value[kind];
    double days = raw->days[entry->when];
    if (!cumulative && ef_role_is_count(variable->role)) {
        if (row->days[kind] > 0 && days > row->days[kind]) /* a year that ends with this week */
            return EPIFIT_OK;
        row->days[kind] = days;
    }
    if (!isnan(*cell) && *cell != entry->value && ef_raw_needs(raw, kind)) {
        const char *series = epifit_series_name((epifit_series_kind)kind);
        return ef_fail_at(error, raw->sources[variable->source].name, entry->line, 0,
                          MSG_rival_values(variable->name, series));
    }
    *cell = entry->value;
    return EPIFIT_OK;
}

/* Some totals, such as PAHO's, start again with each year. */
static bool restarts(const ef_series_grid *self, const ef_series_grid_row *before,
                     const ef_series_grid_row *row, int kind)
{
    if (!self->raw->axis.dated || row->reported[kind] >= before->reported[kind] / 2)
        return false;
    ef_date date = ef_date_from_days((int)row->time);
    return date.month == 1 && ef_date_from_days((int)before->time - 4).year < date.year;
}

static void add_up(ef_series_grid *self, int kind, epifit_region *region)
{
    double total = 0;
    double carried = 0;
    const ef_series_grid_row *before = NULL;
    ef_date_list restarted = {0};
    for (ef_series_grid_row *row = self->rows; row < self->rows + self->count; row++) {
        if (!isnan(row->reported[kind])) {
            if (before && restarts(self, before, row, kind)) {
                carried += before->reported[kind];
                ef_date_list_add(&restarted, row->time, row->time);
            }
            row->total[kind] = total = carried + row->reported[kind];
            before = row;
        } else if (!isnan(row->value[kind])) {
            row->total[kind] = total += row->value[kind];
        }
    }
    if (ef_raw_observes(self->raw, kind))
        EF_NOTE_DATES(region, (epifit_series_kind)kind, &restarted, MSG_totals_restart);
}

/* With a date of report, every region runs from the first period of the data. */
static bool start_with_zeros(ef_series_grid *self, const ef_region_rows *rows)
{
    const ef_raw_table *raw = self->raw;
    if (rows->count > 0 && rows->entries->when == 0)
        return true;
    ef_series_grid_row *row = add_row(self, raw->times[0]);
    for (epifit_series_kind kind = 0; row && kind < EPIFIT_SERIES_COUNT; kind++)
        if (epifit_series_is_count(kind) && ef_raw_has(raw, (int)kind))
            row->value[kind] = 0;
    return row;
}

epifit_status ef_grid_fill(ef_series_grid *self, const ef_region_rows *rows, epifit_region *region,
                           epifit_error *error)
{
    self->count = 0;
    bool reported = ef_raw_counts_reports(self->raw);
    if (reported && !start_with_zeros(self, rows))
        return ef_out_of_memory(error);
    for (size_t i = 0; i < rows->count; i++) {
        epifit_status status = place(self, &rows->entries[i], error);
        if (status)
            return status;
    }
    if (reported && !add_zeros(self, self->raw->reports.as_of + EF_INSTANT))
        return ef_out_of_memory(error);
    if (self->filled > EF_MOST_VALUES)
        return ef_fail(error, MSG_too_many_values_series(EF_MOST_VALUES));
    for (epifit_series_kind kind = 0; kind < EPIFIT_SERIES_COUNT && self->count > 0; kind++)
        if (epifit_series_is_count(kind)) {
            ef_grid_drop_overlaps(self, kind, region);
            add_up(self, (int)kind, region);
        }
    self->first = 0;
    self->end = self->count;
    while (self->first < self->end && self->rows[self->first].time < self->range.first - EF_INSTANT)
        self->first++;
    while (self->first < self->end &&
           self->rows[self->end - 1].time > self->range.last + EF_INSTANT)
        self->end--;
    return EPIFIT_OK;
}

void ef_grid_warn(ef_series_grid *self, epifit_region *region, epifit_series_kind kind,
                  ef_value full, ef_value brief)
{
    if (kind == EPIFIT_CASES || region->chosen || !ef_raw_has(self->raw, EPIFIT_CASES)) {
        ef_note(&region->notes, full);
    } else if (self->brief_count < EF_MOST_BRIEF_WARNINGS) {
        self->brief_starts[self->brief_count++] = self->briefs.length;
        ef_pack(&self->briefs, &brief);
    }
}

void ef_grid_note_briefs(ef_series_grid *self, epifit_region *region)
{
    if (self->briefs.failed) {
        region->notes.incomplete = true;
    } else if (self->brief_count > 0) {
        ef_value items[EF_MOST_BRIEF_WARNINGS];
        for (size_t i = 0; i < self->brief_count; i++)
            items[i] = EF_PACKED(self->briefs.data + self->brief_starts[i]);
        ef_note(&region->notes, MSG_other_series(EF_LIST(items, self->brief_count)));
    }
    self->brief_count = 0;
    ef_buffer_clear(&self->briefs);
}
