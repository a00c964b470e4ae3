/* Profile intervals. The loss is not a likelihood of independent rows, so each profile is scaled to
 * the curvature that the sandwich variance implies, and keeps its own shape. Venzon and Moolgavkar
 * (1988), Appl Statist 37, 87-94; the scaling after Chandler and Bate (2007), Biometrika 94,
 * 167-183. */
#include "optimizer/inference/inference.h"

#include "optimizer/engine/levenberg_marquardt.h"
#include "optimizer/messages.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    SIDE = EPIFIT_PROFILE_SIZE / 2,
    RETREATS = 30
};

typedef struct {
    const ef_inference *inference;
    const ef_fit_problem *problem; /* the fit's, or the same in terms of R0 */
    ef_objective objective;
    ef_lm lm;
    const ef_covariance *covariance;
    ef_fit_solution optimum;
    ef_fit_solution moved;
    ef_fit_solution reached; /* the last point of the walk */
} profile_work;

typedef struct {
    int count;
    double theta[SIDE];
    double deviance[SIDE];
    double end; /* of the interval: the bound, or NaN, if the profile never rises enough */
} profile_side;

static bool prepare(profile_work *self, const ef_inference *inference, ef_fit_dynamics *dynamics)
{
    const ef_fit_solution *optimum = &inference->optimum->solution;
    ef_arena *arena = inference->arena;
    *self = (profile_work){inference, dynamics->problem, .covariance = inference->covariance};
    self->objective = ef_objective_new(dynamics, optimum->window_count, arena);
    self->lm = ef_lm_new(&self->objective, optimum->window_count, arena);
    self->optimum = ef_solution_new(self->problem, arena);
    self->moved = ef_solution_new(self->problem, arena);
    self->reached = ef_solution_new(self->problem, arena);
    if (!arena->failed)
        ef_solution_copy(&self->optimum, optimum, self->problem);
    return !arena->failed;
}

/* Walks away from the optimum, lengthening its steps where the profile is flat. */
static profile_side walk(profile_work *self, int unknown, double deviation, double naive,
                         double direction)
{
    const ef_fit_problem *problem = self->problem;
    const ef_fit_variable *variable = ef_variable_of(problem, unknown);
    double quantile = self->covariance->quantile;
    double scale = 2 * naive / (deviation * deviation);
    double theta = self->optimum.theta[unknown];
    double bound = direction < 0 ? variable->lower : variable->upper;
    double step = fmin(quantile * deviation, ef_large_change(variable, theta)) / 5;
    double height = 0;
    profile_side own = {.end = NAN};
    ef_solution_copy(&self->reached, &self->optimum, problem);
    int retreats = 0;
    self->lm.pinned = unknown;
    while (own.count < SIDE && height < 1.2 * quantile && theta != bound) {
        double next = ef_clamp(theta + direction * step, variable->lower, variable->upper);
        ef_solution_copy(&self->moved, &self->reached, problem);
        self->moved.theta[unknown] = next;
        ef_lm_minimize(&self->lm, &self->inference->optimum->loss, &self->moved,
                       (ef_lm_limits){1e-8, 100, HUGE_VAL});

        double deviance = fmax(scale * (self->moved.cost - self->optimum.cost), 0);
        double rise = sqrt(deviance) - height;
        /* Across a long leap the limit cannot be interpolated, and the fit may have lost its
         * valley. */
        if (!(rise < quantile / 2) && retreats++ < RETREATS) {
            step = fabs(next - theta) / 3;
            continue;
        }
        if (!isfinite(rise))
            break;
        ef_solution_copy(&self->reached, &self->moved, problem);
        if (height < quantile && height + rise >= quantile)
            own.end = theta + (next - theta) * (quantile - height) / rise;
        own.theta[own.count] = theta = next;
        own.deviance[own.count++] = deviance;
        height += rise;
        step *= rise < quantile / 8 ? 2 : 1;
    }
    self->lm.pinned = EF_NONE;
    own.end = isnan(own.end) && theta == bound ? bound : own.end;
    return own;
}

static double in_units(const ef_fit_variable *variable, double theta)
{
    return variable->logarithmic ? exp(theta) : theta;
}

static void profile_variable(profile_work *self, int variable, int window, const char *name,
                             epifit_estimate *estimate)
{
    const ef_fit_problem *problem = self->problem;
    epifit_fit *fit = self->inference->fit;
    const ef_fit_variable *own = &problem->map.variables[variable];
    int unknown = ef_unknown_index(problem, variable, window);
    int place = ef_local_index(problem, variable);
    int size = problem->layout.size;
    double deviation = ef_covariance_deviation(self->covariance, window, place);
    double naive = ef_at(self->covariance->naive, window, size * size)[place * size + place];
    if (!(deviation > 0) || !isfinite(deviation) || ef_model_is_stopped(problem->model))
        return;
    profile_side below = walk(self, unknown, deviation, naive, -1);
    profile_side above = walk(self, unknown, deviation, naive, 1);
    epifit_profile *profile = &fit->profiles[fit->profile_count++];
    (void)snprintf(profile->name, sizeof profile->name, "%s", name);
    profile->window = variable > problem->map.shared_count ? (size_t)window + 1 : 0;
    profile->threshold = self->covariance->quantile * self->covariance->quantile;
    for (int i = -below.count; i <= above.count; i++) {
        const profile_side *from = i < 0 ? &below : &above;
        profile->value[profile->count] =
            in_units(own, i == 0 ? self->optimum.theta[unknown] : from->theta[abs(i) - 1]);
        profile->deviance[profile->count++] = i == 0 ? 0 : from->deviance[abs(i) - 1];
    }
    /* The curvature at the optimum can hide a profile that levels off further out. */
    bool open = isnan(below.end) || isnan(above.end) ||
                (below.end == own->lower && !own->bounded &&
                 estimate->lower > in_units(own, own->lower) + estimate->value / 2);
    if (open && estimate->status < EPIFIT_AT_BOUND)
        estimate->status = EPIFIT_UNIDENTIFIED;
    estimate->lower = in_units(own, below.end);
    estimate->upper = in_units(own, above.end);
}

