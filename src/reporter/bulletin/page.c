/* What the week's page holds: two sheets for a reader, and then the analyst's part, folded away. */
#include "reporter/bulletin/report.h"

#include "reporter/forecast/report.h"
#include "reporter/nowcast/report.h"
#include "reporter/page.h"
#include "reporter/region_plots.h"
#include "reporter/years_plot.h"

#include <stdint.h>

enum {
    WINDOWS_ON_PAPER = 6,
    REGIONS_ON_PAPER = 28 /* as in assets/page.css */
};

static const char situation[] =
    EF_MESSAGE("The recent counts with their nowcast and forecast, and Rt");

static void explain_rt(ef_document *page, const ef_bulletin_report *self)
{
    if (self->ranking.count == 0)
        return;
    ef_buffer text = {0};
    ef_say(&text, page->sink.language, "{0} ",
           EF_VALUES(EF_TERM(EF_MESSAGE(
               "Rt is how many people each case infects: above 1, the epidemic grows."))));
    ef_put_shared_generation_time(&text, page->sink.language, &self->ranking);
    ef_document_buffer(page, EF_FOOTNOTE, &text);
}

static size_t count_own_warnings(const epifit_fit *fit)
{
    return ef_count_warnings(&(ef_region_result){.notes = {&fit->notes}});
}

static void add_windows(ef_document *page, const ef_fit_report *fit)
{
    ef_document_heading(page, EF_MESSAGE("Periods of steady transmission (windows)"));
    if (count_own_warnings(fit->fit) > 0)
        ef_document_add(
            page, EF_WARNING,
            EF_TERM(EF_MESSAGE(
                "The model's fit has warnings. Read them, in the details below, before quoting this table.")));
    ef_add_brief_windows(page, fit->model, fit->batch->outcomes, WINDOWS_ON_PAPER);
    ef_buffer text = {0};
    ef_put_assumed_periods(&text, fit->language, fit->model, fit->fit, fit->run->subject.disease,
                           false);
    ef_document_buffer(page, EF_FOOTNOTE, &text);
}

static void add_single(ef_document *page, const ef_bulletin_report *self, const ef_fit_report *fit,
                       const epifit_output *output)
{
    if (ef_has_situation(self->bulletin, 0))
        ef_page_figure(page, output, "situation", situation);
    explain_rt(page, self);
    ef_page_picture(page, output, "years",
                    EF_MESSAGE("The years by epidemiological week, and the endemic channel"));
    if (fit)
        add_windows(page, fit);
}

static void add_regions(ef_document *page, const ef_bulletin_report *self,
                        const epifit_output *output)
{
    size_t count = self->bulletin->count;
    ef_page_begin_regions(page);
    ef_add_week_by_region(page, self, SIZE_MAX);
    if (count > REGIONS_ON_PAPER)
        ef_document_tagged(page, "<p class=\"note paper\">",
                           EF_SAY(EF_MESSAGE("{0} more are in {1}."),
                                  EF_WHOLE(count - REGIONS_ON_PAPER), EF_TEXT("week.csv")),
                           "</p>\n");
    ef_document_raw(page, "</section>\n");
    explain_rt(page, self);
    ef_add_curves_picture(page, output);
}

static void fold_regions(ef_document *page, const ef_bulletin_report *self,
                         const epifit_output *output)
{
    if (self->stems.count == 0 || self->bulletin->count > EF_REGIONS_ON_PAGE)
        return;
    ef_page_fold(page, EF_TERM(EF_MESSAGE("Each region")));
    ef_document_raw(page, "<div class=\"panels\">\n");
    for (size_t i = 0; i < self->bulletin->count; i++) {
        size_t place = self->order[i];
        ef_page_panel(page, output, EF_PLOT_NAME(self->stems.items[place], "situation"),
                      EF_TEXT(self->bulletin->places[place].name));
    }
    ef_document_raw(page, "</div>\n");
    ef_page_unfold(page);
}

/* The notes of the data are told once, in a fold of their own. */
static void add_own_notes(ef_document *page, ef_region_results *gathered,
                          const epifit_notes *of_data)
{
    for (size_t i = 0; i < gathered->note_count; i++)
        gathered->notes[i].told =
            ef_notes_find(of_data, epifit_note_code(gathered->notes[i].note)) != NULL;
    ef_add_notes(page, gathered, EPIFIT_NOTE_WARNING);
    ef_add_all_but_warnings(page, gathered);
    ef_region_results_free(gathered);
}

