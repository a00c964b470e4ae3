/* The members' shares are a regression on past outcomes that is shrunk toward a prior: Diebold and
 * Pauly (1990), "The use of prior information in forecast combination", International Journal of
 * Forecasting 6, 503-508. Errors are weighed as in Huber's (1964) robust regression. */
#include "forecast/ensemble.h"

#include "base/arena.h"
#include "forecast/fading.h"

/* docs/forecasts.md gives the reasons for these. */
#define REGION_CORRELATION 0.1 /* of their errors: many regions count as ten at most */
#define LARGE_ERROR 0.5        /* in expected errors; beyond it, only the sign counts */
#define WILDEST_MISS 5.0       /* likewise */
#define CHANGE_POWER 1.3

enum {
    SETTLING_BLOCKS = 8, /* at a series' start, from which nothing is learned */
    MEMORY_BLOCKS = 300,
    MEMORY_HORIZONS = 10,
    LINGERING_BLOCKS = 2, /* for which an error outlasts its horizon */
    MANY_LESSONS = 50,
    SWEEPS = 4,
    LONGEST_CHANGE = 26, /* blocks, after which a forecast gets no less certain */
    PRIOR_MISSES = 5,    /* the independent errors that the expected one first counts as */
    POOLED_MISSES = 30   /* and that all the regions' count as, beside a region's own */
};

/* What the outcomes of some forecasts teach: normal equations for the shares' departures from the
 * prior, and the errors over those expected. */
typedef struct {
    double products[EF_MEMBER_COUNT][EF_MEMBER_COUNT];
    double moments[EF_MEMBER_COUNT];
    ef_fading_mean misses;
} lesson;

typedef struct {
    const ef_track_set *set;
    ef_reach reach;
    double kept;            /* of a lesson, from one block to the next */
    double change_variance; /* from changes in transmission */
    ef_proposal *proposals;
    lesson learned;
    double shares[EF_MEMBER_COUNT];
    ef_fading_mean *misses; /* of each region */
    /* What is not yet due, for each of the last `horizon` blocks in turn. */
    lesson *waiting;
    ef_fading_mean *waiting_misses;
} ensemble;

static void add_lesson(lesson *self, double kept, const lesson *more, double weight)
{
    for (size_t i = 0; i < EF_MEMBER_COUNT; i++) {
        for (size_t j = 0; j < EF_MEMBER_COUNT; j++)
            self->products[i][j] = kept * self->products[i][j] + weight * more->products[i][j];
        self->moments[i] = kept * self->moments[i] + weight * more->moments[i];
    }
    ef_fading_merge(&self->misses, kept, more->misses, weight);
}

/* A member that has been wrong is dropped, not reversed, though holidays may as well raise a series
 * as lower it. Depletion is never less than the reported cases make it. The rise of a wave speaks
 * against the pull of the mean until it ends, so that keeps half its share while few have ended. */
static double least_share(const ensemble *self, ef_member member)
{
    double prior = self->set->settings->shares[member];
    if (member == EF_LONG_RUN)
        return prior / 2 * MANY_LESSONS / (MANY_LESSONS + self->learned.misses.weight);
    return member == EF_HOLIDAYS ? -INFINITY : member == EF_DEPLETION ? prior : 0;
}

/* Gauss-Seidel sweeps from the last block's shares, which are nearly right. */
static void solve_shares(ensemble *self)
{
    const ef_forecast_settings *settings = self->set->settings;
    const lesson *learned = &self->learned;
    double precision = 1 / (settings->share_doubt * settings->share_doubt);
    for (size_t step = 0; step < (size_t)SWEEPS * EF_MEMBER_COUNT; step++) {
        size_t i = step % EF_MEMBER_COUNT;
        double rest = learned->moments[i];
        for (size_t j = 0; j < EF_MEMBER_COUNT; j++)
            rest -= j == i ? 0 : learned->products[i][j] * (self->shares[j] - settings->shares[j]);
        double share = settings->shares[i] + rest / (learned->products[i][i] + precision);
        self->shares[i] = fmax(share, least_share(self, (ef_member)i));
    }
}

/* Takes in what was waiting in a slot, and empties it. Forecasts from neighbouring blocks share
 * most of their error, so a horizon's worth of them counts as one. */
static void learn(ensemble *self, size_t slot)
{
    double weight = 1 / (double)(self->reach.blocks + LINGERING_BLOCKS);
    add_lesson(&self->learned, self->kept, &self->waiting[slot], weight);
    self->waiting[slot] = (lesson){0};
    solve_shares(self);
    for (size_t r = 0; r < self->set->count; r++) {
        ef_fading_mean *due = &self->waiting_misses[slot * self->set->count + r];
        ef_fading_merge(&self->misses[r], self->kept, *due, weight);
        *due = (ef_fading_mean){0};
    }
}

static double centre_of(const ef_proposal *proposal, const double *shares)
{
    double centre = proposal->present->level;
    for (size_t m = 0; m < EF_MEMBER_COUNT; m++)
        centre += shares[m] * proposal->changes[m];
    return centre;
}

/* Changes in transmission, how years differ, reporting noise, doubt about the present and the noise
 * of small counts. */
