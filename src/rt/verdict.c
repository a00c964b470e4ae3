#include "rt/verdict.h"

#include "base/buffer.h"

#include <math.h>
#include <stdlib.h>

enum {
    RECENT_DAYS = 28
};

static const double clear_fall = 0.8;       /* of its peak, below which a curve has left it */
static const double longest_doubling = 999; /* days */
static const double clear_chance = 0.9;
static const double fair_chance = 0.75;

bool ef_is_doubtful(epifit_estimate estimate)
{
    return estimate.status == EPIFIT_AT_BOUND || estimate.status == EPIFIT_UNIDENTIFIED;
}

bool ef_is_reliable(epifit_estimate estimate)
{
    return isfinite(estimate.value) && !ef_is_doubtful(estimate);
}

double ef_doubling_time(double growth_rate)
{
    double days = log(2) / fabs(growth_rate);
    return days > longest_doubling ? INFINITY : days;
}

void ef_include_if_reliable(ef_estimate_range *range, epifit_estimate estimate)
{
    if (!ef_is_reliable(estimate))
        return;
    range->least = range->count ? fmin(range->least, estimate.value) : estimate.value;
    range->most = range->count++ ? fmax(range->most, estimate.value) : estimate.value;
}

/* A trend is clear when the whole interval lies on one side of `steady`. */
static ef_trend trend_of(epifit_estimate estimate, double steady)
{
    if (ef_is_doubtful(estimate))
        return EF_NO_CLEAR_TREND;
    if (isnan(estimate.lower) && isnan(estimate.upper))
        estimate.lower = estimate.upper = estimate.value;
    if (estimate.lower > steady)
        return EF_GROWING;
    return estimate.upper < steady ? EF_SHRINKING : EF_NO_CLEAR_TREND;
}

bool ef_has_clear_trend(const epifit_window *window)
{
    return trend_of(window->growth_rate, 0) != EF_NO_CLEAR_TREND ||
           trend_of(window->rt, 1) != EF_NO_CLEAR_TREND;
}

/* The fitted value per day, over a week of daily rows so that no day of the week stands out. */
static double fitted_level(const epifit_fitted_point *first, const epifit_fitted_point *last)
{
    double sum = 0;
    double days = 0;
    for (const epifit_fitted_point *point = last;; point--) {
        sum += point->fitted;
        days += fmax(point->end - point->start, 1);
        if (point == first || point->end - point->start != 1 || days >= 7)
            return sum / days;
    }
}

/* Whether the fitted curve clearly rises and then clearly falls. */
static bool has_peaked(const epifit_fitted_series *series, double since)
{
    double first = NAN;
    double highest = 0;
    double level = NAN;
    for (size_t i = 0; i < series->count; i++) {
        if (series->points[i].end <= since)
            continue;
        level = fitted_level(series->points, &series->points[i]);
        first = isnan(first) ? level : first;
        highest = fmax(highest, level);
    }
    return first < clear_fall * highest && level < clear_fall * highest;
}

/* The sum of the reports, less those left out of the fit. */
static double reported_since(const epifit_fitted_series *series, double since)
{
    double sum = 0;
    for (size_t i = series->count; i-- > 0 && series->points[i].end > since;)
        if (!series->points[i].excluded && isfinite(series->points[i].observed))
            sum += series->points[i].observed;
    return sum;
}

ef_verdict ef_verdict_of_fit(const epifit_fit *fit)
{
    const epifit_window *last = &fit->windows[fit->window_count - 1];
    const epifit_fitted_series *cases = &fit->series[EPIFIT_CASES];
    const epifit_fitted_series *active = &fit->series[EPIFIT_ACTIVE];
    ef_trend trend =
        isfinite(last->rt.value) ? trend_of(last->rt, 1) : trend_of(last->growth_rate, 0);
    if (trend != EF_SHRINKING && has_peaked(active->count ? active : cases, last->start))
        trend = EF_PAST_PEAK;
    double recent = cases->count == 0 || fit->population <= 1
                        ? NAN
                        : reported_since(cases, last->end - RECENT_DAYS);
    return (ef_verdict){.axis = fit->axis,
                        .trend = trend,
                        .trend_then = trend,
                        .time =
                            round((last->start + last->end) / 2 / fit->axis.unit) * fit->axis.unit,
                        .start = last->start,
                        .end = last->end,
                        .rt = last->rt,
                        .growth_rate = last->growth_rate,
                        .probability_growing = NAN,
                        .doubling_time = NAN,
                        .quiet_since = NAN,
                        .recent_cases = recent,
                        .too_few_cases = recent < EF_FEWEST_RECENT_CASES};
}

static ef_trend trend_by_chance(double growing)
{
    if (growing > fair_chance)
        return growing > clear_chance ? EF_GROWING : EF_PROBABLY_GROWING;
    if (growing >= 1 - fair_chance)
        return EF_NO_CLEAR_TREND;
    return 1 - growing > clear_chance ? EF_SHRINKING : EF_PROBABLY_SHRINKING;
}

