/* The present is drawn on a lattice, so the intervals are the same in every run, and a scenario is
 * compared with no change draw by draw. Draw 0 is the present as estimated. */
#include "forecast/projection.h"

#include "forecast/messages.h"
#include "platform/portable.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <stdlib.h>

enum {
    DRAWS = EF_PRESENT_DRAWS,
    LATTICE_STEP = 37, /* near the golden section of the draws */
    OUTSIDE = 1        /* the next draw of 60 stands for 2.5% */
};

/* Level and growth are both read mostly from the last rows, so their errors go together. */
#define PRESENT_CORRELATION 0.7

typedef struct {
    const ef_scenario_setup *setup;
    double factor; /* from the model's series to the data's */
    double cases;
} trajectory;

static double deviate(size_t stratum)
{
    return gsl_cdf_ugaussian_Pinv(((double)(stratum % DRAWS) + 0.5) / DRAWS);
}

/* A count's last block is the sum of a growing rate, which is therefore higher at its end. */
static trajectory start_draw(ef_scenario_setup *setup, size_t draw)
{
    double of_growth = draw > 0 ? deviate(draw) : 0;
    double of_level = draw > 0 ? deviate(draw * LATTICE_STEP + DRAWS / 2) : 0;
    of_level = PRESENT_CORRELATION * of_growth +
               sqrt(1 - PRESENT_CORRELATION * PRESENT_CORRELATION) * of_level;
    double growth = setup->growth + of_growth * setup->growth_sd;
    double value = setup->level * exp(of_level * setup->level_sd);
    if (epifit_series_is_count(setup->target))
        value *= growth != 0 ? -growth / expm1(-growth * setup->block) : 1 / setup->block;
    ef_projector_start(setup->projector, setup->start);
    bool reached = ef_projector_set_growth(setup->projector, growth);
    setup->falls_short |= draw == 0 && !reached;
    return (trajectory){setup, ef_projector_set_value(setup->projector, setup->target, value),
                        setup->has_cases ? 0 : NAN};
}

static epifit_status apply(ef_projector *projector, const epifit_scenario *scenario,
                           epifit_error *error)
{
    if (!isnan(scenario->transmission))
        ef_projector_scale_transmission(projector, scenario->transmission);
    if (!isnan(scenario->vaccinated))
        ef_projector_vaccinate(projector, scenario->vaccinated);
    if (isnan(scenario->r0) || ef_projector_set_r0(projector, scenario->r0))
        return EPIFIT_OK;
    return ef_fail(error, MSG_scenario_r0(scenario->name));
}

/* Goes on to `time`, and adds the way there to a period's value and to the cases. */
static epifit_status advance(trajectory *self, double time, double *value, epifit_error *error)
{
    epifit_series_kind target = self->setup->target;
    double series[EPIFIT_SERIES_COUNT];
    if (!ef_projector_advance(self->setup->projector, time, series))
        return ef_fail(error, MSG_projection_diverges());
    series[target] *= self->factor;
    *value = fmax(series[target], 0) + (epifit_series_is_count(target) ? *value : 0);
    self->cases += fmax(series[EPIFIT_CASES], 0);
    return EPIFIT_OK;
}

static epifit_status run(trajectory *self, const epifit_scenario *scenario, double from,
                         double *values, epifit_error *error)
{
    const ef_scenario_setup *setup = self->setup;
    epifit_status status = EPIFIT_OK;
    for (size_t k = 0; k < setup->count && status == EPIFIT_OK; k++) {
        double start = setup->start + (double)k * setup->period;
        double end = setup->start + (double)(k + 1) * setup->period;
        if (start < from && from < end)
            status = advance(self, from, &values[k], error);
        if (status == EPIFIT_OK && start <= from && from < end)
            status = apply(setup->projector, scenario, error);
        if (status == EPIFIT_OK)
            status = advance(self, end, &values[k], error);
    }
    return status;
}

static size_t top_of(const double *values, size_t count)
{
    size_t top = 0;
    for (size_t k = 1; k < count; k++)
        top = values[k] > values[top] ? k : top;
    return top;
}

/* Of a figure in each draw, `stride` apart. It is widened to hold that of draw 0. */
static epifit_range range_of(const double *figures, size_t stride)
{
    if (isnan(figures[0]))
        return (epifit_range){NAN, NAN};
    double sorted[DRAWS];
    for (size_t i = 0; i < DRAWS; i++)
        sorted[i] = figures[(i + 1) * stride];
    gsl_sort(sorted, 1, DRAWS);
    return (epifit_range){fmin(sorted[OUTSIDE], figures[0]),
                          fmax(sorted[DRAWS - 1 - OUTSIDE], figures[0])};
}

/* `curves` has the values of each draw in turn. */
static void summarize(epifit_projection *self, const ef_scenario_setup *setup, const double *curves,
                      const double *cases)
{
    double peaks[DRAWS + 1];
    double averted[DRAWS + 1];
    for (size_t draw = 0; draw <= DRAWS; draw++) {
        const double *curve = curves + draw * self->count;
        peaks[draw] = curve[top_of(curve, self->count)];
        averted[draw] = setup->usual_cases[draw] - cases[draw];
    }
    for (size_t k = 0; k < self->count; k++) {
        self->values[k] = curves[k];
        self->value_ranges[k] = range_of(curves + k, self->count);
    }
    size_t top = top_of(curves, self->count);
    self->peak = peaks[0];
    self->peak_range = range_of(peaks, 1);
    self->peak_time = self->start + (double)(top + 1) * setup->period;
    self->rising = top > 0 && top + 1 == self->count;
    self->cases = cases[0];
    self->cases_range = range_of(cases, 1);
    self->averted = averted[0];
    self->averted_range = range_of(averted, 1);
}

static double assumed_period(const epifit_fit *fit)
{
    const epifit_window *last = &fit->windows[fit->window_count - 1];
    return fit->recovery >= 0 && last->parameters[fit->recovery].status == EPIFIT_ASSUMED
               ? last->infectious_period.value
               : NAN;
}

epifit_status ef_project(ef_scenario_setup *setup, const epifit_scenario *scenario, double from,
                         epifit_projection *projection, epifit_error *error)
{
    size_t count = setup->count;
    *projection = (epifit_projection){.name = ef_strdup(scenario->name),
                                      .count = count,
                                      .values = calloc(count, sizeof(double)),
                                      .value_ranges = calloc(count, sizeof(epifit_range)),
                                      .start = setup->start,
                                      .assumed_period = assumed_period(setup->fit)};
    double *curves = calloc((DRAWS + 1) * count, sizeof *curves);
    if (!projection->name || !projection->values || !projection->value_ranges || !curves) {
        free(curves);
        return ef_out_of_memory(error);
    }
    double cases[DRAWS + 1] = {0};
    epifit_status status = EPIFIT_OK;
    for (size_t draw = 0; draw <= DRAWS && status == EPIFIT_OK; draw++) {
        trajectory path = start_draw(setup, draw);
        status = run(&path, scenario, from, curves + draw * count, error);
        cases[draw] = path.cases;
        if (!*scenario->name)
            setup->usual_cases[draw] = path.cases;
        if (draw == 0)
            projection->r0 = ef_projector_r0(setup->projector);
    }
    if (status == EPIFIT_OK)
        summarize(projection, setup, curves, cases);
    free(curves);
    return status;
}
