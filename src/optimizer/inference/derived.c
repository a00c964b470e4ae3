/* What follows from the estimates: R0, Rt and the rate of growth, with intervals by the delta
 * method, and R0 under other infectious periods. */
#include "optimizer/inference/inference.h"

#include "base/error.h"
#include "model/calibrate.h"
#include "model/renewal.h"

#include <stdlib.h>
#include <string.h>

/* Of a standard deviation. */
#define NUDGE 1e-5

enum {
    R0,
    RT,
    GROWTH,
    TRANSMISSION,
    QUANTITIES
};

/* Euler's and Heun's steps make a model of their own, whose curve grows at another rate. */
static double growth_at(const ef_inference *self, const ef_conditions *at, const double *state)
{
    epifit_method method = self->problem->options->method;
    double rate = ef_next_generation_growth(self->dynamics->next_generation, at, state, NULL);
    if (method != EPIFIT_EULER && method != EPIFIT_HEUN)
        return rate;
    double step = ef_fixed_step(method, self->problem->options->step);
    double z = rate * step;
    return log1p(method == EPIFIT_EULER ? z : z + z * z / 2) / step;
}

static bool reach_middle(const ef_inference *self, int window, ef_directions lanes)
{
    const double *start = ef_edge_state(self->problem, &self->optimum->path, window);
    return ef_dynamics_reach_middle(self->dynamics, &self->optimum->solution, window, start, lanes);
}

/* The quantities with the dynamics' parameters moved `shift` along a lane, and its state `drift`.
 */
static void measure(const ef_inference *self, double time, int lane, double shift, double drift,
                    bool with_r0, double quantities[QUANTITIES])
{
    const ef_fit_problem *problem = self->problem;
    const epifit_model *model = problem->model;
    for (int i = 0; i < model->parameter_count; i++)
        self->dynamics->values[i] =
            self->dynamics->parameters[i].value + shift * self->dynamics->parameters[i].slope[lane];
    for (int i = 0; i < model->compartment_count; i++)
        self->dynamics->people[i] =
            self->dynamics->state[i].value + drift * self->dynamics->state[i].slope[lane];
    const ef_conditions at = ef_conditions_at(problem, self->dynamics->values, time);
    if (with_r0)
        quantities[R0] = ef_next_generation_r0(self->dynamics->next_generation, &at);
    quantities[RT] =
        ef_next_generation_rt(self->dynamics->next_generation, &at, self->dynamics->people);
    quantities[GROWTH] = growth_at(self, &at, self->dynamics->people);
    quantities[TRANSMISSION] =
        model->transmission == EF_NONE ? NAN : self->dynamics->values[model->transmission];
}

/* Fills the quantities in the middle of a window and, with intervals, a gradient by z for each,
 * and then another with the state there held. */
static void differentiate(const ef_inference *self, int window, double values[QUANTITIES],
                          double *gradients)
{
    const ef_fit_problem *problem = self->problem;
    const ef_fit_layout *layout = &problem->layout;
    double start = self->fit->windows[window].start;
    double middle = (start + self->fit->windows[window].end) / 2;
    const ef_directions all = {self->covariance ? layout->directions.count : 0,
                               layout->directions.place};
    memset(gradients, 0, (size_t)2 * QUANTITIES * (size_t)layout->size * sizeof *gradients);
    for (int first = 0; first == 0 || first < all.count; first += EF_LANES) {
        const ef_directions lanes = ef_pass_from(all, first);
        bool reached = reach_middle(self, window, lanes);
        measure(self, middle, 0, 0, 0, true, values);
        if (!reached)
            values[RT] = values[GROWTH] = NAN;
        for (int lane = 0; lane < lanes.count; lane++) {
            int place = lanes.place[lane];
            double shift = NUDGE * ef_covariance_deviation(self->covariance, window, place);
            double moved[QUANTITIES] = {[R0] = values[R0]};
            if (!(shift > 0))
                continue;
            bool is_rate = place > layout->state_count;
            for (int held = 0; held <= is_rate; held++) {
                measure(self, middle, lane, shift, held ? 0 : shift, is_rate && !held, moved);
                for (int q = 0; q < QUANTITIES; q++)
                    ef_at(gradients, held * QUANTITIES + q, layout->size)[place] =
                        (moved[q] - values[q]) / shift;
            }
        }
    }
}

