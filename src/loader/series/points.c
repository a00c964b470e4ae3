/* From a region's rows to the points of its series, each count with the period that it covers. */
#include "loader/series/steps.h"

#include "base/date.h"

#include <math.h>

static const ef_series_grid_row *neighbour(const ef_series_grid *self,
                                           const ef_series_grid_row *row, int kind, int direction)
{
    const ef_series_grid_row *edge = direction < 0 ? self->rows : self->rows + self->count - 1;
    while (row && row != edge) {
        row += direction;
        if (!isnan(row->value[kind]))
            return row;
    }
    return NULL;
}

static bool is_step(const ef_series_grid_row *from, const ef_series_grid_row *to, double step)
{
    return from && to && ef_same_time(to->time - from->time, step);
}

/* The length of the period, when the row is among two steps of a week, or three equal steps of
 * several: where a daily file turns weekly, its counts are a week's. Otherwise 0. */
static double steady_step(const ef_series_grid *self, const ef_series_grid_row *row, int kind)
{
    const ef_series_grid_row *near[7] = {[3] = row};
    for (int i = 1; i <= 3; i++) {
        near[3 - i] = neighbour(self, near[4 - i], kind, -1);
        near[3 + i] = neighbour(self, near[2 + i], kind, 1);
    }
    double step = near[2] ? row->time - near[2]->time : near[4] ? near[4]->time - row->time : 0;
    for (int first = 0; first <= 3 && fmod(step, 7) == 0; first++)
        if (is_step(near[first], near[first + 1], step) &&
            is_step(near[first + 1], near[first + 2], step) &&
            is_step(near[first + 2], near[first + 3], step))
            return step;
    bool turned = step == 7 && (is_step(near[1], near[2], 7) || is_step(near[3], near[4], 7));
    return turned ? step : 0;
}

static double previous_reporting_day(ef_row_spacing spacing, double time)
{
    int back = 1;
    while (!(spacing.weekdays >> ef_time_weekday(time - back) & 1U))
        back++;
    return time - back;
}

/* Where the period of a published count starts. */
static double period_start(const ef_series_grid *self, const ef_series_grid_row *row, int kind)
{
    ef_row_spacing spacing = self->raw->spacing;
    if (ef_calendar_names_periods(spacing.calendar))
        return ef_previous_period_end(spacing, row->time);
    if (row->days[kind] > 0)
        return row->time - row->days[kind];
    bool follows = row > self->rows;
    if (spacing.weekdays && (spacing.regular || !follows))
        return fmax(previous_reporting_day(spacing, row->time), follows ? row[-1].time : -INFINITY);
    double step = follows ? row->time - row[-1].time : 0;
    bool close = follows && (!spacing.regular || step < 1.5 * spacing.step);
    if (close && !isnan(row[-1].value[kind]))
        return row[-1].time;
    double steady = spacing.step < 7 ? steady_step(self, row, kind) : 0;
    if (steady > 0)
        return row->time - steady;
    if (close)
        return row[-1].time;
    double next = row + 1 < self->rows + self->count ? row[1].time - row->time : spacing.step;
    return row->time -
           (!follows && (!spacing.regular || next < spacing.step) ? next : spacing.step);
}

/* Published counts come first. Totals stand in where there is none, and where rows are missing
 * that a whole period needs. */
static bool prefers_totals(const ef_series_grid *self, const ef_series_grid_row *row,
                           const ef_series_grid_row *baseline, int kind, bool counted)
{
    ef_row_spacing spacing = self->raw->spacing;
    bool summing = self->raw->options->weekly && spacing.step < 7;
    if (isnan(row->reported[kind]) || self->totals_only[kind])
        return false;
    if (isnan(row->value[kind])) /* no count and no change is a report that never came */
        return !counted || summing || row->total[kind] != baseline->total[kind];
    return (summing || !spacing.regular) && row->time - baseline->time > spacing.step + EF_INSTANT;
}

void ef_grid_counts(const ef_series_grid *self, epifit_series_kind kind, epifit_series *series)
{
    bool counted = false;
    for (size_t i = 0; i < self->count && !counted; i++)
        counted = !isnan(self->rows[i].value[kind]);
    const ef_series_grid_row *baseline = NULL; /* the latest total, if no count has come since */
    double covered = -INFINITY;
    for (size_t i = self->first; i < self->end; i++) {
        const ef_series_grid_row *row = &self->rows[i];
        epifit_point point = {
            .end = row->time, .value = row->value[kind], .total = row->total[kind]};
        if (baseline && prefers_totals(self, row, baseline, (int)kind, counted)) {
            point.start = baseline->time;
            point.value = point.total - baseline->total[kind];
        } else if (!isnan(point.value)) {
            point.start = fmax(period_start(self, row, (int)kind), covered);
        }
        if (!isnan(point.value)) {
            series->points[series->count++] = point;
            covered = point.end;
            baseline = NULL;
        }
        if (isnan(row->reported[kind]))
            continue;
        if (!baseline && series->count == 0) {
            series->has_baseline = true;
            series->baseline = (epifit_point){row->time, row->time, 0, point.total, false};
        }
        baseline = row;
    }
}

static void add_level(epifit_series *series, double time, double value)
{
    series->points[series->count++] = (epifit_point){time, time, value, NAN, false};
}

void ef_grid_levels(const ef_series_grid *self, epifit_series_kind kind, epifit_series *series)
{
    for (size_t i = self->first; i < self->end; i++)
        if (!isnan(self->rows[i].value[kind]))
            add_level(series, self->rows[i].time, self->rows[i].value[kind]);
}

void ef_grid_active(const ef_series_grid *self, epifit_region *region)
{
    epifit_series *series = &region->series[EPIFIT_ACTIVE];
    bool with_deaths = false;
    for (size_t i = 0; i < self->count; i++)
        with_deaths = with_deaths || !isnan(self->rows[i].total[EPIFIT_DEATHS]);
    ef_date_list negative = {0};
    series->derived = true;
    for (size_t i = self->first; i < self->end; i++) {
        const ef_series_grid_row *row = &self->rows[i];
        double active = row->total[EPIFIT_CASES] - row->total[EPIFIT_RECOVERED] -
                        (with_deaths ? row->total[EPIFIT_DEATHS] : 0);
        if (active < 0 && !row->stale)
            ef_date_list_add(&negative, row->time, row->time);
        if (active >= 0 && !row->stale)
            add_level(series, row->time, active);
    }
    EF_NOTE_DATES(region, EPIFIT_ACTIVE, &negative, MSG_negative_active);
}
