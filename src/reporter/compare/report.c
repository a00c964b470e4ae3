/* The result files of a comparison of models: its tables and its plots. */
#include "reporter/compare/report.h"

#include "reporter/region_plots.h"
#include "reporter/series_plot.h"
#include "reporter/wording.h"

static void add_fitted(ef_tabular *table, const epifit_candidate *candidate, const char *region)
{
    for (epifit_series_kind kind = 0; candidate->fit && kind < EPIFIT_SERIES_COUNT; kind++) {
        const epifit_fitted_series *series = &candidate->fit->series[kind];
        for (size_t i = 0; i < series->count; i++) {
            ef_tabular_text(table, epifit_model_name(candidate->model));
            ef_tabular_time(table, candidate->fit->axis, series->points[i].end);
            ef_tabular_text(table, epifit_series_name(kind));
            ef_tabular_number(table, series->points[i].observed);
            ef_tabular_number(table, series->points[i].fitted);
            if (region)
                ef_tabular_text(table, region);
        }
    }
}

static void add_curves(ef_tabular *table, size_t index, const void *candidates)
{
    add_fitted(table, (const epifit_candidate *)candidates + index, NULL);
}

static void add_region_curves(ef_tabular *table, size_t index, const void *regions)
{
    const ef_compared_region *region = (const ef_compared_region *)regions + index;
    for (size_t i = 0; region->comparison && i < region->comparison->count; i++)
        add_fitted(table, &region->comparison->candidates[i], region->name);
}

/* Later curves are dashed or thin, so that those which coincide can all be seen. */
static void plot_curves(ef_series_plot plot, const epifit_comparison *comparison,
                        epifit_series_kind kind)
{
    for (size_t i = 0; i < comparison->count && comparison->candidates[i].fit; i++) {
        plot.series = &comparison->candidates[i].fit->series[kind];
        ef_plot_curve(&plot, (ef_layer){.geom = EF_LINE,
                                        .label = EF_MODEL_NAME(comparison->candidates[i].model),
                                        .color = i,
                                        .dashed = i % 2 == 1,
                                        .thin = i > 1,
                                        .loose = i > 0});
    }
}

static epifit_status write_plot(const epifit_comparison *comparison, const char *region,
                                const char *name, epifit_output *output, epifit_error *error)
{
    const epifit_fit *best = comparison->candidates->fit;
    ef_buffer periods = {0};
    for (size_t i = 0; i < comparison->count && periods.length == 0; i++)
        ef_put_assumed_periods(&periods, output->options.language, comparison->candidates[i].model,
                               comparison->candidates[i].fit, NULL, false);
    ef_chart *chart = ef_chart_new_with(
        output, region, EF_TERM(EF_MESSAGE("Models against the data, best first")), &periods);
    for (epifit_series_kind kind = 0; kind < EPIFIT_SERIES_COUNT; kind++) {
        if (best->series[kind].count == 0)
            continue;
        ef_series_plot plot = ef_series_panel(chart, output, best, kind, false);
        ef_plot_reported(&plot, false);
        plot_curves(plot, comparison, kind);
    }
    return ef_chart_write(chart, name, error);
}

epifit_status epifit_comparison_write(const epifit_comparison *comparison, epifit_output *output,
                                      epifit_error *error)
{
    const ef_result_table curves = {"compare-fitted.csv", "model,date,series,observed,fitted",
                                    add_curves, comparison->count, comparison->candidates};
    epifit_sink sink;
    epifit_status status = epifit_output_file(output, "compare.csv", &sink, error);
    if (status == EPIFIT_OK)
        status = epifit_comparison_print(comparison, &sink, error);
    if (status == EPIFIT_OK)
        status = ef_write_tables(&curves, 1, output, error);
    return status == EPIFIT_OK ? write_plot(comparison, "", "compare", output, error) : status;
}

static epifit_status write_region_plots(const epifit_comparisons *all, epifit_output *output,
                                        epifit_error *error)
{
    ef_string_list stems = {0};
    ef_name_region_plots(&stems, all->count, ef_compared_at, all);
    epifit_status status = stems.failed ? ef_out_of_memory(error) : EPIFIT_OK;
    for (size_t i = 0; i < all->count && status == EPIFIT_OK; i++)
        if (all->regions[i].comparison)
            status = write_plot(all->regions[i].comparison, all->regions[i].name,
                                EF_PLOT_NAME(stems.items[i], "compare"), output, error);
    ef_string_list_free(&stems);
    return status;
}

epifit_status epifit_comparisons_write(const epifit_comparisons *comparisons, epifit_output *output,
                                       epifit_error *error)
{
    const ef_result_table curves = {"compare-fitted.csv",
                                    "model,date,series,observed,fitted,region", add_region_curves,
                                    comparisons->count, comparisons->regions};
    epifit_sink sink;
    epifit_status status = epifit_output_file(output, "compare.csv", &sink, error);
    if (status == EPIFIT_OK)
        status = epifit_comparisons_print(comparisons, &sink, error);
    if (status == EPIFIT_OK)
        status = ef_write_tables(&curves, 1, output, error);
    return status == EPIFIT_OK && ef_regions_get_plots(output, comparisons->count)
               ? write_region_plots(comparisons, output, error)
               : status;
}