/* A derived value is no better than the worst estimate that it depends on. */
static epifit_estimate_status inherit(const ef_inference *self, int window, const double *gradient)
{
    const ef_fit_problem *problem = self->problem;
    epifit_estimate_status status = EPIFIT_DERIVED;
    for (int i = 0; i < problem->model->parameter_count; i++) {
        int variable = problem->map.roles[i].variable;
        epifit_estimate_status own = self->fit->windows[window].parameters[i].status;
        if (variable != EF_NONE && own > status &&
            (i == problem->model->transmission || i == problem->model->recovery ||
             gradient[ef_local_index(problem, variable)] != 0))
            status = own;
    }
    return status;
}

static epifit_estimate conclude(const ef_inference *self, int window, double value,
                                const double *gradient, bool positive)
{
    epifit_estimate estimate = ef_exactly(value, inherit(self, window, gradient));
    if (!self->covariance || !isfinite(value))
        return estimate;
    const double *held = gradient + (ptrdiff_t)QUANTITIES * self->problem->layout.size;
    const ef_margins margins = ef_covariance_margins(self->covariance, window, gradient, held);
    double margin = ef_whole_margin(margins);
    double size = fmax(fabs(value), 1);
    int recovery = self->problem->model->recovery;
    bool is_ratio =
        positive && recovery != EF_NONE && self->problem->map.roles[recovery].variable != EF_NONE;
    if (is_ratio && margin > 0 && margin < value) {
        /* A ratio of two estimates is nearer to normal in its logarithm. */
        estimate.lower = value * exp(-margin / value);
        estimate.upper = value * exp(margin / value);
    } else if (margin > 0 && margin < 100 * size) {
        estimate.lower = positive ? fmax(ef_rate_limit(value, margins, -1), 0) : value - margin;
        estimate.upper = positive ? ef_rate_limit(value, margins, 1) : value + margin;
    }
    if (!(margin <= size) && estimate.status == EPIFIT_DERIVED)
        estimate.status = EPIFIT_UNIDENTIFIED;
    return estimate;
}

/* When the transmission rate is the only estimate, its bounds are also a reproduction number's. */
static void keep_within_bounds(const ef_inference *self, int window, epifit_estimate *number)
{
    const ef_parameter_map *map = &self->problem->map;
    int transmission = self->problem->model->transmission;
    int variable = transmission == EF_NONE ? EF_NONE : map->roles[transmission].variable;
    if (variable == EF_NONE || !map->variables[variable].bounded)
        return;
    for (int i = 0; i < self->problem->model->parameter_count; i++)
        if (i != transmission && map->roles[i].variable != EF_NONE)
            return;
    double per_unit = number->value / self->fit->windows[window].parameters[transmission].value;
    if (number->lower < per_unit * map->variables[variable].lower)
        number->lower = per_unit * map->variables[variable].lower;
    if (number->upper > per_unit * map->variables[variable].upper)
        number->upper = per_unit * map->variables[variable].upper;
}

void ef_inference_derive(const ef_inference *self, int window, double *scratch)
{
    const ef_fit_problem *problem = self->problem;
    const epifit_model *model = problem->model;
    epifit_window *own = &self->fit->windows[window];
    double values[QUANTITIES];
    epifit_estimate estimates[QUANTITIES];
    differentiate(self, window, values, scratch);
    for (int q = 0; q < QUANTITIES; q++)
        estimates[q] =
            conclude(self, window, values[q], ef_at(scratch, q, problem->layout.size), q != GROWTH);
    keep_within_bounds(self, window, &estimates[R0]);
    keep_within_bounds(self, window, &estimates[RT]);
    own->r0 = estimates[R0];
    own->rt = estimates[RT];
    own->growth_rate = estimates[GROWTH];
    if (problem->map.by_r0) {
        /* That R0 is the start's, which is also the middle's unless the rates depend on `t`. */
        if (!(fabs(values[R0] / own->parameters[model->transmission].value - 1) > 1e-9))
            own->r0 = own->parameters[model->transmission];
        own->parameters[model->transmission] = estimates[TRANSMISSION];
        if (own->r0.status != EPIFIT_FIXED &&
            values[TRANSMISSION] > 0.999 * model->parameters[model->transmission].upper)
            own->r0.status = own->rt.status = own->growth_rate.status = EPIFIT_AT_BOUND;
    }
}

