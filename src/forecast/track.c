#include "forecast/track.h"

#include "forecast/fading.h"
#include "observation/anomalies.h"
#include "observation/completeness.h"
#include "rt/tracker.h"

#include <math.h>
#include <stdlib.h>

/* docs/forecasts.md gives the reasons for these. */
#define OUTAGE_SHARE 0.2     /* of the least that could be expected */
#define BACKLOG_VARIANCE 1.0 /* of the first report after an outage */
#define HOLIDAY_VARIANCE 0.2 /* of a holiday's report, if it is low */
#define OUTAGE_VARIANCE 0.1  /* of the guess that nothing has changed during one */
#define MOST_DEPLETION 0.25
#define FAST_RISE 0.5
#define MEAN_KEPT 0.998
#define RECENT_KEPT 0.9
#define NOISY 0.1 /* the dispersion at which half of a departure is noise */
#define ERRORS_KEPT 0.8
#define USUAL_ERROR_VARIANCE 0.04

enum {
    JUDGED_BLOCKS = 6, /* of rows, by which the last is judged */
    JUDGED_ROWS = JUDGED_BLOCKS * EF_WEEK,
    LONGEST_OUTAGE = 4 /* blocks, after which the fall is believed */
};

/* What a block's rows say. */
typedef struct {
    double value;
    double span;     /* the share of the block that they cover */
    double exposure; /* the share of its reports that they should hold by now */
    double variance; /* of the logarithm of that share */
} report;

typedef struct {
    const epifit_series *series;
    const ef_coverage *shares; /* how complete each row is */
    const ef_grid *grid;
    bool counts;
    double population; /* NaN unless the series uses it up */
    double total;
    size_t next; /* row */
    ef_value_scale scale;
    ef_tracker tracker;
    ef_tracked trend;
    double believed[2]; /* the last two reports that were, for a whole block, latest first */
    size_t outage;      /* blocks so far */
    ef_fading_mean mean;
    ef_fading_mean recent;
    ef_fading_mean error_variance;
} track_builder;

/* Whether cases come before that series, and so tell where it is going. */
static bool follows_cases(epifit_series_kind kind)
{
    return kind == EPIFIT_DEATHS || kind == EPIFIT_ADMISSIONS || kind == EPIFIT_HOSPITALIZED;
}

static void add_count(report *block, double value, double span, ef_coverage share)
{
    block->span += span;
    if (share.exposure == 0)
        return;
    block->value += value;
    block->exposure += span * share.exposure;
    block->variance += (share.variance - block->variance) * span * share.exposure / block->exposure;
}

/* A row belongs to the block of its date, whole, so that no block waits for a later row. */
static report read_block(track_builder *self, int64_t index)
{
    report block = {0};
    for (; self->next < self->series->count; self->next++) {
        const epifit_point *row = &self->series->points[self->next];
        int64_t own = ef_grid_index(self->grid, row->end);
        if (own > index)
            break;
        self->total += row->value;
        if (row->excluded)
            continue;
        ef_scale_add(&self->scale, row->value);
        if (own < index)
            continue;
        if (self->counts)
            add_count(&block, row->value, (row->end - row->start) / self->grid->block,
                      self->shares[self->next]);
        else
            block = (report){row->value, 1, 1, 0};
    }
    return block;
}

/* A correction, or far less than both the curve and the last two reports would have it. */
static bool is_outage(const track_builder *self, report block, double unit)
{
    double expected = exp(self->trend.level + fmin(self->trend.growth, 0));
    double least = block.exposure * fmin(expected, fmin(self->believed[0], self->believed[1]));
    return self->tracker.started &&
           (block.value < 0 ||
            (self->outage < LONGEST_OUTAGE && block.value + 3 * unit < OUTAGE_SHARE * least));
}

static void take_report(track_builder *self, report block, bool holiday, double unit)
{
    double value = fmax(block.value, 0) / block.exposure;
    double expected = self->tracker.started ? exp(self->trend.level + self->trend.growth) : value;
    double recent = fmax(block.value, 0) + fmin(expected, self->believed[0]);
    double cases = fmax((recent / unit + 0.5) / (block.exposure + 1), value / unit / 2);
    ef_knot knot;
    ef_knot_count(&knot, fmax(block.value, 0) / unit, block.exposure, cases);
    knot.variance += block.variance + (self->outage > 0 ? BACKLOG_VARIANCE : 0) +
                     (holiday && value < expected ? HOLIDAY_VARIANCE : 0);
    self->trend = ef_tracker_next(&self->tracker, knot.value + log(unit), knot.variance, cases);
    self->believed[1] = self->believed[0];
    self->believed[0] = value;
    self->outage = 0;
}

/* Growth is not carried through an outage, whose first days may have lowered the report before. */
static void skip_report(track_builder *self, bool outage, double unit)
{
    double guess = fmax((self->believed[0] + self->believed[1]) / 2, unit / 2);
    double variance = outage ? OUTAGE_VARIANCE + unit / guess : INFINITY;
    self->trend = ef_tracker_next(&self->tracker, log(guess), variance, guess / unit);
    self->outage += outage;
}

static double excess_over(ef_fading_mean mean, double level, double offset)
{
    return mean.weight > 0 ? log((level + offset) / (mean.sum / mean.weight + offset)) : 0;
}

