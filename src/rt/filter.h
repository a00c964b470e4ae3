/* A Kalman filter and smoother for the system of dynamics.h, whose growth now and then jumps and
 * whose reports now and then are outliers. Both take time in line with the number of knots. */
#ifndef EPIFIT_RT_FILTER_H
#define EPIFIT_RT_FILTER_H

#include "rt/dynamics.h"

#include <stdbool.h>
#include <stddef.h>

#define EF_MOST_DEMOGRAPHIC 4.0 /* variance of a knot, however few the cases */

/* A time at which the state is kept. */
typedef struct {
    const ef_rt_step *step; /* from the knot before */
    double block;           /* the length of the block that starts with that step, or 0 */
    double demographic;     /* the variance that `infectious` gains in a unit of time */
    double value;           /* what is seen of the logarithm of reports */
    double variance;        /* of that, less the dispersion; infinite when nothing is seen */
} ef_knot;

/* How much an epidemic and its reports move. */
typedef struct {
    double drift;      /* its standard deviation */
    double jump_rate;  /* in a unit of time */
    double dispersion; /* of the reports: a variance of their logarithm */
} ef_volatility;

/* A normal distribution of the state for each history, and their probabilities. */
typedef struct {
    ef_histories weight;
    ef_histories mean[EF_RT_STATES];
    ef_histories covariance[EF_RT_STATES][EF_RT_STATES];
} ef_mixture;

/* What the smoother needs to know of a knot. */
typedef struct {
    ef_mixture before;        /* at the knot before */
    ef_mixture entered;       /* the same, with the histories of a new block */
    ef_mixture predicted;     /* at this knot, without its value */
    ef_histories score;       /* the derivative of its log-likelihood by the predicted reports */
    ef_histories information; /* minus the second derivative */
} ef_filter_record;

/* Sums of values and of their squares, each times its probability. */
typedef struct {
    double first[EF_RT_STATES];
    double second[EF_RT_STATES];
} ef_state_moments;

/* Sets a knot's value and variance from a count. `rate` is roughly what an exposure of 1 gives. */
void ef_knot_count(ef_knot *self, double count, double exposure, double rate);

/* The filter by single steps. It starts near the first of the knots that is seen, and each step
 * returns its knot's likelihood. */
void ef_filter_start(ef_mixture *self, const ef_knot *knots, size_t count, double drift);
double ef_filter_step(ef_mixture *self, const ef_knot *knot, ef_volatility volatility);

/* Returns the log-likelihood, up to a constant. Fills a record for each knot unless `records` is
 * NULL, and leaves the last knot's distribution in `last`. */
double ef_filter(const ef_knot *knots, size_t count, ef_volatility volatility,
                 ef_filter_record *records, ef_mixture *last);

/* Adds `weight` times the moments of each knot's state, given all the knots, to `moments`. */
void ef_smooth(const ef_knot *knots, size_t count, const ef_filter_record *records,
               const ef_mixture *last, double weight, ef_state_moments *moments);

#define EF_HISTORY_SUM(values) ((values)[0] + (values)[1] + (values)[2] + (values)[3])

/* The shares in which the histories make up EF_JUMP_LONG_AGO when a block starts. */
static inline void ef_long_ago_shares(const ef_mixture *before, ef_histories *shares)
{
    double total = before->weight[EF_JUMP_LONG_AGO] + before->weight[EF_JUMP_TWO_AGO];
    double newer = total > 0 ? before->weight[EF_JUMP_TWO_AGO] / total : 0;
    *shares = (ef_histories){1, 0, 0, 0} + newer * (ef_histories){-1, 0, 0, 1};
}

#endif