/* The conditions in the middle of a window, with that recovery rate if the model has one. */
static ef_conditions with_recovery(const ef_inference *self, const epifit_window *window,
                                   double rate)
{
    const epifit_model *model = self->problem->model;
    double *values = self->dynamics->values;
    for (int i = 0; i < model->parameter_count; i++)
        values[i] = i == model->recovery ? rate : window->parameters[i].value;
    return ef_conditions_at(self->problem, values, (window->start + window->end) / 2);
}

/* NaN when it has no finite value. */
static double period_at(const ef_inference *self, const epifit_window *window, double rate)
{
    if (isnan(rate))
        return NAN;
    const ef_conditions at = with_recovery(self, window, rate);
    double days = ef_next_generation_periods(self->dynamics->next_generation, &at, NULL).infectious;
    return isfinite(days) ? days : NAN;
}

void ef_inference_periods(const ef_inference *self)
{
    const epifit_model *model = self->problem->model;
    bool varies = model->uses_time;
    for (int i = 0; i < model->parameter_count; i++) {
        const ef_parameter_role *role = &self->problem->map.roles[i];
        varies |= i != model->transmission &&
                  (role->values || role->variable > self->problem->map.shared_count);
    }
    epifit_window *windows = self->fit->windows;
    for (epifit_window *own = windows; own < windows + self->fit->window_count; own++) {
        epifit_estimate rate = model->recovery == EF_NONE ? ef_exactly(0, EPIFIT_DERIVED)
                                                          : own->parameters[model->recovery];
        own->infectious_period =
            own > windows && !varies
                ? windows->infectious_period
                : (epifit_estimate){period_at(self, own, rate.value),
                                    period_at(self, own, rate.upper),
                                    period_at(self, own, rate.lower),
                                    rate.status == EPIFIT_FITTED ? EPIFIT_DERIVED : rate.status};
    }
}

/* The R0 that gives the same growth at another recovery rate; NaN when none does, as when cases
 * fall faster than people would recover. `state` is the window's middle. */
static double r0_for(const ef_inference *self, const epifit_window *window, double recovery,
                     const double *state)
{
    ef_next_generation *matrices = self->dynamics->next_generation;
    double *values = self->dynamics->values;
    const ef_conditions at =
        with_recovery(self, window, window->parameters[self->fit->recovery].value);
    double growth = ef_next_generation_growth(matrices, &at, state, NULL);
    values[self->fit->recovery] = recovery;
    return isfinite(window->growth_rate.value) &&
                   ef_solve_transmission(matrices, &at, values, EF_TARGET_GROWTH, state, growth)
               ? ef_next_generation_r0(matrices, &at)
               : NAN;
}

bool ef_inference_alternatives(const ef_inference *self)
{
    static const double factors[] = {0.5, 5.0 / 7, 10.0 / 7, 2};
    const ef_fit_problem *problem = self->problem;
    const epifit_model *model = problem->model;
    epifit_fit *fit = self->fit;
    if (model->recovery == EF_NONE || model->transmission == EF_NONE ||
        ef_is_renewal_model(model) || problem->data.boundless ||
        problem->map.roles[model->recovery].status != EPIFIT_ASSUMED ||
        problem->map.roles[model->transmission].variable == EF_NONE ||
        !(fit->windows->infectious_period.value > 0))
        return true;
    double assumed = fit->windows->infectious_period.value;
    double rates[EF_COUNT_OF(factors)];
    fit->alternatives = calloc(EF_COUNT_OF(factors), sizeof *fit->alternatives);
    for (size_t k = 0; fit->alternatives && k < EF_COUNT_OF(factors); k++) {
        double period = factors[k] * assumed;
        period = period > 0.5 ? round(10 * period) / 10 : period;
        rates[k] = problem->map.roles[model->recovery].value * assumed / period;
        double *r0 = calloc(fit->window_count, sizeof *r0);
        if (!r0)
            return false;
        fit->alternatives[fit->alternative_count++] =
            (epifit_alternative){period_at(self, fit->windows, rates[k]), r0};
    }
    for (int w = 0; fit->alternatives && w < self->optimum->solution.window_count; w++) {
        reach_middle(self, w, (ef_directions){0});
        for (int i = 0; i < model->compartment_count; i++)
            self->dynamics->people[i] = self->dynamics->state[i].value;
        for (size_t k = 0; k < fit->alternative_count; k++)
            fit->alternatives[k].r0[w] =
                r0_for(self, &fit->windows[w], rates[k], self->dynamics->people);
    }
    return fit->alternatives != NULL;
}
