/* The linear noise approximation: Kurtz (1971), J Appl Probab 8, 344-356; Fearnhead, Giagos and
 * Sherlock (2014), Biometrics 70, 457-466. The number of each event in a short time has a variance
 * equal to its mean, and the linearized model carries the difference on. Between two rows' dates
 * that is integrated by the trapezoidal rule.
 *
 * The memory is the shift in each compartment that matters, and then in each fitted series. */
#include "optimizer/inference/process_noise.h"

#include "optimizer/engine/quadratic.h"

#include <string.h>

typedef struct {
    const ef_fit_problem *problem;
    ef_fit_dynamics *dynamics;
    ef_noise_chain *chain;
    int window;
    int memory;
    int series[EPIFIT_SERIES_COUNT]; /* each one's index in the memory */
    int *index;                      /* each compartment's, or EF_NONE */
    double person;                   /* what one amounts to in the compartments */
    double *states;                  /* per node: the compartments */
    ef_dual *values;                 /* of the model's program, at a node */
    double *step;                    /* per number of the memory: its effect on that a node later */
    double *effect;                  /* scratch, as wide as the chain */
} event_noise;

static double *state_at(const event_noise *self, int node)
{
    return ef_at(self->states, node, self->problem->model->compartment_count);
}

/* Moves the dynamics from a node to the next, with slopes by the memory from `first` on. */
static void advance(const event_noise *self, int node, int first, ef_dual *series)
{
    const ef_fit_layout *layout = &self->problem->layout;
    const double *time = self->problem->data.model_time;
    ef_dual *state = self->dynamics->state;
    for (int i = 0; i < self->problem->model->compartment_count; i++)
        state[i] = (ef_dual){.value = state_at(self, node)[i]};
    for (int lane = 0; lane < EF_LANES && first + lane < layout->read_count; lane++)
        state[layout->compartment[first + lane]].slope[lane] = 1;
    if (self->problem->data.imported)
        ef_dynamics_import(self->dynamics, node + 1, time[node]);
    ef_stepper_advance(self->dynamics->stepper, time[node], time[node + 1], state, series);
}

/* Readies the stepper for the window, with the parameters held, and fills the window's states. */
static void trace(const event_noise *self, const ef_optimum *optimum)
{
    const ef_fit_problem *problem = self->problem;
    ef_fit_dynamics *dynamics = self->dynamics;
    const int *edges = optimum->solution.edges + self->window;
    const double *start = ef_edge_state(problem, &optimum->path, self->window);
    ef_dynamics_enter(dynamics, &optimum->solution, self->window, start, (ef_directions){0});
    ef_dynamics_conditions(dynamics, &optimum->solution, self->window);
    memcpy(state_at(self, edges[0]), start,
           (size_t)problem->model->compartment_count * sizeof *start);
    for (int node = edges[0]; node < edges[1]; node++) {
        ef_dual series[EPIFIT_SERIES_COUNT];
        advance(self, node, 0, series);
        for (int i = 0; i < problem->model->compartment_count; i++)
            state_at(self, node + 1)[i] = dynamics->state[i].value;
    }
}

static void find_step(const event_noise *self, int node)
{
    const ef_fit_layout *layout = &self->problem->layout;
    for (int first = 0; first < layout->read_count; first += EF_LANES) {
        ef_dual series[EPIFIT_SERIES_COUNT] = {0};
        advance(self, node, first, series);
        for (int lane = 0; lane < EF_LANES && first + lane < layout->read_count; lane++) {
            double *effect = ef_at(self->step, first + lane, self->memory);
            for (int k = 0; k < layout->read_count; k++)
                effect[k] = self->dynamics->state[layout->compartment[k]].slope[lane];
            for (int kind = 0; kind < EPIFIT_SERIES_COUNT; kind++)
                if (ef_fit_data_has(&self->problem->data, kind))
                    effect[self->series[kind]] = series[kind].slope[lane];
        }
    }
}

static double *response_of(const event_noise *self, int place)
{
    const ef_noise_chain *chain = self->chain;
    return ef_at(ef_chain_matrix(chain, chain->response, self->window), place, chain->width) +
           chain->size;
}

/* Turns the response to the memory at the next node into that at this one. */
static void step_back(const event_noise *self, int node)
{
    find_step(self, node);
    for (int place = 1; place < self->chain->width; place++) {
        double *response = response_of(self, place);
        for (int k = 0; k < self->memory; k++)
            self->effect[k] = ef_dot(response, ef_at(self->step, k, self->memory), self->memory);
        for (int k = 0; k < self->memory; k++)
            response[k] = fabs(self->effect[k]) < 1e-140 ? 0 : self->effect[k];
    }
}

static void find_rates(const event_noise *self, int node)
{
    const ef_conditions at =
        ef_conditions_at(self->problem, self->dynamics->values, self->problem->data.time[node]);
    ef_evaluate(self->problem->model, &at, state_at(self, node), NULL, 0, NULL, self->values);
}

