/* The secant method, kept inside a bracket by bisection: Dekker (1969), "Finding a zero by means of
 * successive linear interpolation". It needs only that the measure rises with the unknown. */
#include "model/calibrate.h"

enum {
    SECANT_STEPS = 12, /* after these, every other step bisects */
    MAX_STEPS = 200
};

typedef struct equation equation;

struct equation {
    double (*measure)(const equation *self, double unknown); /* also sets the parameters */
    ef_next_generation *matrices;
    const ef_conditions *at;
    double *parameters;
    const double *state;
    ef_target target;
    ef_phase phase;
};

/* The first secant is drawn from the origin, so it is exact for a proportional measure. */
static bool solve(const equation *self, double wanted, double x, double lower, double upper)
{
    double size = self->target == EF_TARGET_GROWTH ? 1 + fabs(wanted) : wanted;
    double below = -HUGE_VAL;
    double above = HUGE_VAL;
    double last = 0;
    double last_miss = -wanted;
    x = fmin(fmax(x, lower), upper);
    for (int k = 0; k < MAX_STEPS; k++) {
        double miss = self->measure(self, x) - wanted;
        if (isnan(miss) || fabs(miss) <= 1e-13 * size)
            return !isnan(miss);
        *(miss < 0 ? &below : &above) = x;
        double next = x - (x - last) * (miss / (miss - last_miss));
        if (!(next > below && next < above) || (k > SECANT_STEPS && k % 2))
            next = isfinite(above - below) ? (below + above) / 2 : x - copysign(fabs(x) + 1, miss);
        last = x;
        last_miss = miss;
        x = fmin(fmax(next, lower), upper);
        if (x == last)
            break;
    }
    return fabs(last_miss) <= 1e-6 * size && isfinite(above - below); /* as near as rounding lets */
}

static double transmit(const equation *self, double rate)
{
    self->parameters[self->matrices->model->transmission] = rate;
    if (self->target == EF_TARGET_GROWTH)
        return ef_next_generation_growth(self->matrices, self->at, self->state, NULL);
    return self->target == EF_TARGET_RT
               ? ef_next_generation_rt(self->matrices, self->at, self->state)
               : ef_next_generation_r0(self->matrices, self->at);
}

bool ef_solve_transmission(ef_next_generation *matrices, const ef_conditions *at,
                           double *parameters, ef_target target, const double *state, double wanted)
{
    const epifit_model *model = matrices->model;
    if (model->transmission == EF_NONE || !isfinite(wanted))
        return false;
    const ef_parameter *rate = &model->parameters[model->transmission];
    equation problem = {transmit, matrices, at, NULL, state, target, EF_PHASE_NONE};
    problem.parameters = parameters;
    return solve(&problem, wanted, rate->value > 0 ? rate->value : 1,
                 target == EF_TARGET_GROWTH ? rate->lower : fmax(rate->lower, 0), rate->upper);
}

/* One over the phase's part of the generation time, at `speed` times its default rates. */
static double scale_phase(const equation *self, double speed)
{
    const epifit_model *model = self->matrices->model;
    for (int p = 0; p < model->parameter_count; p++) {
        const ef_parameter *own = &model->parameters[p];
        if (own->phase == self->phase)
            self->parameters[p] =
                fmin(fmax(own->duration ? own->value / speed : own->value * speed, own->lower),
                     own->upper);
    }
    ef_periods periods = ef_next_generation_periods(self->matrices, self->at, NULL);
    return 1 /
           (self->phase == EF_PHASE_LATENT ? periods.latent : periods.generation - periods.latent);
}

bool ef_solve_periods(ef_next_generation *matrices, const ef_conditions *at, double *parameters,
                      double latent, double generation)
{
    equation problem = {scale_phase, matrices, at, NULL, .phase = EF_PHASE_LATENT};
    problem.parameters = parameters;
    if (isinf(scale_phase(&problem, 1)))
        latent = 0;
    if (matrices->model->has_vector || (latent > 0 && !solve(&problem, 1 / latent, 1, 1e-6, 1e6)))
        return false;
    problem.phase = EF_PHASE_INFECTIOUS;
    return solve(&problem, 1 / (generation - latent), 1, 1e-6, 1e6);
}
