/* The forecast or the backtest of one region. */
#ifndef EPIFIT_FORECAST_OUTLOOK_H
#define EPIFIT_FORECAST_OUTLOOK_H

#include "forecast/baseline.h"
#include "forecast/settings.h"

/* What a run asks of every region. Everything is borrowed. */
typedef struct {
    const epifit_model *model;
    const epifit_forecast_options *options;
    const ef_forecast_settings *settings;
    bool backtest;
    epifit_series_kind target;
    bool as_published;                  /* a backtest of data with late or revised reports */
    const ef_permutation *permutations; /* for each horizon */
} ef_request;

/* Gives an outlook its rows, and a store with the origins to forecast from, unless the region
 * cannot be forecast. False when memory runs out. */
bool ef_outlook_plan(epifit_outlook *self, const epifit_region *region, const ef_request *request);

/* Once the regions have been forecast together: makes the remaining forecasts, scores them and adds
 * to the notes, or says why there are none. After a failure the outlook has no results. */
EPIFIT_CHECKED epifit_status ef_outlook_finish(epifit_outlook *self, const epifit_region *region,
                                               const ef_request *request, epifit_error *error);

/* Frees what an outlook owns. */
void ef_outlook_free(epifit_outlook *self);

#endif
