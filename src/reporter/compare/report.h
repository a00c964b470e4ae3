/* What the parts of the report of a comparison share. */
#ifndef EPIFIT_REPORTER_COMPARE_REPORT_H
#define EPIFIT_REPORTER_COMPARE_REPORT_H

#include "batch/comparisons.h"
#include "reporter/regions.h"

/* A region of an epifit_comparisons. */
ef_region_getter ef_compared_at;

#endif
