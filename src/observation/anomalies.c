/* Each count is set against those of the week or weeks around it. Easter is by the Gregorian rule
 * as in Meeus (1991), Astronomical Algorithms, chapter 8. */
#include "observation/anomalies.h"

#include "base/buffer.h"
#include "base/date.h"

#include <math.h>

#define NEXT_TO_NOTHING 0.1 /* of what was expected */
#define HOLIDAY_DIP 0.85    /* of the week before */

#define HOLIDAY_VARIANCE 0.1 /* of the logarithm: off by a third */

enum {
    SMALLEST_SPIKE = 50,
    BUSY_PERIOD = 10, /* with this many cases expected, none is not chance */
    BUSY_WEEK = 50,
    SHORTEST_OUTAGE = 3, /* days */
    LONGEST_OUTAGE = 35
};

static double span(const epifit_point *point)
{
    return point->end - point->start;
}

static double rate(const epifit_point *point)
{
    return point->value / span(point);
}

/* The rate over the week or so that ends before point `*end`, which is moved back past it. */
static double week_before(const epifit_series *series, size_t *end)
{
    double sum = 0;
    double days = 0;
    while (*end > 0 && days < 7) {
        const epifit_point *point = &series->points[--*end];
        sum += point->value;
        days += span(point);
    }
    return days > 0 ? sum / days : NAN;
}

/* The rate of the week before a point, carried on by its own fall if it was falling. A rise counts
 * by half, as it may have been a backlog. */
static double expected_rate(const epifit_series *series, size_t at)
{
    double before = week_before(series, &at);
    double earlier = week_before(series, &at);
    if (!(earlier >= 0 && before > 0))
        return before;
    return earlier > before ? before * before / earlier : sqrt(before * earlier);
}

/* Three times the second highest of its neighbours, so that two spikes do not hide each other. */
static bool is_spike(const epifit_series *series, size_t at)
{
    const epifit_point *point = &series->points[at];
    if (point->value < SMALLEST_SPIKE || at == 0 || span(point) > 20 ||
        (point->value < 1.5 * point[-1].value && rate(point) < 1.5 * rate(point - 1)))
        return false;
    size_t width = span(point) < 4 ? 7 : 3;
    size_t end = at + width < series->count ? at + width + 1 : series->count;
    double highest[2] = {0, 0};
    for (size_t i = at > width ? at - width : 0; i < end; i++) {
        double other = i == at ? 0 : rate(&series->points[i]);
        highest[1] = fmax(highest[1], fmin(highest[0], other));
        highest[0] = fmax(highest[0], other);
    }
    bool enclosed = at >= width && end == at + width + 1;
    return series->count > 4 && rate(point) > 3 * highest[enclosed && width == 7] &&
           (at + 1 < series->count || rate(point) > 5 * highest[0]);
}

static void mark(ef_anomaly *anomalies, size_t first, size_t end, ef_anomaly kind)
{
    for (size_t i = first; i < end; i++)
        anomalies[i] = anomalies[i] == EF_ANOMALY_NONE ? kind : anomalies[i];
}

/* Six zeros and a count, three weeks running. */
static void find_weekly_totals(const epifit_series *series, ef_anomaly *anomalies)
{
    size_t in_a_row = 0;
    for (size_t first = 0, end = 0; first < series->count; first = ++end) {
        while (end < series->count && series->points[end].value == 0)
            end++;
        bool week = end - first == 6 && end < series->count && span(&series->points[end]) == 1;
        in_a_row = week ? in_a_row + 1 : 0;
        for (size_t back = 0; in_a_row >= 3 && back < 21; back += 7) {
            mark(anomalies, first - back, end - back, EF_ANOMALY_SKIPPED);
            mark(anomalies, end - back, end - back + 1, EF_ANOMALY_WEEKLY);
        }
    }
}

/* Whether reports come back, within the longest outage from point `first`, to a fair part of what
 * was expected. */
static bool resumes(const epifit_series *series, size_t first, double expected)
{
    const epifit_point *points = series->points;
    for (size_t i = first;
         i < series->count && points[i].start - points[first].start < LONGEST_OUTAGE; i++)
        if (rate(&points[i]) > 3 * NEXT_TO_NOTHING * expected)
            return true;
    return false;
}

/* Runs of next to nothing where many were expected. A long one is taken at its word, unless it is
 * all zeros and the reports then resume. */
static void find_outages(const epifit_series *series, ef_anomaly *anomalies)
{
    const epifit_point *points = series->points;
    for (size_t first = 1, end = 1; first < series->count; first = ++end) {
        double expected = expected_rate(series, first);
        if (!(expected * span(&points[first]) >= BUSY_PERIOD))
            continue;
        double sum = 0;
        while (end < series->count && points[end].value >= 0 &&
               rate(&points[end]) < NEXT_TO_NOTHING * expected)
            sum += points[end++].value;
        if (end == first)
            continue;
        double days = points[end - 1].end - points[first].start;
        bool recent = points[series->count - 1].end - points[first].start <= LONGEST_OUTAGE;
        if (recent || ((days <= LONGEST_OUTAGE || sum == 0) && resumes(series, end, expected)))
            mark(anomalies, first, end,
                 days < SHORTEST_OUTAGE ? EF_ANOMALY_SKIPPED : EF_ANOMALY_OUTAGE);
    }
}

