/* Trajectories for the user: rows at even times, by any of the methods. */
#include <epifit/simulate.h>

#include "model/initial_values.h"
#include "solver/adaptive.h"
#include "solver/messages.h"
#include "solver/stepper.h"

#include <stdlib.h>

enum {
    MAX_CELLS = 20000000,
    MAX_STEPS = 100000000,
    ADAPTIVE_WORK = 50000000, /* steps times nodes, beyond one step a row */
    MAX_ORBITS = 100,
    ORBIT_ROWS = 1000
};

typedef struct {
    const epifit_model *model;
    epifit_simulate_options options; /* with a definite step and spacing */
    ef_arena arena;
    ef_initial_values start;
    ef_adaptive path; /* holds the time, the state and the totals, whatever the method */
    ef_stepper *stepper;
    ef_dual *duals; /* the state, then the parameters and importation */
    size_t period;
    int negative; /* the first compartment to fall below zero, or EF_NONE */
    double negative_time;
} simulator;

epifit_simulate_options epifit_simulate_defaults(void)
{
    return (epifit_simulate_options){.method = EPIFIT_ADAPTIVE, .until = 200};
}

static epifit_status check_times(const epifit_simulate_options *options, epifit_error *error)
{
    if (!(options->until > 0 && options->every >= 0 && options->step >= 0) ||
        !isfinite(options->until + options->every + options->step))
        return ef_fail(error, MSG_bad_times());
    for (size_t k = 0; k < options->change_count; k++)
        if (!(options->changes[k] > (k ? options->changes[k - 1] : 0)) ||
            options->changes[k] >= options->until)
            return ef_fail(error, MSG_bad_change(k + 1));
    if (options->method == EPIFIT_ADAPTIVE && options->step > 0)
        return ef_fail(error, MSG_adaptive_step());
    return EPIFIT_OK;
}

static epifit_status complete_options(simulator *self, epifit_notes *notes, epifit_error *error)
{
    epifit_simulate_options *options = &self->options;
    if (options->every == 0)
        options->every = fmax(options->step, 1);
    if (options->step == 0 && (options->method == EPIFIT_EULER || options->method == EPIFIT_HEUN))
        ef_note(notes, MSG_default_step(options->step = fmin(options->every, 1)));
    if (options->step > options->every)
        return ef_fail(error, MSG_rows_within_step());
    double width = self->model->compartment_count + EPIFIT_SERIES_COUNT;
    if (options->until / options->every * width > MAX_CELLS || options->orbits > MAX_ORBITS)
        return ef_fail(error, MSG_too_many_rows());
    if (options->step > 0 && options->until / options->step > MAX_STEPS)
        return ef_fail(error, MSG_too_many_steps(MAX_STEPS));
    return EPIFIT_OK;
}

static bool open_simulator(simulator *self)
{
    const epifit_model *model = self->model;
    if (!ef_adaptive_open(&self->path, model, self->start.scale, &self->arena))
        return false;
    if (self->options.method == EPIFIT_ADAPTIVE)
        return true;
    ef_stepper_options options = {.population = self->start.population,
                                  .method = self->options.step > 0 ? self->options.method
                                                                   : EPIFIT_ADAPTIVE,
                                  .step = self->options.step};
    for (int k = 0; k < EPIFIT_SERIES_COUNT; k++)
        options.series |= (unsigned)epifit_model_observes(model, (epifit_series_kind)k) << k;
    self->stepper = ef_stepper_create(model, &options);
    self->duals =
        EF_TAKE(&self->arena, ef_dual, model->compartment_count + model->parameter_count + 1);
    return self->stepper && self->duals;
}

static void enter_period(simulator *self, size_t period)
{
    const epifit_model *model = self->model;
    ef_adaptive *path = &self->path;
    self->period = period;
    path->at = ef_initial_conditions(&self->start, model, period, path->at.time);
    if (!self->stepper)
        return;
    ef_dual *parameters = self->duals + model->compartment_count;
    for (int c = 0; c < model->compartment_count; c++)
        self->duals[c] = (ef_dual){.value = path->y[c]};
    for (int p = 0; p < model->parameter_count; p++)
        parameters[p].value = path->at.parameters[p];
    ef_stepper_prepare(self->stepper, parameters, path->at.time, self->duals);
}

