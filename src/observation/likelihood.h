/* The negative binomial's deviance and likelihood, and its dispersion. Values need not be whole. */
#ifndef EPIFIT_OBSERVATION_LIKELIHOOD_H
#define EPIFIT_OBSERVATION_LIKELIHOOD_H

#include "observation/noise.h"

#define EF_LEAST_DISPERSION 1e-8
#define EF_MOST_DISPERSION 1e3

/* One report's cost, its first derivative by the mean, and a positive stand-in for the second. */
typedef struct {
    double cost;
    double slope;
    double curvature;
} ef_loss_term;

/* Half the deviance. The value and the mean must be above zero. */
ef_loss_term ef_half_deviance(const ef_noise *noise, double value, double mean);

/* Minus the weighted log-likelihood, with its derivative by the logarithm of the dispersion. */
double ef_minus_log_likelihood(const ef_reports *reports, const ef_expectation *fit,
                               double dispersion, double *slope);

/* A start for its search, by the moments of the residuals: the likelihood is nearly flat far below
 * its optimum. */
double ef_dispersion_by_moments(const ef_reports *reports, const ef_expectation *fit);

/* The standard error of the logarithm of the best dispersion, by the likelihood's curvature. */
double ef_dispersion_error(const ef_reports *reports, const ef_expectation *fit, double dispersion);

#endif
