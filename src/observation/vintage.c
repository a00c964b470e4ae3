#include "observation/vintage.h"

#include "observation/triangle.h"

#include <math.h>

static double release_of(const epifit_triangle *triangle, double origin)
{
    double superseded = INFINITY;
    double appeared = INFINITY;
    for (size_t i = 0; i < triangle->count; i++) {
        const epifit_revision *revision = &triangle->revisions[i];
        if (revision->end >= origin) {
            double *first = revision->end > origin ? &superseded : &appeared;
            *first = fmin(*first, revision->date);
        }
    }
    double last = NAN;
    const epifit_triangle *all = triangle->pool ? triangle->pool : triangle;
    for (size_t i = 0; i < all->count; i++) {
        double date = all->revisions[i].date;
        if (date >= appeared && date < superseded && date <= triangle->as_of)
            last = fmax(last, date);
    }
    return last;
}

double ef_vintage_date(const epifit_region *region, epifit_series_kind kind, double origin)
{
    const epifit_triangle *triangle = region->triangles[kind];
    const epifit_series *series = &region->series[kind];
    if (triangle->releases)
        return release_of(triangle, origin);
    /* Reports that run on past the series must not make its past look complete. */
    double after = triangle->as_of - series->points[series->count - 1].end;
    return origin + fmod(fmax(after, 0), ef_usual_period(series));
}

/* Takes the later revisions back. Periods that had not been released yet go. */
static void take_back(epifit_series *series, const epifit_point *points,
                      const epifit_triangle *triangle)
{
    const epifit_revision *revision = triangle->revisions;
    const epifit_revision *end = revision + triangle->count;
    size_t count = series->count;
    double taken = 0;
    series->count = 0;
    for (size_t i = 0; i < count; i++) {
        epifit_point point = points[i];
        bool known = !triangle->releases;
        double value = 0;
        for (; revision < end && revision->end <= point.end; revision++)
            if (revision->end == point.end && revision->date <= triangle->as_of) {
                value += revision->change;
                known = true;
            }
        taken += point.value - value;
        point.value = value;
        point.total -= taken;
        if (known)
            series->points[series->count++] = point;
    }
}

epifit_region ef_region_until(const epifit_region *region, double origin)
{
    epifit_region view = *region;
    for (epifit_series *series = view.series; series < view.series + EPIFIT_SERIES_COUNT; series++)
        while (series->count > 0 && series->points[series->count - 1].end > origin)
            series->count--;
    return view;
}

bool ef_region_at_origin(epifit_region *view, const epifit_region *region, epifit_series_kind kind,
                         double origin, ef_arena *arena)
{
    double date = ef_vintage_date(region, kind, origin);
    *view = ef_region_until(region, origin);
    for (size_t k = 0; k < EPIFIT_SERIES_COUNT && !isnan(date); k++) {
        epifit_series *series = &view->series[k];
        if (!region->triangles[k])
            continue;
        series->points = EF_TAKE(arena, epifit_point, series->count + 1);
        view->triangles[k] = EF_TAKE(arena, epifit_triangle, 1);
        if (arena->failed)
            return false;
        *view->triangles[k] = *region->triangles[k];
        view->triangles[k]->as_of = date;
        take_back(series, region->series[k].points, view->triangles[k]);
    }
    return !isnan(date) && view->series[kind].count > 0;
}