/* One step of a fixed method: to the next multiple of the step, or to `to` if that is sooner.
 * RK4 without a step takes as many as it needs. */
static bool fixed_step(simulator *self, double to)
{
    ef_adaptive *path = &self->path;
    int n = self->model->compartment_count;
    double step = self->options.step;
    double next = step > 0 ? (floor(path->at.time / step + 1e-6) + 1) * step : to;
    next = next > to - 1e-6 * step ? to : next;
    ef_dual series[EPIFIT_SERIES_COUNT] = {0};
    if (!ef_stepper_advance(self->stepper, path->at.time, next, self->duals, series))
        return false;
    path->at.time = next;
    for (int c = 0; c < n; c++)
        path->y[c] = self->duals[c].value;
    for (int k = 0; k < EPIFIT_SERIES_COUNT; k++)
        path->y[n + k] += series[k].value;
    return true;
}

static bool advance(simulator *self, double to)
{
    ef_adaptive *path = &self->path;
    const epifit_simulate_options *options = &self->options;
    while (path->at.time < to) {
        double edge =
            self->period < options->change_count ? options->changes[self->period] : HUGE_VAL;
        double stop = fmin(edge, to);
        if (!(self->stepper ? fixed_step(self, stop) : ef_adaptive_step(path, stop)))
            return false;
        for (int c = 0; c < self->model->compartment_count && self->negative == EF_NONE; c++) {
            self->negative = path->y[c] < -1e-12 * self->start.scale ? c : EF_NONE;
            self->negative_time = path->at.time;
        }
        if (path->at.time >= edge && edge < to)
            enter_period(self, self->period + 1);
    }
    return true;
}

/* Writes a row. One that falls on a change of rates belongs to the period that ends there. */
static void record(simulator *self, epifit_simulation *result, size_t row)
{
    ef_adaptive *path = &self->path;
    size_t n = (size_t)self->model->compartment_count;
    result->times[row] = path->at.time;
    ef_sum_stages(self->model, path->y, result->states + row * result->compartment_count);
    ef_adaptive_evaluate(path);
    for (size_t k = 0; k < EPIFIT_SERIES_COUNT; k++) {
        int node = self->model->program.observation[k];
        double *cell = &result->series[row * EPIFIT_SERIES_COUNT + k];
        *cell = node == EF_NONE ? NAN : path->values[node].value;
        if (node != EF_NONE && epifit_series_is_count((epifit_series_kind)k))
            *cell = row > 0 ? path->y[n + k] : NAN;
        path->y[n + k] = 0;
    }
    if (self->period < self->options.change_count &&
        path->at.time >= self->options.changes[self->period])
        enter_period(self, self->period + 1);
}

static epifit_status diverged(const simulator *self, epifit_error *error)
{
    double time = self->path.at.time;
    if (self->path.budget == 0)
        return ef_fail(error, MSG_too_fast(time));
    return ef_fail(error, self->stepper ? MSG_diverges_fixed(time) : MSG_diverges(time));
}

static epifit_status trace(simulator *self, const double *state, double every,
                           epifit_simulation *result, epifit_error *error)
{
    double until = self->options.until;
    size_t rows = (size_t)fmax(ceil(until / every - 1e-9), 1) + 1;
    result->population = self->start.population;
    result->compartment_count = (size_t)self->model->declared_count;
    result->times = calloc(rows, sizeof(double));
    result->states = calloc(rows, result->compartment_count * sizeof(double));
    result->series = calloc(rows, EPIFIT_SERIES_COUNT * sizeof(double));
    if (!result->times || !result->states || !result->series)
        return ef_out_of_memory(error);
    ef_adaptive_start(&self->path, &(ef_conditions){0}, state);
    self->path.budget = rows + ADAPTIVE_WORK / ((size_t)self->model->program.node_count + 30);
    enter_period(self, 0);
    for (; result->row_count < rows; result->row_count++) {
        size_t row = result->row_count;
        if (!advance(self, row + 1 < rows ? (double)row * every : until))
            return diverged(self, error);
        record(self, result, row);
    }
    return EPIFIT_OK;
}

