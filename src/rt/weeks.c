#include "rt/weeks.h"

#include "observation/weeks.h"

#include <math.h>
#include <stdlib.h>

epifit_series ef_weeks_of_curve(const epifit_rt *curve)
{
    epifit_series rows = {.points = calloc(curve->count + 1, sizeof(epifit_point))};
    if (!rows.points)
        return rows;
    for (const epifit_rt_point *at = curve->points; at < curve->points + curve->count; at++)
        if (isfinite(at->observed))
            rows.points[rows.count++] =
                (epifit_point){at->start, at->time, at->observed, NAN, false};
    epifit_series weeks = ef_whole_weeks(&rows, curve->axis);
    free(rows.points);
    return weeks;
}
