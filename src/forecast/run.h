/* What a whole run and a run joined from shards have in common. */
#ifndef EPIFIT_FORECAST_RUN_H
#define EPIFIT_FORECAST_RUN_H

#include <epifit/forecast.h>

/* Pools the regions' scores and, unless it is only a shard, their notes. */
EPIFIT_CHECKED epifit_status ef_forecast_conclude(epifit_forecast *self, bool shard,
                                                  epifit_error *error);

#endif