/* The other orbits share the population between the susceptible and the infectious. One that
 * diverges is kept as far as it got. */
static epifit_status trace_orbits(simulator *self, epifit_simulation *result, epifit_error *error)
{
    const epifit_model *model = self->model;
    size_t count = model->compartments[0].infected ? 0 : self->options.orbits;
    double step = self->options.step;
    double every = self->options.until / ORBIT_ROWS;
    every = step > 0 ? ceil(every / step) * step : every;
    result->orbits = calloc(count + 1, sizeof *result->orbits);
    if (!result->orbits)
        return ef_out_of_memory(error);
    while (result->orbit_count < count) {
        epifit_simulation *orbit = &result->orbits[result->orbit_count++];
        double infectious = (double)result->orbit_count / (double)(count + 1);
        for (int c = 0; c < model->compartment_count; c++)
            self->start.state[c] = self->start.population *
                                   (infectious * model->compartments[c].seed_share +
                                    (1 - infectious) * model->compartments[c].susceptible_share);
        if (trace(self, self->start.state, every, orbit, NULL) == EPIFIT_ERROR_MEMORY)
            return ef_out_of_memory(error);
    }
    return EPIFIT_OK;
}

static void warn_of_negative(const simulator *self, epifit_notes *notes)
{
    if (self->negative == EF_NONE)
        return;
    const char *name = self->model->compartments[self->negative].name;
    ef_note(notes, self->stepper ? MSG_negative_state_fixed(name, self->negative_time)
                                 : MSG_negative_state(name, self->negative_time));
}

static epifit_status simulate(simulator *self, epifit_simulation *result, epifit_error *error)
{
    const epifit_simulate_options *options = &self->options;
    epifit_status status = check_times(options, error);
    if (status == EPIFIT_OK)
        status = ef_initial_resolve(&self->start, self->model, &options->inputs, options->changes,
                                    options->change_count, &self->arena, &result->notes, error);
    if (status == EPIFIT_OK)
        status = complete_options(self, &result->notes, error);
    if (status != EPIFIT_OK)
        return status;
    if (!open_simulator(self))
        return ef_out_of_memory(error);
    status = trace(self, self->start.state, options->every, result, error);
    warn_of_negative(self, &result->notes);
    if (status == EPIFIT_OK)
        status = trace_orbits(self, result, error);
    return result->notes.incomplete ? ef_out_of_memory(error) : status;
}

epifit_status epifit_simulate(const epifit_model *model, const epifit_simulate_options *options,
                              epifit_simulation **simulation, epifit_error *error)
{
    simulator self = {.model = model, .options = *options, .negative = EF_NONE};
    *simulation = calloc(1, sizeof **simulation);
    epifit_status status =
        *simulation ? simulate(&self, *simulation, error) : ef_out_of_memory(error);
    status = ef_unless_stopped(model, status, error);
    if (status != EPIFIT_OK) {
        epifit_simulation_free(*simulation);
        *simulation = NULL;
    }
    ef_adaptive_close(&self.path);
    ef_stepper_free(self.stepper);
    ef_arena_free(&self.arena);
    return status;
}

static void free_rows(epifit_simulation *simulation)
{
    free(simulation->times);
    free(simulation->states);
    free(simulation->series);
}

void epifit_simulation_free(epifit_simulation *simulation)
{
    if (!simulation)
        return;
    for (size_t k = 0; k < simulation->orbit_count; k++)
        free_rows(&simulation->orbits[k]);
    free_rows(simulation);
    free(simulation->orbits);
    ef_notes_free(&simulation->notes);
    free(simulation);
}
