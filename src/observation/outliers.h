/* Estimates that backlog spikes and outages cannot steer. Weights go by the reports' rows, and
 * `scratch` holds one number per report.
 *
 * anomalies.h names the few counts that are plainly artefacts, by fixed ratios that a warning can
 * state. A robust fit needs a weight for every report, high or low, count or level, in terms of the
 * series' own noise. Neither rule can stand in for the other. */
#ifndef EPIFIT_OBSERVATION_OUTLIERS_H
#define EPIFIT_OBSERVATION_OUTLIERS_H

#include "observation/noise.h"

/* The negative binomial that describes the scatter of reports about their neighbours. It needs no
 * model of the epidemic. */
ef_noise ef_noise_from_neighbours(const ef_reports *reports, double *scratch);

/* Lowers the weight of each report that is far from the running median. */
void ef_screen_outliers(const ef_reports *reports, const ef_noise *noise, double *weight);

/* Sets each used report's weight by its distance from a fit: full up to 2.5 standard deviations,
 * and next to none from 5. */
void ef_weigh_outliers(const ef_reports *reports, const ef_noise *noise, const double *expected,
                       double *weight, double *scratch);

#endif
