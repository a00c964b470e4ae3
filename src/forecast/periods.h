/* From forecasts of blocks to forecasts of the rows' own periods. */
#ifndef EPIFIT_FORECAST_PERIODS_H
#define EPIFIT_FORECAST_PERIODS_H

#include "forecast/store.h"

/* The blocks that an origin's horizon reaches into; never more than its periods. */
size_t ef_blocks_needed(const epifit_outlook *outlook, size_t origin);

/* What a period's value is of its block's: less than 1 where a week's count is divided. */
double ef_period_share(const ef_history *history, double block);

/* A period of the forecast from the last origin, before ef_divide_blocks. */
typedef struct {
    double date;
    double position; /* among the blocks, from 0 at the origin */
    double centre;   /* of a block that lay there */
} ef_period_ahead;

/* The period that stands for the block that many ahead, or the horizon's last if that is sooner. */
ef_period_ahead ef_period_within(const epifit_outlook *outlook, size_t blocks);

/* Replaces an origin's distributions of blocks with those of its periods. `known` has the rows that
 * show the weekdays, which may end before the origin. */
void ef_divide_blocks(const epifit_outlook *outlook, size_t origin, const ef_history *known);

#endif
