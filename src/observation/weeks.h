/* Counts by epidemiological week: the latest beside those before it, and the endemic channel. */
#ifndef EPIFIT_OBSERVATION_WEEKS_H
#define EPIFIT_OBSERVATION_WEEKS_H

#include "base/week.h"

#include <epifit/series.h>

enum {
    EF_PERIODS_COMPARED = 4,
    EF_CHANNEL_FEWEST_YEARS = 2, /* before the one that is judged */
    EF_CHANNEL_MOST_YEARS = 10
};

/* Sums dated counts by epidemiological week, and keeps the weeks that lack no day but those which
 * are never reported. A series with no such week in its last three keeps its rows. Excluded rows
 * are left out. The caller frees the points, which are NULL when memory runs out. */
epifit_series ef_whole_weeks(const epifit_series *counts, epifit_axis axis);
bool ef_is_week(epifit_axis axis, const epifit_point *period);
/* The epidemiological week that holds most of the seven days up to `end`. */
ef_week ef_week_ending(double end);

/* The count of exactly that period, or NaN. */
double ef_count_in(const epifit_series *counts, const epifit_point *period);
double ef_per_100k(double count, double population);
/* The mean count of the periods just before the last, scaled to its length: at most
 * EF_PERIODS_COMPARED of them, with no gap. NaN when there is none. */
double ef_mean_before_last(const epifit_series *periods, size_t *compared);

/* The endemic channel of one week: the quartiles of its counts in earlier years. */
typedef struct {
    size_t years;
    double lower; /* these are NaN with under EF_CHANNEL_FEWEST_YEARS */
    double median;
    double upper;
} ef_channel;

/* `weeks` are those of ef_whole_weeks. A year with no week 53 lends its week 52. */
ef_channel ef_channel_of(const epifit_series *weeks, ef_week week);

#endif
