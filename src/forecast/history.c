#include "forecast/history.h"

#include "base/date.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

enum {
    SPACINGS = 15,    /* rows that settle the period */
    CALENDAR_ROWS = 4 /* and whether it follows the calendar */
};

void ef_scale_add(ef_value_scale *self, double value)
{
    self->fractions = self->fractions || value != floor(value);
    self->largest = fabs(value) > self->largest ? fabs(value) : self->largest;
}

double ef_scale_unit(ef_value_scale self)
{
    return self.fractions ? fmin(1, self.largest / 100) : 1;
}

static double usual_period(const ef_history *self)
{
    double spacings[SPACINGS];
    size_t count = 0;
    for (size_t i = self->count - 1; i > 0 && count < SPACINGS; i--) {
        const epifit_point *row = &self->rows[i];
        spacings[count++] = row->end - (self->counts ? row->start : row[-1].end);
    }
    return gsl_stats_select(spacings, 1, count, (count - 1) / 2);
}

ef_history ef_history_at(const epifit_series *series, epifit_series_kind kind, epifit_axis axis,
                         size_t count)
{
    ef_value_scale scale = {0};
    for (size_t i = 0; i < count; i++)
        ef_scale_add(&scale, series->points[i].value);
    ef_history self = {.rows = series->points,
                       .count = count,
                       .kind = kind,
                       .counts = epifit_series_is_count(kind),
                       .dated = axis.dated,
                       .origin = series->points[count - 1].end,
                       .whole = !scale.fractions,
                       .unit = ef_scale_unit(scale)};
    self.period = usual_period(&self);
    return self;
}

/* Unlike the end of a month, it has the same number in every month. */
static ef_date day_after(double time)
{
    return ef_date_from_days((int)time + 1);
}

bool ef_history_is_monthly(const ef_history *self)
{
    return self->dated && self->period >= 30 && self->period <= 31 &&
           day_after(self->origin).day == 1;
}

/* The months from one row to the next, if the last rows keep to one day of the month; else 0. */
static int months_apart(const ef_history *self)
{
    if (ef_history_is_monthly(self))
        return 1;
    double months = round(self->period / EF_MONTH);
    if (!self->dated || months < 1 || fabs(self->period - months * EF_MONTH) > 2)
        return 0;
    int day = day_after(self->origin).day;
    for (size_t back = 1; back <= CALENDAR_ROWS && back <= self->count; back++)
        if (day_after(self->rows[self->count - back].end).day != day)
            return 0;
    return day <= 28 ? (int)months : 0;
}

double ef_history_ahead(const ef_history *self, size_t periods)
{
    int step = months_apart(self);
    if (step == 0)
        return self->origin + (double)periods * self->period;
    ef_date next = day_after(self->origin);
    int months = next.month - 1 + step * (int)periods;
    return ef_date_to_days((ef_date){next.year + months / 12, months % 12 + 1, next.day}) - 1;
}

double ef_history_row(const ef_history *self, size_t index)
{
    const epifit_point *row = &self->rows[index];
    return row->value * (self->counts ? self->period / (row->end - row->start) : 1);
}
