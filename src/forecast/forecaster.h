/* Fills the outlooks' stores. All the origins on one grid are forecast in one pass, in which every
 * region of the data takes part, whichever shard it is in. */
#ifndef EPIFIT_FORECAST_FORECASTER_H
#define EPIFIT_FORECAST_FORECASTER_H

#include "forecast/settings.h"
#include "forecast/store.h"

/* Everything is borrowed. */
typedef struct {
    const epifit_region *regions;
    size_t count;
    epifit_outlook *const *outlooks; /* for each region; NULL for one that only teaches */
    epifit_series_kind target;
    const ef_forecast_settings *settings;
    size_t threads;
    bool as_published; /* each origin has a pass of its own, on the rows as they stood then */
} ef_forecaster;

/* Gives distributions, over blocks, to each origin that has none yet: to all of them, or only to
 * those on grids that regions share. False when memory runs out. */
bool ef_forecaster_run(const ef_forecaster *self, bool only_shared);

#endif
