/* The level and the growth of an epidemic through time, from its reports. This is the one model of
 * the present: the Rt curve, nowcasts and forecasts all rest on it. docs/rt.md describes it. */
#ifndef EPIFIT_RT_GROWTH_H
#define EPIFIT_RT_GROWTH_H

#include "base/arena.h"

#include <epifit/rt.h>

/* Rows are in order of time. One that was not seen, such as a future one, is estimated too. */
typedef struct {
    double start; /* as in epifit_point */
    double end;
    double count;    /* in cases, and not below zero */
    double exposure; /* the share of the usual reports that it should hold; 0 when not seen */
    double variance; /* of the logarithm of that share */
} ef_growth_row;

typedef struct {
    double mean;
    double variance;
} ef_normal;

typedef struct {
    ef_normal level; /* the logarithm of the row's expected count, at an exposure of 1 */
    ef_normal rate;  /* of growth, per day, under the transmission of the row's date */
} ef_growth_point;

typedef struct {
    ef_growth_point *points; /* one for each row */
    double unit;             /* days: a week, or the usual row where that is longer */
    double dispersion;       /* the variance of a report's logarithm, beyond that of counting */
    double drift;            /* the typical change of the rate, per day, in a day */
    double jump_rate;        /* per day */
} ef_growth;

/* At least one row must have been seen. The result is in `arena`; false when memory runs out. */
bool ef_growth_estimate(ef_growth *self, const ef_growth_row *rows, size_t count,
                        const epifit_rt_options *options, ef_arena *arena);

/* The same for other rows, such as those of an earlier day, under the volatility found for `like`.
 * It takes one pass instead of dozens. */
bool ef_growth_reestimate(ef_growth *self, const ef_growth *like, const ef_growth_row *rows,
                          size_t count, const epifit_rt_options *options, ef_arena *arena);

/* The Rt that gives a rate of growth, by the Euler-Lotka equation with a gamma distribution. */
double ef_rt_of_growth(epifit_duration generation_time, double rate);

#endif
