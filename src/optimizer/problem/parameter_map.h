/* What is estimated and what is held. */
#ifndef EPIFIT_OPTIMIZER_PARAMETER_MAP_H
#define EPIFIT_OPTIMIZER_PARAMETER_MAP_H

#include "model/next_generation.h"
#include "observation/weekdays.h"
#include "optimizer/problem/fit_data.h"

/* A quantity to estimate, once or in each window. Its numbers are in its own coordinate: the value,
 * or the value's logarithm. */
typedef struct {
    int parameter; /* EF_NONE for I(0) and for the effects of weekdays */
    bool logarithmic;
    bool bounded; /* by the user */
    double lower;
    double upper;
    double start;
    double scale; /* the size of a large change */
    double root;  /* growth is linear in this root of it; 0 when it is nearly so in itself */
} ef_fit_variable;

typedef struct {
    int variable; /* EF_NONE when the parameter is held */
    epifit_estimate_status status;
    double value;         /* when held throughout */
    const double *values; /* when held window by window; else NULL */
} ef_parameter_role;

enum {
    EF_I0 = 0 /* the variable of I(0), whose bounds meet when it is held */
};

typedef struct {
    int parameter_count; /* the model's, and then importation */
    ef_parameter_role *roles;
    bool by_r0; /* the transmission rate's role and variable are those of R0 */
    /* The variables are I(0), the shared unknowns, and then those that each window has for itself.
     */
    ef_fit_variable *variables;
    int variable_count;
    int shared_count;
    int varying_count;
    int weekdays[EPIFIT_SERIES_COUNT]; /* the first variable of a series' effects, or EF_NONE */
    ef_weekdays days[EPIFIT_SERIES_COUNT];
    double *initial; /* per compartment: the held value, or NaN */
    bool i0_held;
    /* The most that I(0) times the reporting fraction can plausibly be; infinite when the data
     * shows the infected themselves, or the user has held or bounded I(0). */
    double i0_ceiling;
} ef_parameter_map;

/* With `whole_wave`, `active` alone is enough to estimate the recovery rate. */
epifit_status ef_parameter_map_build(ef_parameter_map *self, ef_next_generation *next_generation,
                                     const epifit_fit_options *options, const ef_fit_data *data,
                                     bool whole_wave, ef_arena *arena, epifit_error *error);

/* The index of the parameter that a name in the options means, or EF_NONE. */
int ef_parameter_index(const epifit_model *model, const char *name);
/* Whether that name is R0, standing in for the transmission rate. */
bool ef_names_r0(const char *name);

#endif
