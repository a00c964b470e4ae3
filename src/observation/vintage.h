/* A region as it stood on an earlier day, for backtests. */
#ifndef EPIFIT_OBSERVATION_VINTAGE_H
#define EPIFIT_OBSERVATION_VINTAGE_H

#include "base/arena.h"

#include <epifit/series.h>

static inline bool ef_has_vintages(const epifit_region *region, epifit_series_kind kind)
{
    return region->triangles[kind] && region->series[kind].count > 0;
}

/* The day on which the period of `kind` that ends at `origin` was the last: the last release before
 * another period came out, or as long after its end as the last reports are after the last period.
 * NaN when there was no such day. */
double ef_vintage_date(const epifit_region *region, epifit_series_kind kind, double origin);

/* The region without its rows after `origin`, from which it borrows. The others stay as they are.
 */
epifit_region ef_region_until(const epifit_region *region, double origin);

/* Fills `view`, which borrows from the region and the arena, with the periods up to `origin` as
 * they stood on that day. False when there was none, or memory runs out. */
bool ef_region_at_origin(epifit_region *view, const epifit_region *region, epifit_series_kind kind,
                         double origin, ef_arena *arena);

#endif
