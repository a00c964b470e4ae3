/* The model as a problem's unknowns set it up: its parameters and state at the start of a window,
 * with their derivatives, and the stepper that carries them on. */
#ifndef EPIFIT_OPTIMIZER_DYNAMICS_H
#define EPIFIT_OPTIMIZER_DYNAMICS_H

#include "optimizer/problem/problem.h"

/* The relative step of central differences, for the two things that are not differentiated exactly:
 * an eigenvalue turned into a rate, and an eigenvector. */
#define EF_NUDGE 1e-5

/* One thread's workspace. Each call overwrites its arrays. */
typedef struct {
    const ef_fit_problem *problem;
    ef_stepper *stepper;
    ef_next_generation *next_generation;
    ef_dual *parameters;
    ef_dual *state;
    double *values; /* scratch: two rows of one value per parameter */
    double *people; /* scratch: three rows of one value per compartment */
} ef_fit_dynamics;

/* Needs the problem's data and map only. False when memory runs out. The caller frees the stepper.
 */
bool ef_dynamics_init(ef_fit_dynamics *self, const ef_fit_problem *problem,
                      ef_next_generation *next_generation, ef_arena *arena);

/* Puts a window's parameters in `values`, and returns the conditions at its start. The
 * transmission rate is NaN when none within its range gives the R0 that stands for it. */
ef_conditions ef_dynamics_conditions(ef_fit_dynamics *self, const ef_fit_solution *solution,
                                     int window);

/* Fills the state at the start of the fit, once the first window's parameters are set. */
void ef_dynamics_initial_state(ef_fit_dynamics *self, const ef_fit_solution *solution,
                               ef_directions lanes);

/* Sets the parameters and state at a window's start, with slopes by one pass's directions, and
 * readies the stepper. The first window makes its own state; others take `start`. */
void ef_dynamics_enter(ef_fit_dynamics *self, const ef_fit_solution *solution, int window,
                       const double *start, ef_directions lanes);

/* Readies the stepper for the span from the model's `time` to a node, with the data's imported
 * cases added to the importation. */
void ef_dynamics_import(ef_fit_dynamics *self, int node, double time);

/* As ef_dynamics_enter, with the state moved on to the middle of the window. False when it breaks
 * down. */
bool ef_dynamics_reach_middle(ef_fit_dynamics *self, const ef_fit_solution *solution, int window,
                              const double *start, ef_directions lanes);

static inline ef_conditions ef_conditions_at(const ef_fit_problem *problem, const double *values,
                                             double time)
{
    return (ef_conditions){values, problem->data.population, ef_model_time(problem, time)};
}

#endif
