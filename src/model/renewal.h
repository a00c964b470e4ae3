/* The SEIR that has a given generation time. */
#ifndef EPIFIT_MODEL_RENEWAL_H
#define EPIFIT_MODEL_RENEWAL_H

#include <epifit/rt.h>

#include "model/model.h"

/* Its parameters. solver/renewal_kernel.c repeats its equations. */
enum {
    EF_RENEWAL_BETA,
    EF_RENEWAL_SIGMA,
    EF_RENEWAL_GAMMA,
    EF_RENEWAL_MU,
    EF_RENEWAL_REPORTING,
    EF_RENEWAL_OUTCOME /* only with one */
};

/* Its generation time has that mean and SD, and its R0 is that of a gamma distribution with them.
 * An SD above the mean, or too small for the solver, is replaced by the nearest within reach. It
 * observes cases and active, and also `outcome` if that is deaths or admissions. */
EPIFIT_CHECKED epifit_status ef_renewal_model(epifit_duration generation_time,
                                              epifit_series_kind outcome, epifit_model **model,
                                              epifit_error *error);

/* Whether the model is such a one, whose two periods mean nothing apart. */
bool ef_is_renewal_model(const epifit_model *model);

#endif
