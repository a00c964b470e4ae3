/* Local searches from several starting values, of which the best is kept: the plain multistart of
 * Rinnooy Kan and Timmer (1987), Math Programming 39, 27-56. */
#include "optimizer/engine/multistart.h"

#include "observation/outliers.h"
#include "optimizer/engine/likelihood.h"
#include "optimizer/engine/start_values.h"
#include "optimizer/messages.h"

#include <string.h>

enum {
    RESCUE_STARTS = 6,
    ROBUST_ROUNDS = 3
};

typedef struct {
    const ef_fit_problem *problem;
    ef_arena *arena;
    ef_objective objective;
    ef_lm lm;
    ef_start_finder starts;
    ef_fit_loss loss;
    ef_fit_loss balanced; /* its weights are NULL until it is needed */
    ef_fit_solution attempt;
    ef_fit_solution best;
    bool current; /* the objective's path is the best solution's */
} multistart;

static bool need_balanced(multistart *self)
{
    return self->balanced.weight ||
           ef_loss_balanced(&self->balanced, &self->problem->data, self->arena);
}

/* A later start must win clearly, so that the same optimum is reported with the same digits however
 * many starts reach it. */
static void finish_attempt(multistart *self, bool has_path)
{
    (has_path ? ef_lm_resume : ef_lm_minimize)(&self->lm, &self->loss, &self->attempt, EF_LM_FULL);
    self->current = self->attempt.cost < self->best.cost * (1 - 1e-5) ||
                    (self->attempt.converged && !self->best.converged &&
                     self->attempt.cost <= self->best.cost * (1 + 1e-5));
    if (self->current)
        ef_solution_copy(&self->best, &self->attempt, self->problem);
}

/* Start 0 is the plain one. The others go by way of the balanced loss, from scattered values
 * after the first of them. */
static void try_start(multistart *self, size_t start)
{
    ef_random random;
    ef_random_init(&random, self->problem->options->seed, start);
    bool has_path = ef_start_values(&self->starts, &self->attempt, start > 1 ? &random : NULL);
    if (start % 2 == 1)
        ef_lm_minimize(&self->lm, &self->balanced, &self->attempt,
                       (ef_lm_limits){1e-5, 50, HUGE_VAL});
    finish_attempt(self, has_path);
}

/* The largest share of a series' variance that the objective's path leaves unexplained. With
 * `beyond_noise`, twice what a running mean leaves is forgiven. */
static double unexplained_share(const multistart *self, bool beyond_noise)
{
    const ef_fit_data *data = &self->problem->data;
    double unexplained[EPIFIT_SERIES_COUNT] = {0};
    for (int i = 0; i < data->row_count; i++) {
        double miss = data->rows[i].y - self->objective.path.fitted[i];
        double noise = beyond_noise ? data->rows[i].y - data->rows[i].local_mean : 0;
        unexplained[data->rows[i].kind] += data->rows[i].used ? miss * miss - 2 * noise * noise : 0;
    }
    double largest = 0;
    for (int kind = 0; kind < EPIFIT_SERIES_COUNT; kind++) {
        const ef_reports *column = &data->columns[kind];
        if (column->deviation > 0)
            largest = fmax(largest, unexplained[kind] /
                                        (column->used * column->deviation * column->deviation));
    }
    return largest;
}

/* Both give a fit a second valley: cases can fall for want of susceptibles or of transmission, and
 * can come from few people who transmit or from many who hardly do. */
static bool is_extreme(const multistart *self)
{
    const ef_fit_problem *problem = self->problem;
    const ef_fit_variable *i0 = &problem->map.variables[EF_I0];
    const double *last = ef_edge_state(problem, &self->objective.path, self->best.window_count);
    double lost = 0;
    for (int i = 0; i < problem->model->compartment_count; i++)
        if (problem->model->compartments[i].susceptible_share > 0)
            lost += ef_edge_state(problem, &self->objective.path, 0)[i] - last[i];
    return lost > 0.4 * problem->data.population ||
           (!problem->map.i0_held && self->best.theta[EF_I0] > i0->start + log(20));
}

/* With transmission alone unknown, one start is enough unless there is cause for doubt. */
static size_t further_starts(const multistart *self)
{
    const ef_parameter_map *map = &self->problem->map;
    int parameters = 0;
    for (int i = 0; i < map->parameter_count; i++)
        parameters += map->roles[i].variable != EF_NONE;
    bool doubtful = !self->best.converged ||
                    (!self->problem->is_one_wave &&
                     (parameters > 1 || is_extreme(self) || unexplained_share(self, true) > 0.1));
    return self->problem->options->starts + (doubtful ? RESCUE_STARTS : 0);
}

