#include "forecast/periods.h"

#include "observation/weekdays.h"

#define OPTIMISM 1.2
/* Of a normal error, over its standard deviation. */
#define MEAN_ERROR 0.8
/* The scale of a logistic distribution, over its mean error. */
#define LOGISTIC_SCALE 0.72

enum {
    PATTERN_DAYS = 8 * EF_WEEK
};

/* How the report of a day of the week compares with its week's mean. */
typedef struct {
    double factor;
    double error; /* the mean one, over that mean too */
} weekday;

static bool is_divided(const ef_history *history, double block)
{
    return block == EF_WEEK && history->period < block;
}

/* Where a period lies among the blocks: a count at its middle, and a level at its end. */
static double position_of(const ef_history *history, double block, size_t periods)
{
    if (!is_divided(history, block))
        return (double)periods;
    double days = (double)periods * history->period;
    return (days + (history->counts ? (block - history->period) / 2 : 0)) / block;
}

size_t ef_blocks_needed(const epifit_outlook *outlook, size_t origin)
{
    ef_history history = ef_store_history(outlook, origin);
    double block = outlook->store->origins[origin].block;
    return (size_t)ceil(position_of(&history, block, outlook->store->horizon));
}

double ef_period_share(const ef_history *history, double block)
{
    return history->counts && is_divided(history, block) ? history->period / block : 1;
}

static float between(float early, float late, double along)
{
    return (float)(early + along * (late - early));
}

static ef_distribution distribution_at(const ef_distribution *blocks, ef_distribution start,
                                       double position)
{
    size_t later = (size_t)ceil(position);
    double along = 1 - ((double)later - position);
    ef_distribution early = later > 1 ? blocks[later - 2] : start;
    ef_distribution late = blocks[later - 1];
    return (ef_distribution){between(early.centre, late.centre, along),
                             between(early.below, late.below, along),
                             between(early.above, late.above, along)};
}

ef_period_ahead ef_period_within(const epifit_outlook *outlook, size_t blocks)
{
    const epifit_prediction_store *store = outlook->store;
    size_t last = store->count - 1;
    const ef_origin *at = &store->origins[last];
    ef_history history = ef_store_history(outlook, last);
    size_t periods = store->horizon;
    while (periods > 1 && position_of(&history, at->block, periods) > (double)blocks)
        periods--;
    double position = position_of(&history, at->block, periods);
    ef_distribution there = distribution_at(&store->distributions[last * store->horizon],
                                            (ef_distribution){at->start, 0, 0}, position);
    return (ef_period_ahead){ef_history_ahead(&history, periods), position, there.centre};
}

/* The last daily rows as reports, each with its factor. */
static ef_reports read_days(const ef_history *history, ef_report *items, double *factors)
{
    size_t count = history->count < PATTERN_DAYS ? history->count : PATTERN_DAYS;
    for (size_t i = 0; i < count; i++) {
        const epifit_point *row = &history->rows[history->count - count + i];
        items[i] =
            (ef_report){(int)i, row->value >= 0, row->value, row->end, row->end - row->start, 0};
    }
    ef_reports reports = {(int)count, items, .count_unit = history->unit};
    double scratch[PATTERN_DAYS];
    ef_local_weekday_factors(&reports, factors, scratch);
    return reports;
}

/* The mean of the seven reports around one, per day; NaN at either end. */
static double mean_around(const ef_reports *reports, int at)
{
    if (at < EF_WEEK / 2 || at + EF_WEEK / 2 >= reports->count)
        return NAN;
    double sum = 0;
    double days = 0;
    for (int i = at - EF_WEEK / 2; i <= at + EF_WEEK / 2; i++) {
        sum += fmax(reports->items[i].value, 0);
        days += reports->items[i].days;
    }
    return sum / days;
}

/* Each day takes its latest factor. It is part of its own week's mean and of that factor, and so
 * seems nearer to them than a day to come will be. */
static void measure_weekdays(const ef_history *history, weekday pattern[EF_WEEK])
{
    ef_report items[PATTERN_DAYS];
    double factors[PATTERN_DAYS];
    double counts[EF_WEEK] = {0};
    ef_reports reports = read_days(history, items, factors);
    for (int i = 0; i < reports.count; i++) {
        if (items[i].days != 1)
            continue;
        size_t day = EF_WEEK - 1 - (size_t)fmod(history->origin - items[i].end, EF_WEEK);
        double mean = mean_around(&reports, i);
        pattern[day].factor = factors[i];
        if (mean > 0) {
            double error = OPTIMISM * fabs(fmax(items[i].value, 0) / mean - factors[i]);
            pattern[day].error += (error - pattern[day].error) / ++counts[day];
        }
    }
}

/* For each of the next seven periods. Only daily counts have a pattern. A day's error is half its
 * own and half that of all the days. */
static void find_pattern(const ef_history *history, weekday pattern[EF_WEEK])
{
    for (size_t day = 0; day < EF_WEEK; day++)
        pattern[day] = (weekday){1, 0};
    if (history->counts && history->period == 1)
        measure_weekdays(history, pattern);
    weekday mean = {0, 0};
    for (size_t day = 0; day < EF_WEEK; day++) {
        mean.factor += pattern[day].factor / EF_WEEK;
        mean.error += pattern[day].error / EF_WEEK;
    }
    for (weekday *day = pattern; day < pattern + EF_WEEK; day++) {
        day->factor /= mean.factor;
        day->error = (day->error + day->factor * mean.error) / 2;
    }
}

/* The distribution of a share of a block's count, which adds an error of its own: that of its
 * weekday, and at least the chance in how the count falls among the periods. */
static ef_distribution part_of(ef_distribution block, double share, weekday day, double unit)
{
    double offset = EF_OFFSET * unit;
    double whole = exp((double)block.centre);
    double mean = share * fmax(whole - offset, 0);
    double centre = day.factor * mean + offset;
    double kept = day.factor * share * whole / centre;
    double chance = MEAN_ERROR * sqrt(unit * day.factor * mean * fmax(1 - share, 0));
    double own = LOGISTIC_SCALE * fmax(day.error * mean, chance) / centre;
    return (ef_distribution){(float)log(centre), (float)hypot(kept * block.below, own),
                             (float)hypot(kept * block.above, own)};
}

void ef_divide_blocks(const epifit_outlook *outlook, size_t origin, const ef_history *known)
{
    const epifit_prediction_store *store = outlook->store;
    const ef_origin *at = &store->origins[origin];
    ef_history history = ef_store_history(outlook, origin);
    ef_distribution *distributions = &store->distributions[origin * store->horizon];
    if (at->block == history.period)
        return;
    weekday pattern[EF_WEEK];
    find_pattern(known, pattern);
    ef_distribution start = {at->start, 0, 0};
    /* From the last, since no period needs a block beyond its own number. */
    for (size_t k = store->horizon; k > 0; k--) {
        ef_distribution distribution =
            distribution_at(distributions, start, position_of(&history, at->block, k));
        double days = ef_history_ahead(&history, k) - ef_history_ahead(&history, k - 1);
        distributions[k - 1] = history.counts ? part_of(distribution, days / at->block,
                                                        pattern[(k - 1) % EF_WEEK], history.unit)
                                              : distribution;
    }
}
