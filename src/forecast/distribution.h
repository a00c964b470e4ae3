/* A forecast's distribution in three numbers. It is logistic on the scale of fourth roots, on which
 * errors are nearly relative and yet a report of zero is no infinite miss. */
#ifndef EPIFIT_FORECAST_DISTRIBUTION_H
#define EPIFIT_FORECAST_DISTRIBUTION_H

#include <math.h>

typedef struct {
    float centre; /* the logarithm of the median plus the offset */
    float below;  /* the relative scale of each side */
    float above;
} ef_distribution;

/* The error on that scale, from the difference of two logarithms. */
static inline double ef_root_error(double difference)
{
    return 4 * expm1(difference / 4);
}

/* The quantile at a level, over the median; both with the offset. The upper tail is the heavier,
 * since waves start without warning. */
static inline double ef_quantile_ratio(const ef_distribution *self, double level)
{
    double odds = log(level / (1 - level));
    double error = odds < 0 ? self->below * odds : self->above * odds * (1 + odds / 10);
    double root = fmax(1 + error / 4, 0);
    return (root * root) * (root * root);
}

#endif
