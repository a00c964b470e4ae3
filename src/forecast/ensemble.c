/* The members' weights are a regression on past outcomes that is shrunk toward a prior: Diebold and
 * Pauly (1990), "The use of prior information in forecast combination", International Journal of
 * Forecasting 6, 503-508. Errors are weighed as in Huber's (1964) robust regression. */
#include "forecast/ensemble.h"

#include "base/arena.h"
#include "forecast/fading.h"

/* docs/forecasts.md gives the reasons for these. */
#define REGION_CORRELATION 0.1 /* of their errors: many regions count as ten at most */
#define LARGE_ERROR 0.5        /* in expected errors; beyond it, only the sign counts */
#define LARGEST_ERROR 5.0      /* likewise */
#define CHANGE_POWER 1.3

enum {
    SETTLING_BLOCKS = 8, /* at a series' start, from which nothing is learned */
    MEMORY_BLOCKS = 300,
    MEMORY_HORIZONS = 10,
    LINGERING_BLOCKS = 2, /* for which an error outlasts its horizon */
    MANY_OUTCOMES = 50,
    SWEEPS = 4,
    LONGEST_CHANGE = 26, /* blocks, after which a forecast gets no less certain */
    PRIOR_ERRORS = 5,    /* the independent errors that the expected one first counts as */
    POOLED_ERRORS = 30   /* and that all the regions' count as, beside a region's own */
};

/* Sums over the outcomes of some forecasts: normal equations for the weights' departures from the
 * prior, and the scaled errors, which are the errors over those expected. */
typedef struct {
    double products[EF_MEMBER_COUNT][EF_MEMBER_COUNT];
    double moments[EF_MEMBER_COUNT];
    ef_fading_mean scaled_errors;
} outcome_sums;

typedef struct {
    const ef_track_set *set;
    ef_horizon horizon;
    double kept;            /* of the sums, from one block to the next */
    double change_variance; /* from changes in transmission */
    ef_proposal *proposals;
    outcome_sums learned;
    double weights[EF_MEMBER_COUNT];
    ef_fading_mean *scaled_errors; /* of each region */
    /* What is not yet due, for each of the last `horizon` blocks in turn. */
    outcome_sums *waiting;
    ef_fading_mean *waiting_errors;
} ensemble;

static void add_sums(outcome_sums *self, double kept, const outcome_sums *more, double weight)
{
    for (size_t i = 0; i < EF_MEMBER_COUNT; i++) {
        for (size_t j = 0; j < EF_MEMBER_COUNT; j++)
            self->products[i][j] = kept * self->products[i][j] + weight * more->products[i][j];
        self->moments[i] = kept * self->moments[i] + weight * more->moments[i];
    }
    ef_fading_merge(&self->scaled_errors, kept, more->scaled_errors, weight);
}

/* A member that has been wrong is dropped, not reversed, though holidays may as well raise a series
 * as lower it. Depletion is never less than the reported cases make it. The rise of a wave speaks
 * against the pull of the mean until it ends, so that keeps half its weight until many have. */
static double least_weight(const ensemble *self, ef_member member)
{
    double prior = self->set->settings->weights[member];
    if (member == EF_LONG_RUN)
        return prior / 2 * MANY_OUTCOMES / (MANY_OUTCOMES + self->learned.scaled_errors.weight);
    return member == EF_HOLIDAYS ? -INFINITY : member == EF_DEPLETION ? prior : 0;
}

/* Gauss-Seidel sweeps from the last block's weights, which are nearly right. */
static void solve_weights(ensemble *self)
{
    const ef_forecast_settings *settings = self->set->settings;
    const outcome_sums *learned = &self->learned;
    double precision = 1 / (settings->weight_sd * settings->weight_sd);
    for (size_t step = 0; step < (size_t)SWEEPS * EF_MEMBER_COUNT; step++) {
        size_t i = step % EF_MEMBER_COUNT;
        double rest = learned->moments[i];
        for (size_t j = 0; j < EF_MEMBER_COUNT; j++)
            rest -=
                j == i ? 0 : learned->products[i][j] * (self->weights[j] - settings->weights[j]);
        double weight = settings->weights[i] + rest / (learned->products[i][i] + precision);
        self->weights[i] = fmax(weight, least_weight(self, (ef_member)i));
    }
}

/* Takes in what was waiting in a slot, and empties it. Forecasts from neighbouring blocks share
 * most of their error, so a horizon's worth of them counts as one. */
static void learn(ensemble *self, size_t slot)
{
    double weight = 1 / (double)(self->horizon.blocks + LINGERING_BLOCKS);
    add_sums(&self->learned, self->kept, &self->waiting[slot], weight);
    self->waiting[slot] = (outcome_sums){0};
    solve_weights(self);
    for (size_t r = 0; r < self->set->count; r++) {
        ef_fading_mean *due = &self->waiting_errors[slot * self->set->count + r];
        ef_fading_merge(&self->scaled_errors[r], self->kept, *due, weight);
        *due = (ef_fading_mean){0};
    }
}

static double centre_of(const ef_proposal *proposal, const double *weights)
{
    double centre = proposal->present->level;
    for (size_t m = 0; m < EF_MEMBER_COUNT; m++)
        centre += weights[m] * proposal->changes[m];
    return centre;
}

