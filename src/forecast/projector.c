#include "forecast/projector.h"

#include "base/arena.h"
#include "base/error.h"
#include "model/calibrate.h"
#include "optimizer/fit.h"
#include "solver/stepper.h"

#include <stdlib.h>

/* With none, a count such as SIR's cases would need endless infected to keep its rate. */
#define LEAST_RT 0.1

/* A fit's stand-in for the population need only dwarf the data. Half a year of growth can use it
 * up, and so give a peak that is not there. A projection that comes near even this one has
 * diverged. */
#define ENDLESS 1e100
#define NOTICEABLE 1e-9 /* of it */

struct ef_projector {
    const epifit_model *model;
    epifit_fit *fit;
    ef_stepper *stepper;
    ef_next_generation *matrices;
    bool boundless;
    double population;
    double epoch; /* the date from which the model counts its time */
    double time;  /* the model's, as is the next */
    double start_time;
    double *parameters; /* with importation after the model's own */
    double *start_state;
    double *mix;
    ef_dual *dual_parameters;
    ef_dual *state;
    ef_dual *trial;
    ef_arena arena;
};

/* False when memory runs out. */
static bool allocate(ef_projector *self, const epifit_fit_options *options)
{
    const epifit_model *model = self->model;
    size_t parameters = (size_t)model->parameter_count + 1;
    size_t compartments = (size_t)model->compartment_count;
    self->parameters = EF_TAKE(&self->arena, double, parameters);
    self->dual_parameters = EF_TAKE(&self->arena, ef_dual, parameters);
    self->start_state = EF_TAKE(&self->arena, double, compartments);
    self->mix = EF_TAKE(&self->arena, double, compartments);
    self->state = EF_TAKE(&self->arena, ef_dual, compartments);
    self->trial = EF_TAKE(&self->arena, ef_dual, compartments);
    const bool *never_zero = EF_TAKE(&self->arena, bool, parameters);
    if (self->arena.failed)
        return false;
    self->parameters[parameters - 1] = options->importation;

    ef_stepper_options how = {self->population, options->method, options->step, 0,
                              options->importation > 0 ? never_zero : NULL};
    for (unsigned kind = 0; kind < EPIFIT_SERIES_COUNT; kind++)
        how.series |= (unsigned)epifit_model_observes(model, kind) << kind;
    self->stepper = ef_stepper_create(model, &how);
    self->matrices = ef_next_generation_create(model);
    return self->stepper && self->matrices;
}

epifit_status ef_projector_create(const epifit_region *region, const epifit_model *model,
                                  const epifit_fit_options *options, ef_projector **projector,
                                  epifit_error *error)
{
    *projector = NULL;
    ef_projector *self = calloc(1, sizeof *self);
    if (!self)
        return ef_out_of_memory(error);
    epifit_fit_options plain = *options;
    plain.intervals = EPIFIT_INTERVALS_NONE;
    epifit_region local = *region;
    local.series[EPIFIT_IMPORTED] = (epifit_series){0}; /* a projection has none to come */
    epifit_status status = ef_fit_by_rows(&local, model, &plain, &self->fit, error);
    if (status == EPIFIT_OK) {
        self->model = model;
        self->boundless = model->uses_population && isnan(region->population);
        self->population = self->boundless ? ENDLESS : self->fit->population;
        self->epoch = self->fit->windows[0].start;
        status = allocate(self, options) ? EPIFIT_OK : ef_out_of_memory(error);
    }
    if (status == EPIFIT_OK)
        *projector = self;
    else
        ef_projector_free(self);
    return status;
}

void ef_projector_free(ef_projector *self)
{
    if (!self)
        return;
    ef_stepper_free(self->stepper);
    ef_next_generation_free(self->matrices);
    epifit_fit_free(self->fit);
    ef_arena_free(&self->arena);
    free(self);
}

const epifit_fit *ef_projector_fit(const ef_projector *self)
{
    return self->fit;
}

bool ef_projector_is_boundless(const ef_projector *self)
{
    return self->boundless;
}

void ef_projector_start(ef_projector *self, double time)
{
    const epifit_window *last = &self->fit->windows[self->fit->window_count - 1];
    double added = self->population - self->fit->population;
    self->time = self->start_time = time - self->epoch;
    for (int p = 0; p < self->model->parameter_count; p++)
        self->parameters[p] = last->parameters[p].value;
    for (int c = 0; c < self->model->compartment_count; c++)
        self->state[c].value = self->start_state[c] =
            last->state[c] + added * self->model->compartments[c].susceptible_share;
}

void ef_projector_set_time(ef_projector *self, double time)
{
    self->time = time - self->epoch;
}

