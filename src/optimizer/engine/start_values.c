/* The searches here minimize errors in the logarithm, whatever the user's loss. Growth is a
 * straight line on that scale, so they reach the right valley from far away. They use
 * SLSQP: Kraft (1988), A software package for sequential quadratic programming, DFVLR-FB 88-28. */
#include "optimizer/engine/start_values.h"

ef_start_finder ef_start_finder_new(ef_objective *objective, const double *weight, ef_arena *arena)
{
    const ef_fit_data *data = &objective->problem->data;
    int variables = objective->problem->map.variable_count;
    ef_start_finder self = {objective->problem, objective, weight,
                            .nlopt = ef_nlopt_search_new(variables, arena)};
    self.offset = EF_TAKE(arena, double, data->row_count);
    self.variables = EF_TAKE(arena, int, variables);
    self.kept = EF_TAKE(arena, double, variables);
    for (int i = 0; self.offset && i < data->row_count; i++) {
        const ef_fit_row *row = &data->rows[i];
        double count_unit = data->columns[row->kind].count_unit;
        self.offset[i] = (row->y > 0 && row->y < count_unit ? row->y + 1e-100 : count_unit) +
                         (row->y < 0.05 * row->local_mean ? 0.3 * row->local_mean : 0);
    }
    return self;
}

static double *unknown(const ef_start_finder *self, int k)
{
    return &self->solution
                ->theta[ef_unknown_index(self->problem, self->variables[k], self->window)];
}

/* The window's misfit in the latest path. Unless NULL, `curvature` gets Gauss-Newton's. */
static double measure(const ef_start_finder *self, double *restrict gradient,
                      double *restrict curvature)
{
    const ef_fit_problem *problem = self->problem;
    const ef_fit_path *path = &self->objective->path;
    for (int k = 0; k < self->variable_count; k++)
        gradient[k] = 0;
    double cost = 0;
    int first = ef_first_row(self->problem, self->solution, self->window);
    for (int i = first; i < self->end_row; i++) {
        double y = problem->data.rows[i].y;
        double fitted = path->fitted[i];
        double weight = self->weight[i];
        double inverse = 1 / ((fitted > 0 ? fitted : 0) + self->offset[i]);
        double miss = -log(((y > 0 ? y : 0) + self->offset[i]) * inverse);
        const double *slopes = ef_at(path->jacobian, i, problem->layout.size);
        cost += weight * miss * miss / 2;
        for (int k = 0; k < self->variable_count; k++) {
            double slope = slopes[ef_local_index(problem, self->variables[k])] * inverse;
            gradient[k] += weight * miss * slope;
            if (curvature)
                curvature[k] += weight * slope * slope;
        }
    }
    return cost;
}

static double misfit(void *context, const double *x, double *gradient)
{
    ef_start_finder *self = context;
    for (int k = 0; k < self->variable_count; k++)
        *unknown(self, k) = x[k];
    if (!ef_objective_run_window(self->objective, self->solution, self->window))
        return HUGE_VAL;
    return measure(self, gradient, NULL);
}

/* Searches from the unknowns as they are, over the window's rows before `end_row`, and leaves the
 * best point in the path. */
static double search(ef_start_finder *self, int end_row)
{
    ef_nlopt_search *nlopt = &self->nlopt;
    self->end_row = end_row;
    if (!ef_objective_run_window(self->objective, self->solution, self->window))
        return HUGE_VAL;
    for (int k = 0; k < self->variable_count; k++)
        nlopt->unit[k] = 0;
    double cost = measure(self, nlopt->gradient, nlopt->unit);
    bool capped = false;
    for (int k = 0; k < self->variable_count; k++) {
        const ef_fit_variable *variable = &self->problem->map.variables[self->variables[k]];
        nlopt->x[k] = *unknown(self, k);
        nlopt->lower[k] = variable->lower;
        nlopt->upper[k] = variable->upper;
        /* Where the data says little, this keeps the first step from being a wild one. */
        double floor = (fabs(nlopt->gradient[k]) + 1e-3 / variable->scale) / (2 * variable->scale);
        capped = capped || floor > nlopt->unit[k];
        nlopt->unit[k] = 1 / sqrt(fmax(nlopt->unit[k], floor));
    }
    /* These are only starting values. With one rate, the parabola says how low the cost can go. */
    double reach = nlopt->gradient[0] * nlopt->unit[0];
    double enough =
        self->variable_count == 1 && !capped ? cost - 0.99 * reach * reach / 2 : -HUGE_VAL;
    const ef_nlopt_stopping stopping = {NLOPT_LD_SLSQP, 1e-2, 1e-6, enough,
                                        20 + 15 * self->variable_count};
    ef_nlopt_outcome best =
        ef_nlopt_minimize(nlopt, self->variable_count, cost, misfit, self, stopping);
    return best.is_last ? best.value : misfit(self, nlopt->x, nlopt->gradient);
}

/* The window's own variables; in the first window I(0) too, and in the only one everything. */
static void choose_variables(ef_start_finder *self)
{
    const ef_parameter_map *map = &self->problem->map;
    self->variable_count = 0;
    for (int variable = 0; variable < map->variable_count; variable++) {
        bool own = variable > map->shared_count;
        bool opening = variable == EF_I0 ||
                       (map->variables[variable].parameter != EF_NONE &&
                        (self->solution->window_count == 1 ||
                         map->variables[variable].parameter == self->problem->model->transmission));
        if ((own || (self->window == 0 && opening)) &&
            map->variables[variable].lower < map->variables[variable].upper)
            self->variables[self->variable_count++] = variable;
    }
}