/* Changes in transmission, how years differ, reporting noise, doubt about the present and the noise
 * of small counts. */
static double expected_error(const ensemble *self, const ef_proposal *proposal)
{
    const ef_present *present = proposal->present;
    const ef_forecast_settings *settings = self->set->settings;
    double carried = self->horizon.growth_sum * present->count_share;
    return sqrt(self->change_variance +
                present->unseen_variance * present->count_share * present->count_share +
                settings->year_share * proposal->year_variance +
                settings->noise_share * present->error_variance *
                    sqrt((double)self->horizon.blocks) +
                settings->trend_share * present->growth_variance * carried * carried +
                (1 - present->count_share) / EF_OFFSET);
}

static double bounded_excess(const ef_present *present)
{
    return fmax(fmin(present->excess, 2), -2);
}

static ef_distribution distribution_of(const ensemble *self, size_t region)
{
    const ef_forecast_settings *settings = self->set->settings;
    const ef_proposal *proposal = &self->proposals[region];
    double pooled = self->learned.scaled_errors.sum / self->learned.scaled_errors.weight;
    double scale = expected_error(self, proposal) *
                   ef_fading_value(self->scaled_errors[region], pooled, POOLED_ERRORS);
    double skew = exp(settings->skew * bounded_excess(proposal->present));
    return (ef_distribution){(float)centre_of(proposal, self->weights),
                             (float)(scale * settings->below * skew),
                             (float)(scale * settings->above / skew)};
}

/* Adds a region's outcome to the sums, and returns its scaled error. Weeks of high incidence count
 * for more, as they do in a score that is measured in people. */
static ef_fading_mean add_outcome(const ensemble *self, const ef_proposal *proposal, double outcome,
                                  outcome_sums *into)
{
    double expected = expected_error(self, proposal);
    double importance = exp(bounded_excess(proposal->present) / 2);
    double error = outcome - centre_of(proposal, self->set->settings->weights);
    double weight = importance / (expected * fmax(fabs(error), LARGE_ERROR * expected));
    for (size_t i = 0; i < EF_MEMBER_COUNT; i++) {
        double weighted = weight * proposal->changes[i];
        for (size_t j = 0; j < EF_MEMBER_COUNT; j++)
            into->products[i][j] += weighted * proposal->changes[j];
        into->moments[i] += weighted * error;
    }
    double scaled_error =
        fabs(ef_root_error(outcome - centre_of(proposal, self->weights))) / expected;
    scaled_error = fmin(scaled_error, LARGEST_ERROR);
    ef_fading_add(&into->scaled_errors, 1, scaled_error, importance);
    return (ef_fading_mean){importance * scaled_error, importance};
}

/* This alone looks ahead, and what it finds waits in the slot until the outcomes' own block. */
static void queue_outcomes(ensemble *self, int64_t index, size_t slot)
{
    outcome_sums all = {0};
    double regions = 0;
    for (size_t r = 0; r < self->set->count; r++) {
        const ef_track *track = &self->set->tracks[r];
        const ef_present *target = ef_track_at(track, index + self->horizon.blocks);
        if (!self->proposals[r].present || index - track->first < SETTLING_BLOCKS || !target ||
            isnan(target->report))
            continue;
        self->waiting_errors[slot * self->set->count + r] =
            add_outcome(self, &self->proposals[r], target->report, &all);
        regions++;
    }
    add_sums(&self->waiting[slot], 0, &all, 1 / (1 + REGION_CORRELATION * fmax(regions - 1, 0)));
}

static void walk(ensemble *self, ef_distribution_sink *take, void *context)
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
        size_t slot = (size_t)((index - first) % self->horizon.blocks);
        learn(self, slot);
        ef_members_propose(set, index, &self->horizon, self->proposals);
        for (size_t r = 0; r < set->count; r++)
            if (self->proposals[r].present)
                take(context, r, index, self->horizon.blocks, distribution_of(self, r));
        queue_outcomes(self, index, slot);
    }
}

bool ef_ensemble_run(const ef_track_set *set, int64_t horizon, ef_distribution_sink *take,
                     void *context)
{
    ef_arena arena = {0};
    double change = set->settings->change;
    ensemble self = {.set = set,
                     .horizon = ef_horizon_of(set->settings, horizon),
                     .kept = 1 - 1 / (double)(MEMORY_BLOCKS + MEMORY_HORIZONS * horizon),
                     .change_variance =
                         change * change * pow(fmin((double)horizon, LONGEST_CHANGE), CHANGE_POWER),
                     .learned.scaled_errors = {PRIOR_ERRORS, PRIOR_ERRORS},
                     .proposals = EF_TAKE(&arena, ef_proposal, set->count),
                     .scaled_errors = EF_TAKE(&arena, ef_fading_mean, set->count),
                     .waiting = EF_TAKE(&arena, outcome_sums, horizon),
                     .waiting_errors =
                         EF_TAKE(&arena, ef_fading_mean, (size_t)horizon * set->count)};
    bool ready = !arena.failed;
    if (ready)
        walk(&self, take, context);
    ef_arena_free(&arena);
    return ready;
}