static bool move(ef_projector *self, double time, ef_dual *state,
                 double series[EPIFIT_SERIES_COUNT])
{
    for (int p = 0; p <= self->model->parameter_count; p++)
        self->dual_parameters[p].value = self->parameters[p];
    ef_dual observed[EPIFIT_SERIES_COUNT] = {0};
    ef_stepper_prepare(self->stepper, self->dual_parameters, self->time, state);
    bool finite = ef_stepper_advance(self->stepper, self->time, time, state, observed);
    for (int kind = 0; kind < EPIFIT_SERIES_COUNT; kind++)
        series[kind] = finite ? observed[kind].value : NAN;
    return finite;
}

static double infected_of(const ef_projector *self)
{
    double infected = 0;
    for (int c = 0; c < self->model->compartment_count; c++)
        infected += self->model->compartments[c].infected ? self->state[c].value : 0;
    return infected;
}

bool ef_projector_advance(ef_projector *self, double time, double series[EPIFIT_SERIES_COUNT])
{
    bool finite = move(self, time - self->epoch, self->state, series);
    self->time = time - self->epoch;
    return finite && !(self->boundless && infected_of(self) > NOTICEABLE * ENDLESS);
}

static double value_of(ef_projector *self, epifit_series_kind kind)
{
    const double moment = 1.0 / 1024;
    for (int c = 0; c < self->model->compartment_count; c++)
        self->trial[c] = self->state[c];
    double series[EPIFIT_SERIES_COUNT];
    move(self, self->time + moment, self->trial, series);
    return epifit_series_is_count(kind) ? series[kind] / moment : series[kind];
}

static ef_conditions conditions(const ef_projector *self)
{
    return (ef_conditions){self->parameters, self->population, self->start_time};
}

double ef_projector_r0(ef_projector *self)
{
    ef_conditions at = conditions(self);
    return ef_next_generation_r0(self->matrices, &at);
}

static bool aim(ef_projector *self, ef_target target, double wanted)
{
    ef_conditions at = conditions(self);
    return self->model->transmission != EF_NONE &&
           ef_solve_transmission(self->matrices, &at, self->parameters, target, self->start_state,
                                 wanted);
}

bool ef_projector_set_r0(ef_projector *self, double r0)
{
    return aim(self, EF_TARGET_R0, r0);
}

void ef_projector_scale_transmission(ef_projector *self, double factor)
{
    self->parameters[self->model->transmission] *= factor;
}

static void settle(ef_projector *self)
{
    const ef_compartment *compartments = self->model->compartments;
    ef_conditions at = conditions(self);
    if (!isfinite(ef_next_generation_growth(self->matrices, &at, self->start_state, self->mix)))
        return;
    double infected = infected_of(self);
    for (int c = 0; c < self->model->compartment_count; c++)
        if (compartments[c].infected)
            self->state[c].value = infected * self->mix[c];
}

bool ef_projector_set_growth(ef_projector *self, double growth)
{
    bool reached = aim(self, EF_TARGET_GROWTH, growth);
    ef_conditions at = conditions(self);
    if (ef_next_generation_rt(self->matrices, &at, self->start_state) < LEAST_RT) {
        aim(self, EF_TARGET_RT, LEAST_RT);
        reached = false;
    }
    settle(self);
    return reached;
}

void ef_projector_vaccinate(ef_projector *self, double share)
{
    const ef_compartment *compartments = self->model->compartments;
    double immune = 0;
    for (int c = 0; c < self->model->compartment_count; c++) {
        double moved = compartments[c].susceptible_share > 0 ? share * self->state[c].value : 0;
        self->state[c].value -= moved;
        immune += moved;
    }
    for (int c = 0; c < self->model->compartment_count; c++)
        if (compartments[c].susceptible_share == 0)
            self->state[c].value += compartments[c].removed_share * immune;
}

/* The susceptible stay as they are, and with them the growth. */
static void scale_infected(ef_projector *self, double factor)
{
    for (int c = 0; c < self->model->compartment_count; c++)
        if (self->model->compartments[c].infected)
            self->state[c].value *= factor;
}

double ef_projector_set_value(ef_projector *self, epifit_series_kind kind, double value)
{
    double factor = value / value_of(self, kind);
    if (!(factor > 0 && isfinite(factor)))
        return 1;
    if (self->model->uses_population && factor * infected_of(self) > self->population)
        return factor;
    scale_infected(self, factor);
    if (fabs(value_of(self, kind) / value - 1) < 0.01)
        return 1;
    scale_infected(self, 1 / factor);
    return factor;
}