/* Under half of what was expected. A backlog in the week before makes any week look low. */
static void find_low_end(const epifit_series *series, ef_anomaly *anomalies)
{
    size_t first = series->count;
    double last = week_before(series, &first);
    size_t earlier = first;
    double before = week_before(series, &earlier);
    for (size_t i = earlier; i < series->count; i++)
        if (anomalies[i] == EF_ANOMALY_OUTAGE || (anomalies[i] == EF_ANOMALY_BACKLOG && i < first))
            return;
    if (7 * before >= BUSY_WEEK && last > 0 && last < 0.5 * expected_rate(series, first) &&
        series->points[series->count - 1].end - series->points[first].start <= 14 &&
        series->points[first].start - series->points[earlier].start >= 7)
        mark(anomalies, first, series->count, EF_ANOMALY_LOW_END);
}

static int easter_sunday(int year)
{
    int golden = year % 19;
    int century = year / 100;
    int moon = (19 * golden + century - century / 4 - (8 * century + 13) / 25 + 15) % 30;
    moon -= moon == 29 || (moon == 28 && golden > 10);
    int full_moon = ef_date_to_days((ef_date){year, 3, 21}) + moon;
    return full_moon + 7 - ef_weekday(full_moon);
}

static bool holds_holiday(const epifit_point *point)
{
    int year = ef_date_from_days((int)point->end).year;
    int easter = easter_sunday(year);
    int new_year = ef_date_to_days((ef_date){year, 1, 1});
    int christmas = ef_date_to_days((ef_date){year, 12, 25});
    const int spells[][2] = {{new_year - 8, new_year + 1},
                             {easter - 48, easter - 46},
                             {easter - 2, easter + 1},
                             {christmas - 1, christmas + 6}};
    for (size_t i = 0; i < EF_COUNT_OF(spells); i++)
        if (point->start < spells[i][1] && point->end >= spells[i][0])
            return true;
    return false;
}

/* The second week of the year's end is set against the last before it, not against the first. */
static void find_holidays(const epifit_series *series, ef_anomaly *anomalies)
{
    size_t first = 0;
    for (size_t i = 1; i < series->count; i++) {
        const epifit_point *point = &series->points[i];
        if (span(point) > 14 || !holds_holiday(point)) {
            first = 0;
            continue;
        }
        first = first ? first : i;
        double usual = expected_rate(series, first) * span(point);
        if (point->value < HOLIDAY_DIP * usual - 2 * sqrt(usual))
            mark(anomalies, i, i + 1, EF_ANOMALY_HOLIDAY);
    }
}

void ef_find_anomalies(const epifit_series *series, epifit_axis axis, ef_anomaly *anomalies)
{
    for (size_t i = 0; i < series->count; i++)
        anomalies[i] = series->points[i].value < 0 ? EF_ANOMALY_CORRECTION : EF_ANOMALY_NONE;
    find_weekly_totals(series, anomalies);
    for (size_t i = 0; i < series->count; i++)
        if (is_spike(series, i))
            mark(anomalies, i, i + 1, EF_ANOMALY_BACKLOG);
    find_outages(series, anomalies);
    find_low_end(series, anomalies);
    if (axis.dated)
        find_holidays(series, anomalies);
}

/* The first report after a silence holds its own period, all that was held back, or anything
 * between: as much as the level before the silence suggests. */
static ef_coverage after_silence(const epifit_series *series, const ef_anomaly *anomalies,
                                 size_t at)
{
    const epifit_point *point = &series->points[at];
    size_t first = at;
    while (first > 0 && ef_is_withheld(anomalies[first - 1]))
        first--;
    double most = (point->end - series->points[first].start) / span(point);
    if (anomalies[at] == EF_ANOMALY_WEEKLY)
        return (ef_coverage){most, 0};
    double held = fmin(fmax(rate(point) / week_before(series, &first), 1), most);
    return (ef_coverage){held, log(most) * log(most) / 4};
}

ef_coverage ef_coverage_of(const epifit_series *series, const ef_anomaly *anomalies, size_t at)
{
    ef_anomaly own = anomalies[at];
    if (series->points[at].excluded || own == EF_ANOMALY_CORRECTION || ef_is_withheld(own))
        return (ef_coverage){0, 0};
    if (at > 0 && ef_is_withheld(anomalies[at - 1]))
        return after_silence(series, anomalies, at);
    /* An outage may have begun within the period before its first. */
    bool before_outage = at + 1 < series->count && anomalies[at + 1] == EF_ANOMALY_OUTAGE &&
                         !(rate(&series->points[at]) > HOLIDAY_DIP * expected_rate(series, at));
    if (own == EF_ANOMALY_BACKLOG || own == EF_ANOMALY_LOW_END || before_outage)
        return (ef_coverage){1, EF_DOUBTFUL_VARIANCE};
    return (ef_coverage){1, own == EF_ANOMALY_HOLIDAY ? HOLIDAY_VARIANCE : 0};
}
