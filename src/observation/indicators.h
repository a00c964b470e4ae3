/* Incidence, prevalence, case fatality and mortality, straight from the reports. */
#ifndef EPIFIT_OBSERVATION_INDICATORS_H
#define EPIFIT_OBSERVATION_INDICATORS_H

#include <epifit/indicators.h>

/* The series on whose dates a region has indicators: its cases, or else its deaths. */
epifit_series_kind ef_indicator_series(const epifit_region *region);

/* Fails unless the data is valid, and has the counts and the population that indicators need. */
EPIFIT_CHECKED epifit_status ef_check_indicators(const epifit_data *data, epifit_error *error);

#endif
