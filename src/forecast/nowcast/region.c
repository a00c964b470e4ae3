/* What is reported, plus a remainder whose spread is that of the same horizon's past errors, as far
 * as they are known by now. */
#include "forecast/nowcast/region.h"

#include "forecast/nowcast/messages.h"
#include "forecast/nowcast/remainder.h"
#include "forecast/nowcast/totals.h"

#include <math.h>
#include <stdlib.h>

#define NEXT_TO_NOTHING 1e-3 /* cases */
#define MANY_LATER 0.05      /* of the reports, after the longest delay */

enum {
    COMPLETE_DAYS = 182, /* that are kept to be shown, within these numbers of periods */
    MOST_COMPLETE = 42,
    FEWEST_COMPLETE = 12,
    FEW_ERRORS = 8 /* past snapshots */
};

/* The moves in one direction of a sum of rows, after a snapshot. In cases. */
typedef struct {
    double expected;
    double due; /* by now */
    double observed;
} row_moves;

typedef struct {
    ef_delay delay;
    ef_totals totals;
    size_t rolling;
} nowcaster;

/* Fills the rise and the fall of the sum whose newest row had that age. */
static void find_moves(const nowcaster *self, size_t snapshot, size_t newest, row_moves moves[2])
{
    const ef_triangle *triangle = &self->delay.triangle;
    size_t longest = triangle->longest;
    const double *totals = &self->totals.cases[(snapshot - self->delay.first) * longest];
    moves[0] = moves[1] = (row_moves){0};
    for (size_t age = newest; age < newest + self->rolling && age < longest && age <= snapshot;
         age++) {
        if (totals[age] == 0)
            continue;
        ef_expected_shares then = ef_delay_expected(&self->delay, snapshot, age);
        size_t row = snapshot - age;
        size_t delay = triangle->rows - 1 - row;
        double observed[2];
        ef_triangle_moves(triangle, row, age, delay < longest ? delay : longest, observed,
                          observed + 1);
        for (size_t way = 0; way < 2; way++) {
            moves[way].expected += totals[age] * (way ? then.fall : then.rise);
            moves[way].due += totals[age] * (way ? then.fallen : then.risen);
            moves[way].observed += observed[way] / self->totals.count_unit;
        }
    }
}

/* Sums that overlap share their errors, and count for less. */
static void find_quantiles(const nowcaster *self, size_t age, epifit_nowcast_period *period)
{
    size_t now = self->delay.triangle.rows - 1;
    ef_remainder remainders[2] = {{{0}}};
    row_moves moves[2];
    for (size_t snapshot = self->delay.first; snapshot < now; snapshot++) {
        double weight = ef_delay_recency(&self->delay, snapshot) / fmin((double)self->rolling, 7);
        find_moves(self, snapshot, age, moves);
        for (size_t way = 0; way < 2; way++)
            if (moves[way].due > NEXT_TO_NOTHING)
                ef_remainder_learn(&remainders[way], moves[way].due, moves[way].observed,
                                   weight * moves[way].due / moves[way].expected);
    }
    find_moves(self, now, age, moves);
    double quantiles[2][EPIFIT_QUANTILE_COUNT];
    for (size_t way = 0; way < 2; way++)
        ef_remainder_quantiles(&remainders[way], moves[way].expected, quantiles[way]);
    ef_quantiles_of_difference(quantiles[0], quantiles[1], period->quantiles);
    for (size_t i = 0; i < EPIFIT_QUANTILE_COUNT; i++)
        period->quantiles[i] =
            fmax(period->reported + self->totals.count_unit * period->quantiles[i],
                 fmin(period->reported, 0));
}

/* NaN when one of its rows is missing. */
static double reported_sum(const ef_triangle *triangle, size_t age, size_t rolling)
{
    double sum = age + rolling <= triangle->rows ? 0 : NAN;
    for (size_t i = age; i < age + rolling && !isnan(sum); i++) {
        const epifit_point *point = triangle->points[triangle->rows - 1 - i];
        sum += point ? point->value : NAN;
    }
    return sum;
}

