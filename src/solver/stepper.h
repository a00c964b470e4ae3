/* Advances a model's compartments, its counts and their exact sensitivities. Nothing here allocates
 * after ef_stepper_create. */
#ifndef EPIFIT_SOLVER_STEPPER_H
#define EPIFIT_SOLVER_STEPPER_H

#include "model/dual.h"
#include "model/model.h"

/* One thread's workspace. It borrows the model. */
typedef struct ef_stepper ef_stepper;

typedef struct {
    double population;
    /* EPIFIT_ADAPTIVE means RK4 here, with the step chosen to a tighter tolerance. */
    epifit_method method;
    /* Steps have this length, but for a shorter last one. With 0, RK4 chooses its own
     * and the others take 1. */
    double step;
    unsigned series; /* bit k is set when series k is wanted */
    /* Per parameter, and then for importation: whether it will always be zero, so that its terms
     * can be dropped. NULL says so of importation alone. */
    const bool *zero;
} ef_stepper_options;

/* The length of the steps that a method takes with that `step` option, or 0 if it chooses them. */
double ef_fixed_step(epifit_method method, double step);

/* Whether those steps keep errors from growing along a chain of stages that are left at `rate`. */
bool ef_is_stable_in_chain(epifit_method method, double step, double rate);

/* NULL when memory runs out. */
ef_stepper *ef_stepper_create(const epifit_model *model, const ef_stepper_options *options);
void ef_stepper_free(ef_stepper *self);

/* Sets the parameters, with importation after the model's own, for the advances that follow.
 * `time` and `state` say where those begin. */
void ef_stepper_prepare(ef_stepper *self, const ef_dual *parameters, double time,
                        const ef_dual *state);

/* Moves `state` from time `from` to `to`, stopping at every switch (switches.h). For each wanted
 * series k, `series[k]` gets the count over that span or the level at its end. False when the state
 * stops being finite, the rates are too fast for any reasonable step, or the model is stopped. */
bool ef_stepper_advance(ef_stepper *self, double from, double to, ef_dual *state,
                        ef_dual series[EPIFIT_SERIES_COUNT]);

/* From now on, chooses steps as EPIFIT_ADAPTIVE does. False when that changes nothing. */
bool ef_stepper_tighten(ef_stepper *self);

/* Whether anything that is wanted depends on this compartment. */
bool ef_stepper_reads(const ef_stepper *self, int compartment);

#endif
