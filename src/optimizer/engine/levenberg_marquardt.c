/* Levenberg-Marquardt steps inside a box: the bounds, and a trust region on each unknown.
 * Marquardt (1963), J Soc Indust Appl Math 11, 431-441. */
#include "optimizer/engine/levenberg_marquardt.h"

enum {
    CLAMP_ROUNDS = 12
};

ef_lm ef_lm_new(ef_objective *objective, int windows, ef_arena *arena)
{
    ef_riccati riccati = ef_riccati_new(objective->problem, windows, arena);
    return (ef_lm){objective, riccati, ef_solution_new(objective->problem, arena), EF_NONE};
}

/* The cost of errors far below the solver's own, which no search should chase. */
static double negligible_cost(const ef_objective *objective)
{
    const double *fitted = objective->path.fitted;
    double sum = 0;
    for (int i = 0; i < objective->problem->data.row_count; i++)
        sum += objective->terms[i].curvature * fitted[i] * fitted[i];
    return 1e-17 * sum;
}

/* Holds the unknowns that the gradient presses against a bound. */
static void hold_at_bounds(ef_lm *self, const ef_fit_solution *solution)
{
    const ef_fit_problem *problem = self->objective->problem;
    bool known = false;
    for (int i = 0, count = ef_unknown_count(problem, solution->window_count); i < count; i++) {
        const ef_fit_variable *variable = ef_variable_of(problem, i);
        bool low = solution->theta[i] <= variable->lower;
        bool high = solution->theta[i] >= variable->upper;
        if (low != high && !known) {
            ef_riccati_gradient(&self->riccati);
            known = true;
        }
        bool pressed = (low && high) || (low && self->riccati.gradient[i] > 0) ||
                       (high && self->riccati.gradient[i] < 0) || i == self->pinned;
        self->riccati.held[i] = pressed ? 0 : NAN;
    }
}

/* Holds each unknown whose step leaves the box at the box's side. Returns whether any did. */
static bool hold_at_sides(ef_lm *self, const ef_fit_solution *solution)
{
    const ef_fit_problem *problem = self->objective->problem;
    bool any = false;
    for (int i = 0, count = ef_unknown_count(problem, solution->window_count); i < count; i++) {
        const ef_fit_variable *variable = ef_variable_of(problem, i);
        double theta = solution->theta[i];
        double reach = ef_large_change(variable, theta) * (variable->logarithmic ? 3 : 1);
        double allowed = ef_clamp(ef_clamp(self->riccati.step[i], -reach, reach),
                                  variable->lower - theta, variable->upper - theta);
        if (isnan(self->riccati.held[i]) && allowed != self->riccati.step[i]) {
            self->riccati.held[i] = isnan(allowed) ? 0 : allowed;
            any = true;
        }
    }
    return any;
}

/* A fit can trade one window's growth for another's, or for I(0), at next to no cost. That valley
 * is straight in the rates of growth, so the step is taken in the root that they are linear in.
 * Below its usual size a rate shows more in the first generation's cases, and bends no further. */
static double bend(const ef_fit_variable *variable, double theta, double step)
{
    if (variable->root == 0 || step <= variable->lower - theta || step >= variable->upper - theta)
        return step;
    double size = ef_large_change(variable, theta);
    return size * expm1(variable->root * log1p(fmax(step / (variable->root * size), -1)));
}

/* Fills the trial with the next point. Returns the predicted gain, and the largest change as a
 * share of a large one. */
