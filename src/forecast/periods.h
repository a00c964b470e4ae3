/* From forecasts of blocks to forecasts of the rows' own periods. */
#ifndef EPIFIT_FORECAST_PERIODS_H
#define EPIFIT_FORECAST_PERIODS_H

#include "forecast/store.h"

/* The blocks that an origin's horizon reaches into; never more than its periods. */
size_t ef_blocks_needed(const epifit_outlook *outlook, size_t origin);

/* What a period's value is of its block's: less than 1 where a week's count is divided. */
double ef_period_share(const ef_history *history, double block);
/* The date of the period that stands for the block that many ahead. */
double ef_block_date(const ef_history *history, double block, size_t blocks);

/* Replaces an origin's distributions of blocks with those of its periods. `known` has the rows that
 * show the weekdays, which may end before the origin. */
void ef_divide_blocks(const epifit_outlook *outlook, size_t origin, const ef_history *known);

#endif
