/* Whether a region's data can be fitted at all. */
#ifndef EPIFIT_OPTIMIZER_VALIDATE_H
#define EPIFIT_OPTIMIZER_VALIDATE_H

#include "optimizer/engine/multistart.h"

/* Before any work: that the region is sound, and that any population the model uses is positive. */
epifit_status ef_validate_fit_region(const epifit_region *region, const epifit_model *model,
                                     epifit_error *error);

/* That the data has cases, and not more than there are people. */
epifit_status ef_validate_fit_data(const ef_fit_data *data, const epifit_model *model,
                                   epifit_error *error);

/* That what is held and estimated suits the data and that many windows. */
epifit_status ef_validate_problem(ef_fit_dynamics *dynamics, int windows, epifit_error *error);

/* That the fitted trajectory is not zero throughout. */
epifit_status ef_validate_optimum(const ef_fit_problem *problem, const ef_optimum *optimum,
                                  epifit_error *error);

#endif
