/* The baseline of the COVID-19 Forecast Hub: a random walk from the last value, whose steps are the
 * past differences and their negatives. Its median is that value, and it is cut at zero. */
#ifndef EPIFIT_FORECAST_BASELINE_H
#define EPIFIT_FORECAST_BASELINE_H

#include "forecast/history.h"

#include <epifit/forecast.h>

#include <stdint.h>

enum {
    EF_BASELINE_WALKS = 1024
};

/* Which of the steps each walk takes in one period. */
typedef struct {
    uint16_t steps[EF_BASELINE_WALKS];
} ef_permutation;

/* A new array with a permutation for each period, the same in every run; or NULL. */
ef_permutation *ef_permutations_create(size_t horizon);

typedef struct {
    double last;
    double steps[EF_BASELINE_WALKS];
    double walks[EF_BASELINE_WALKS];
    const ef_permutation *next;
} ef_baseline;

/* Starts at the origin, and borrows the permutations. False when memory runs out. */
bool ef_baseline_start(ef_baseline *self, const ef_history *history,
                       const ef_permutation *permutations);
/* The quantiles of the next period. */
void ef_baseline_next(ef_baseline *self, double quantiles[EPIFIT_QUANTILE_COUNT]);

#endif
