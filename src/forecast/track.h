/* A series on a grid, and for each block the present as it looked when that block ended.
 *
 * observation/anomalies.h judges a row by those on both sides of it, and a backtest may not look
 * ahead. So outages and holiday dips are told here, from the filter's own prediction. Only its rule
 * for a low last week needs no later row, and that one is shared. */
#ifndef EPIFIT_FORECAST_TRACK_H
#define EPIFIT_FORECAST_TRACK_H

#include "forecast/grid.h"

enum {
    EF_OFFSET = 2 /* people, added before a logarithm is taken */
};

/* Levels are logarithms of a block's value plus the offset, and growth is per block. Single
 * precision is ample, and halves what a country's towns take. */
typedef struct {
    float level; /* of the Rt curve's model */
    float level_variance;
    float unseen_variance; /* the part of that which comes from missing reports */
    float growth;          /* of the value alone */
    float growth_variance;
    float report;         /* NaN when there is none, or none to believe */
    float count_share;    /* the share of the level that is not the offset */
    float slowing;        /* the fall in growth since the block before, if that was rising fast */
    float excess;         /* over the series' mean so far */
    float recent_excess;  /* over its recent mean, times the share that may be mere noise */
    float depletion;      /* its cases, over those who have not yet been one; 0 when unknown */
    float error_variance; /* of the recent one-step errors */
    float case_growth;    /* of the series that leads this one; else NaN */
    bool has_rows;
    bool doubted; /* an outage, or a report that looks incomplete */
} ef_present;

/* It runs from the first block with a value above zero to the last with a row. */
typedef struct {
    int64_t first;
    size_t count;
    ef_present *blocks;
} ef_track;

/* Reads the blocks up to `last`. False when memory runs out; free it even then. */
bool ef_track_make(ef_track *self, const epifit_region *region, epifit_series_kind kind,
                   const ef_grid *grid, int64_t last);
void ef_track_free(ef_track *self);

/* NULL unless the track has that block. */
static inline ef_present *ef_track_at(const ef_track *self, int64_t index)
{
    return index >= self->first && index - self->first < (int64_t)self->count
               ? &self->blocks[index - self->first]
               : NULL;
}

#endif
