#include "forecast/forecaster.h"

#include "forecast/ensemble.h"
#include "forecast/periods.h"
#include "forecast/published.h"
#include "platform/threads.h"

#include <stdatomic.h>
#include <stdlib.h>

/* The work on one grid. */
typedef struct {
    const ef_forecaster *run;
    ef_track_set set;
    double only;     /* the one origin that it is for, or NaN */
    int64_t last;    /* block that is an origin */
    size_t farthest; /* horizon, in blocks */
    /* For each region with an outlook, and each block of its track: where its forecasts go. */
    ef_distribution ***wanted;
    atomic_bool failed;
} grid_pass;

static epifit_prediction_store *store_of(const ef_forecaster *run, size_t region)
{
    return run->outlooks[region] ? run->outlooks[region]->store : NULL;
}

static ef_grid grid_of(const epifit_outlook *outlook, size_t origin)
{
    ef_history history = ef_store_history(outlook, origin);
    return ef_grid_at(history.origin, outlook->store->origins[origin].block, history.dated);
}

/* Whether an origin is on the pass's grid, and then its block. */
static bool locate(const grid_pass *self, size_t region, size_t origin, int64_t *index)
{
    const epifit_outlook *outlook = self->run->outlooks[region];
    ef_grid grid = grid_of(outlook, origin);
    double time = ef_store_history(outlook, origin).origin;
    *index = ef_grid_index(&grid, time);
    return ef_grid_same(&grid, &self->set.grid) && (isnan(self->only) || time == self->only);
}

static void measure(grid_pass *self)
{
    self->last = self->set.grid.first;
    for (size_t r = 0; r < self->run->count; r++) {
        const epifit_prediction_store *store = store_of(self->run, r);
        for (size_t o = 0; store && o < store->count; o++) {
            int64_t index = 0;
            if (!locate(self, r, o, &index))
                continue;
            size_t blocks = ef_blocks_needed(self->run->outlooks[r], o);
            self->last = index > self->last ? index : self->last;
            self->farthest = blocks > self->farthest ? blocks : self->farthest;
        }
    }
}

/* An origin that is not on the track, after ages of zeros, keeps its forecast of zero. */
static void claim_origins(grid_pass *self, size_t region)
{
    epifit_prediction_store *store = store_of(self->run, region);
    const ef_track *track = &self->set.tracks[region];
    for (size_t o = 0; o < store->count; o++) {
        int64_t index = 0;
        if (!locate(self, region, o, &index))
            continue;
        store->origins[o].made = true;
        const ef_present *present = ef_track_at(track, index);
        if (!present)
            continue;
        self->wanted[region][index - track->first] = &store->distributions[o * store->horizon];
        store->origins[o].start =
            isnan(present->report) || present->doubted ? present->level : present->report;
        if (o + 1 == store->count)
            store->present = *present;
    }
}

static bool follow_region(const grid_pass *self, const epifit_region *region, ef_track *track)
{
    epifit_series_kind target = self->run->target;
    epifit_region view = *region;
    ef_arena arena = {0};
    bool made = (isnan(self->only) || ef_published_at(&view, region, target, self->only, &arena)) &&
                ef_track_make(track, &view, target, &self->set.grid, self->last);
    ef_arena_free(&arena);
    return made;
}

static void make_track(ef_iteration *iteration, size_t region, void *context)
{
    (void)iteration;
    grid_pass *self = context;
    ef_track *track = &self->set.tracks[region];
    if (self->run->regions[region].problem)
        return;
    bool made = follow_region(self, &self->run->regions[region], track);
    if (made && store_of(self->run, region)) {
        self->wanted[region] =
            (ef_distribution **)calloc(track->count + 1, sizeof(ef_distribution *));
        made = self->wanted[region] != NULL;
    }
    if (!made)
        self->failed = true;
    else if (self->wanted[region])
        claim_origins(self, region);
}

static void take_distribution(void *context, size_t region, int64_t index, int64_t horizon,
                              ef_distribution distribution)
{
    const grid_pass *self = context;
    ef_distribution **wanted = self->wanted[region];
    ef_distribution *distributions = wanted ? wanted[index - self->set.tracks[region].first] : NULL;
    if (distributions)
        distributions[horizon - 1] = distribution;
}

static void run_horizon(ef_iteration *iteration, size_t ahead, void *context)
{
    (void)iteration;
    grid_pass *self = context;
    if (!ef_ensemble_run(&self->set, (int64_t)ahead + 1, take_distribution, self))
        self->failed = true;
}

static bool run_grid(const ef_forecaster *run, ef_grid grid, double origin)
{
    grid_pass self = {.run = run,
                      .only = run->as_published ? origin : NAN,
                      .set = {grid, epifit_series_is_count(run->target), run->count,
                              calloc(run->count, sizeof(ef_track)), run->settings},
                      .wanted =
                          (ef_distribution ***)calloc(run->count, sizeof(ef_distribution **))};
    bool allocated = self.set.tracks && self.wanted;
    if (allocated) {
        measure(&self);
        ef_parallel_for(run->count, run->threads, make_track, &self);
        ef_parallel_for(self.failed ? 0 : self.farthest, run->threads, run_horizon, &self);
    }
    for (size_t r = 0; allocated && r < run->count; r++) {
        ef_track_free(&self.set.tracks[r]);
        free((void *)self.wanted[r]);
    }
    free(self.set.tracks);
    free((void *)self.wanted);
    return allocated && !self.failed;
}

bool ef_forecaster_run(const ef_forecaster *self, bool only_shared)
{
    for (size_t r = 0; r < self->count; r++) {
        const epifit_prediction_store *store = store_of(self, r);
        for (size_t o = 0; store && o < store->count; o++) {
            ef_grid grid = grid_of(self->outlooks[r], o);
            bool due = !store->origins[o].made && (!only_shared || ef_grid_is_shared(&grid));
            if (due && !run_grid(self, grid, ef_store_history(self->outlooks[r], o).origin))
                return false;
        }
    }
    return true;
}
