/* The parts of the report of a forecast or a backtest. */
#ifndef EPIFIT_REPORTER_FORECAST_REPORT_H
#define EPIFIT_REPORTER_FORECAST_REPORT_H

#include <epifit/forecast.h>

#include "forecast/quantiles.h"
#include "reporter/regions.h"

/* report.c. The relative WIS at a horizon, or over all for 0; NaN when it has too few scores. */
double ef_known_skill(const epifit_outlook *outlook, size_t horizon);
/* The note that says how incomplete the last counts are, or NULL. */
const epifit_note *ef_incomplete_counts(const epifit_outlook *outlook);
bool ef_has_scenarios(const epifit_forecast *forecast);

/* summary.c: for people, in any of their formats. The other two are its tables and its notes. */
EPIFIT_CHECKED epifit_status ef_forecast_summary(const epifit_forecast *forecast,
                                                 const epifit_sink *sink, epifit_error *error);
void ef_add_forecast(ef_document *document, const epifit_forecast *forecast);
void ef_add_forecast_notes(ef_document *document, const epifit_forecast *forecast);

/* plots.c: stages every plot. */
EPIFIT_CHECKED epifit_status ef_forecast_plots(const epifit_forecast *forecast,
                                               epifit_output *output, epifit_error *error);
/* False when memory runs out. */
bool ef_name_forecast_plot(char name[EF_FILE_NAME_SIZE], const char *kind,
                           const epifit_forecast *forecast, size_t region);

/* score_plots.c */
EPIFIT_CHECKED epifit_status ef_write_score_plots(const epifit_forecast *forecast,
                                                  epifit_output *output, epifit_error *error);
/* A message that takes the relative WIS. `recent` is a forecast's region, or NULL in a backtest. */
const char *ef_skill_form(double relative_wis, const epifit_outlook *recent);

/* page.c: stages forecast.html, after the plots. */
EPIFIT_CHECKED epifit_status ef_forecast_page(const epifit_forecast *forecast,
                                              epifit_output *output, epifit_error *error);

#endif
