/* Sensitivities by forward differentiation of the solver's own steps: Bock's internal numerical
 * differentiation (1981), in Modelling of Chemical Reaction Systems, 102-125. */
#include "optimizer/engine/objective.h"

#include "base/date.h"
#include "platform/portable.h"
#include "solver/rk4.h"

#include <string.h>

ef_objective ef_objective_new(ef_fit_dynamics *dynamics, int windows, ef_arena *arena)
{
    const ef_fit_problem *problem = dynamics->problem;
    size_t size = (size_t)problem->layout.size;
    int rows = problem->data.row_count;
    ef_objective self = {problem, dynamics, .terms = EF_TAKE(arena, ef_loss_term, rows)};
    self.path.fitted = EF_TAKE(arena, double, rows);
    self.path.jacobian = EF_TAKE(arena, double, (size * (size_t)rows));
    self.path.state = EF_TAKE(arena, double, (windows + 1) * problem->model->compartment_count);
    self.path.counts = EF_TAKE(arena, double, (windows + 1) * EPIFIT_SERIES_COUNT);
    self.path.transition =
        EF_TAKE(arena, double, (size * (size_t)(windows * problem->layout.state_count)));
    self.places = EF_TAKE(arena, int, size);
    self.basis = EF_TAKE(arena, double, (size * (size_t)problem->layout.read_count));
    return self;
}

/* One run through a window, for up to EF_LANES directions. */
typedef struct {
    ef_dual series[EPIFIT_SERIES_COUNT]; /* counts since their periods opened, and levels */
    ef_directions lanes;
    unsigned crossing; /* the counts whose period opened in an earlier window */
} window_pass;

EF_INLINE void store_slopes(const window_pass *pass, const ef_dual *value, double *by_place)
{
#pragma GCC unroll 4
    for (int lane = 0; lane < EF_LANES; lane++)
        if (lane < pass->lanes.count)
            by_place[pass->lanes.place[lane]] = value->slope[lane];
}

EF_INLINE void store_series(const ef_fit_layout *layout, const window_pass *pass, int kind,
                            double *by_place)
{
    store_slopes(pass, &pass->series[kind], by_place);
    for (int other = 0; layout->state_count > layout->read_count && other < EPIFIT_SERIES_COUNT;
         other++)
        if (layout->carried[other])
            by_place[layout->carried[other]] = other == kind && (pass->crossing >> kind & 1U);
}

/* Moves on from the model's time `from` to a node, and records the rows that end there. */
EF_INLINE bool visit(const ef_fit_problem *problem, ef_objective *self, window_pass *pass,
                     double from, int node)
{
    const ef_fit_data *data = &problem->data;
    ef_dual moved[EPIFIT_SERIES_COUNT];
    if (data->imported)
        ef_dynamics_import(self->dynamics, node, from);
    if (!ef_stepper_advance(self->dynamics->stepper, from, data->model_time[node],
                            self->dynamics->state, moved))
        return false;
    for (unsigned rest = data->series; rest; rest &= rest - 1) {
        int kind = __builtin_ctz(rest);
        if (data->counts >> kind & 1U)
            ef_dual_step(&pass->series[kind], &pass->series[kind], 1, &moved[kind]);
        else
            ef_dual_copy(&pass->series[kind], &moved[kind]);
    }
    for (int i = data->first_row[node]; i < data->first_row[node + 1]; i++) {
        int kind = (int)data->rows[i].kind;
        self->path.fitted[i] = pass->series[kind].value;
        store_series(&problem->layout, pass, kind,
                     ef_at(self->path.jacobian, i, problem->layout.size));
    }
    for (unsigned rest = data->opens[node]; rest; rest &= rest - 1) {
        ef_dual *count = &pass->series[__builtin_ctz(rest)];
        count->slope = (ef_lanes){0};
        count->value = 0;
    }
    pass->crossing &= ~data->opens[node];
    return true;
}

static void store_state(ef_objective *self, int edge)
{
    double *state = ef_edge_state(self->problem, &self->path, edge);
    for (int i = 0; i < self->problem->model->compartment_count; i++)
        state[i] = self->dynamics->state[i].value;
}

static double *transition_of(const ef_objective *self, int window)
{
    const ef_fit_layout *layout = &self->problem->layout;
    return ef_at(self->path.transition, window, layout->state_count * layout->size);
}

