/* Prince and Dormand (1981), "High order embedded Runge-Kutta formulae", as GSL gives it. */
#include "solver/adaptive.h"

#include <gsl/gsl_errno.h>
#include <string.h>

/* The infected are followed to a relative error however few they are, because the next wave grows
 * from them. */
static const double infected_floor = 1e-200;
static const double other_floor = 1e-15;

static double node_value(const ef_adaptive *self, int node)
{
    return node == EF_NONE ? 0 : self->values[node].value;
}

static int rates(double time, const double *y, double *slope, void *data)
{
    ef_adaptive *self = data;
    const ef_program *program = &self->model->program;
    int n = self->model->compartment_count;
    ef_conditions at = self->at;
    at.time = fmin(time, self->limit);
    ef_evaluate(self->model, &at, y, NULL, 0, NULL, self->values);
    double total = slope[n + EF_TOTAL_INFECTIONS] = 0;
    for (int c = 0; c < n; c++) {
        total += slope[c] = node_value(self, program->derivative[c]);
        slope[n + EF_TOTAL_INFECTIONS] += node_value(self, program->infection[c]);
    }
    for (int k = 0; k < EPIFIT_SERIES_COUNT; k++) {
        bool count = epifit_series_is_count((epifit_series_kind)k);
        total += slope[n + k] = count ? node_value(self, program->observation[k]) : 0;
    }
    /* On this status GSL tries a shorter step. It would accept a NaN. */
    return isfinite(total) ? GSL_SUCCESS : GSL_EDOM;
}

static double floor_of(const ef_adaptive *self, size_t index)
{
    const epifit_model *model = self->model;
    bool infected = index < (size_t)model->compartment_count && model->compartments[index].infected;
    return self->scale * (infected ? infected_floor : other_floor);
}

bool ef_adaptive_open(ef_adaptive *self, const epifit_model *model, double scale, ef_arena *arena)
{
    size_t size = (size_t)model->compartment_count + EF_TOTAL_COUNT;
    *self = (ef_adaptive){.model = model, .scale = scale, .system = {rates, NULL, size, self}};
    self->y = EF_TAKE(arena, double, size);
    self->values = EF_TAKE(arena, ef_dual, model->program.node_count);
    if (arena->failed || !ef_switches_open(&self->switches, model, arena))
        return false;
    for (size_t k = 0; k < size; k++)
        self->y[k] = floor_of(self, k);
    self->control = gsl_odeiv2_control_scaled_new(1, 1e-11, 1, 0, self->y, size);
    self->method = gsl_odeiv2_step_alloc(gsl_odeiv2_step_rk8pd, size);
    self->evolve = gsl_odeiv2_evolve_alloc(size);
    return self->control && self->method && self->evolve;
}

void ef_adaptive_close(ef_adaptive *self)
{
    if (self->evolve)
        gsl_odeiv2_evolve_free(self->evolve);
    if (self->method)
        gsl_odeiv2_step_free(self->method);
    if (self->control)
        gsl_odeiv2_control_free(self->control);
}

void ef_adaptive_start(ef_adaptive *self, const ef_conditions *at, const double *state)
{
    size_t n = (size_t)self->model->compartment_count;
    self->at = *at;
    self->step = 0.01;
    memcpy(self->y, state, n * sizeof *state);
    memset(self->y + n, 0, EF_TOTAL_COUNT * sizeof *state);
}

void ef_adaptive_evaluate(ef_adaptive *self)
{
    ef_evaluate(self->model, &self->at, self->y, NULL, 0, NULL, self->values);
}

bool ef_adaptive_step(ef_adaptive *self, double to)
{
    if (self->budget == 0 || ef_model_is_stopped(self->model))
        return false;
    self->budget--;
    double edge =
        ef_switches_next(&self->switches, &self->at, fmin(to, self->at.time + self->step));
    double before = self->at.time;
    self->limit = fmax(ef_just_before(edge), before);
    if (self->limit == before) {
        self->at.time = edge;
        return true;
    }
    /* Otherwise GSL reuses the last step's slope, and the state or the rates may have changed. */
    gsl_odeiv2_evolve_reset(self->evolve);
    if (gsl_odeiv2_evolve_apply(self->evolve, self->control, self->method, &self->system,
                                &self->at.time, fmin(to, edge), &self->step,
                                self->y) != GSL_SUCCESS)
        return false;
    for (size_t k = 0; k < self->system.dimension; k++) {
        if (!(fabs(self->y[k]) < 1e300))
            return false;
        if (self->y[k] < 0 && self->y[k] > -100 * floor_of(self, k))
            self->y[k] = 0;
    }
    return self->at.time > before;
}

bool ef_adaptive_advance(ef_adaptive *self, double to)
{
    while (self->at.time < to)
        if (!ef_adaptive_step(self, to))
            return false;
    return true;
}
