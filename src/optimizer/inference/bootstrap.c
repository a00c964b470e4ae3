/* Bootstrap intervals. Each replicate draws new data around the fit, with the noise that the
 * residuals showed, and goes through the whole fit again, the choice of windows included.
 * Percentile intervals: Efron and Tibshirani (1993), An Introduction to the Bootstrap, chapter 13.
 * The replicates share the course that this epidemic took, so its own randomness is added last. */
#include "optimizer/inference/inference.h"

#include "base/random.h"
#include "optimizer/messages.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <string.h>

#define MOST_DRAWS 1e8

/* Visits every number that gets an interval, in a fixed order: first to count them, then to record
 * each replicate's, and last to write the intervals. */
typedef struct {
    enum {
        COUNT,
        RECORD,
        CONCLUDE
    } phase;
    size_t next;
    size_t replicates;
    size_t replicate;
    double *draws; /* per number, one per replicate */
    double *drawn; /* per row: the latest replicate's data */
} bootstrap_table;

static void visit(bootstrap_table *self, double draw, double *lower, double *upper)
{
    size_t first = self->next++ * self->replicates;
    if (self->phase == RECORD)
        self->draws[first + self->replicate] = draw;
    if (self->phase != CONCLUDE)
        return;
    double *draws = self->draws + first;
    size_t count = 0;
    for (size_t i = 0; i < self->replicate; i++)
        if (isfinite(draws[i]))
            draws[count++] = draws[i];
    gsl_sort(draws, 1, count);
    bool known = 2 * count > self->replicate;
    *lower = known ? gsl_stats_quantile_from_sorted_data(draws, 1, count, 0.025) : NAN;
    *upper = known ? gsl_stats_quantile_from_sorted_data(draws, 1, count, 0.975) : NAN;
}

/* Moves a percentile out by what the epidemic's randomness adds to the fast interval's limit, from
 * `narrow` to `wide`: variances add. That limit keeps to the bounds, so it is not passed. */
static double widened(double value, double percentile, double narrow, double wide)
{
    double side = wide < value ? -1 : 1;
    double reach = fmax(side * (percentile - value), 0);
    double added = (wide - value) * (wide - value) - (narrow - value) * (narrow - value);
    if (!(added > 0 && side * (wide - percentile) > 0))
        return percentile;
    return value + side * fmin(sqrt(reach * reach + added), fabs(wide - value));
}

/* To conclude, `draw` has the fast interval that the reports' noise alone would give. */
static void visit_estimate(bootstrap_table *self, epifit_estimate *estimate,
                           const epifit_estimate *draw)
{
    const epifit_estimate fast = *estimate;
    /* What is held has no interval, and neither has what follows from that alone. */
    if (isnan(fast.lower) && fast.status < EPIFIT_AT_BOUND)
        return;
    visit(self, draw ? draw->value : NAN, &estimate->lower, &estimate->upper);
    if (self->phase != CONCLUDE || !draw)
        return;
    estimate->lower = widened(fast.value, estimate->lower, draw->lower, fast.lower);
    estimate->upper = widened(fast.value, estimate->upper, draw->upper, fast.upper);
}

static const epifit_window *window_at(const epifit_fit *fit, double time)
{
    size_t w = 0;
    while (w + 1 < fit->window_count && fit->windows[w].end < time)
        w++;
    return &fit->windows[w];
}

/* The replicate's change nearest to a window's start; if it has none, the nearer end of the data.
 */
static double nearest_edge(const epifit_fit *draw, double time)
{
    const epifit_window *window = window_at(draw, time);
    bool first = window == draw->windows;
    bool last = window == &draw->windows[draw->window_count - 1];
    if (first != last)
        return first ? window->end : window->start;
    return time - window->start < window->end - time ? window->start : window->end;
}

static void visit_window(bootstrap_table *self, epifit_fit *fit, size_t w, const epifit_fit *draw)
{
    epifit_window *own = &fit->windows[w];
    const epifit_window *other = window_at(draw, (own->start + own->end) / 2);
    for (size_t i = 0; i < fit->parameter_count; i++)
        visit_estimate(self, &own->parameters[i], &other->parameters[i]);
    visit_estimate(self, &own->r0, &other->r0);
    visit_estimate(self, &own->rt, &other->rt);
    visit_estimate(self, &own->growth_rate, &other->growth_rate);
    if (fit->automatic && w > 0)
        visit(self, nearest_edge(draw, own->start), &own->start_lower, &own->start_upper);
    if (self->phase != CONCLUDE)
        return;
    own->start_lower = fit->axis.dated ? floor(own->start_lower) : own->start_lower;
    own->start_upper = fit->axis.dated ? ceil(own->start_upper) : own->start_upper;
}

