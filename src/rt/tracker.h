/* The model of growth.h, followed row by row. What it says of a row depends on no later one, so a
 * single pass gives the present as it looked on every date of a series.
 *
 * Both drive the filter of filter.h. growth.h chooses the volatility from the whole series and then
 * smooths, which a backtest would have to repeat at every origin. This keeps a fixed set of
 * volatilities running side by side. */
#ifndef EPIFIT_RT_TRACKER_H
#define EPIFIT_RT_TRACKER_H

#include "rt/filter.h"

enum {
    EF_TRACKER_DRIFTS = 3,
    EF_TRACKER_DISPERSIONS = 4,
    EF_TRACKER_FILTERS = EF_TRACKER_DRIFTS * EF_TRACKER_DISPERSIONS
};

/* Logarithms, for rows that are evenly spaced. */
typedef struct {
    double level; /* of the expected report */
    double level_variance;
    double growth; /* from this row's level to the next's */
    double growth_variance;
    double dispersion; /* as in ef_volatility */
} ef_tracked;

typedef struct {
    ef_rt_step step;
    bool started;
    ef_mixture filters[EF_TRACKER_FILTERS];
    double evidence[EF_TRACKER_FILTERS]; /* logarithms, in which old rows fade */
} ef_tracker;

void ef_tracker_init(ef_tracker *self);

/* Takes the next row's `value` and `variance`, as in ef_knot. The first value is the start even if
 * it was not seen. `cases` is about how many the row has, which sets the demographic noise. */
ef_tracked ef_tracker_next(ef_tracker *self, double value, double variance, double cases);

#endif
