/* Which parts make up a fit's summary and its result folder. */
#include "reporter/fit/report.h"

#include "batch/ranking.h"
#include "reporter/region_plots.h"

#include <stdlib.h>

enum {
    WINDOWS_IN_BRIEF = 20
};

epifit_status ef_fit_report_init(ef_fit_report *self, const epifit_report *run,
                                 epifit_language language, epifit_error *error)
{
    const epifit_batch *batch = run->batch;
    *self = (ef_fit_report){.run = run,
                            .batch = batch,
                            .model = run->model,
                            .by_region = ef_is_by_region(batch),
                            .language = language};
    if (!ef_rank_batch(&self->ranking, batch) ||
        !ef_gather_regions(&self->regions, &batch->notes, batch->count, ef_outcome_at, batch))
        return ef_out_of_memory(error);
    for (size_t i = 0; i < batch->count && !self->fit; i++)
        self->fit = batch->outcomes[i].fit;
    return ef_word_fit(self) ? EPIFIT_OK : ef_out_of_memory(error);
}

void ef_fit_report_free(ef_fit_report *self)
{
    ef_region_results_free(&self->regions);
    free(self->ranking.verdicts);
    ef_string_list_free(&self->stems);
    ef_buffer_free(&self->headline);
    ef_buffer_free(&self->finding);
    ef_buffer_free(&self->methods);
}

/* The finding, the table and the warnings come first, for a reader who goes no further. */
static void add_summary(ef_document *document, const ef_fit_report *report)
{
    ef_document_add(document, EF_HEADING, EF_TEXT(report->headline.data));
    ef_document_add(document, EF_PARAGRAPH, EF_TEXT(report->finding.data));
    if (!report->by_region)
        ef_add_windows(document, report->model, report->batch->outcomes, 1, false);
    else if (report->fit)
        ef_add_ranking(document, report, EF_REGIONS_IN_TERMINAL, false);
    bool warned = ef_add_notes(document, &report->regions, EPIFIT_NOTE_WARNING);
    ef_add_regions_left_out(document, &report->regions);
    ef_add_notes(document, &report->regions, EPIFIT_NOTE_ASSUMPTION);
    if (!report->by_region)
        ef_add_details(document, report->model, report->fit);
    ef_add_notes(document, &report->regions, EPIFIT_NOTE_READING);
    ef_add_notes(document, &report->regions, EPIFIT_NOTE_METHOD);
    if (!report->by_region)
        ef_add_edges(document, report->fit);
    if (warned) /* they may have scrolled out of sight */
        ef_document_add(
            document, EF_PARAGRAPH,
            EF_TERM(EF_MESSAGE("Before you quote these results, read the warnings above.")));
}

static void add_brief_summary(ef_document *document, const ef_fit_report *report)
{
    ef_document_add(document, EF_HEADING, EF_TEXT(report->headline.data));
    ef_document_add(document, EF_PARAGRAPH, EF_TEXT(report->finding.data));
    if (!report->by_region)
        ef_add_brief_windows(document, report->model, report->batch->outcomes, WINDOWS_IN_BRIEF);
    else if (report->fit)
        ef_add_ranking(document, report, EF_RANKED_IN_BRIEF, false);
    ef_buffer assumed = {0};
    ef_put_shared_generation_time(&assumed, report->language, &report->ranking);
    ef_document_buffer(document, EF_FOOTNOTE, &assumed);
    ef_add_brief_notes(document, &report->regions);
}

static void add_paper_table(ef_document *document, const ef_fit_report *report)
{
    bool ranked = report->ranking.count > EF_REGIONS_IN_PAPER;
    if (ranked)
        ef_add_ranking(document, report, EF_REGIONS_IN_PAPER, false);
    else
        ef_add_windows(document, report->model, report->batch->outcomes, report->batch->count,
                       report->by_region);
    ef_buffer periods = {0};
    if (ranked && report->ranking.by_curve)
        ef_put_shared_generation_time(&periods, report->language, &report->ranking);
    else
        ef_put_assumed_periods(&periods, report->language, report->model, report->fit,
                               report->run->subject.disease, ranked);
    ef_document_buffer(document, EF_FOOTNOTE, &periods);
}

epifit_status epifit_report_print(const epifit_report *report, const epifit_sink *sink,
                                  epifit_error *error)
{
    if (!report->model)
        return ef_print_curves(report, sink, error);
    if (ef_sink_for_programs(sink))
        return ef_print_table(ef_parameters_table(report), sink, 1, error);
    ef_fit_report self;
    epifit_status status = ef_fit_report_init(&self, report, sink->language, error);
    if (status == EPIFIT_OK) {
        ef_document document = {.sink = *sink};
        if (sink->format != EPIFIT_FORMAT_TABLE)
            add_paper_table(&document, &self);
        else
            (report->brief ? add_brief_summary : add_summary)(&document, &self);
        status = ef_document_end(&document, error);
    }
    ef_fit_report_free(&self);
    return status;
}

