#include "optimizer/engine/dynamics.h"

#include "model/calibrate.h"

bool ef_dynamics_init(ef_fit_dynamics *self, const ef_fit_problem *problem,
                      ef_next_generation *next_generation, ef_arena *arena)
{
    int count = problem->map.parameter_count;
    *self = (ef_fit_dynamics){.problem = problem, .next_generation = next_generation};
    self->parameters = EF_TAKE(arena, ef_dual, count);
    self->state = EF_TAKE(arena, ef_dual, problem->model->compartment_count);
    self->values = EF_TAKE(arena, double, 2 * count);
    self->people = EF_TAKE(arena, double, 3 * problem->model->compartment_count);
    bool *zero = EF_TAKE(arena, bool, count);
    if (arena->failed)
        return false;
    for (int i = 0; i < count; i++) {
        const ef_parameter_role *role = &problem->map.roles[i];
        zero[i] = role->variable == EF_NONE && !role->values && role->value == 0;
    }
    zero[count - 1] &= !problem->data.imported;
    const ef_stepper_options options = {problem->data.population, problem->options->method,
                                        problem->options->step, problem->data.series, zero};
    self->stepper = ef_stepper_create(problem->model, &options);
    return self->stepper != NULL;
}

/* Replaces the R0 in the transmission rate's place with the rate that gives it, or the nearest. */
static bool solve_transmission(ef_fit_dynamics *self, double time, double *values)
{
    const ef_conditions at = ef_conditions_at(self->problem, values, time);
    return ef_solve_transmission(self->next_generation, &at, values, EF_TARGET_R0, NULL,
                                 values[self->problem->model->transmission]);
}

static void read_roles(const ef_fit_dynamics *self, const ef_fit_solution *solution, int window,
                       double *values)
{
    for (int i = 0; i < self->problem->map.parameter_count; i++) {
        const ef_parameter_role *role = &self->problem->map.roles[i];
        if (role->variable == EF_NONE) {
            values[i] = role->values ? role->values[window] : role->value;
        } else {
            double theta = solution->theta[ef_unknown_index(self->problem, role->variable, window)];
            values[i] =
                self->problem->map.variables[role->variable].logarithmic ? exp(theta) : theta;
        }
    }
}

ef_conditions ef_dynamics_conditions(ef_fit_dynamics *self, const ef_fit_solution *solution,
                                     int window)
{
    double time = self->problem->data.time[solution->edges[window]];
    read_roles(self, solution, window, self->values);
    if (self->problem->map.by_r0 && !solve_transmission(self, time, self->values))
        self->values[self->problem->model->transmission] = NAN;
    return ef_conditions_at(self->problem, self->values, time);
}

/* The transmission rate's derivative by a parameter, at a given R0. */
static double transmission_slope(ef_fit_dynamics *self, const ef_fit_solution *solution, int window,
                                 int parameter)
{
    double *values = ef_at(self->values, 1, self->problem->map.parameter_count);
    double ends[2];
    double rates[2];
    for (int side = 0; side < 2; side++) {
        read_roles(self, solution, window, values);
        double nudge = EF_NUDGE * (fabs(values[parameter]) + 1e-4);
        ends[side] = side ? values[parameter] + nudge : fmax(values[parameter] - nudge, 0);
        values[parameter] = ends[side];
        solve_transmission(self, self->problem->data.time[solution->edges[window]], values);
        rates[side] = values[self->problem->model->transmission];
    }
    return (rates[1] - rates[0]) / (ends[1] - ends[0]);
}

static void set_parameters(ef_fit_dynamics *self, const ef_fit_solution *solution, int window,
                           ef_directions lanes)
{
    const ef_parameter_map *map = &self->problem->map;
    for (int i = 0; i < map->parameter_count; i++)
        self->parameters[i] = (ef_dual){.value = self->values[i]};
    for (int lane = 0; lane < lanes.count; lane++) {
        const ef_fit_variable *variable = ef_variable_at(self->problem, lanes.place[lane]);
        if (!variable)
            continue;
        double slope = variable->logarithmic ? self->values[variable->parameter] : 1;
        self->parameters[variable->parameter].slope[lane] = slope;
        if (map->by_r0)
            self->parameters[self->problem->model->transmission].slope[lane] =
                slope * transmission_slope(self, solution, window, variable->parameter);
    }
}

void ef_dynamics_enter(ef_fit_dynamics *self, const ef_fit_solution *solution, int window,
                       const double *start, ef_directions lanes)
{
    const ef_fit_layout *layout = &self->problem->layout;
    double time = ef_dynamics_conditions(self, solution, window).time;
    set_parameters(self, solution, window, lanes);
    if (window == 0) {
        ef_dynamics_initial_state(self, solution, lanes);
    } else {
        for (int i = 0, count = self->problem->model->compartment_count; i < count; i++)
            self->state[i] = (ef_dual){.value = start[i]};
        for (int lane = 0; lane < lanes.count && lanes.place[lane] <= layout->read_count; lane++)
            self->state[layout->compartment[lanes.place[lane] - 1]].slope[lane] = 1;
    }
    ef_stepper_prepare(self->stepper, self->parameters, time, self->state);
}

void ef_dynamics_import(ef_fit_dynamics *self, int node, double time)
{
    const epifit_model *model = self->problem->model;
    ef_dual *importation = &self->parameters[model->parameter_count];
    const ef_dual steady = *importation;
    const ef_dual reported = {.value = self->problem->data.imported[node]};
    ef_dual all = reported;
    if (model->reporting != EF_NONE)
        ef_dual_apply(EF_OP_DIVIDE, &all, &reported, &self->parameters[model->reporting]);
    ef_dual_apply(EF_OP_ADD, importation, &steady, &all);
    ef_stepper_prepare(self->stepper, self->parameters, time, self->state);
    *importation = steady;
}

bool ef_dynamics_reach_middle(ef_fit_dynamics *self, const ef_fit_solution *solution, int window,
                              const double *start, ef_directions lanes)
{
    const double *time = self->problem->data.model_time;
    double from = time[solution->edges[window]];
    double to = time[solution->edges[window + 1]];
    ef_dual series[EPIFIT_SERIES_COUNT];
    ef_dynamics_enter(self, solution, window, start, lanes);
    return ef_stepper_advance(self->stepper, from, (from + to) / 2, self->state, series);
}