static void fold_predictions(ef_document *page, const epifit_bulletin *bulletin,
                             const epifit_output *output)
{
    ef_region_results notes;
    if (bulletin->nowcast) {
        const epifit_nowcast *nowcast = bulletin->nowcast;
        ef_page_fold(page, EF_TERM(EF_MESSAGE("The nowcast in figures")));
        ef_add_nowcast(page, nowcast);
        page->out.failed |= !ef_gather_regions(&notes, &nowcast->notes, nowcast->count,
                                               ef_nowcast_region_at, nowcast);
        add_own_notes(page, &notes, &bulletin->notes);
        ef_page_unfold(page);
    }
    if (bulletin->forecast) {
        ef_page_fold(page, EF_TERM(EF_MESSAGE("The forecast in figures")));
        ef_add_forecast(page, bulletin->forecast);
        ef_page_picture(page, output, "scenarios", EF_MESSAGE("The model under each scenario"));
        page->out.failed |= !ef_gather_regions(&notes, &bulletin->forecast->notes, 0, NULL, NULL);
        add_own_notes(page, &notes, &bulletin->notes);
        ef_page_unfold(page);
    }
}

static void fold_fit(ef_document *page, const ef_fit_report *fit, const epifit_output *output)
{
    ef_page_fold(page, EF_TERM(EF_MESSAGE("The model's fit, in detail")));
    ef_document_add(page, EF_PARAGRAPH, EF_TEXT(fit->headline.data));
    if (fit->by_region) {
        ef_add_notes(page, &fit->regions, EPIFIT_NOTE_WARNING);
        ef_add_notes(page, &fit->regions, EPIFIT_NOTE_ASSUMPTION);
        ef_document_footnote(page, EF_MESSAGE("The windows of each region are in parameters.csv."));
    } else {
        ef_add_whole_fit(page, fit, output);
    }
    ef_add_fit_methods(page, fit);
    ef_page_unfold(page);
}

static void fold_sources(ef_document *page, const ef_bulletin_report *self)
{
    ef_page_fold(page, EF_TERM(EF_MESSAGE("The data, Rt, and how to repeat this report")));
    for (epifit_note_kind kind = EPIFIT_NOTE_READING; kind <= EPIFIT_NOTE_WARNING; kind++)
        ef_add_notes(page, &self->regions, kind);
    ef_add_regions_left_out(page, &self->regions);
    ef_add_repetition(page, self->run, self->bulletin->checksum);
    ef_page_unfold(page);
}

epifit_status ef_write_bulletin_page(ef_bulletin_report *self, const ef_fit_report *fit,
                                     epifit_output *output, epifit_error *error)
{
    if (ef_output_in_memory(output))
        return EPIFIT_OK;
    bool by_region = self->bulletin->by_region;
    ef_document page;
    ef_buffer headline = {0};
    ef_put_bulletin_headline(&headline, output->options.language, self);
    epifit_status status = headline.failed ? ef_out_of_memory(error)
                                           : ef_page_begin(&page, output, "report.html",
                                                           EF_TEXT(headline.data), error);
    ef_buffer_free(&headline);
    if (status != EPIFIT_OK)
        return status;
    ef_document_raw(&page, "<article class=\"week\">\n");
    ef_add_verdict_of_week(&page, self);
    ef_add_figures(&page, self);
    ef_add_outlook(&page, self);
    ef_add_doubts(&page, self);
    if (by_region)
        add_regions(&page, self, output);
    else
        add_single(&page, self, fit, output);
    ef_add_parts_left_out(&page, self, false);
    const epifit_note *source = ef_notes_find(&self->bulletin->notes, "file");
    if (source)
        ef_document_add(&page, EF_FOOTNOTE, ef_note_message(source));
    ef_document_raw(&page, "</article>\n");
    fold_regions(&page, self, output);
    fold_predictions(&page, self->bulletin, output);
    if (fit)
        fold_fit(&page, fit, output);
    fold_sources(&page, self);
    return ef_page_end(&page, by_region, error);
}
