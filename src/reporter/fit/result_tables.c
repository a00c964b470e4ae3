/* parameters.csv, fitted.csv, rt.csv, regions.csv and ranking.csv. */
#include "reporter/fit/report.h"

#include <math.h>
#include <string.h>

static void add_bounds(ef_tabular *table, double value, double lower, double upper)
{
    ef_tabular_number(table, value);
    ef_tabular_number(table, lower);
    ef_tabular_number(table, upper);
}

/* `window` counts from 1, and 0 stands for the whole fit. */
static void add_estimate(ef_tabular *table, const epifit_outcome *region, size_t window,
                         const char *name, epifit_estimate estimate)
{
    const epifit_fit *fit = region->fit;
    ef_tabular_text(table, region->name);
    ef_tabular_number(table, window ? (double)window : NAN);
    ef_tabular_time(table, fit->axis, fit->windows[window ? window - 1 : 0].start);
    ef_tabular_time(table, fit->axis, fit->windows[(window ? window : fit->window_count) - 1].end);
    ef_tabular_text(table, name);
    add_bounds(table, estimate.value, estimate.lower, estimate.upper);
    ef_tabular_text(table, ef_status_name(estimate.status));
}

static void add_parameters(ef_tabular *table, size_t index, const void *context)
{
    const epifit_report *run = context;
    const epifit_outcome *region = &run->batch->outcomes[index];
    const epifit_fit *fit = region->fit;
    if (!fit)
        return;
    bool has_r0 = ef_has_r0(fit);
    bool has_rt = has_r0 || ef_has_rt_alone(fit);
    for (size_t i = 0; i < fit->window_count; i++) {
        const epifit_window *window = &fit->windows[i];
        for (size_t j = 0; j < fit->parameter_count; j++)
            add_estimate(table, region, i + 1, epifit_model_parameter_name(run->model, j),
                         window->parameters[j]);
        if (has_r0)
            add_estimate(table, region, i + 1, "R0", window->r0);
        if (has_rt)
            add_estimate(table, region, i + 1, "Rt", window->rt);
    }
    for (size_t i = 0; i < fit->extra_count; i++) {
        const epifit_named_estimate *extra = &fit->extras[i];
        add_estimate(table, region, strstr(extra->name, "(0)") ? 1 : 0, extra->name,
                     extra->estimate);
    }
}

static void add_fitted(ef_tabular *table, size_t index, const void *context)
{
    const epifit_outcome *region = &((const ef_fit_report *)context)->batch->outcomes[index];
    for (epifit_series_kind kind = 0; region->fit && kind < EPIFIT_SERIES_COUNT; kind++) {
        const epifit_fitted_series *series = &region->fit->series[kind];
        for (size_t i = 0; i < series->count; i++) {
            const epifit_fitted_point *point = &series->points[i];
            ef_tabular_text(table, region->name);
            ef_tabular_time(table, region->fit->axis, point->end);
            ef_tabular_text(table, epifit_series_name(kind));
            ef_tabular_number(table, point->observed);
            add_bounds(table, point->fitted, point->lower, point->upper);
        }
    }
}

/* From "population" to "converged". */
static void add_figures(ef_tabular *table, const epifit_fit *fit)
{
    ef_tabular_number(table, fit ? fit->population : NAN);
    ef_tabular_number(table, fit ? (double)fit->observation_count : NAN);
    ef_tabular_number(table, fit ? (double)fit->window_count : NAN);
    ef_tabular_number(table, fit ? (double)fit->estimate_count : NAN);
    ef_tabular_number(table, fit ? fit->objective : NAN);
    ef_tabular_number(table, fit ? fit->aicc : NAN);
    if (fit)
        ef_tabular_flag(table, fit->converged);
    else
        ef_tabular_text(table, NULL);
}

static void add_region(ef_tabular *table, size_t index, const void *context)
{
    const ef_fit_report *report = context;
    const epifit_fit *fit = report->batch->outcomes[index].fit;
    const epifit_rt *curve = report->batch->outcomes[index].rt;
    ef_tabular_region(table, &report->regions.items[index]);
    add_figures(table, fit);
    if (fit)
        ef_tabular_warnings(table, &report->regions.items[index], true);
    else
        ef_tabular_text(table, NULL);
    for (epifit_series_kind kind = 0; kind < EPIFIT_SERIES_COUNT; kind++) {
        const epifit_fitted_series *series =
            fit && fit->series[kind].count ? &fit->series[kind] : NULL;
        ef_tabular_number(table, series ? series->rmse : NAN);
        ef_tabular_number(table, series ? series->mape : NAN);
        ef_tabular_number(table, series ? series->r2 : NAN);
    }
    ef_verdict verdict = curve ? ef_verdict_of_curve(curve) : (ef_verdict){0};
    ef_tabular_verdict(table, fit ? fit->axis : (epifit_axis){0}, &verdict);
}

static void add_rank(ef_tabular *table, size_t index, const void *context)
{
    const ef_fit_report *report = context;
    const ef_verdict *verdict = &report->ranking.verdicts[index];
    const epifit_outcome *region = &report->batch->outcomes[verdict->region];
    const epifit_window *last = &region->fit->windows[region->fit->window_count - 1];
    ef_tabular_number(table, verdict->rank);
    ef_tabular_text(table, region->name);
    ef_tabular_time(table, region->fit->axis, last->start);
    ef_tabular_time(table, region->fit->axis, last->end);
    add_bounds(table, last->rt.value, last->rt.lower, last->rt.upper);
    ef_tabular_text(table, ef_status_name(last->rt.status));
    ef_tabular_number(table, last->growth_rate.value);
    ef_tabular_verdict(table, verdict->axis, verdict);
}

ef_result_table ef_parameters_table(const epifit_report *run)
{
    return (ef_result_table){"parameters.csv",
                             "region,window,start,end,parameter,estimate,lower,upper,status",
                             add_parameters, run->batch->count, run};
}

epifit_status ef_write_fit_tables(const ef_fit_report *report, epifit_output *output,
                                  epifit_error *error)
{
    ef_buffer header = {0};
    ef_buffer_puts(
        &header,
        "region,status,message,population,observations,windows,estimates,objective,aicc,converged,warnings");
    for (epifit_series_kind kind = 0; kind < EPIFIT_SERIES_COUNT; kind++) {
        const char *name = epifit_series_name(kind);
        ef_buffer_printf(&header, ",rmse_%s,mape_%s,r2_%s", name, name, name);
    }
    ef_buffer_puts(&header, "," EF_VERDICT_COLUMNS);
    size_t count = report->batch->count;
    const ef_result_table tables[] = {
        ef_parameters_table(report->run),
        {"fitted.csv", "region,date,series,observed,fitted,lower,upper", add_fitted, count, report},
        report->ranking.by_curve && !report->part ? ef_rt_table(report->batch)
                                                  : (ef_result_table){0},
        {"regions.csv", header.data, add_region, count, report},
        {report->by_region ? "ranking.csv" : NULL,
         "rank,region,start,end,Rt,lower,upper,status,growth_rate," EF_VERDICT_COLUMNS, add_rank,
         report->ranking.count, report}};
    epifit_status status = header.failed
                               ? ef_out_of_memory(error)
                               : ef_write_tables(tables, EF_COUNT_OF(tables), output, error);
    ef_buffer_free(&header);
    return status;
}
