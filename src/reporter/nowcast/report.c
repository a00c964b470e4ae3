/* What a nowcast prints and leaves: docs/nowcasts.md. */
#include "reporter/nowcast/report.h"

#include "forecast/nowcast/region.h"
#include "forecast/quantiles.h"
#include "observation/completeness.h"
#include "reporter/hubverse.h"
#include "reporter/region_plots.h"
#include "reporter/wording.h"

#define REGIONS_FILE "nowcast-regions.csv"

enum {
    PERIODS_IN_TERMINAL = 8
};

ef_region_result ef_nowcast_region_at(const void *run, size_t index)
{
    const epifit_nowcast_region *at = &((const epifit_nowcast *)run)->regions[index];
    return (ef_region_result){at->name, index, at->status, at->message, at->reason, {&at->notes}};
}

static void add_quantiles(ef_tabular *table, size_t index, const void *context)
{
    const epifit_nowcast *nowcast = context;
    const epifit_nowcast_region *region = &nowcast->regions[index];
    for (size_t i = ef_nowcast_reach(region); i-- > 0;) {
        const epifit_nowcast_period *period = &region->periods[i];
        ef_hubverse_task task = {.axis = region->axis,
                                 .reference_date = region->periods->end,
                                 .target = epifit_series_name(nowcast->target),
                                 .horizon = ef_nowcast_horizon(region, period),
                                 .target_end_date = period->end,
                                 .location = region->name};
        ef_tabular_quantiles(table, task, period->quantiles);
    }
}

static ef_result_table quantile_table(const epifit_nowcast *nowcast)
{
    return (ef_result_table){"nowcast.csv", EF_HUBVERSE_COLUMNS, add_quantiles, nowcast->count,
                             nowcast};
}

static void add_completeness(ef_tabular *table, size_t index, const void *context)
{
    const epifit_nowcast_region *region = &((const epifit_nowcast *)context)->regions[index];
    for (size_t i = ef_nowcast_reach(region); i-- > 0;) {
        const epifit_nowcast_period *period = &region->periods[i];
        ef_tabular_text(table, region->name);
        ef_tabular_time(table, region->axis, period->end);
        ef_tabular_time(table, region->axis, region->as_of);
        ef_tabular_number(table, period->reported);
        ef_tabular_number(table, period->completeness);
    }
}

static void add_region(ef_tabular *table, size_t index, const void *context)
{
    ef_region_result region = ef_nowcast_region_at(context, index);
    ef_tabular_region(table, &region);
    ef_tabular_warnings(table, &region, true);
}

static void put_period(ef_tabular *table, epifit_axis axis, const epifit_nowcast_period *period)
{
    ef_tabular_time(table, axis, period->end);
    ef_tabular_value(table, ef_people(period->reported));
    ef_tabular_percent(table, period->completeness);
    ef_tabular_value(table, ef_people(period->quantiles[EF_MEDIAN]));
    ef_tabular_range(table, period->quantiles[EF_LOWER_95], period->quantiles[EF_UPPER_95]);
}

/* A terminal gets the last periods, back to the first that is all but complete. */
static size_t periods_shown(const epifit_nowcast_region *region, bool all)
{
    size_t reach = ef_nowcast_reach(region);
    size_t count = 1;
    while (count < reach && count < PERIODS_IN_TERMINAL &&
           !ef_is_all_but_complete(region->periods[count - 1].completeness))
        count++;
    return all ? reach : count;
}

static void add_heading(ef_document *document, const epifit_nowcast *nowcast)
{
    const epifit_nowcast_region *first = nowcast->regions;
    while (first + 1 < nowcast->regions + nowcast->count && first->status != EPIFIT_REGION_OK)
        first++;
    const char *form =
        nowcast->rolling > 1
            ? EF_MESSAGE("{0}: nowcast of sums of {2} periods, from the reports up to {1}")
            : EF_MESSAGE("{0}: nowcast from the reports up to {1}");
    ef_document_add(document, EF_HEADING,
                    EF_SAY(form, EF_TERM(ef_series_label(nowcast->target)),
                           EF_TIME(first->axis, first->as_of), EF_WHOLE(nowcast->rolling)));
}

