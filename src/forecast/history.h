/* What is known of a series at an origin. */
#ifndef EPIFIT_FORECAST_HISTORY_H
#define EPIFIT_FORECAST_HISTORY_H

#include <epifit/series.h>

enum {
    EF_WEEK = 7
};

#define EF_YEAR 365.25
#define EF_MONTH (EF_YEAR / 12)

/* What the values so far say of the size of one person. All zeros is before any. */
typedef struct {
    bool fractions;
    double largest;
} ef_value_scale;

void ef_scale_add(ef_value_scale *self, double value);
/* One, or what is as small in a series of fractions. The count unit of observation/reports.h takes
 * a whole series, and so would let later rows change a forecast. */
double ef_scale_unit(ef_value_scale self);

typedef struct {
    const epifit_point *rows;
    size_t count;
    epifit_series_kind kind;
    bool counts; /* per period, not levels */
    bool dated;
    double origin; /* the last row's date */
    double period; /* the usual days from one recent row to the next */
    bool whole;    /* every value is a whole number */
    double unit;   /* as above */
} ef_history;

/* The view of the first `count` rows, at least two. */
ef_history ef_history_at(const epifit_series *series, epifit_series_kind kind, epifit_axis axis,
                         size_t count);

/* Whether the rows are months of the calendar. */
bool ef_history_is_monthly(const ef_history *self);

/* The date `periods` after the origin. Months, quarters and years keep to the calendar. */
double ef_history_ahead(const ef_history *self, size_t periods);

/* How far a row may be from a period's end and length, and yet cover it: months are uneven. */
static inline double ef_history_slack(const ef_history *self)
{
    return self->period / 10;
}

/* A row's value; for a count over another span than the period, the same rate over a period. */
double ef_history_row(const ef_history *self, size_t index);

#endif