static double propose(ef_lm *self, const ef_fit_solution *solution, double lambda, double *largest)
{
    const ef_fit_problem *problem = self->objective->problem;
    double noise = 2 * solution->cost / problem->data.used_count;
    double gain = 0;
    hold_at_bounds(self, solution);
    for (int round = 0; round < CLAMP_ROUNDS; round++) {
        ef_riccati_factor(&self->riccati, lambda, (lambda + 1e-14) * noise);
        gain = ef_riccati_step(&self->riccati, NULL, NULL);
        if (!hold_at_sides(self, solution))
            break;
    }
    *largest = 0;
    for (int i = 0, count = ef_unknown_count(problem, solution->window_count); i < count; i++) {
        const ef_fit_variable *variable = ef_variable_of(problem, i);
        double theta = solution->theta[i];
        double step = isnan(self->riccati.held[i]) ? self->riccati.step[i] : self->riccati.held[i];
        step = bend(variable, theta, step);
        self->trial.theta[i] = step <= variable->lower - theta   ? variable->lower
                               : step >= variable->upper - theta ? variable->upper
                                                                 : theta + step;
        double share = fabs(step) / ef_large_change(variable, theta);
        *largest = share > *largest ? share : *largest;
    }
    return gain;
}

static bool has_bent_steps(const ef_parameter_map *map)
{
    for (int i = 0; i < map->variable_count; i++)
        if (map->variables[i].root > 0)
            return true;
    return false;
}

/* Slight damping is as good as none where the valleys are straight. Bent steps follow theirs only
 * roughly, so the undamped one would fail each time, and undo what was learned of the damping. */
static double adjust(double lambda, double achieved, bool bent)
{
    if (achieved < 0.25)
        return (bent ? lambda == 0 : lambda < 0.02) ? 4 * lambda + 0.02 : 4 * lambda;
    if (achieved > 0.6)
        return lambda < 1e-3 && !bent ? 0 : lambda / 6;
    return lambda;
}

/* From a solution whose path and cost are current. */
static void descend(ef_lm *self, const ef_fit_loss *loss, ef_fit_solution *solution,
                    ef_lm_limits limits)
{
    ef_objective *objective = self->objective;
    solution->converged = false;
    if (!isfinite(solution->cost))
        return;
    ef_solution_copy(&self->trial, solution, objective->problem);
    ef_riccati_build(&self->riccati, solution, &objective->path, objective->terms);
    bool current = true;
    double negligible = negligible_cost(objective);
    double lambda = 0;
    for (int i = 0; i < limits.iterations && !solution->converged; i++) {
        double largest = 0;
        double gain = propose(self, solution, lambda, &largest);
        /* Under squared error a window of small counts hardly shows in the cost, so it has
         * settled only when its step is small too. */
        double enough = limits.tolerance * solution->cost * (largest < 1e-3 ? 1 : 1e-3);
        /* When not even the shortest step downhill helps, only the solver's rounding is left. */
        solution->converged = fabs(gain) <= enough + negligible || lambda > 1e6;
        if (solution->converged || (gain > 0 && solution->cost - 1.5 * gain > limits.target))
            break;
        double cost = gain > 0 ? ef_objective_evaluate(objective, loss, &self->trial) : HUGE_VAL;
        double achieved = gain > 0 ? (solution->cost - cost) / gain : 0;
        current = cost < solution->cost || (current && !(gain > 0));
        if (cost < solution->cost) {
            self->trial.converged = solution->cost - cost <= 1e-2 * limits.tolerance * cost;
            ef_solution_copy(solution, &self->trial, objective->problem);
            ef_riccati_build(&self->riccati, solution, &objective->path, objective->terms);
            negligible = negligible_cost(objective);
        }
        lambda = adjust(lambda, achieved, has_bent_steps(&objective->problem->map));
    }
    if (!current && solution->cost <= limits.target)
        ef_objective_evaluate(self->objective, loss, solution);
}

void ef_lm_minimize(ef_lm *self, const ef_fit_loss *loss, ef_fit_solution *solution,
                    ef_lm_limits limits)
{
    ef_objective_evaluate(self->objective, loss, solution);
    descend(self, loss, solution, limits);
}

void ef_lm_resume(ef_lm *self, const ef_fit_loss *loss, ef_fit_solution *solution,
                  ef_lm_limits limits)
{
    ef_objective_cost(self->objective, loss, solution);
    descend(self, loss, solution, limits);
}
