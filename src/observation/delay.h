/* The delay of a series' reports, from its triangle. docs/nowcasts.md describes it. */
#ifndef EPIFIT_OBSERVATION_DELAY_H
#define EPIFIT_OBSERVATION_DELAY_H

#include "observation/anomalies.h"
#include "observation/hazards.h"

typedef struct {
    ef_triangle triangle;
    size_t first;                 /* the earliest snapshot with expectations */
    ef_expected_shares *expected; /* read it with ef_delay_expected() */
    double *variances;            /* by age: of the logarithm of a share, from its past errors */
    double later;                 /* the share of the reports that come after the longest delay */
} ef_delay;

/* For a series that has points and a triangle. EPIFIT_ERROR_DATA means too short a history. */
EPIFIT_CHECKED epifit_status ef_delay_learn(ef_delay *self, const epifit_region *region,
                                            epifit_series_kind kind, ef_arena *arena,
                                            epifit_error *error);

/* What was expected, at a snapshot from `first` on, of the row that then had that age. */
ef_expected_shares ef_delay_expected(const ef_delay *self, size_t snapshot, size_t age);
/* The same as a coverage, which is nothing where next to nothing is expected. */
ef_coverage ef_delay_coverage(const ef_delay *self, size_t snapshot, size_t age);

/* The weight of a past snapshot's errors. It is 0 where there was no release. */
double ef_delay_recency(const ef_delay *self, size_t snapshot);

#endif