/* Starts transmission where Rt is `rt`. Near 1 the epidemic neither dies out nor burns through the
 * population, and either would hide the way to the data. */
static void aim_transmission(ef_start_finder *self, double rt)
{
    const ef_fit_problem *problem = self->problem;
    ef_fit_dynamics *dynamics = self->objective->dynamics;
    int parameter = problem->model->transmission;
    int variable = parameter == EF_NONE ? EF_NONE : problem->map.roles[parameter].variable;
    if (variable == EF_NONE || (self->window > 0 && variable <= problem->map.shared_count))
        return;
    const ef_fit_variable *limits = &problem->map.variables[variable];
    double *theta = &self->solution->theta[ef_unknown_index(problem, variable, self->window)];
    double *state = ef_edge_state(problem, &self->objective->path, self->window);
    *theta = limits->start;
    if (self->window == 0) {
        ef_dynamics_enter(dynamics, self->solution, 0, NULL, (ef_directions){0});
        for (int i = 0; i < problem->model->compartment_count; i++)
            state[i] = dynamics->state[i].value;
    }
    const ef_conditions at = ef_dynamics_conditions(dynamics, self->solution, self->window);
    double now = ef_next_generation_rt(dynamics->next_generation, &at, state);
    double most = 5 / ef_next_generation_r0(dynamics->next_generation, &at);
    double factor = now > 0 && isfinite(now) ? fmin(rt / now, rt * most) : rt - 0.9;
    *theta = ef_clamp(*theta * factor, limits->lower, limits->upper);
}

/* The row after the peak, when the window holds a wave large enough to use up susceptibles;
 * else 0. */
static int find_wave(const ef_start_finder *self, int first, int end)
{
    const ef_fit_data *data = &self->problem->data;
    int peak = first;
    int last = first;
    for (int i = first; i < end; i++) {
        if (data->rows[i].kind != data->rows[first].kind)
            continue;
        peak = data->rows[i].local_mean > data->rows[peak].local_mean ? i : peak;
        last = i;
    }
    double top = data->rows[peak].local_mean;
    bool wave = peak > first + 1 && data->rows[last].local_mean < 0.6 * top &&
                data->rows[first].local_mean < 0.8 * top &&
                top * (end - first) > 0.01 * data->population;
    return wave ? data->first_row[data->rows[peak].node + 1] : 0;
}

/* Such a fall also fits an outbreak that burns out at once, so its search must start low. */
static bool falls_steeply(const ef_fit_data *data, int first, int end)
{
    while (end > first && data->rows[end - 1].kind != data->rows[first].kind)
        end--;
    return end > first && data->rows[end - 1].local_mean < data->rows[first].local_mean / 10;
}

static void swap_with(ef_start_finder *self, double *other)
{
    for (int k = 0; k < self->variable_count; k++) {
        double value = *unknown(self, k);
        *unknown(self, k) = other[k];
        other[k] = value;
    }
}

/* False when the window has no trajectory. */
static bool start_window(ef_start_finder *self, double factor)
{
    const ef_fit_data *data = &self->problem->data;
    int first = ef_first_row(self->problem, self->solution, self->window);
    int end = ef_first_row(self->problem, self->solution, self->window + 1);
    choose_variables(self);
    aim_transmission(self, factor * (falls_steeply(data, first, end) ? 0.5 : 1.05));
    for (int k = 0; k < self->variable_count; k++)
        self->kept[k] = *unknown(self, k);
    double cost = search(self, end);
    int rise = first < end ? find_wave(self, first, end) : 0;
    if (rise == 0)
        return isfinite(cost);
    /* A whole wave also fits a flat line, badly; its rise alone leads to the other valley. */
    swap_with(self, self->kept);
    search(self, rise);
    if (search(self, end) < cost)
        return true;
    swap_with(self, self->kept);
    return ef_objective_run_window(self->objective, self->solution, self->window);
}

static double scatter(const ef_fit_variable *variable, ef_random *random)
{
    if (!random || variable->parameter == EF_NONE)
        return variable->start;
    double shift = ef_random_uniform(random, -1.6, 1.6);
    double value = variable->logarithmic  ? variable->start + 2 * shift
                   : variable->start != 0 ? variable->start * exp(shift)
                                          : variable->scale * exp(shift);
    return ef_clamp(value, variable->lower, variable->upper);
}

bool ef_start_values(ef_start_finder *self, ef_fit_solution *solution, ef_random *random)
{
    const ef_fit_problem *problem = self->problem;
    int own = problem->map.varying_count;
    bool whole = true;
    self->solution = solution;
    for (int variable = 0; variable < ef_unknown_count(problem, 1); variable++)
        solution->theta[variable] = scatter(&problem->map.variables[variable], random);
    for (int w = 0; w < solution->window_count; w++) {
        for (int i = ef_unknown_count(problem, w); w > 0 && i < ef_unknown_count(problem, w + 1);
             i++)
            solution->theta[i] = solution->theta[i - own];
        self->window = w;
        whole = start_window(self, random ? exp(ef_random_uniform(random, -0.2, 1.2)) : 1) && whole;
    }
    solution->cost = HUGE_VAL;
    return whole && (ef_takes_one_pass(problem) || solution->window_count == 1);
}
