/* The summary and the result files of curves alone. */
#include "reporter/rt/report.h"

#include "batch/ranking.h"
#include "reporter/page.h"
#include "reporter/region_plots.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

enum {
    ROWS_IN_TERMINAL = 4 /* besides the partial ones */
};

#define REGIONS_FILE "rt-regions.csv"

typedef struct {
    const epifit_batch *batch;
    ef_region_results regions;
    ef_ranking ranking;
} rt_report;

ef_region_result ef_outcome_at(const void *run, size_t index)
{
    const epifit_outcome *at = &((const epifit_batch *)run)->outcomes[index];
    return (ef_region_result){
        .name = at->name,
        .index = at->index,
        .status = at->status,
        .message = at->message,
        .reason = at->reason,
        .notes = {&at->notes, at->fit ? &at->fit->notes : NULL, at->rt ? &at->rt->notes : NULL}};
}

bool ef_is_by_region(const epifit_batch *batch)
{
    return batch->by || batch->count != 1 || batch->outcomes->status != EPIFIT_REGION_OK;
}

/* report_free is needed after a failure too. */
static epifit_status report_init(rt_report *self, const epifit_batch *batch, epifit_error *error)
{
    *self = (rt_report){.batch = batch};
    if (!ef_rank_batch(&self->ranking, batch) ||
        !ef_gather_regions(&self->regions, &batch->notes, batch->count, ef_outcome_at, batch))
        return ef_out_of_memory(error);
    self->regions.reasons_file = REGIONS_FILE;
    return EPIFIT_OK;
}

static void report_free(rt_report *self)
{
    ef_region_results_free(&self->regions);
    free(self->ranking.verdicts);
}

/* The one curve of a batch that is not by region; else NULL. */
static const epifit_rt *only_curve(const epifit_batch *batch)
{
    return ef_is_by_region(batch) ? NULL : batch->outcomes->rt;
}

static void add_ranking(ef_document *document, const rt_report *self, size_t limit)
{
    ef_add_verdicts(document, &self->regions, &self->ranking, limit,
                    EF_MESSAGE("{0} more are in rt-regions.csv."), false);
}

static size_t count_latest_rows(const epifit_rt *curve)
{
    size_t partial = 0;
    while (partial < curve->count &&
           curve->points[curve->count - 1 - partial].status == EPIFIT_RT_PARTIAL)
        partial++;
    return partial < ROWS_IN_TERMINAL ? ROWS_IN_TERMINAL : partial + 1;
}

static void put_regional_finding(ef_buffer *out, epifit_language language, rt_report *self)
{
    ef_put_regional_verdict(out, language, &self->regions, &self->ranking);
    ef_put_shared_caveats(out, language, &self->regions);
}

static void add_summary(ef_document *document, rt_report *self, const epifit_report *run)
{
    epifit_language language = document->sink.language;
    const epifit_rt *curve = only_curve(self->batch);
    ef_buffer text = {0};
    ef_put_subject(&text, language, run->subject);
    if (curve)
        ef_put_verdict(&text, language, self->ranking.verdicts);
    else
        put_regional_finding(&text, language, self);
    ef_document_buffer(document, EF_PARAGRAPH, &text);
    if (curve) {
        ef_put_caveats(&text, language, self->ranking.verdicts, &self->regions);
        ef_document_buffer(document, EF_PARAGRAPH, &text);
        ef_add_curve_rows(document, curve, count_latest_rows(curve));
    } else if (self->ranking.count > 0) {
        add_ranking(document, self, run->brief ? EF_RANKED_IN_BRIEF : EF_REGIONS_IN_TERMINAL);
    }
    if (run->brief) {
        ef_put_shared_generation_time(&text, language, &self->ranking);
        ef_document_buffer(document, EF_FOOTNOTE, &text);
        ef_add_brief_notes(document, &self->regions);
        return;
    }
    ef_add_all_notes(document, &self->regions);
}

static void add_paper_table(ef_document *document, const rt_report *self)
{
    if (ef_is_by_region(self->batch))
        add_ranking(document, self, EF_REGIONS_IN_PAPER);
    else
        ef_add_curve_rows(document, only_curve(self->batch), SIZE_MAX);
    ef_buffer text = {0};
    ef_put_shared_generation_time(&text, document->sink.language, &self->ranking);
    ef_document_buffer(document, EF_FOOTNOTE, &text);
}

