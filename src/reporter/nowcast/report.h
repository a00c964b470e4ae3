/* The parts of the report of a nowcast. */
#ifndef EPIFIT_REPORTER_NOWCAST_REPORT_H
#define EPIFIT_REPORTER_NOWCAST_REPORT_H

#include <epifit/nowcast.h>

#include "reporter/chart/chart.h"
#include "reporter/regions.h"

/* For ef_gather_regions. */
ef_region_getter ef_nowcast_region_at;

/* A heading and a table: the latest periods of one series, or the last of each region. */
void ef_add_nowcast(ef_document *document, const epifit_nowcast *nowcast);

/* What is reported and expected in a region that has a result, above its delays. */
ef_chart *ef_nowcast_chart(epifit_output *output, const epifit_nowcast *nowcast,
                           const epifit_nowcast_region *region);

#endif
