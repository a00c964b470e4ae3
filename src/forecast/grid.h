/* The blocks of time that a forecast works in, one of which ends at its origin. A block is a week
 * for rows that are closer, so that weekdays do not pass for a trend, and else a row. */
#ifndef EPIFIT_FORECAST_GRID_H
#define EPIFIT_FORECAST_GRID_H

#include "forecast/history.h"

#include <stdint.h>

/* Block k holds the rows dated after anchor + (k - 1) block, up to anchor + k block. */
typedef struct {
    double block; /* days; EF_MONTH stands for a month of the calendar */
    double anchor;
    int64_t first; /* earlier blocks are not read: it lies thousands before the origin */
    bool dated;
} ef_grid;

double ef_block_of(const ef_history *history);
ef_grid ef_grid_at(double origin, double block, bool dated);
bool ef_grid_same(const ef_grid *a, const ef_grid *b);

/* Whether regions learn from one another on it: on weeks, fortnights and months. Other spacings
 * are peculiar to a region. */
bool ef_grid_is_shared(const ef_grid *self);

int64_t ef_grid_index(const ef_grid *self, double time);
/* Whether a block is a week with Christmas or New Year's Day in it. Carnival and Easter,
 * whose dips observation/anomalies.h finds once they have happened, are not forecast. */
bool ef_grid_is_holiday(const ef_grid *self, int64_t index);

#endif
