#include "observation/weeks.h"

#include "base/date.h"

#include <math.h>
#include <stdlib.h>

enum {
    WEEKS_TO_TELL = 3
};

bool ef_is_week(epifit_axis axis, const epifit_point *period)
{
    return axis.dated && period->end - period->start == 7;
}

ef_week ef_week_ending(double end)
{
    return ef_week_of((int)end - 3, EF_WEEK_EPI);
}

/* How many days of the week the rows ever cover: five, where nothing is reported at weekends. It
 * takes some weeks to tell that from chance. */
static double days_reported(const epifit_series *counts)
{
    const epifit_point *last = &counts->points[counts->count - 1];
    bool seen[7] = {false};
    double days = 0;
    if (last->end - counts->points->start < WEEKS_TO_TELL * 7)
        return 7;
    for (const epifit_point *row = counts->points; row <= last; row++) {
        for (int back = 0; back < 7 && back < row->end - row->start; back++) {
            int weekday = ef_weekday((int)row->end - back);
            days += !seen[weekday];
            seen[weekday] = true;
        }
    }
    return days;
}

/* A row of seven days is a week of its own, whatever the day on which it ends. */
static void sum_by_week(epifit_series *weeks, const epifit_series *counts, epifit_axis axis)
{
    const epifit_point *end = counts->points + counts->count;
    double wanted = days_reported(counts);
    for (const epifit_point *row = counts->points; row < end;) {
        if (ef_is_week(axis, row)) {
            if (!row->excluded)
                weeks->points[weeks->count++] = *row;
            row++;
            continue;
        }
        double saturday = ef_week_end((int)row->end, EF_WEEK_EPI);
        epifit_point sum = {.start = row->start, .total = NAN};
        double days = 0;
        do {
            days += row->excluded ? NAN : row->end - row->start;
            sum.value += row->value;
            sum.end = row->end;
        } while (++row < end && row->end <= saturday);
        if (wanted < 7) {
            sum.start = saturday - 7;
            sum.end = saturday;
        }
        if (days == wanted && ef_is_week(axis, &sum))
            weeks->points[weeks->count++] = sum;
    }
}

/* Irregular rows may make a week by chance, which must not pass for the latest. */
static bool reach_the_present(const epifit_series *weeks, const epifit_series *counts)
{
    size_t last = counts->count - 1;
    while (last > 0 && counts->points[last].excluded)
        last--;
    return weeks->count > 0 &&
           counts->points[last].end - weeks->points[weeks->count - 1].end < WEEKS_TO_TELL * 7;
}

epifit_series ef_whole_weeks(const epifit_series *counts, epifit_axis axis)
{
    epifit_series weeks = {.points = calloc(counts->count + 1, sizeof(epifit_point))};
    if (!weeks.points || counts->count == 0)
        return weeks;
    if (axis.dated)
        sum_by_week(&weeks, counts, axis);
    if (reach_the_present(&weeks, counts))
        return weeks;
    weeks.count = 0;
    for (size_t i = 0; i < counts->count; i++)
        if (!counts->points[i].excluded)
            weeks.points[weeks.count++] = counts->points[i];
    return weeks;
}

double ef_count_in(const epifit_series *counts, const epifit_point *period)
{
    double sum = 0;
    double days = 0;
    for (size_t i = counts->count; i-- > 0 && counts->points[i].start >= period->start;) {
        const epifit_point *row = &counts->points[i];
        if (row->end <= period->end && !row->excluded) {
            sum += row->value;
            days += row->end - row->start;
        }
    }
    return fabs(days - (period->end - period->start)) < 1e-6 ? sum : NAN;
}

double ef_per_100k(double count, double population)
{
    return population > 1 ? 1e5 * count / population : NAN;
}

double ef_mean_before_last(const epifit_series *periods, size_t *compared)
{
    const epifit_point *last = &periods->points[periods->count - 1];
    const epifit_point *first = last;
    double sum = 0;
    while (first > periods->points && last - first < EF_PERIODS_COMPARED &&
           first[-1].end == first->start)
        sum += (--first)->value;
    *compared = (size_t)(last - first);
    double days = last->start - first->start;
    return days > 0 ? sum * (last->end - last->start) / days : NAN;
}

/* Definition 7 of Hyndman and Fan (1996), which is R's default and that of spreadsheets. */
static double quantile(const double *sorted, size_t count, double level)
{
    if (count < EF_CHANNEL_FEWEST_YEARS)
        return NAN;
    double place = level * (double)(count - 1);
    size_t below = (size_t)place;
    return sorted[below] + (place - (double)below) * (sorted[below + 1] - sorted[below]);
}

static bool lends_to(ef_week earlier, ef_week week)
{
    if (earlier.year >= week.year || earlier.year < week.year - EF_CHANNEL_MOST_YEARS)
        return false;
    return earlier.number == week.number ||
           (earlier.number == 52 && week.number > ef_weeks_in_year(earlier.year, EF_WEEK_EPI));
}

ef_channel ef_channel_of(const epifit_series *weeks, ef_week week)
{
    double sorted[EF_CHANNEL_MOST_YEARS] = {0};
    size_t count = 0;
    for (size_t i = 0; i < weeks->count && count < EF_CHANNEL_MOST_YEARS; i++) {
        if (!lends_to(ef_week_ending(weeks->points[i].end), week))
            continue;
        size_t at = count++;
        for (; at > 0 && sorted[at - 1] > weeks->points[i].value; at--)
            sorted[at] = sorted[at - 1];
        sorted[at] = weeks->points[i].value;
    }
    return (ef_channel){count, quantile(sorted, count, 0.25), quantile(sorted, count, 0.5),
                        quantile(sorted, count, 0.75)};
}