static bool search(multistart *self, const ef_fit_solution *warm)
{
    try_start(self, 0);
    size_t further = further_starts(self);
    if (further > 0 && !need_balanced(self))
        return false;
    for (size_t start = 1; start <= further && !ef_model_is_stopped(self->problem->model); start++)
        try_start(self, start);
    if (warm) {
        ef_solution_copy(&self->attempt, warm, self->problem);
        finish_attempt(self, false);
    }
    if (!self->current && isfinite(self->best.cost))
        ef_objective_evaluate(&self->objective, &self->loss, &self->best);
    return true;
}

/* When the data is a model's own curve, the solver's error is all that is left of the misfit, and
 * squared error would bend the windows with small counts to absorb it. */
static bool sharpen(multistart *self)
{
    if (unexplained_share(self, false) > 1e-8 ||
        !ef_stepper_tighten(self->objective.dynamics->stepper))
        return true;
    if (!need_balanced(self))
        return false;
    ef_lm_minimize(&self->lm, &self->balanced, &self->best, EF_LM_FULL);
    ef_lm_minimize(&self->lm, &self->loss, &self->best, EF_LM_FULL);
    return true;
}

/* Outliers are judged against the balanced fit, which a spike cannot drag toward itself. */
static bool discount_outliers(multistart *self)
{
    const ef_fit_data *data = &self->problem->data;
    size_t rows = (size_t)data->row_count;
    double *weight = EF_TAKE(self->arena, double, 2 * rows); /* and scratch */
    if (!weight || !need_balanced(self))
        return false;
    ef_start_values(&self->starts, &self->attempt, NULL);
    self->starts.weight = self->loss.weight =
        memcpy(weight, self->loss.weight, rows * sizeof *weight);
    ef_fit_loss loss = self->balanced;
    for (int round = 0; round < ROBUST_ROUNDS; round++) {
        ef_lm_minimize(&self->lm, &loss, &self->attempt, (ef_lm_limits){1e-6, 50, HUGE_VAL});
        for (int kind = 0; isfinite(self->attempt.cost) && kind < EPIFIT_SERIES_COUNT; kind++)
            ef_weigh_outliers(&data->columns[kind], &loss.scales[kind].noise,
                              self->objective.path.fitted, weight, weight + rows);
        loss.weight = weight;
    }
    return true;
}

static bool run(multistart *self, const ef_fit_solution *warm)
{
    if (self->problem->options->robust && !discount_outliers(self))
        return false;
    if (self->loss.kind == EPIFIT_LOSS_NEGBIN && !need_balanced(self))
        return false;
    ef_loss_borrow_dispersions(&self->loss, &self->balanced);
    if (!search(self, warm) || (isfinite(self->best.cost) && !sharpen(self)))
        return false;
    if (self->loss.kind != EPIFIT_LOSS_SSE && isfinite(self->best.cost))
        ef_likelihood_maximize(&self->lm, &self->loss, &self->best, self->arena);
    if (!ef_takes_one_pass(self->problem) && isfinite(self->best.cost))
        ef_objective_linearize(&self->objective, &self->loss, &self->best);
    return !self->arena->failed;
}

epifit_status ef_optimize(ef_fit_dynamics *dynamics, const ef_fit_solution *windows, bool warm,
                          ef_arena *arena, ef_optimum *optimum, epifit_error *error)
{
    const ef_fit_problem *problem = dynamics->problem;
    multistart self = {.problem = problem, .arena = arena, .loss = problem->loss};
    self.objective = ef_objective_new(dynamics, windows->window_count, arena);
    self.lm = ef_lm_new(&self.objective, windows->window_count, arena);
    self.starts = ef_start_finder_new(&self.objective, self.loss.weight, arena);
    self.attempt = ef_solution_new(problem, arena);
    self.best = ef_solution_new(problem, arena);
    if (arena->failed)
        return ef_out_of_memory(error);
    ef_solution_copy(&self.attempt, windows, problem);
    if (!run(&self, warm ? windows : NULL))
        return ef_out_of_memory(error);
    *optimum = (ef_optimum){self.best, self.objective.path, self.loss, self.objective.evaluations};
    return isfinite(self.best.cost) ? EPIFIT_OK
                                    : ef_fail(error, MSG_no_trajectory(problem->model->name));
}
