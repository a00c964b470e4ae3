/* What had been published of a region at an origin, where reports come late or are revised. */
#ifndef EPIFIT_FORECAST_PUBLISHED_H
#define EPIFIT_FORECAST_PUBLISHED_H

#include "base/arena.h"

#include <epifit/series.h>

/* Whether a row looked otherwise when it was the last. */
bool ef_is_revised(const epifit_region *region, epifit_series_kind kind);

/* Whether there was a day on which the row dated `origin` was the last. */
bool ef_was_last(const epifit_region *region, epifit_series_kind kind, double origin);

/* Fills `view`, which borrows from the region and the arena, with the region as it stood on that
 * day. It has no rows of `kind` if there was none. False when memory runs out. */
bool ef_published_at(epifit_region *view, const epifit_region *region, epifit_series_kind kind,
                     double origin, ef_arena *arena);

/* The date of the last row that is all but complete, or minus infinity. NaN without memory. */
double ef_last_settled(const epifit_region *region, epifit_series_kind kind);

#endif