/* The part of the events that a series counts which it shows, such as the reporting fraction. */
static double share_shown(const event_noise *self, int kind)
{
    const ef_program *program = &self->problem->model->program;
    double all = 0;
    for (int e = 0; e < program->event_count; e++)
        if (program->events[e].counted >> kind & 1U)
            all += self->values[program->events[e].rate].value;
    return all > 0 ? self->values[program->observation[kind]].value / all : 0;
}

static void add_effect(const event_noise *self, int index, double change)
{
    for (int place = 1; index != EF_NONE && place < self->chain->width; place++)
        self->effect[place] += change * response_of(self, place)[index];
}

/* The events of that many days, at the rates last found. */
static void add_events(const event_noise *self, double days)
{
    const ef_program *program = &self->problem->model->program;
    for (const ef_event *event = program->events; event < program->events + program->event_count;
         event++) {
        double expected = fabs(self->values[event->rate].value) * days;
        if (!(expected > 1e-100))
            continue;
        memset(self->effect, 0, (size_t)self->chain->width * sizeof *self->effect);
        add_effect(self, event->from == EF_NONE ? EF_NONE : self->index[event->from], -1);
        add_effect(self, event->to == EF_NONE ? EF_NONE : self->index[event->to], 1);
        for (unsigned rest = event->counted & self->problem->data.counts; rest; rest &= rest - 1) {
            int kind = __builtin_ctz(rest);
            add_effect(self, self->series[kind], share_shown(self, kind));
        }
        ef_noise_chain_shock(self->chain, self->window, self->person * expected, self->effect);
    }
}

/* Chance events are counting noise, and leave no other scatter from one row to the next. They are
 * given the share of that scatter which counting explains: the rest shows a series whose noise has
 * another source, and the residuals measure that. */
static double share_of_events(const ef_fit_data *data, const ef_fit_noise *noise,
                              const double *fitted, int node)
{
    int row = data->first_row[node] < data->row_count ? data->first_row[node] : data->row_count - 1;
    int kind = (int)data->rows[row].kind;
    return ef_noise_counting_share(&noise->series[kind].noise, &data->columns[kind], fitted[row]);
}

static void add_window(const event_noise *self, const ef_optimum *optimum,
                       const ef_fit_noise *noise, const ef_loss_term *terms)
{
    const ef_fit_data *data = &self->problem->data;
    const int *edges = optimum->solution.edges + self->window;
    trace(self, optimum);
    find_rates(self, edges[1]);
    for (int node = edges[1]; node > edges[0] && !ef_model_is_stopped(self->problem->model);
         node--) {
        for (unsigned rest = data->opens[node] & data->counts; rest; rest &= rest - 1)
            ef_noise_chain_fade(self->chain, self->window, self->series[__builtin_ctz(rest)], 0);
        for (int i = data->first_row[node]; i < data->first_row[node + 1]; i++)
            ef_noise_chain_read(self->chain, self->window, self->series[data->rows[i].kind],
                                terms[i].curvature,
                                ef_at(optimum->path.jacobian, i, self->chain->size));
        double days = share_of_events(data, noise, optimum->path.fitted, node) *
                      (data->time[node] - data->time[node - 1]);
        add_events(self, days / 2);
        step_back(self, node - 1);
        find_rates(self, node - 1);
        add_events(self, days / 2);
    }
}

static void lay_out(event_noise *self)
{
    const ef_fit_problem *problem = self->problem;
    for (int i = 0; i < problem->model->compartment_count; i++)
        self->index[i] = EF_NONE;
    for (int k = 0; k < problem->layout.read_count; k++)
        self->index[problem->layout.compartment[k]] = k;
    for (unsigned rest = problem->data.counts; rest; rest &= rest - 1) {
        int k = self->series[__builtin_ctz(rest)];
        ef_at(self->step, k, self->memory)[k] = 1;
    }
}

bool ef_process_noise(ef_noise_chain *chain, ef_fit_dynamics *dynamics, const ef_optimum *optimum,
                      const ef_fit_noise *noise, const ef_riccati *riccati,
                      const ef_loss_term *terms, ef_arena *arena)
{
    const ef_fit_problem *problem = dynamics->problem;
    size_t compartments = (size_t)problem->model->compartment_count;
    event_noise self = {problem, dynamics, chain, .memory = problem->layout.read_count,
                        .person = 1};
    for (int kind = 0; kind < EPIFIT_SERIES_COUNT; kind++) {
        if (!ef_fit_data_has(&problem->data, kind))
            continue;
        self.series[kind] = self.memory++;
        self.person = fmin(self.person, problem->data.columns[kind].count_unit);
    }
    *chain = ef_noise_chain_new(riccati, self.memory, arena);
    self.index = EF_TAKE(arena, int, compartments);
    self.states = EF_TAKE(arena, double, (compartments * (size_t)problem->data.node_count));
    self.values = EF_TAKE(arena, ef_dual, problem->model->program.node_count);
    self.step = EF_TAKE(arena, double, (self.memory * self.memory));
    self.effect = EF_TAKE(arena, double, chain->width);
    if (arena->failed)
        return false;
    lay_out(&self);
    for (; self.window < optimum->solution.window_count; self.window++)
        add_window(&self, optimum, noise, terms);
    return true;
}