static void take_row(ef_verdict *self, const epifit_rt_point *row)
{
    self->trend = self->trend_then = trend_by_chance(row->probability_growing);
    self->time = self->start = self->end = row->time;
    self->rt = (epifit_estimate){row->rt, row->lower, row->upper, EPIFIT_FITTED};
    self->growth_rate = (epifit_estimate){row->growth_rate, NAN, NAN, EPIFIT_FITTED};
    self->probability_growing = row->probability_growing;
    if (self->trend == EF_GROWING || self->trend == EF_SHRINKING)
        self->doubling_time = ef_doubling_time(row->growth_rate);
}

static double recent_cases(const epifit_rt *curve)
{
    double since = curve->points[curve->count - 1].time - RECENT_DAYS;
    double sum = 0;
    bool whole = true;
    for (size_t i = curve->count; i-- > 0 && curve->points[i].time > since;) {
        sum += curve->points[i].observed;
        whole = whole && curve->points[i].observed == round(curve->points[i].observed);
    }
    return curve->series == EPIFIT_CASES && whole ? sum : NAN;
}

/* For a curve whose last row is not estimated. Four weeks of zeros end a trend, even where they may
 * be a break in reporting. */
static void check_for_cases(ef_verdict *self, const epifit_rt *curve)
{
    const epifit_rt_point *last = &curve->points[curve->count - 1];
    const epifit_rt_point *last_case = last;
    while (last_case > curve->points && !(last_case->observed > 0))
        last_case--;
    bool none = last->time - last_case->time >= RECENT_DAYS;
    if (!none && last->status == EPIFIT_RT_PARTIAL)
        return;
    self->trend = none ? EF_NO_CASES : EF_TOO_FEW_CASES;
    self->quiet_since = none ? last_case->time : self->time;
    self->doubling_time = NAN;
    self->partial = false;
}

ef_verdict ef_verdict_of_curve(const epifit_rt *curve)
{
    const epifit_estimate unknown = {NAN, NAN, NAN, EPIFIT_UNIDENTIFIED};
    epifit_rt_status ending = curve->points[curve->count - 1].status;
    ef_verdict self = {.curve = curve,
                       .axis = curve->axis,
                       .trend = EF_TOO_FEW_CASES,
                       .trend_then = EF_TOO_FEW_CASES,
                       .time = NAN,
                       .start = NAN,
                       .end = NAN,
                       .rt = unknown,
                       .growth_rate = unknown,
                       .probability_growing = NAN,
                       .doubling_time = NAN,
                       .quiet_since = NAN,
                       .partial = ending == EPIFIT_RT_PARTIAL,
                       .recent_cases = recent_cases(curve)};
    size_t end = curve->count;
    while (end > 0 && curve->points[end - 1].status != EPIFIT_RT_ESTIMATED)
        end--;
    if (end > 0)
        take_row(&self, &curve->points[end - 1]);
    if (ending != EPIFIT_RT_ESTIMATED)
        check_for_cases(&self, curve);
    self.too_few_cases = self.trend >= EF_NO_CASES || self.recent_cases < EF_FEWEST_RECENT_CASES;
    return self;
}

bool ef_doubts_last_rows(const ef_verdict *verdict)
{
    return verdict->partial && verdict->curve->options.delay.mean == 0;
}

ef_trend ef_trend_among_regions(const ef_verdict *verdict)
{
    return verdict->too_few_cases && verdict->trend != EF_NO_CASES ? EF_TOO_FEW_CASES
                                                                   : verdict->trend;
}

/* Where a curve has no Rt for the present, its recent cases stand in as a doubtful estimate. */
static epifit_estimate ranked_by(const ef_verdict *verdict)
{
    if (verdict->trend >= EF_NO_CASES)
        return (epifit_estimate){.value = verdict->recent_cases, .status = EPIFIT_UNIDENTIFIED};
    return isnan(verdict->rt.value) ? verdict->growth_rate : verdict->rt;
}

static int compare_verdicts(const void *left, const void *right)
{
    const ef_verdict *a = left;
    const ef_verdict *b = right;
    double first = fmax(ranked_by(a).value, -INFINITY); /* which NaN becomes */
    double second = fmax(ranked_by(b).value, -INFINITY);
    const int orders[] = {a->aggregate - b->aggregate, a->too_few_cases - b->too_few_cases,
                          !a->curve - !b->curve,
                          ef_is_doubtful(ranked_by(a)) - ef_is_doubtful(ranked_by(b)),
                          (first < second) - (first > second)};
    for (size_t i = 0; i < EF_COUNT_OF(orders); i++)
        if (orders[i] != 0)
            return orders[i];
    return (a->region > b->region) - (a->region < b->region);
}

void ef_rank(ef_ranking *self)
{
    *self = (ef_ranking){.count = self->count, .verdicts = self->verdicts};
    qsort(self->verdicts, self->count, sizeof *self->verdicts, compare_verdicts);
    for (ef_verdict *at = self->verdicts; at < self->verdicts + self->count; at++) {
        self->by_curve = self->by_curve || at->curve;
        at->rank = at->aggregate ? NAN : (double)++self->ranked;
        if (at->aggregate)
            continue;
        if (at->too_few_cases)
            self->with_too_few_cases++;
        else
            self->with_trend[at->trend]++;
    }
}