static void leave_window(ef_objective *self, const window_pass *pass, int window)
{
    const ef_fit_layout *layout = &self->problem->layout;
    double *transition = transition_of(self, window);
    store_state(self, window + 1);
    for (int i = 0; i < layout->read_count; i++)
        store_slopes(pass, &self->dynamics->state[layout->compartment[i]],
                     ef_at(transition, i, layout->size));
    for (unsigned rest = self->problem->data.counts; rest; rest &= rest - 1) {
        int kind = __builtin_ctz(rest);
        ef_at(self->path.counts, window + 1, EPIFIT_SERIES_COUNT)[kind] = pass->series[kind].value;
        if (layout->carried[kind])
            store_series(layout, pass, kind,
                         ef_at(transition, layout->carried[kind] - 1, layout->size));
    }
}

static void follow_basis(ef_objective *self, ef_directions lanes)
{
    const ef_fit_layout *layout = &self->problem->layout;
    for (int i = 0; i < layout->read_count; i++)
        for (int lane = 0; lane < lanes.count; lane++)
            self->dynamics->state[layout->compartment[i]].slope[lane] =
                ef_at(self->basis, i, layout->size)[lanes.place[lane]];
}

EF_WIDE static bool run_pass(ef_objective *self, const ef_fit_solution *solution, int window,
                             ef_directions lanes, bool by_basis)
{
    const ef_fit_problem *problem = self->problem;
    int start = solution->edges[window];
    window_pass pass;
    pass.lanes = lanes;
    pass.crossing = window > 0 ? ~problem->data.opens[start] : 0;
    const double *counts = ef_at(self->path.counts, window, EPIFIT_SERIES_COUNT);
    for (unsigned rest = problem->data.counts; rest; rest &= rest - 1)
        pass.series[__builtin_ctz(rest)] = (ef_dual){.value = counts[__builtin_ctz(rest)]};
    ef_dynamics_enter(self->dynamics, solution, window, ef_edge_state(problem, &self->path, window),
                      lanes);
    if (by_basis)
        follow_basis(self, lanes);
    if (window == 0)
        store_state(self, 0);
    const double *time = problem->data.model_time;
    for (int node = window > 0 ? start + 1 : 0; node <= solution->edges[window + 1]; node++)
        if (!visit(problem, self, &pass, time[node > 0 ? node - 1 : 0], node))
            return false;
    leave_window(self, &pass, window);
    return true;
}

/* Scales one series' daily rows by their weekdays' factors. */
static void apply_weekdays(ef_objective *self, const ef_fit_solution *solution, int window,
                           int kind)
{
    const ef_fit_data *data = &self->problem->data;
    int variable = self->problem->map.weekdays[kind];
    const ef_weekdays *days = &self->problem->map.days[kind];
    double factors[7];
    ef_weekday_factors(days, solution->theta + variable, factors);
    int end = ef_first_row(self->problem, solution, window + 1);
    for (int i = ef_first_row(self->problem, solution, window); i < end; i++) {
        const ef_fit_row *row = &data->rows[i];
        if ((int)row->kind != kind || ef_row_length(data, row) != 1)
            continue;
        int day = ef_time_weekday(data->time[row->node]);
        double *slopes = ef_at(self->path.jacobian, i, self->problem->layout.size);
        double fitted = self->path.fitted[i] *= factors[day];
        for (int place = 1; place < self->problem->layout.size; place++)
            slopes[place] *= factors[day];
        for (int k = 0; k < days->count; k++)
            slopes[ef_local_index(self->problem, variable + k)] =
                fitted * ef_weekday_slope(days, factors, day, k);
    }
}

/* The derivatives by the places that are left out must be zero. */
static void clear_window(ef_objective *self, const ef_fit_solution *solution, int window)
{
    const ef_fit_layout *layout = &self->problem->layout;
    size_t bytes = (size_t)layout->size * sizeof(double);
    int first = ef_first_row(self->problem, solution, window);
    int rows = ef_first_row(self->problem, solution, window + 1) - first;
    memset(ef_at(self->path.jacobian, first, layout->size), 0, (size_t)rows * bytes);
    memset(transition_of(self, window), 0, (size_t)layout->state_count * bytes);
}