/* What the trend says now, beside what it said a block before. */
static ef_present describe(const track_builder *self, ef_tracked before, double offset)
{
    ef_tracked now = self->trend;
    double level = exp(now.level);
    double speed = fmin(fmax(before.growth / FAST_RISE, 0), 1);
    double noise = now.dispersion / (now.dispersion + NOISY);
    double spared = fmax(self->population - self->total, level / MOST_DEPLETION);
    return (ef_present){.level = (float)log(level + offset),
                        .level_variance = (float)now.level_variance,
                        .growth = (float)now.growth,
                        .growth_variance = (float)now.growth_variance,
                        .count_share = (float)(level / (level + offset)),
                        .slowing = (float)(speed * fmin(now.growth - before.growth, 0)),
                        .excess = (float)excess_over(self->mean, level, offset),
                        .recent_excess = (float)(noise * excess_over(self->recent, level, offset)),
                        .depletion = isnan(self->population) ? 0 : (float)(level / spared),
                        .error_variance =
                            (float)ef_fading_value(self->error_variance, USUAL_ERROR_VARIANCE, 1),
                        .case_growth = NAN};
}

static ef_present take_block(track_builder *self, report block, int64_t index)
{
    double unit = ef_scale_unit(self->scale);
    double offset = EF_OFFSET * unit;
    ef_tracked before = self->trend;
    bool started = self->tracker.started;
    bool mostly_in = block.exposure > EF_MOSTLY_COMPLETE * block.span;
    bool outage = mostly_in && is_outage(self, block, unit);
    double reported = NAN;
    if (block.exposure > 0 && !outage) {
        take_report(self, block, self->counts && ef_grid_is_holiday(self->grid, index), unit);
        reported = mostly_in ? log(self->believed[0] + offset) : NAN;
    } else {
        skip_report(self, outage, unit);
    }
    double miss = reported - log(exp(before.level + before.growth) + offset);
    if (started && !isnan(miss))
        ef_fading_add(&self->error_variance, ERRORS_KEPT, fmin(miss * miss, 1), 1);

    ef_present now = describe(self, before, offset);
    now.report = (float)reported;
    now.unseen_variance =
        (float)fmin(now.level_variance, isnan(reported) ? INFINITY : block.variance);
    now.has_rows = block.span > 0;
    now.doubted = outage;
    ef_fading_add(&self->mean, MEAN_KEPT, exp(self->trend.level), now.has_rows);
    ef_fading_add(&self->recent, RECENT_KEPT, exp(self->trend.level), now.has_rows);
    return now;
}

/* Whether the observation model would doubt the rows just read, if they were the last. */
static bool ends_low(const track_builder *self)
{
    epifit_point *points = self->series->points;
    double since = points[self->next - 1].end - JUDGED_BLOCKS * self->grid->block;
    size_t count = 1;
    while (count < self->next && count < JUDGED_ROWS && points[self->next - count - 1].end > since)
        count++;
    ef_anomaly anomalies[JUDGED_ROWS];
    ef_find_anomalies(&(epifit_series){.count = count, .points = points + self->next - count},
                      (epifit_axis){.dated = false}, anomalies);
    return anomalies[count - 1] == EF_ANOMALY_LOW_END;
}

/* A low last week looks incomplete only until another follows, so it is doubted in a copy. */
static ef_present follow(track_builder *self, int64_t index)
{
    report block = read_block(self, index);
    bool taken_whole = self->counts && block.span > 0 && block.exposure == block.span;
    if (!taken_whole || !ends_low(self))
        return take_block(self, block, index);
    track_builder copy = *self;
    take_block(self, block, index);
    block.variance += EF_DOUBTFUL_VARIANCE;
    ef_present doubted = take_block(&copy, block, index);
    doubted.doubted = true;
    return doubted;
}

static void find_span(ef_track *self, const epifit_series *series, const ef_grid *grid,
                      int64_t last)
{
    for (size_t i = 0; i < series->count; i++) {
        const epifit_point *row = &series->points[i];
        int64_t index = ef_grid_index(grid, row->end);
        if (row->excluded || index < grid->first || index > last)
            continue;
        if (self->count == 0 && row->value > 0)
            self->first = index;
        if (self->count > 0 || row->value > 0)
            self->count = (size_t)(index - self->first) + 1;
    }
}

static bool follow_series(ef_track *self, const epifit_region *region, epifit_series_kind kind,
                          const ef_grid *grid, int64_t last)
{
    *self = (ef_track){0};
    find_span(self, &region->series[kind], grid, last);
    self->blocks = calloc(self->count + 1, sizeof *self->blocks);
    ef_arena arena = {0};
    ef_completeness completeness = {0};
    bool ready = self->blocks && ef_completeness_of(&completeness, region, kind, &arena);
    track_builder series = {&region->series[kind], completeness.points, grid,
                            .counts = epifit_series_is_count(kind),
                            .population = kind == EPIFIT_CASES ? region->population : NAN};
    ef_tracker_init(&series.tracker);
    for (size_t i = 0; ready && i < self->count; i++)
        self->blocks[i] = follow(&series, self->first + (int64_t)i);
    ef_arena_free(&arena);
    return ready;
}

bool ef_track_make(ef_track *self, const epifit_region *region, epifit_series_kind kind,
                   const ef_grid *grid, int64_t last)
{
    if (!follow_series(self, region, kind, grid, last))
        return false;
    if (!follows_cases(kind))
        return true;
    ef_track cases;
    bool made = follow_series(&cases, region, EPIFIT_CASES, grid, last);
    for (size_t i = 0; made && i < self->count; i++) {
        const ef_present *leader = ef_track_at(&cases, self->first + (int64_t)i);
        if (leader && leader->has_rows)
            self->blocks[i].case_growth = leader->growth;
    }
    ef_track_free(&cases);
    return made;
}

void ef_track_free(ef_track *self)
{
    free(self->blocks);
}