static void visit_fit(bootstrap_table *self, epifit_fit *fit, const epifit_fit *draw)
{
    self->next = 0;
    for (size_t w = 0; w < fit->window_count; w++)
        visit_window(self, fit, w, draw);
    for (size_t i = 0; i < fit->extra_count; i++)
        visit_estimate(self, &fit->extras[i].estimate,
                       i < draw->extra_count ? &draw->extras[i].estimate : NULL);
    for (int kind = 0; kind < EPIFIT_SERIES_COUNT; kind++) {
        epifit_fitted_point *points = fit->series[kind].points;
        for (size_t i = 0; i < fit->series[kind].count; i++)
            visit(self, draw->series[kind].points[i].fitted, &points[i].lower, &points[i].upper);
    }
}

static void draw_series(const ef_inference *self, int kind, epifit_series *series,
                        ef_random *random, double *drawn)
{
    const ef_reports *column = &self->problem->data.columns[kind];
    epifit_point *points = series->points + series->count - column->count;
    ef_noise_simulate(&self->noise->series[kind].noise, column, self->optimum->path.fitted,
                      self->noise->deviation, random, drawn);
    for (int i = 0; i < column->count; i++) {
        double value = column->items[i].used ? drawn[column->items[i].row] : points[i].value;
        /* The total before the first period must stay what the file said. */
        points[i].total += value - points[i].value;
        points[i].value = value;
    }
}

static bool copy_region(const ef_inference *self, epifit_region *copy)
{
    for (int kind = 0; kind < EPIFIT_SERIES_COUNT; kind++) {
        epifit_series *series = &copy->series[kind];
        if (!ef_fit_data_has(&self->problem->data, kind))
            continue;
        epifit_point *points = EF_TAKE(self->arena, epifit_point, series->count);
        if (!points)
            return false;
        series->points = memcpy(points, series->points, series->count * sizeof *points);
    }
    return true;
}

static epifit_status add_replicate(const ef_inference *self, epifit_region *copy, size_t index,
                                   bootstrap_table *numbers)
{
    epifit_fit_options options = *self->problem->options;
    options.intervals = EPIFIT_INTERVALS_NONE;
    ef_random random;
    ef_random_init(&random, ~options.seed, index);
    for (int kind = 0; kind < EPIFIT_SERIES_COUNT; kind++)
        if (ef_fit_data_has(&self->problem->data, kind))
            draw_series(self, kind, &copy->series[kind], &random, numbers->drawn);
    epifit_fit *draw = NULL;
    epifit_status status = self->refit(copy, self->problem->model, &options, &draw, NULL);
    if (status == EPIFIT_OK) {
        visit_fit(numbers, self->fit, draw);
        numbers->replicate++;
    }
    epifit_fit_free(draw);
    return status;
}

static bool conclude(const ef_inference *self, bootstrap_table *numbers)
{
    ef_covariance of_reports = *self->covariance;
    of_reports.of_events = NULL;
    ef_inference narrow = *self;
    narrow.covariance = &of_reports;
    narrow.fit = NULL;
    bool enough = ef_inference_begin(&narrow, false) && ef_inference_estimates(&narrow);
    numbers->phase = CONCLUDE;
    if (enough)
        visit_fit(numbers, self->fit, narrow.fit);
    epifit_fit_free(narrow.fit);
    ef_inference_periods(self);
    return enough;
}

epifit_status ef_inference_bootstrap(const ef_inference *self, const epifit_region *region,
                                     epifit_error *error)
{
    bootstrap_table numbers = {.phase = COUNT, .replicates = self->problem->options->replicates};
    visit_fit(&numbers, self->fit, self->fit);
    if ((double)numbers.next * (double)numbers.replicates > MOST_DRAWS)
        return ef_fail(error, MSG_bootstrap_too_large());
    numbers.draws = EF_TAKE(self->arena, double, numbers.next *numbers.replicates);
    numbers.drawn = EF_TAKE(self->arena, double, self->problem->data.row_count);
    epifit_region copy = *region;
    if (self->arena->failed || !copy_region(self, &copy))
        return ef_out_of_memory(error);
    numbers.phase = RECORD;
    for (size_t i = 0; i < numbers.replicates && !ef_model_is_stopped(self->problem->model); i++)
        if (add_replicate(self, &copy, i, &numbers) == EPIFIT_ERROR_MEMORY)
            return ef_out_of_memory(error);
    if (2 * numbers.replicate < numbers.replicates)
        return ef_fail(error, MSG_bootstrap_failed(numbers.replicate, numbers.replicates));
    if (numbers.replicate < numbers.replicates)
        ef_note(&self->fit->notes, MSG_replicates_failed(numbers.replicates - numbers.replicate));
    return conclude(self, &numbers) ? EPIFIT_OK : ef_out_of_memory(error);
}
