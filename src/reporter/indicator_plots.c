/* The files of `indicators`: its table, the four indicators over time, and the years. */
#include "observation/indicators.h"
#include "observation/weeks.h"
#include "reporter/region_plots.h"
#include "reporter/series_plot.h"
#include "reporter/years_plot.h"

#include <stdlib.h>

static double indicator(epifit_indicators row, size_t index)
{
    const double values[] = {1e5 * row.incidence, 100 * row.prevalence, 100 * row.case_fatality,
                             1e5 * row.mortality};
    return values[index];
}

static const epifit_series *rows_of(const epifit_region *region)
{
    return &region->series[ef_indicator_series(region)];
}

static bool is_regular(const epifit_series *rows)
{
    for (size_t i = 1; i < rows->count; i++)
        if (rows->points[i].end - rows->points[i].start != rows->points->end - rows->points->start)
            return false;
    return true;
}

/* A short period would look like a dip, so unless all are alike incidence is drawn per week. */
static void draw_indicator(ef_chart *chart, const epifit_region *region, size_t index, bool regular)
{
    const epifit_series *rows = rows_of(region);
    for (size_t i = 0; i < rows->count; i++) {
        const epifit_point *at = &rows->points[i];
        double scale = regular || index > 0 ? 1 : 7 / (at->end - at->start);
        if (!at->excluded)
            ef_chart_point(chart, at->end,
                           scale * indicator(epifit_indicators_at(region, at->end), index));
    }
}

/* Several regions are overlaid, each under its name. */
static ef_chart *indicators_chart(epifit_output *output, const epifit_region *regions, size_t count)
{
    static const char *const titles[] = {EF_MESSAGE("Incidence in each period, per 100,000"),
                                         EF_MESSAGE("Prevalence: all cases so far, %"),
                                         EF_MESSAGE("Case fatality so far, %"),
                                         EF_MESSAGE("Mortality so far, per 100,000")};
    ef_chart *chart = ef_chart_new(output, count == 1 && regions->name ? regions->name : "",
                                   EF_TERM(EF_MESSAGE("Indicators")), EF_NOTHING);
    bool cases = false;
    bool deaths = false;
    bool regular = true;
    for (size_t i = 0; i < count; i++) {
        cases = cases || regions[i].series[EPIFIT_CASES].count > 0;
        deaths = deaths || regions[i].series[EPIFIT_DEATHS].count > 0;
        regular = regular && is_regular(rows_of(&regions[i]));
    }
    ef_chart_columns(chart, 2);
    size_t first = cases ? 0 : 3; /* deaths alone give only the mortality */
    for (size_t k = first; k < (deaths ? 4 : 2); k++) {
        ef_chart_panel(
            chart, (ef_panel){.title = EF_TERM(regular || k > 0
                                                   ? titles[k]
                                                   : EF_MESSAGE("Incidence per week, per 100,000")),
                              .axis = regions->axis,
                              .x_label = ef_time_label(regions->axis),
                              .from_zero = true});
        for (size_t i = 0; i < count; i++) {
            ef_chart_layer(chart,
                           ef_distinct_line(i, count > 1 && k == first ? EF_TEXT(regions[i].name)
                                                                       : EF_NOTHING));
            draw_indicator(chart, &regions[i], k, regular);
        }
    }
    return chart;
}

/* `stem` is NULL for the only region. */
static epifit_status write_region(const epifit_region *region, const char *stem,
                                  epifit_output *output, epifit_error *error)
{
    epifit_status status = ef_chart_write(indicators_chart(output, region, 1),
                                          EF_PLOT_NAME(stem, "indicators"), error);
    epifit_series weeks = ef_whole_weeks(rows_of(region), region->axis);
    if (status == EPIFIT_OK && !weeks.points)
        status = ef_out_of_memory(error);
    if (status == EPIFIT_OK && ef_has_years(&weeks, region->axis))
        status = ef_chart_write(
            ef_years_chart(output, stem ? region->name : "", &weeks, ef_indicator_series(region)),
            EF_PLOT_NAME(stem, "channel"), error);
    free(weeks.points);
    return status;
}

static ef_region_result region_at(const void *data, size_t index)
{
    return (ef_region_result){.name = ((const epifit_data *)data)->regions[index].name,
                              .index = index};
}

static epifit_status write_regions(const epifit_data *data, epifit_output *output,
                                   epifit_error *error)
{
    epifit_status status = EPIFIT_OK;
    if (data->region_count <= EF_DISTINCT_LINES)
        status = ef_chart_write(indicators_chart(output, data->regions, data->region_count),
                                "indicators", error);
    if (status != EPIFIT_OK || !ef_regions_get_plots(output, data->region_count))
        return status;
    ef_string_list stems = {0};
    ef_name_region_plots(&stems, data->region_count, region_at, data);
    status = stems.failed ? ef_out_of_memory(error) : EPIFIT_OK;
    for (size_t i = 0; i < data->region_count && status == EPIFIT_OK; i++)
        status = write_region(&data->regions[i], stems.items[i], output, error);
    ef_string_list_free(&stems);
    return status;
}

epifit_status epifit_indicators_write(const epifit_data *data, epifit_output *output,
                                      epifit_error *error)
{
    epifit_sink sink;
    epifit_status status = epifit_output_file(output, "indicators.csv", &sink, error);
    if (status == EPIFIT_OK)
        status = epifit_indicators_print(data, &sink, error);
    if (status != EPIFIT_OK)
        return status;
    return data->by ? write_regions(data, output, error)
                    : write_region(data->regions, NULL, output, error);
}
