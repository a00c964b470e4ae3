/* A region's forecasts from each of its origins, in a tenth of the room that quantiles take. */
#ifndef EPIFIT_FORECAST_STORE_H
#define EPIFIT_FORECAST_STORE_H

#include "forecast/distribution.h"
#include "forecast/track.h"

#include <epifit/forecast.h>

enum {
    EF_LONGEST_HORIZON = 490 /* days, and periods: 70 weeks */
};

/* As in ef_history. */
typedef struct {
    size_t rows; /* of the outlook, up to it */
    double period;
    double block;
    double unit;
    float start; /* the level that its forecasts start from */
    bool whole;
    bool made; /* its distributions are there */
} ef_origin;

struct epifit_prediction_store {
    epifit_series_kind kind;
    double ceiling; /* the population, or NaN */
    size_t horizon;
    size_t count;
    ef_origin *origins;
    ef_distribution *distributions; /* by origin, then horizon */
    ef_present present;             /* at the last origin */
};

/* With room for that many origins, and none yet. NULL when memory runs out. */
epifit_prediction_store *ef_store_create(epifit_series_kind kind, size_t horizon, size_t room);
void ef_store_free(epifit_prediction_store *self);

/* What was known at an origin of the outlook's store. */
ef_history ef_store_history(const epifit_outlook *outlook, size_t origin);

/* Gives the outlook the predictions from origin `first` on, and frees its store. False when memory
 * runs out. */
bool ef_store_unpack(epifit_outlook *outlook, size_t first);

#endif
