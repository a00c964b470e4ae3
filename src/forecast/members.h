/* What each member of the ensemble proposes, for all the regions from one block. */
#ifndef EPIFIT_FORECAST_MEMBERS_H
#define EPIFIT_FORECAST_MEMBERS_H

#include "forecast/settings.h"
#include "forecast/track.h"

/* The regions of a run on one grid. */
typedef struct {
    ef_grid grid;
    bool counts;
    size_t count;
    ef_track *tracks;
    const ef_forecast_settings *settings;
} ef_track_set;

/* A horizon, and what the members need to know of it. */
typedef struct {
    int64_t blocks;
    double growth_sum; /* the change that a growth of 1 makes as it fades */
    double returned;   /* the share of a departure that is gone */
} ef_horizon;

typedef struct {
    const ef_present *present;       /* NULL when the region has no row in the block */
    double changes[EF_MEMBER_COUNT]; /* in its level */
    double year_variance; /* of the earlier years about the usual one, as far as it counts */
} ef_proposal;

ef_horizon ef_horizon_of(const ef_forecast_settings *settings, int64_t blocks);

/* Fills a proposal for each region. It reads no block after `index`. */
void ef_members_propose(const ef_track_set *set, int64_t index, const ef_horizon *horizon,
                        ef_proposal *proposals);

#endif
