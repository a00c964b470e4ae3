/* The delay of reports as it seems on each day in turn, from what had been reported by then. */
#ifndef EPIFIT_OBSERVATION_HAZARDS_H
#define EPIFIT_OBSERVATION_HAZARDS_H

#include "observation/triangle.h"

/* What was expected of one row at one snapshot, in shares of its final count. */
typedef struct {
    double share; /* what it held then */
    double rise;  /* what it was still to gain, and to lose */
    double fall;
    double risen; /* the parts of those that were due by the present snapshot */
    double fallen;
} ef_expected_shares;

/* Fills `longest` expectations, by age, for each snapshot from `first` to the present. `pool` has
 * the same shape, or is NULL. False when memory runs out. */
bool ef_expect_reports(const ef_triangle *triangle, const ef_triangle *pool, size_t first,
                       ef_expected_shares *expected, ef_arena *arena);

#endif
