/* What a fit's page holds. */
#include "reporter/fit/report.h"

#include "reporter/page.h"
#include "reporter/region_plots.h"

#include <string.h>

static void add_pictures(ef_document *page, const ef_fit_report *report,
                         const epifit_output *output, size_t first, size_t last)
{
    bool whole = true;
    for (const ef_fit_plot *plot = ef_fit_plots + first; plot < ef_fit_plots + last; plot++)
        if (!plot->needs_profiles || report->fit->profile_count > 0)
            whole = ef_page_picture(page, output, plot->name, plot->about) && whole;
    if (!whole && (first == 0 || output->options.plots))
        ef_page_explain_no_picture(page, output);
}

static void add_cautions(ef_document *page, const ef_fit_report *report)
{
    ef_add_notes(page, &report->regions, EPIFIT_NOTE_WARNING);
    ef_add_notes(page, &report->regions, EPIFIT_NOTE_ASSUMPTION);
}

void ef_add_whole_fit(ef_document *page, const ef_fit_report *report, const epifit_output *output)
{
    add_cautions(page, report);
    add_pictures(page, report, output, 0, 2);
    ef_document_heading(page, EF_MESSAGE("Windows"));
    ef_add_windows(page, report->model, report->batch->outcomes, 1, false);
    ef_add_edges(page, report->fit);
    ef_add_details(page, report->model, report->fit);
    add_pictures(page, report, output, 2, EF_FIT_PLOT_COUNT);
}

static void add_region(ef_document *page, const ef_fit_report *report, const epifit_output *output,
                       size_t index)
{
    const ef_region_result *region = &report->regions.items[index];
    ef_page_fold(page, EF_TEXT(region->name));
    if (report->stems.count > 0)
        ef_page_picture(page, output, EF_PLOT_NAME(report->stems.items[index], ef_fit_plots->name),
                        ef_fit_plots->about);
    ef_add_windows(page, report->model, &report->batch->outcomes[index], 1, false);
    for (size_t i = 0; i < report->regions.note_count; i++) {
        const ef_gathered_note *entry = &report->regions.notes[i];
        if (entry->region == region && epifit_note_kind_of(entry->note) == EPIFIT_NOTE_WARNING)
            ef_document_add(page, EF_WARNING, ef_note_message(entry->note));
    }
    ef_page_unfold(page);
}

static void add_regions(ef_document *page, const ef_fit_report *report, const epifit_output *output)
{
    ef_page_picture(page, output, "spread", EF_MESSAGE("How many regions have each Rt"));
    if (!ef_page_picture(page, output, "overview",
                         EF_MESSAGE("Regions ranked by their latest Rt")) &&
        report->fit)
        ef_page_explain_no_picture(page, output);
    ef_add_curves_picture(page, output);
    add_cautions(page, report);
    ef_page_begin_regions(page);
    ef_add_ranking(page, report, report->batch->count, true);
    ef_document_raw(page, "</section>\n");
    if (!report->fit || report->ranking.count > EF_REGIONS_ON_PAGE)
        return;
    ef_document_heading(page, EF_MESSAGE("Each region"));
    for (size_t i = 0; i < report->batch->count; i++)
        if (report->batch->outcomes[i].fit)
            add_region(page, report, output, i);
}

static void add_model_text(ef_document *page, const char *text)
{
    ef_document_tagged(page, "<details><summary>", EF_TERM(EF_MESSAGE("The model's definition")),
                       "</summary>\n<pre>");
    ef_buffer line = {0};
    for (; *text; text += *text == '\n') {
        ef_buffer_clear(&line);
        ef_buffer_add(&line, text, strcspn(text, "\n"));
        text += strcspn(text, "\n");
        ef_document_tagged(page, "", EF_TEXT(ef_buffer_text(&line)), "\n");
    }
    ef_document_raw(page, "</pre>\n</details>\n")->failed |= line.failed;
    ef_buffer_free(&line);
}

void ef_add_fit_methods(ef_document *page, const ef_fit_report *report)
{
    ef_document_heading(page, EF_MESSAGE("Methods"));
    ef_document_add(page, EF_PARAGRAPH, EF_TEXT(ef_buffer_text(&report->methods)));
    add_model_text(page, epifit_model_text(report->model));
    ef_add_notes(page, &report->regions, EPIFIT_NOTE_METHOD);
}

void ef_add_repetition(ef_document *page, const epifit_report *run, const char *checksum)
{
    ef_document_heading(page, EF_MESSAGE("To repeat this run"));
    if (run->command)
        ef_document_add(page, EF_CODE, EF_TEXT(run->command));
    char seed[32];
    (void)snprintf(seed, sizeof seed, "%llu", (unsigned long long)run->seed);
    ef_document_add(page, EF_FOOTNOTE,
                    EF_SAY(EF_MESSAGE("epifit {0}; seed {1}; checksum of the input {2}."),
                           EF_TEXT(epifit_version()), EF_TEXT(seed), EF_TEXT(checksum)));
}

epifit_status ef_write_fit_page(const ef_fit_report *report, epifit_output *output,
                                epifit_error *error)
{
    ef_document page;
    epifit_status status =
        ef_page_begin(&page, output, "report.html", EF_TEXT(report->headline.data), error);
    if (status != EPIFIT_OK)
        return status;
    ef_document_add(&page, EF_FINDING, EF_TEXT(report->finding.data));
    (report->by_region ? add_regions : ef_add_whole_fit)(&page, report, output);
    ef_add_notes(&page, &report->regions, EPIFIT_NOTE_READING);
    ef_add_fit_methods(&page, report);
    ef_add_repetition(&page, report->run, report->batch->checksum);
    return ef_page_end(&page, report->by_region, error);
}
