/* What a fit minimizes: the rows, the unknowns, the loss and any priors. Once built it is constant,
 * and every algorithm borrows it.
 *
 * The unknowns, `theta`, are I(0), the shared variables, and then each window's own. A window
 * depends on earlier ones only through the state at its start, so derivatives are kept window by
 * window, by its local coordinates
 *
 *     z = (1, the state at its start, the shared variables, its own variables).
 *
 * The leading 1 lets one matrix hold a quadratic's value, gradient and curvature. The first window
 * has log I(0) in the first place of the state, and nothing in the others. */
#ifndef EPIFIT_OPTIMIZER_PROBLEM_H
#define EPIFIT_OPTIMIZER_PROBLEM_H

#include "optimizer/problem/loss.h"
#include "optimizer/problem/parameter_map.h"
#include "solver/stepper.h"

/* Adds precision (theta - mean)^2 / 2 to the cost, for each unknown of a variable. */
typedef struct {
    int variable;
    double mean;
    double precision;
} ef_fit_prior;

/* Places in z to differentiate by. The solver takes EF_LANES of them in one pass. */
typedef struct {
    int count;
    int *place;
} ef_directions;

typedef struct {
    int size;         /* of z */
    int state_count;  /* the compartments that matter, and then any counts that cross edges */
    int first_own;    /* where in z a window's own variables start */
    int read_count;   /* of those compartments */
    int *compartment; /* which they are */
    int carried[EPIFIT_SERIES_COUNT]; /* where in z each crossing count is; 0 when it is not */
    ef_directions directions; /* those compartments, and then the variables that are parameters */
} ef_fit_layout;

typedef struct {
    const epifit_model *model;
    const epifit_fit_options *options;
    ef_fit_data data;
    ef_parameter_map map;
    ef_fit_layout layout;
    ef_fit_loss loss; /* the user's, before any dispersion or outlier is estimated */
    double lag;       /* ef_model_lag() of the leading series, where anything needs it */
    double shift;     /* the days by which edges precede their rows, when dated by infection */
    bool is_one_wave; /* known to rise and fall in one window, which the first start is made for */
    int max_windows;
    int prior_count; /* 0 unless the builder gives some */
    const ef_fit_prior *priors;
} ef_fit_problem;

/* Windows, and values for their unknowns. */
typedef struct {
    int window_count;
    int *edges; /* nodes: the first, the changes, the last */
    double *theta;
    double cost; /* infinite when there is no trajectory */
    bool converged;
} ef_fit_solution;

/* Completes a problem whose model, options, data and map are set. The stepper tells which
 * compartments matter. */
epifit_status ef_problem_finish(ef_fit_problem *self, const ef_stepper *stepper, int max_windows,
                                ef_arena *arena, epifit_error *error);

/* What the priors add to a solution's cost. */
double ef_prior_cost(const ef_fit_problem *self, const ef_fit_solution *solution);

/* Room for the problem's most windows. As with every workspace here, the arena tells whether memory
 * ran out. */
ef_fit_solution ef_solution_new(const ef_fit_problem *problem, ef_arena *arena);
void ef_solution_copy(ef_fit_solution *self, const ef_fit_solution *other,
                      const ef_fit_problem *problem);
/* Gives `self`, whose edges are set, the unknowns of `other` averaged over each of its windows.
 * Growth adds up, so the trajectory stays about the same at the edges. */
void ef_solution_inherit(ef_fit_solution *self, const ef_fit_solution *other,
                         const ef_fit_problem *problem);

static inline int ef_unknown_count(const ef_fit_problem *self, int windows)
{
    return 1 + self->map.shared_count + windows * self->map.varying_count;
}

/* The unknown that a variable is in a window. */
static inline int ef_unknown_index(const ef_fit_problem *self, int variable, int window)
{
    return variable <= self->map.shared_count ? variable
                                              : variable + window * self->map.varying_count;
}

static inline const ef_fit_variable *ef_variable_of(const ef_fit_problem *self, int unknown)
{
    int first = 1 + self->map.shared_count;
    return &self->map.variables[unknown < first + self->map.varying_count
                                    ? unknown
                                    : first + (unknown - first) % self->map.varying_count];
}

/* A variable's place in z. I(0) has one in the first window only. */
static inline int ef_local_index(const ef_fit_problem *self, int variable)
{
    return variable == EF_I0 ? 1 : self->layout.state_count + variable;
}

/* The variable at a place in z, or NULL for a place in the state. */
static inline const ef_fit_variable *ef_variable_at(const ef_fit_problem *self, int place)
{
    int variable = place - self->layout.state_count;
    return variable > 0 ? &self->map.variables[variable] : NULL;
}

/* Those of one pass, from the `first` on. */
static inline ef_directions ef_pass_from(ef_directions all, int first)
{
    int rest = all.count - first;
    return (ef_directions){rest < EF_LANES ? rest : EF_LANES, all.place + first};
}

/* The first row of a solution's window; for the window after the last, the number of rows. */
static inline int ef_first_row(const ef_fit_problem *self, const ef_fit_solution *solution,
                               int window)
{
    return window == 0 ? 0 : self->data.first_row[solution->edges[window] + 1];
}

static inline double ef_clamp(double value, double lower, double upper)
{
    return value < lower ? lower : value > upper ? upper : value;
}

/* Row `index` of a table whose rows have `width` values. */
static inline double *ef_at(double *table, int index, int width)
{
    return table + (ptrdiff_t)index * width;
}

/* The model's `t` on a date. */
static inline double ef_model_time(const ef_fit_problem *self, double time)
{
    return time - self->data.time[0];
}

#endif
