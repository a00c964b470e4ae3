/* The counts behind a curve, by epidemiological week. */
#ifndef EPIFIT_RT_WEEKS_H
#define EPIFIT_RT_WEEKS_H

#include <epifit/rt.h>

/* What the curve was made from, as ef_whole_weeks gives it. The caller frees the points, which are
 * NULL when memory runs out. */
epifit_series ef_weeks_of_curve(const epifit_rt *curve);

#endif
