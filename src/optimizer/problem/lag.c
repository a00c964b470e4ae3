/* With a steady stream of infections and no transmission, a count's running total tends to the line
 * rate x (t - lag). */
#include "optimizer/problem/lag.h"

#include "base/buffer.h"
#include "optimizer/problem/fit_data.h"
#include "optimizer/problem/periods.h"
#include "solver/stepper.h"

/* In generations: long enough for the stream to become steady. */
#define SETTLED 30

epifit_series_kind ef_leading_series(unsigned series)
{
    static const epifit_series_kind order[] = {EPIFIT_CASES,        EPIFIT_ACTIVE,
                                               EPIFIT_ADMISSIONS,   EPIFIT_DEATHS,
                                               EPIFIT_HOSPITALIZED, EPIFIT_RECOVERED};
    for (size_t k = 0; k < EF_COUNT_OF(order); k++)
        if (series >> order[k] & 1U)
            return order[k];
    return EPIFIT_CASES;
}

static double measure(ef_stepper *stepper, const ef_dual *parameters, ef_dual *state,
                      epifit_series_kind kind, double days)
{
    ef_dual before[EPIFIT_SERIES_COUNT] = {0};
    ef_dual after[EPIFIT_SERIES_COUNT] = {0};
    ef_stepper_prepare(stepper, parameters, 0, state);
    if (!ef_stepper_advance(stepper, 0, days, state, before) ||
        !ef_stepper_advance(stepper, days, days + 1, state, after) || !(after[kind].value > 0))
        return 0;
    return fmax(days - before[kind].value / after[kind].value, 0);
}

double ef_model_lag(ef_next_generation *matrices, const epifit_fit_options *options,
                    epifit_series_kind kind, ef_arena *arena)
{
    const epifit_model *model = matrices->model;
    int count = model->parameter_count;
    /* A level is dated by the count that feeds it. */
    if (!epifit_series_is_count(kind))
        kind = kind == EPIFIT_HOSPITALIZED ? EPIFIT_ADMISSIONS : EPIFIT_CASES;
    double *values = EF_TAKE(arena, double, count + 1);
    ef_dual *parameters = EF_TAKE(arena, ef_dual, count + 1);
    ef_dual *state = EF_TAKE(arena, ef_dual, model->compartment_count);
    bool *zero = EF_TAKE(arena, bool, count + 1);
    if (arena->failed || model->transmission == EF_NONE)
        return 0;
    ef_assumed_parameters(matrices, options, values);
    double generation =
        ef_next_generation_periods(matrices, &(ef_conditions){values, 1, 0}, NULL).generation;
    if (!(generation < 1000))
        return 0;
    for (int i = 0; i <= count; i++)
        parameters[i].value = i == count ? 1 : i == model->transmission ? 0 : values[i];
    for (int i = 0; i < model->compartment_count; i++)
        state[i].value = model->compartments[i].susceptible_share * EF_BOUNDLESS_POPULATION;
    const ef_stepper_options how = {EF_BOUNDLESS_POPULATION, EPIFIT_RK4, 0, 1U << kind, zero};
    ef_stepper *stepper = ef_stepper_create(model, &how);
    arena->failed |= !stepper;
    double lag = stepper ? measure(stepper, parameters, state, kind, SETTLED * generation) : 0;
    ef_stepper_free(stepper);
    return lag;
}
