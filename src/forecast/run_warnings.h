/* What the reader of a whole run must be told: its method, and what stands out in its regions. */
#ifndef EPIFIT_FORECAST_RUN_WARNINGS_H
#define EPIFIT_FORECAST_RUN_WARNINGS_H

#include "forecast/outlook.h"

/* Adds to the notes of a run how it forecasts. */
void ef_explain_method(epifit_forecast *forecast, const epifit_data *data,
                       const ef_request *request);
/* Adds to them those of its one region, or a digest of those of many. */
void ef_explain_regions(epifit_forecast *forecast);

#endif
