#include "reporter/hubverse.h"

#include <epifit/forecast.h>

void ef_tabular_quantiles(ef_tabular *table, ef_hubverse_task task, const double *quantiles)
{
    for (size_t q = 0; q < EPIFIT_QUANTILE_COUNT; q++) {
        ef_tabular_time(table, task.axis, task.reference_date);
        ef_tabular_text(table, task.target);
        ef_tabular_number(table, task.horizon);
        ef_tabular_time(table, task.axis, task.target_end_date);
        ef_tabular_text(table, task.location);
        ef_tabular_text(table, "quantile");
        ef_tabular_number(table, epifit_quantile_level(q));
        ef_tabular_number(table, quantiles[q]);
    }
}