void ef_add_nowcast(ef_document *document, const epifit_nowcast *nowcast)
{
    const ef_tabular_column columns[] = {
        {"region", EF_MESSAGE("Region"), false},
        {"date", EF_MESSAGE("Date"), false},
        {"reported", EF_MESSAGE("Reported"), true},
        {"completeness",
         nowcast->rolling > 1 ? EF_MESSAGE("Last period complete") : EF_MESSAGE("Complete"), true},
        {"median", EF_MESSAGE("Expected"), true},
        {"interval_95", EF_MESSAGE("95% interval"), true}};
    bool all = document->sink.format != EPIFIT_FORMAT_TABLE;
    size_t shown = ef_regions_shown(document, nowcast->count);
    size_t skipped = !nowcast->by_region;
    if (shown == 0)
        return;
    add_heading(document, nowcast);
    ef_tabular *table =
        ef_document_table(document, columns + skipped, EF_COUNT_OF(columns) - skipped);
    for (const epifit_nowcast_region *region = nowcast->regions; region < nowcast->regions + shown;
         region++) {
        if (region->status != EPIFIT_REGION_OK)
            continue;
        if (nowcast->by_region)
            ef_tabular_text(table, region->name);
        for (size_t i = nowcast->by_region ? 1 : periods_shown(region, all); i-- > 0;)
            put_period(table, region->axis, &region->periods[i]);
    }
    ef_document_end_table(document, table);
    ef_explain_regions_shown(document, nowcast->count);
}

epifit_status epifit_nowcast_print(const epifit_nowcast *nowcast, const epifit_sink *sink,
                                   epifit_error *error)
{
    if (ef_sink_for_programs(sink))
        return ef_print_table(quantile_table(nowcast), sink, 1, error);
    ef_document document = {.sink = *sink};
    ef_add_nowcast(&document, nowcast);
    if (sink->format == EPIFIT_FORMAT_TABLE)
        ef_add_notes_of(&document, &nowcast->notes, nowcast->count, ef_nowcast_region_at, nowcast,
                        REGIONS_FILE);
    return ef_document_end(&document, error);
}

static epifit_status plot_regions(const epifit_nowcast *nowcast, epifit_output *output,
                                  epifit_error *error)
{
    ef_string_list stems = {0};
    ef_name_region_plots(&stems, nowcast->count, ef_nowcast_region_at, nowcast);
    epifit_status status = stems.failed ? ef_out_of_memory(error) : EPIFIT_OK;
    for (size_t i = 0; i < nowcast->count && status == EPIFIT_OK; i++)
        if (nowcast->regions[i].status == EPIFIT_REGION_OK)
            status = ef_chart_write(ef_nowcast_chart(output, nowcast, &nowcast->regions[i]),
                                    EF_PLOT_NAME(stems.items[i], "nowcast"), error);
    ef_string_list_free(&stems);
    return status;
}

epifit_status epifit_nowcast_write(const epifit_nowcast *nowcast, epifit_output *output,
                                   epifit_error *error)
{
    const ef_result_table tables[] = {
        quantile_table(nowcast),
        {"completeness.csv", "region,date,as_of,reported,completeness", add_completeness,
         nowcast->count, nowcast},
        {nowcast->by_region ? REGIONS_FILE : NULL, "region,status,message,warnings", add_region,
         nowcast->count, nowcast}};
    epifit_status status = ef_write_tables(tables, EF_COUNT_OF(tables), output, error);
    if (status != EPIFIT_OK || nowcast->count == 0)
        return status;
    if (!nowcast->by_region)
        return ef_chart_write(ef_nowcast_chart(output, nowcast, nowcast->regions), "nowcast",
                              error);
    return ef_regions_get_plots(output, nowcast->count) ? plot_regions(nowcast, output, error)
                                                        : status;
}
