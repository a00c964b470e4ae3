/* One scenario's curve and totals, with the intervals that the doubt about the present gives. */
#ifndef EPIFIT_FORECAST_PROJECTION_H
#define EPIFIT_FORECAST_PROJECTION_H

#include "forecast/projector.h"

#include <epifit/forecast.h>

enum {
    EF_PRESENT_DRAWS = 60
};

/* What the scenarios of a region have in common. */
typedef struct {
    ef_projector *projector;
    const epifit_fit *fit;
    epifit_series_kind target;
    bool has_cases;
    double start;
    double period;
    size_t count; /* of periods */

    double block;    /* days */
    double level;    /* over the block up to the start */
    double level_sd; /* of its logarithm */
    double growth;   /* per day */
    double growth_sd;

    /* Set by ef_project. */
    bool falls_short;                         /* the model cannot have that growth */
    double usual_cases[EF_PRESENT_DRAWS + 1]; /* under no change, in each draw */
} ef_scenario_setup;

/* The change follows the date `from`. No change, whose name is empty, must come first. The caller
 * frees what the projection owns, even after a failure. */
EPIFIT_CHECKED epifit_status ef_project(ef_scenario_setup *setup, const epifit_scenario *scenario,
                                        double from, epifit_projection *projection,
                                        epifit_error *error);

#endif
