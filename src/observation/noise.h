/* How reports scatter about their expected values: errors that grow with the counts and are
 * correlated in time. It can be estimated from a fit, evaluated (likelihood.h) and simulated. */
#ifndef EPIFIT_OBSERVATION_NOISE_H
#define EPIFIT_OBSERVATION_NOISE_H

#include "base/random.h"
#include "observation/reports.h"

/* The variance is scale * mean + dispersion * mean^2. With a scale of one count unit that is the
 * negative binomial's, and Poisson's at a dispersion of 0. */
typedef struct {
    double count_unit;
    double scale;
    double dispersion;
    double correlation; /* between neighbouring reports */
} ef_noise;

static inline ef_noise ef_negative_binomial(double count_unit, double dispersion)
{
    return (ef_noise){count_unit, count_unit, dispersion, 0};
}

static inline double ef_noise_variance(const ef_noise *self, double mean)
{
    return mean * (self->scale + self->dispersion * mean);
}

/* How many standard deviations `value` is above `expected`, on the scale where the negative
 * binomial's variance is constant. The dispersion must be above zero. */
double ef_noise_residual(const ef_noise *self, double value, double expected);

/* The mean that a report's noise goes by. A fit may pass far below a quiet spell, or a run of
 * zeros. */
double ef_noise_level(const ef_reports *reports, const ef_report *report, double expected);

/* Of the noise that neighbouring reports do not share, the part that counting alone would give at
 * that mean. From 0 to 1. */
double ef_noise_counting_share(const ef_noise *self, const ef_reports *reports, double mean);

/* A fit's values for a series, by the reports' rows. */
typedef struct {
    const double *expected;
    const double *alternative; /* other expected values, taken if clearly better; or NULL */
    const double *weight;      /* a report counts from 0.5 up */
    double unknowns_per_row;   /* below 1 */
} ef_expectation;

typedef struct {
    ef_noise noise;         /* allowing for what the fit absorbed */
    double raw_correlation; /* as measured */
    double freedom;         /* the degrees of freedom of these estimates */
} ef_noise_estimate;

/* Estimates the noise from the residuals, and fills each report's standard deviation. `scratch`
 * holds two numbers per report. */
ef_noise_estimate ef_noise_from_residuals(const ef_reports *reports, const ef_expectation *fit,
                                          double *deviation, double *scratch);

/* Fills `drawn` with new values for the used reports, around `expected` and with those standard
 * deviations. All three go by the reports' rows. */
void ef_noise_simulate(const ef_noise *self, const ef_reports *reports, const double *expected,
                       const double *deviation, ef_random *random, double *drawn);

#endif
