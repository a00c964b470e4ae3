/* The cost of a solution, and its derivatives: the model run through the windows, with forward
 * sensitivities. Evaluating it allocates nothing. */
#ifndef EPIFIT_OPTIMIZER_OBJECTIVE_H
#define EPIFIT_OPTIMIZER_OBJECTIVE_H

#include "optimizer/engine/dynamics.h"

/* A solution's trajectory. */
typedef struct {
    double *fitted;     /* per row */
    double *jacobian;   /* per row: its derivative by z */
    double *state;      /* per edge: the compartments */
    double *counts;     /* per edge and series: what an open period has counted so far */
    double *transition; /* per window and place in the state: its end's derivative by z */
} ef_fit_path;

/* `path` and `terms` are those of the latest evaluation. */
typedef struct {
    const ef_fit_problem *problem;
    ef_fit_dynamics *dynamics;
    ef_fit_path path;
    ef_loss_term *terms; /* per row */
    size_t evaluations;
    int *places; /* scratch: a window's directions */
    double
        *basis; /* scratch, per compartment that matters: its derivative by z at a window's start */
} ef_objective;

/* For solutions of up to that many windows. It borrows `dynamics`. */
ef_objective ef_objective_new(ef_fit_dynamics *dynamics, int windows, ef_arena *arena);

/* Runs one window from the path's state at its start, for the derivatives by its own variables, and
 * in the first window by all. False when the trajectory breaks down. */
bool ef_objective_run_window(ef_objective *self, const ef_fit_solution *solution, int window);

/* Runs them all, and sets and returns the solution's cost. While the earlier unknowns are fewer
 * than the compartments, they may stand in z for the state that they lead to. That saves passes,
 * and changes neither the gradient nor a step. */
double ef_objective_evaluate(ef_objective *self, const ef_fit_loss *loss,
                             ef_fit_solution *solution);

/* The same with the state itself in z, for those who give those places a meaning. */
double ef_objective_linearize(ef_objective *self, const ef_fit_loss *loss,
                              ef_fit_solution *solution);

/* Whether one pass gives every derivative. The three above then leave the same path. */
static inline bool ef_takes_one_pass(const ef_fit_problem *problem)
{
    return problem->layout.directions.count <= EF_LANES;
}

/* Sets and returns the cost of a solution whose windows have all been run. */
double ef_objective_cost(ef_objective *self, const ef_fit_loss *loss, ef_fit_solution *solution);

static inline double *ef_edge_state(const ef_fit_problem *problem, const ef_fit_path *path,
                                    int edge)
{
    return ef_at(path->state, edge, problem->model->compartment_count);
}

#endif
