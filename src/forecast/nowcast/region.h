/* The nowcast of one region. */
#ifndef EPIFIT_FORECAST_NOWCAST_REGION_H
#define EPIFIT_FORECAST_NOWCAST_REGION_H

#include <epifit/nowcast.h>

/* Fills `self` from the axis on, and adds to its notes. The series must have a triangle. */
EPIFIT_CHECKED epifit_status ef_nowcast_region(epifit_nowcast_region *self,
                                               const epifit_region *region, epifit_series_kind kind,
                                               size_t rolling, epifit_error *error);

void ef_nowcast_region_free(epifit_nowcast_region *self);

/* 0 for the last period, -1 for the one before, and so on. */
double ef_nowcast_horizon(const epifit_nowcast_region *region, const epifit_nowcast_period *period);
/* How many periods go back through the longest delay. */
size_t ef_nowcast_reach(const epifit_nowcast_region *region);

#endif