static epifit_status fill_periods(epifit_nowcast_region *self, const nowcaster *from,
                                  epifit_error *error)
{
    const ef_triangle *triangle = &from->delay.triangle;
    size_t now = triangle->rows - 1;
    size_t most =
        triangle->longest +
        (size_t)fmin(fmax(COMPLETE_DAYS / triangle->period, FEWEST_COMPLETE), MOST_COMPLETE);
    self->periods = calloc(most, sizeof *self->periods);
    if (!self->periods)
        return ef_out_of_memory(error);
    for (size_t age = triangle->lag; age < triangle->lag + most; age++) {
        double reported = reported_sum(triangle, age, from->rolling);
        if (isnan(reported))
            continue;
        epifit_nowcast_period *period = &self->periods[self->count++];
        *period = (epifit_nowcast_period){triangle->points[now - age]->end, reported,
                                          .completeness =
                                              ef_delay_expected(&from->delay, now, age).share};
        find_quantiles(from, age, period);
    }
    if (isnan(reported_sum(triangle, triangle->lag, from->rolling)))
        return ef_fail(error, MSG_no_whole_sum(from->rolling));
    return EPIFIT_OK;
}

static void explain(epifit_nowcast_region *self, const ef_delay *delay, bool chosen)
{
    size_t errors = 0;
    for (size_t snapshot = delay->first; snapshot + 1 < delay->triangle.rows; snapshot++)
        errors += delay->triangle.published[snapshot];
    if (errors < FEW_ERRORS)
        ef_note(&self->notes, MSG_few_past_nowcasts(errors));
    if (delay->later > MANY_LATER)
        ef_note(&self->notes, MSG_later_reports(100 * delay->later, self->max_delay));
    else if (chosen)
        ef_note(&self->notes, MSG_longest_delay(self->max_delay));
}

epifit_status ef_nowcast_region(epifit_nowcast_region *self, const epifit_region *region,
                                epifit_series_kind kind, size_t rolling, epifit_error *error)
{
    if (region->series[kind].count == 0 || !region->triangles[kind])
        return ef_fail(error, MSG_nothing_to_nowcast(epifit_series_name(kind)));
    ef_arena arena = {0};
    nowcaster from = {.rolling = rolling};
    epifit_status status = ef_delay_learn(&from.delay, region, kind, &arena, error);
    if (status == EPIFIT_OK)
        status = ef_totals_estimate(&from.totals, &from.delay, region, kind, &arena)
                     ? fill_periods(self, &from, error)
                     : ef_out_of_memory(error);
    if (status == EPIFIT_OK) {
        self->axis = region->axis;
        self->period = from.delay.triangle.period;
        self->as_of = region->triangles[kind]->as_of;
        self->max_delay = from.delay.triangle.longest;
        explain(self, &from.delay, region->triangles[kind]->max_delay == 0);
    } else {
        free(self->periods);
        self->periods = NULL;
        self->count = 0;
    }
    ef_arena_free(&arena);
    return self->notes.incomplete ? ef_out_of_memory(error) : status;
}

void ef_nowcast_region_free(epifit_nowcast_region *self)
{
    free(self->name);
    free(self->message);
    ef_note_free(self->reason);
    ef_notes_free(&self->notes);
    free(self->periods);
}

double ef_nowcast_horizon(const epifit_nowcast_region *region, const epifit_nowcast_period *period)
{
    return 0 - round((region->periods->end - period->end) / region->period);
}

size_t ef_nowcast_reach(const epifit_nowcast_region *region)
{
    size_t count = 0;
    while (count < region->count &&
           -ef_nowcast_horizon(region, &region->periods[count]) <= (double)region->max_delay)
        count++;
    return count;
}
