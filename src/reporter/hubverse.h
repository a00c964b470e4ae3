/* Quantiles in the long layout of the hubverse, which forecasts and nowcasts share. */
#ifndef EPIFIT_REPORTER_HUBVERSE_H
#define EPIFIT_REPORTER_HUBVERSE_H

#include "reporter/format/table.h"

#define EF_HUBVERSE_COLUMNS                                                                        \
    "reference_date,target,horizon,target_end_date,location,output_type,output_type_id,value"

/* What one distribution is of. */
typedef struct {
    epifit_axis axis;
    double reference_date;
    const char *target;
    double horizon;
    double target_end_date;
    const char *location;
} ef_hubverse_task;

/* Adds a row for each of the 23 quantiles. */
void ef_tabular_quantiles(ef_tabular *table, ef_hubverse_task task, const double *quantiles);

#endif