/* Carries the interval of R0 at a window's start, where it is `start`, to the middle and to Rt. */
static void follow_r0(epifit_window *window, double start)
{
    if (!(window->r0.value > 0 && start > 0))
        return;
    window->r0.lower *= window->r0.value / start;
    window->r0.upper *= window->r0.value / start;
    double susceptible = window->rt.value / window->r0.value;
    window->rt.lower = window->r0.lower * susceptible;
    window->rt.upper = window->r0.upper * susceptible;
    if (window->r0.status == EPIFIT_UNIDENTIFIED)
        window->rt.status = window->growth_rate.status = EPIFIT_UNIDENTIFIED;
}

/* Profiles a parameter's variable in each window; with `as_r0` the variable holds R0. */
static void profile_parameter(profile_work *self, int parameter, bool as_r0)
{
    const ef_fit_problem *problem = self->problem;
    epifit_window *windows = self->inference->fit->windows;
    int variable = problem->map.roles[parameter].variable;
    epifit_estimate profiled = {0};
    for (int w = 0; w < self->optimum.window_count; w++) {
        epifit_estimate *estimate = as_r0 ? &windows[w].r0 : &windows[w].parameters[parameter];
        if (w == 0 || variable > problem->map.shared_count) {
            profile_variable(self, variable, w,
                             as_r0 ? "R0" : problem->model->parameters[parameter].name, estimate);
        } else {
            estimate->lower = profiled.lower;
            estimate->upper = profiled.upper;
            estimate->status = profiled.status;
        }
        profiled = *estimate;
        if (as_r0)
            follow_r0(&windows[w], self->optimum.theta[ef_unknown_index(problem, variable, w)]);
    }
}

/* A copy of the problem with R0 in the transmission rate's place describes the same optimum, when
 * every window has its own. */
static bool profile_r0(const ef_inference *inference)
{
    ef_fit_problem problem = *inference->problem;
    int parameter = problem.model->transmission;
    int variable = parameter == EF_NONE ? EF_NONE : problem.map.roles[parameter].variable;
    if (problem.map.by_r0 || !isfinite(inference->fit->windows[0].r0.value))
        return true;
    if (variable <= problem.map.shared_count || problem.map.variables[variable].bounded) {
        ef_note(&inference->fit->notes, MSG_r0_not_profiled());
        return true;
    }
    size_t count = (size_t)ef_unknown_count(&problem, 1);
    ef_fit_variable *variables = EF_TAKE(inference->arena, ef_fit_variable, count);
    if (!variables)
        return false;
    problem.map.variables = memcpy(variables, problem.map.variables, count * sizeof *variables);
    problem.map.by_r0 = true;
    variables[variable] =
        (ef_fit_variable){parameter, .upper = 1e3, .scale = 1, .root = variables[variable].root};
    ef_fit_dynamics dynamics = *inference->dynamics;
    dynamics.problem = &problem;
    profile_work work;
    if (!prepare(&work, inference, &dynamics))
        return false;
    for (int w = 0; w < work.optimum.window_count; w++) {
        const ef_conditions at = ef_dynamics_conditions(inference->dynamics, &work.optimum, w);
        work.optimum.theta[ef_unknown_index(&problem, variable, w)] =
            ef_next_generation_r0(dynamics.next_generation, &at);
    }
    const ef_fit_loss *loss = &inference->optimum->loss;
    if (!isfinite(ef_objective_linearize(&work.objective, loss, &work.optimum)))
        return true;
    const ef_optimum optimum = {work.optimum, work.objective.path, *loss, 0};
    ef_covariance covariance;
    work.covariance = &covariance;
    if (!ef_covariance_estimate(&covariance, &dynamics, &optimum, inference->noise,
                                inference->arena))
        return false;
    profile_parameter(&work, parameter, true);
    return true;
}

bool ef_inference_profiles(const ef_inference *self)
{
    const ef_fit_problem *problem = self->problem;
    const epifit_model *model = problem->model;
    epifit_fit *fit = self->fit;
    profile_work work;
    int unknowns = ef_unknown_count(problem, self->optimum->solution.window_count);
    fit->profiles = calloc((size_t)unknowns + fit->window_count, sizeof *fit->profiles);
    if (!fit->profiles || !prepare(&work, self, self->dynamics))
        return false;
    for (int i = 0; i < model->parameter_count; i++)
        if (problem->map.roles[i].variable != EF_NONE)
            profile_parameter(&work, i, problem->map.by_r0 && i == model->transmission);
    /* I(0) is the first extra, and importation the second. */
    const int variables[] = {problem->map.i0_held ? EF_NONE : EF_I0,
                             problem->map.roles[model->parameter_count].variable};
    for (int i = 0; i < 2; i++)
        if (variables[i] != EF_NONE)
            profile_variable(&work, variables[i], 0, fit->extras[i].name, &fit->extras[i].estimate);
    ef_inference_periods(self);
    return profile_r0(self);
}
