#include "optimizer/problem/problem.h"

#include "optimizer/messages.h"

#include <string.h>

/* Quadratic models of more numbers than this would not fit in a common computer's memory. */
#define MOST_NUMBERS 2e8

static void lay_out(ef_fit_problem *self, const ef_stepper *stepper)
{
    const ef_parameter_map *map = &self->map;
    ef_fit_layout *layout = &self->layout;
    ef_directions *directions = &layout->directions;
    for (int i = 0; i < self->model->compartment_count; i++) {
        if (ef_stepper_reads(stepper, i) || self->model->compartments[i].seed_share > 0) {
            layout->compartment[layout->read_count++] = i;
            directions->place[directions->count++] = layout->read_count;
        }
    }
    layout->state_count = layout->read_count > 0 ? layout->read_count : 1;
    for (int kind = 0; kind < EPIFIT_SERIES_COUNT; kind++)
        if (self->data.spanning && self->data.counts >> kind & 1U)
            layout->carried[kind] = ++layout->state_count;
    layout->first_own = 1 + layout->state_count + map->shared_count;
    layout->size = layout->first_own + map->varying_count;
    for (int variable = 1; variable < map->variable_count; variable++)
        if (map->variables[variable].parameter != EF_NONE)
            directions->place[directions->count++] = ef_local_index(self, variable);
}

epifit_status ef_problem_finish(ef_fit_problem *self, const ef_stepper *stepper, int max_windows,
                                ef_arena *arena, epifit_error *error)
{
    int compartments = self->model->compartment_count;
    self->max_windows = max_windows;
    self->layout.compartment = EF_TAKE(arena, int, compartments);
    self->layout.directions.place = EF_TAKE(arena, int, compartments + self->map.parameter_count);
    ef_loss_init(&self->loss, self->options->loss, &self->data, arena);
    if (arena->failed)
        return ef_out_of_memory(error);
    lay_out(self, stepper);
    if ((double)max_windows * self->layout.size * self->layout.size > MOST_NUMBERS)
        return ef_fail(error, MSG_too_many_windows_model());
    return EPIFIT_OK;
}

double ef_prior_cost(const ef_fit_problem *self, const ef_fit_solution *solution)
{
    double cost = 0;
    for (int k = 0; k < self->prior_count; k++) {
        const ef_fit_prior *prior = &self->priors[k];
        int windows = prior->variable > self->map.shared_count ? solution->window_count : 1;
        for (int w = 0; w < windows; w++) {
            double away = solution->theta[ef_unknown_index(self, prior->variable, w)] - prior->mean;
            cost += prior->precision * away * away / 2;
        }
    }
    return cost;
}

ef_fit_solution ef_solution_new(const ef_fit_problem *problem, ef_arena *arena)
{
    int *edges = EF_TAKE(arena, int, problem->max_windows + 1);
    double *theta = EF_TAKE(arena, double, ef_unknown_count(problem, problem->max_windows));
    return (ef_fit_solution){.edges = edges, .theta = theta, .cost = HUGE_VAL};
}

void ef_solution_copy(ef_fit_solution *self, const ef_fit_solution *other,
                      const ef_fit_problem *problem)
{
    self->window_count = other->window_count;
    self->cost = other->cost;
    self->converged = other->converged;
    memcpy(self->edges, other->edges, ((size_t)other->window_count + 1) * sizeof *self->edges);
    memcpy(self->theta, other->theta,
           (size_t)ef_unknown_count(problem, other->window_count) * sizeof *self->theta);
}

void ef_solution_inherit(ef_fit_solution *self, const ef_fit_solution *other,
                         const ef_fit_problem *problem)
{
    const double *time = problem->data.time;
    int first = ef_unknown_count(problem, 0);
    int own = problem->map.varying_count;
    memcpy(self->theta, other->theta, (size_t)first * sizeof *self->theta);
    for (int w = 0, source = 0; w < self->window_count; w++) {
        double *theta = ef_at(self->theta + first, w, own);
        memset(theta, 0, (size_t)own * sizeof *theta);
        int end = self->edges[w + 1];
        for (int from = self->edges[w]; from < end;) {
            while (other->edges[source + 1] <= from)
                source++;
            int to = other->edges[source + 1] < end ? other->edges[source + 1] : end;
            double share = (time[to] - time[from]) / (time[end] - time[self->edges[w]]);
            for (int j = 0; j < own; j++)
                theta[j] += share * ef_at(other->theta + first, source, own)[j];
            from = to;
        }
        const ef_fit_variable *variables = problem->map.variables + first;
        for (int j = 0; j < own; j++)
            theta[j] = ef_clamp(theta[j], variables[j].lower, variables[j].upper);
    }
    self->cost = HUGE_VAL;
    self->converged = false;
}
