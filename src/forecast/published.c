#include "forecast/published.h"

#include "observation/completeness.h"
#include "observation/vintage.h"

#include <math.h>

#define SETTLED 0.95 /* of its final count */

bool ef_is_revised(const epifit_region *region, epifit_series_kind kind)
{
    return ef_has_vintages(region, kind) || region->incomplete > 0;
}

bool ef_was_last(const epifit_region *region, epifit_series_kind kind, double origin)
{
    return !ef_has_vintages(region, kind) || !isnan(ef_vintage_date(region, kind, origin));
}

bool ef_published_at(epifit_region *view, const epifit_region *region, epifit_series_kind kind,
                     double origin, ef_arena *arena)
{
    if (ef_has_vintages(region, kind)) {
        if (!ef_region_at_origin(view, region, kind, origin, arena))
            view->series[kind].count = 0;
        return !arena->failed;
    }
    *view = ef_region_until(region, origin);
    return true;
}

double ef_last_settled(const epifit_region *region, epifit_series_kind kind)
{
    const epifit_series *series = &region->series[kind];
    ef_arena arena = {0};
    ef_completeness shares;
    bool known = ef_completeness_of(&shares, region, kind, &arena);
    size_t count = series->count;
    while (known && count > 0 && shares.points[count - 1].exposure < SETTLED)
        count--;
    ef_arena_free(&arena);
    return !known ? NAN : count > 0 ? series->points[count - 1].end : -INFINITY;
}
