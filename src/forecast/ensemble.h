/* Walks through the blocks of all the regions at one horizon. At each it learns from the forecasts
 * that have just come due, and then forecasts. So a forecast depends on no later row, and is the
 * same whether or not the series goes on. */
#ifndef EPIFIT_FORECAST_ENSEMBLE_H
#define EPIFIT_FORECAST_ENSEMBLE_H

#include "forecast/distribution.h"
#include "forecast/members.h"

/* Is handed the forecast from each block with rows, in order of time. */
typedef void ef_distribution_sink(void *context, size_t region, int64_t index, int64_t horizon,
                                  ef_distribution distribution);

/* False when memory runs out. */
bool ef_ensemble_run(const ef_track_set *set, int64_t horizon, ef_distribution_sink *take,
                     void *context);

#endif