epifit_status epifit_report_print_notes(const epifit_report *report, const epifit_sink *sink,
                                        epifit_error *error)
{
    const epifit_batch *batch = report->batch;
    return ef_print_notes(&batch->notes, batch->count, ef_outcome_at, batch, sink, error);
}

static epifit_status write_paper_table(const ef_fit_report *report, const char *name,
                                       epifit_output *output, epifit_error *error)
{
    ef_document document = {0};
    epifit_status status = epifit_output_file(output, name, &document.sink, error);
    if (status != EPIFIT_OK)
        return status;
    add_paper_table(&document, report);
    return ef_document_end(&document, error);
}

/* `stem` is NULL for the only region. The first `on_page` plots are also drawn for the page. */
static epifit_status write_fit_plots(const ef_fit_report *report, const epifit_outcome *region,
                                     const char *stem, size_t on_page, epifit_output *output,
                                     epifit_error *error)
{
    epifit_status status = EPIFIT_OK;
    for (size_t i = 0; i < EF_FIT_PLOT_COUNT && status == EPIFIT_OK; i++) {
        const ef_fit_plot *plot = &ef_fit_plots[i];
        if (plot->needs_profiles && region->fit->profile_count == 0)
            continue;
        status = (i < on_page ? ef_chart_write_for_page : ef_chart_write)(
            plot->make(output, report, region), EF_PLOT_NAME(stem, plot->name), error);
    }
    return status;
}

/* A ranking by curves states its own generation time. */
static ef_buffer ranking_subtitle(const ef_fit_report *report)
{
    ef_buffer subtitle = {0};
    if (!report->ranking.by_curve)
        ef_put_assumed_periods(&subtitle, report->language, report->model, report->fit,
                               report->run->subject.disease, true);
    return subtitle;
}

static epifit_status write_ranking_plots(const ef_fit_report *report, epifit_output *output,
                                         epifit_error *error)
{
    const ef_ranking *ranking = &report->ranking;
    ef_buffer subtitle = ranking_subtitle(report);
    epifit_status status = ef_chart_write_for_page(
        ef_overview_chart(output, &report->regions, ranking, &subtitle), "overview", error);
    bool has_rt = ef_has_r0(report->fit) || ef_has_rt_alone(report->fit);
    if (status != EPIFIT_OK || !has_rt || ranking->count <= EF_REGIONS_PLOTTED)
        return status;
    subtitle = ranking_subtitle(report);
    return ef_chart_write_for_page(ef_histogram_chart(output, ranking, &subtitle), "spread", error);
}

static epifit_status write_plots(ef_fit_report *report, epifit_output *output, epifit_error *error)
{
    const epifit_batch *batch = report->batch;
    size_t fitted = report->ranking.count;
    if (!report->by_region)
        return write_fit_plots(report, batch->outcomes, NULL, EF_FIT_PLOT_COUNT, output, error);
    epifit_status status = write_ranking_plots(report, output, error);
    if (status == EPIFIT_OK && !report->part)
        status = ef_write_curves_plot(batch, &report->ranking, output, error);
    if (status != EPIFIT_OK || !output->options.plots || !ef_regions_get_plots(output, fitted))
        return status;
    ef_name_region_plots(&report->stems, batch->count, ef_outcome_at, batch);
    status = report->stems.failed ? ef_out_of_memory(error) : EPIFIT_OK;
    for (size_t i = 0; i < batch->count && status == EPIFIT_OK; i++)
        if (batch->outcomes[i].fit)
            status = write_fit_plots(report, &batch->outcomes[i], report->stems.items[i],
                                     !report->part && fitted <= EF_REGIONS_ON_PAGE, output, error);
    return status;
}

epifit_status ef_write_fit_files(ef_fit_report *self, epifit_output *output, epifit_error *error)
{
    epifit_status status = ef_write_fit_tables(self, output, error);
    bool documents = !ef_output_in_memory(output);
    if (status == EPIFIT_OK && documents)
        status = ef_write_fit_json(self, output, error);
    if (status == EPIFIT_OK && documents)
        status = write_paper_table(self, "windows.md", output, error);
    if (status == EPIFIT_OK && documents)
        status = write_paper_table(self, "windows.tex", output, error);
    if (status == EPIFIT_OK && self->fit)
        status = write_plots(self, output, error);
    return status;
}

epifit_status epifit_report_write(const epifit_report *report, epifit_output *output,
                                  epifit_error *error)
{
    if (!report->model)
        return ef_write_curves(report, output, error);
    ef_fit_report self;
    epifit_status status = ef_fit_report_init(&self, report, output->options.language, error);
    if (status == EPIFIT_OK)
        status = ef_write_fit_files(&self, output, error);
    if (status == EPIFIT_OK && !ef_output_in_memory(output))
        status = ef_write_fit_page(&self, output, error);
    ef_fit_report_free(&self);
    return status;
}