static bool run_passes(ef_objective *self, const ef_fit_solution *solution, int window,
                       ef_directions all, bool by_basis)
{
    if (all.count < self->problem->layout.directions.count)
        clear_window(self, solution, window);
    for (int first = 0; first == 0 || first < all.count; first += EF_LANES)
        if (!run_pass(self, solution, window, ef_pass_from(all, first), by_basis))
            return false;
    for (int kind = 0; self->problem->options->day_of_week && kind < EPIFIT_SERIES_COUNT; kind++)
        if (self->problem->map.weekdays[kind] != EF_NONE)
            apply_weekdays(self, solution, window, kind);
    return true;
}

/* The unknowns, apart from the shared ones, on which a window's start depends. */
static int earlier_count(const ef_fit_problem *problem, int window)
{
    return 1 + window * problem->map.varying_count;
}

/* Whether those take fewer passes than the compartments do. */
static bool saves_passes(const ef_fit_problem *problem, int window)
{
    int all = problem->layout.directions.count;
    int fewer = all - problem->layout.read_count + earlier_count(problem, window);
    return (fewer - 1) / EF_LANES < (all - 1) / EF_LANES;
}

/* A place in the state for each of them, and the variables. */
static ef_directions by_unknowns(const ef_objective *self, int window)
{
    const ef_fit_layout *layout = &self->problem->layout;
    ef_directions some = {0, self->places};
    for (int k = 0; k < layout->directions.count; k++)
        if (k < earlier_count(self->problem, window) || k >= layout->read_count)
            some.place[some.count++] = layout->directions.place[k];
    return some;
}

/* Splits a window's transition in two: one that only passes its unknowns on, and the basis. */
static void pass_unknowns_on(ef_objective *self, int window)
{
    const ef_fit_layout *layout = &self->problem->layout;
    int size = layout->size;
    int earlier = earlier_count(self->problem, window);
    double *transition = transition_of(self, window);
    size_t bytes = (size_t)(layout->read_count * size) * sizeof *transition;
    memcpy(self->basis, transition, bytes);
    memset(transition, 0, bytes);
    for (int k = 0; k < earlier; k++)
        ef_at(transition, k, size)[1 + k] = 1;
    for (int own = layout->first_own, k = earlier; own < size; own++, k++) {
        ef_at(transition, k, size)[own] = 1;
        for (int i = 0; i < layout->read_count; i++) {
            double *slopes = ef_at(self->basis, i, size);
            slopes[1 + k] = slopes[own];
            slopes[own] = 0;
        }
    }
}

bool ef_objective_run_window(ef_objective *self, const ef_fit_solution *solution, int window)
{
    const ef_fit_problem *problem = self->problem;
    ef_directions all = problem->layout.directions;
    int own = problem->map.varying_count;
    if (!ef_takes_one_pass(problem))
        all =
            window == 0 ? by_unknowns(self, 0) : (ef_directions){own, all.place + all.count - own};
    return run_passes(self, solution, window, all, false);
}

double ef_objective_cost(ef_objective *self, const ef_fit_loss *loss, ef_fit_solution *solution)
{
    double cost = ef_loss_cost(loss, &self->problem->data, self->path.fitted, self->terms) +
                  ef_prior_cost(self->problem, solution);
    solution->cost = isfinite(cost) ? fmax(cost, 0) : HUGE_VAL;
    return solution->cost;
}

static double evaluate(ef_objective *self, const ef_fit_loss *loss, ef_fit_solution *solution,
                       bool by_state)
{
    self->evaluations++;
    solution->cost = HUGE_VAL;
    for (int w = 0; w < solution->window_count; w++) {
        bool few = (w == 0 || !by_state) && saves_passes(self->problem, w);
        if (few && w > 0)
            pass_unknowns_on(self, w - 1);
        ef_directions all = few ? by_unknowns(self, w) : self->problem->layout.directions;
        if (!run_passes(self, solution, w, all, few && w > 0))
            return HUGE_VAL;
    }
    return ef_objective_cost(self, loss, solution);
}

double ef_objective_evaluate(ef_objective *self, const ef_fit_loss *loss, ef_fit_solution *solution)
{
    return evaluate(self, loss, solution, false);
}

double ef_objective_linearize(ef_objective *self, const ef_fit_loss *loss,
                              ef_fit_solution *solution)
{
    return evaluate(self, loss, solution, true);
}
