#include "observation/indicators.h"

#include "base/validate.h"
#include "observation/messages.h"

#include <math.h>

static double share(double part, double whole)
{
    return whole > 0 ? part / whole : NAN;
}

epifit_indicators epifit_indicators_of(double cases, double total_cases, double total_deaths,
                                       double population)
{
    return (epifit_indicators){.cases = cases,
                               .total_cases = total_cases,
                               .total_deaths = total_deaths,
                               .incidence = share(cases, population - total_cases),
                               .prevalence = share(total_cases, population),
                               .case_fatality = share(total_deaths, total_cases),
                               .mortality = share(total_deaths, population)};
}

/* The count and the total at `time`. The total is known at the start of a period too. */
static epifit_point point_at(const epifit_series *series, double time)
{
    size_t count = series->points ? series->count : 0; /* the caller may have built it */
    size_t low = 0;
    for (size_t high = count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (series->points[middle].end < time)
            low = middle + 1;
        else
            high = middle;
    }
    const epifit_point *next = low < count ? &series->points[low] : NULL;
    if (next && next->end == time)
        return *next;
    if (next && next->start == time)
        return (epifit_point){.value = NAN, .total = next->total - next->value};
    bool opening = series->has_baseline && series->baseline.end == time;
    return (epifit_point){.value = NAN, .total = opening ? series->baseline.total : NAN};
}

epifit_indicators epifit_indicators_at(const epifit_region *region, double time)
{
    epifit_point cases = point_at(&region->series[EPIFIT_CASES], time);
    epifit_point deaths = point_at(&region->series[EPIFIT_DEATHS], time);
    return epifit_indicators_of(cases.value, cases.total, deaths.total, region->population);
}

epifit_series_kind ef_indicator_series(const epifit_region *region)
{
    return region->series[EPIFIT_CASES].count > 0 ? EPIFIT_CASES : EPIFIT_DEATHS;
}

epifit_status ef_check_indicators(const epifit_data *data, epifit_error *error)
{
    epifit_status status = ef_validate_data(data, error);
    if (status != EPIFIT_OK)
        return status;
    bool peopled = false;
    bool counted = false;
    for (size_t i = 0; i < data->region_count; i++) {
        const epifit_region *region = &data->regions[i];
        const epifit_series *cases = &region->series[EPIFIT_CASES];
        peopled = peopled || region->population > 0;
        counted = counted || cases->count + region->series[EPIFIT_DEATHS].count > 0;
        if (data->region_count == 1 && cases->count > 0 &&
            cases->points[cases->count - 1].total > region->population)
            return ef_fail(error, MSG_indicators_exceed_population());
    }
    if (!counted)
        return ef_fail(error, MSG_indicators_need_counts());
    if (!peopled)
        return ef_fail(error, MSG_indicators_need_population());
    return EPIFIT_OK;
}