static double expected_error(const ensemble *self, const ef_proposal *proposal)
{
    const ef_present *present = proposal->present;
    const ef_forecast_settings *settings = self->set->settings;
    double carried = self->reach.growth_sum * present->substance;
    return sqrt(self->change_variance +
                present->unseen_variance * present->substance * present->substance +
                settings->year_share * proposal->year_variance +
                settings->noise_share * present->roughness * sqrt((double)self->reach.blocks) +
                settings->trend_share * present->growth_variance * carried * carried +
                (1 - present->substance) / EF_OFFSET);
}

static double bounded_excess(const ef_present *present)
{
    return fmax(fmin(present->excess, 2), -2);
}

static ef_outline outline_of(const ensemble *self, size_t region)
{
    const ef_forecast_settings *settings = self->set->settings;
    const ef_proposal *proposal = &self->proposals[region];
    double pooled = self->learned.misses.sum / self->learned.misses.weight;
    double scale = expected_error(self, proposal) *
                   ef_fading_value(self->misses[region], pooled, POOLED_MISSES);
    double lean = exp(settings->skew * bounded_excess(proposal->present));
    return (ef_outline){(float)centre_of(proposal, self->shares),
                        (float)(scale * settings->below * lean),
                        (float)(scale * settings->above / lean)};
}

/* Adds a region's outcome to a lesson, and returns its miss. Weeks of high incidence count for
 * more, as they do in a score that is measured in people. */
static ef_fading_mean study(const ensemble *self, const ef_proposal *proposal, double outcome,
                            lesson *into)
{
    double expected = expected_error(self, proposal);
    double importance = exp(bounded_excess(proposal->present) / 2);
    double error = outcome - centre_of(proposal, self->set->settings->shares);
    double weight = importance / (expected * fmax(fabs(error), LARGE_ERROR * expected));
    for (size_t i = 0; i < EF_MEMBER_COUNT; i++) {
        double weighted = weight * proposal->changes[i];
        for (size_t j = 0; j < EF_MEMBER_COUNT; j++)
            into->products[i][j] += weighted * proposal->changes[j];
        into->moments[i] += weighted * error;
    }
    double miss = fabs(ef_root_error(outcome - centre_of(proposal, self->shares))) / expected;
    miss = fmin(miss, WILDEST_MISS);
    ef_fading_add(&into->misses, 1, miss, importance);
    return (ef_fading_mean){importance * miss, importance};
}

/* This alone looks ahead, and what it finds waits in the slot until the outcomes' own block. */
static void set_aside(ensemble *self, int64_t index, size_t slot)
{
    lesson all = {0};
    double regions = 0;
    for (size_t r = 0; r < self->set->count; r++) {
        const ef_track *track = &self->set->tracks[r];
        const ef_present *target = ef_track_at(track, index + self->reach.blocks);
        if (!self->proposals[r].present || index - track->first < SETTLING_BLOCKS || !target ||
            isnan(target->report))
            continue;
        self->waiting_misses[slot * self->set->count + r] =
            study(self, &self->proposals[r], target->report, &all);
        regions++;
    }
    add_lesson(&self->waiting[slot], 0, &all, 1 / (1 + REGION_CORRELATION * fmax(regions - 1, 0)));
}

static void walk(ensemble *self, ef_outline_taker *take, void *context)
{
    const ef_track_set *set = self->set;
    int64_t first = INT64_MAX;
    int64_t end = INT64_MIN;
    for (const ef_track *track = set->tracks; track < set->tracks + set->count; track++) {
        int64_t past = track->first + (int64_t)track->count;
        first = track->count > 0 && track->first < first ? track->first : first;
        end = track->count > 0 && past > end ? past : end;
    }
    for (int64_t index = first; index < end; index++) {
        size_t slot = (size_t)((index - first) % self->reach.blocks);
        learn(self, slot);
        ef_members_propose(set, index, &self->reach, self->proposals);
        for (size_t r = 0; r < set->count; r++)
            if (self->proposals[r].present)
                take(context, r, index, self->reach.blocks, outline_of(self, r));
        set_aside(self, index, slot);
    }
}

bool ef_ensemble_run(const ef_track_set *set, int64_t horizon, ef_outline_taker *take,
                     void *context)
{
    ef_arena arena = {0};
    double change = set->settings->change;
    ensemble self = {.set = set,
                     .reach = ef_reach_of(set->settings, horizon),
                     .kept = 1 - 1 / (double)(MEMORY_BLOCKS + MEMORY_HORIZONS * horizon),
                     .change_variance =
                         change * change * pow(fmin((double)horizon, LONGEST_CHANGE), CHANGE_POWER),
                     .learned.misses = {PRIOR_MISSES, PRIOR_MISSES},
                     .proposals = EF_TAKE(&arena, ef_proposal, set->count),
                     .misses = EF_TAKE(&arena, ef_fading_mean, set->count),
                     .waiting = EF_TAKE(&arena, lesson, horizon),
                     .waiting_misses =
                         EF_TAKE(&arena, ef_fading_mean, (size_t)horizon * set->count)};
    bool ready = !arena.failed;
    if (ready)
        walk(&self, take, context);
    ef_arena_free(&arena);
    return ready;
}
