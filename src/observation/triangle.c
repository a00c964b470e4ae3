#include "observation/triangle.h"

#include "base/date.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

#define NEARLY 1e-6 /* of a period */

enum {
    LAST_PERIODS = 9,
    MEMORY_DAYS = 560, /* four half-lives of the delay's long memory */
    FEWEST_REMEMBERED = 60
};

typedef struct {
    ef_triangle *table;
    const epifit_triangle *source;
    int months;      /* in a period of the calendar; 0 for periods of a fixed length */
    double last_end; /* these are positions */
    double as_of;
    double *releases; /* the nearest to each snapshot, or NaN */
} triangle_builder;

double ef_usual_period(const epifit_series *series)
{
    double spans[LAST_PERIODS];
    size_t count = 0;
    for (size_t i = series->count; i-- > 0 && count < LAST_PERIODS;)
        spans[count++] = series->points[i].end - series->points[i].start;
    return gsl_stats_median(spans, 1, count - (count % 2 == 0));
}

/* A time in periods. */
static double position(const triangle_builder *self, double time)
{
    if (self->months == 0)
        return time / self->table->period;
    ef_date next = ef_date_from_days((int)time + 1);
    return (12 * next.year + next.month + (next.day - 1) / 31.0) / self->months;
}

/* These two are below zero for what is older than the table. */
static double row_of(const triangle_builder *self, double end)
{
    const ef_triangle *table = self->table;
    return (double)(table->rows - table->lag) - 1 - round(self->last_end - position(self, end));
}

static double snapshot_at(const triangle_builder *self, double date)
{
    return (double)self->table->rows - 1 - (self->as_of - position(self, date));
}

static void find_releases(triangle_builder *self, const epifit_triangle *source)
{
    for (size_t i = 0; source && i < source->count; i++) {
        double at = snapshot_at(self, source->revisions[i].date);
        double nearest = round(at);
        if (nearest < 0 || source->revisions[i].date > self->source->as_of)
            continue;
        double *release = &self->releases[(size_t)nearest];
        if (!(fabs(*release - nearest) <= fabs(at - nearest)))
            *release = at;
    }
}

/* The first snapshot that has a revision. A release that came a little late stands for the
 * snapshot before it, unless another is nearer. */
static double snapshot_of(const triangle_builder *self, double date)
{
    double at = snapshot_at(self, date);
    double next = ceil(at - NEARLY);
    return next >= 1 && self->releases[(size_t)next - 1] >= at ? next - 1 : next;
}

/* Leaves in each cell the change at that delay, or NaN where there is none. */
static void place_revisions(const triangle_builder *self)
{
    ef_triangle *table = self->table;
    for (size_t i = 0; i < self->source->count; i++) {
        const epifit_revision *revision = &self->source->revisions[i];
        double row = row_of(self, revision->end);
        if (revision->date > self->source->as_of || row < 0 || row >= (double)table->rows)
            continue;
        double delay = fmax(snapshot_of(self, revision->date) - row, 0);
        if (delay > (double)table->longest)
            continue;
        double *cell = &table->cells[(size_t)row * (table->longest + 1) + (size_t)delay];
        *cell = revision->change + (isnan(*cell) ? 0 : *cell);
    }
}

/* Turns a row's changes into running totals, with straight lines between releases. */
static void accumulate(ef_triangle *self, size_t row, bool releases)
{
    double *cells = &self->cells[row * (self->longest + 1)];
    double total = releases ? NAN : 0;
    size_t before = 0;
    for (size_t delay = 0; delay <= self->longest && row + delay < self->rows; delay++) {
        if (!isnan(cells[delay]))
            total = cells[delay] + (isnan(total) ? 0 : total);
        bool known = self->published[row + delay] && self->points[row];
        cells[delay] = known ? total : NAN;
        for (size_t d = before + 1; known && d < delay; d++)
            cells[d] = cells[before] +
                       (total - cells[before]) * (double)(d - before) / (double)(delay - before);
        before = known ? delay : before;
    }
}

static void place_points(const triangle_builder *self, const epifit_series *series)
{
    ef_triangle *table = self->table;
    for (const epifit_point *point = series->points; point < series->points + series->count;
         point++)
        if (row_of(self, point->end) >= 0 &&
            fabs((point->end - point->start) / table->period - 1) < 0.15)
            table->points[(size_t)row_of(self, point->end)] = point;
}

static void measure(triangle_builder *self, const epifit_series *series, epifit_axis axis)
{
    ef_triangle *table = self->table;
    double period = table->period = ef_usual_period(series);
    self->months = !axis.dated                ? 0
                   : fabs(period - 30.5) < 1  ? 1
                   : fabs(period - 365.5) < 1 ? 12
                                              : 0;
    self->last_end = position(self, series->points[series->count - 1].end);
    self->as_of = position(self, self->source->as_of);
    double most = (double)table->longest + fmax(MEMORY_DAYS / fmax(period, 1), FEWEST_REMEMBERED);
    double rows = round(self->last_end - position(self, series->points->end)) + 1;
    table->lag = (size_t)fmin(fmax(floor(self->as_of - self->last_end + NEARLY), 0), most);
    table->rows = (size_t)fmin(rows, most) + table->lag;
}

bool ef_triangle_make(ef_triangle *self, const epifit_triangle *source, const epifit_series *series,
                      epifit_axis axis, size_t longest, ef_arena *arena)
{
    *self = (ef_triangle){.longest = longest};
    triangle_builder builder = {.table = self, .source = source};
    measure(&builder, series, axis);
    self->points = EF_TAKE(arena, const epifit_point *, self->rows);
    self->published = EF_TAKE(arena, bool, self->rows);
    self->cells = EF_TAKE(arena, double, self->rows *(longest + 1));
    builder.releases = EF_TAKE(arena, double, self->rows);
    if (arena->failed)
        return false;
    for (size_t i = 0; i < self->rows * (longest + 1); i++)
        self->cells[i] = builder.releases[i / (longest + 1)] = NAN;
    if (source->releases)
        find_releases(&builder, source->pool ? source->pool : source);
    for (size_t i = 0; i < self->rows; i++)
        self->published[i] =
            !source->releases || !isnan(builder.releases[i]) || i + 1 == self->rows;
    place_points(&builder, series);
    place_revisions(&builder);
    for (size_t row = 0; row < self->rows; row++)
        accumulate(self, row, source->releases);
    return true;
}

void ef_triangle_moves(const ef_triangle *self, size_t row, size_t from, size_t to, double *rise,
                       double *fall)
{
    *rise = *fall = 0;
    for (size_t delay = from; delay < to; delay++) {
        double change = ef_triangle_at(self, row, delay + 1) - ef_triangle_at(self, row, delay);
        *rise += change > 0 ? change : 0;
        *fall -= change < 0 ? change : 0;
    }
}
