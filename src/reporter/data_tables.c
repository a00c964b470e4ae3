/* The tables of `read` and `indicators`. */
#include <epifit/load.h>

#include "base/validate.h"
#include "observation/indicators.h"
#include "reporter/format/table.h"

/* The first column is the region's, which people go without when the data is not split. */
static epifit_status print(const epifit_data *data, const ef_tabular_column *columns, size_t count,
                           void (*add_region)(ef_tabular *, const epifit_region *, bool named),
                           const epifit_sink *sink, epifit_error *error)
{
    bool named = data->by || ef_sink_for_programs(sink);
    ef_tabular *table = ef_tabular_begin(sink, columns + !named, count - !named);
    for (size_t i = 0; i < data->region_count; i++)
        add_region(table, &data->regions[i], named);
    return ef_tabular_end(table, error);
}

static void add_series(ef_tabular *table, const epifit_region *region, bool named)
{
    for (epifit_series_kind kind = 0; kind < EPIFIT_SERIES_COUNT; kind++) {
        const epifit_series *series = &region->series[kind];
        for (size_t i = 0; series->observed && i < series->count; i++) {
            if (series->points[i].excluded)
                continue;
            if (named)
                ef_tabular_text(table, region->name);
            ef_tabular_time(table, region->axis, series->points[i].end);
            ef_tabular_term(table, epifit_series_name(kind));
            ef_tabular_number(table, series->points[i].value);
        }
    }
}

epifit_status epifit_data_print(const epifit_data *data, const epifit_sink *sink,
                                epifit_error *error)
{
    static const ef_tabular_column columns[] = {{"region", EF_MESSAGE("Region"), false},
                                                {"date", EF_MESSAGE("Date"), false},
                                                {"series", EF_MESSAGE("Series"), false},
                                                {"value", EF_MESSAGE("Value"), true}};
    epifit_status status = ef_validate_data(data, error);
    return status != EPIFIT_OK
               ? status
               : print(data, columns, EF_COUNT_OF(columns), add_series, sink, error);
}

static void add_indicators(ef_tabular *table, const epifit_region *region, bool named)
{
    const epifit_series *series = &region->series[ef_indicator_series(region)];
    for (size_t i = 0; i < series->count; i++) {
        if (series->points[i].excluded)
            continue;
        epifit_indicators row = epifit_indicators_at(region, series->points[i].end);
        if (named)
            ef_tabular_text(table, region->name);
        ef_tabular_time(table, region->axis, series->points[i].end);
        ef_tabular_fixed(table, row.cases, 0);
        ef_tabular_fixed(table, row.total_cases, 0);
        ef_tabular_fixed(table, row.total_deaths, 0);
        ef_tabular_fixed(table, 1e5 * row.incidence, 1);
        ef_tabular_fixed(table, 100 * row.prevalence, 3);
        ef_tabular_fixed(table, 100 * row.case_fatality, 2);
        ef_tabular_fixed(table, 1e5 * row.mortality, 1);
    }
}

epifit_status epifit_indicators_print(const epifit_data *data, const epifit_sink *sink,
                                      epifit_error *error)
{
    static const ef_tabular_column columns[] = {
        {"region", EF_MESSAGE("Region"), false},
        {"date", EF_MESSAGE("Date"), false},
        {"cases", EF_MESSAGE("Cases"), true},
        {"total_cases", EF_MESSAGE("Total cases"), true},
        {"total_deaths", EF_MESSAGE("Total deaths"), true},
        {"incidence_per_100k", EF_MESSAGE("Incidence /100k"), true},
        {"prevalence_percent", EF_MESSAGE("Prevalence %"), true},
        {"case_fatality_percent", EF_MESSAGE("Fatality %"), true},
        {"mortality_per_100k", EF_MESSAGE("Mortality /100k"), true}};
    epifit_status status = ef_check_indicators(data, error);
    return status != EPIFIT_OK
               ? status
               : print(data, columns, EF_COUNT_OF(columns), add_indicators, sink, error);
}