epifit_status ef_print_curves(const epifit_report *run, const epifit_sink *sink,
                              epifit_error *error)
{
    if (ef_sink_for_programs(sink))
        return ef_print_table(ef_rt_table(run->batch), sink, 1, error);
    rt_report self;
    epifit_status status = report_init(&self, run->batch, error);
    if (status == EPIFIT_OK) {
        ef_document document = {.sink = *sink};
        if (sink->format == EPIFIT_FORMAT_TABLE)
            add_summary(&document, &self, run);
        else
            add_paper_table(&document, &self);
        status = ef_document_end(&document, error);
    }
    report_free(&self);
    return status;
}

/* The regions that have a curve come in order of rank, and then the others. */
static void add_region(ef_tabular *table, size_t item, const void *context)
{
    const rt_report *self = context;
    const ef_verdict *verdict = item < self->ranking.count ? &self->ranking.verdicts[item] : NULL;
    const ef_region_result *region =
        &self->regions.items[verdict ? verdict->region : item - self->ranking.count];
    if (!verdict && region->status == EPIFIT_REGION_OK)
        return;
    ef_tabular_region(table, region);
    ef_tabular_warnings(table, region, true);
    ef_tabular_number(table, verdict ? verdict->rank : NAN);
    ef_tabular_verdict(table, verdict ? verdict->axis : (epifit_axis){0}, verdict);
}

static epifit_status write_region_plots(const rt_report *self, epifit_output *output,
                                        epifit_error *error)
{
    if (!output->options.plots || !ef_regions_get_plots(output, self->ranking.count))
        return EPIFIT_OK;
    ef_string_list stems = {0};
    ef_name_region_plots(&stems, self->batch->count, ef_outcome_at, self->batch);
    epifit_status status = stems.failed ? ef_out_of_memory(error) : EPIFIT_OK;
    for (size_t i = 0; i < self->batch->count && status == EPIFIT_OK; i++) {
        const epifit_outcome *region = &self->batch->outcomes[i];
        if (region->rt)
            status = ef_chart_write(ef_rt_chart(output, region->name, region->rt),
                                    EF_PLOT_NAME(stems.items[i], "rt"), error);
    }
    ef_string_list_free(&stems);
    return status;
}

static epifit_status write_plots(const rt_report *self, epifit_output *output, epifit_error *error)
{
    const epifit_rt *curve = only_curve(self->batch);
    if (curve)
        return ef_chart_write(ef_rt_chart(output, self->batch->outcomes->name, curve), "rt", error);
    ef_buffer subtitle = {0};
    epifit_status status = ef_chart_write(
        ef_overview_chart(output, &self->regions, &self->ranking, &subtitle), "rt", error);
    if (status == EPIFIT_OK)
        status = ef_write_curves_plot(self->batch, &self->ranking, output, error);
    return status == EPIFIT_OK ? write_region_plots(self, output, error) : status;
}

static epifit_status write_page(rt_report *self, epifit_output *output, epifit_error *error)
{
    ef_document page;
    ef_value headline = EF_SAY("{0}{1}", EF_TEXT(ef_buffer_text(&output->subject)),
                               EF_TERM(EF_MESSAGE("Rt by region")));
    epifit_status status = ef_page_begin(&page, output, "rt.html", headline, error);
    if (status != EPIFIT_OK)
        return status;
    ef_buffer finding = {0};
    put_regional_finding(&finding, page.sink.language, self);
    ef_document_buffer(&page, EF_FINDING, &finding);
    ef_add_notes(&page, &self->regions, EPIFIT_NOTE_WARNING);
    ef_add_curves_picture(&page, output);
    ef_page_begin_regions(&page);
    ef_add_verdicts(&page, &self->regions, &self->ranking, SIZE_MAX, NULL, true);
    ef_document_raw(&page, "</section>\n");
    ef_add_all_but_warnings(&page, &self->regions);
    return ef_page_end(&page, true, error);
}

epifit_status ef_write_curves(const epifit_report *run, epifit_output *output, epifit_error *error)
{
    rt_report self;
    epifit_status status = report_init(&self, run->batch, error);
    const ef_result_table tables[] = {ef_rt_table(run->batch),
                                      {REGIONS_FILE,
                                       "region,status,message,warnings,rank," EF_VERDICT_COLUMNS,
                                       add_region, self.ranking.count + run->batch->count, &self}};
    if (status == EPIFIT_OK)
        status = ef_write_tables(tables, EF_COUNT_OF(tables), output, error);
    if (status == EPIFIT_OK && self.ranking.by_curve)
        status = write_plots(&self, output, error);
    if (status == EPIFIT_OK && ef_is_by_region(run->batch) && !ef_output_in_memory(output))
        status = write_page(&self, output, error);
    report_free(&self);
    return status;
}
