/* A series' revisions as a table of periods by delays. Delays are counted in whole periods back
 * from the date of the last reports, so every period is seen at the ages that the latest have now,
 * on whatever weekday that falls. Row t has delay d at snapshot t + d, and the last row is that of
 * the present snapshot. */
#ifndef EPIFIT_OBSERVATION_TRIANGLE_H
#define EPIFIT_OBSERVATION_TRIANGLE_H

#include "base/arena.h"

#include <epifit/series.h>

typedef struct {
    double period; /* days */
    size_t rows;   /* the last `lag` of them end after the series does */
    size_t lag;
    size_t longest;              /* delay */
    const epifit_point **points; /* of each row, or NULL */
    bool *published;             /* by snapshot: the cells of the others are interpolated */
    double *cells;
} ef_triangle;

/* The usual length of the last periods of a series that has some. */
double ef_usual_period(const epifit_series *series);

/* Lays `source`, perhaps a pool, on the last periods of `series`. False when memory runs out. */
bool ef_triangle_make(ef_triangle *self, const epifit_triangle *source, const epifit_series *series,
                      epifit_axis axis, size_t longest, ef_arena *arena);

/* What the row held at that delay. NaN when that is not known, or not yet. */
static inline double ef_triangle_at(const ef_triangle *self, size_t row, size_t delay)
{
    return self->cells[row * (self->longest + 1) + delay];
}

/* How much a row rose and fell from one delay to a later one. Zeros where that is not known. */
void ef_triangle_moves(const ef_triangle *self, size_t row, size_t from, size_t to, double *rise,
                       double *fall);

#endif
