/* Which parts make up the week's summary and its result folder. */
#include "reporter/bulletin/report.h"

#include "batch/ranking.h"
#include "reporter/messages.h"
#include "reporter/region_plots.h"
#include "reporter/years_plot.h"

#include <stdint.h>
#include <stdlib.h>

static ef_region_result place_at(const void *run, size_t index)
{
    const epifit_bulletin *bulletin = run;
    if (bulletin->curves)
        return ef_outcome_at(bulletin->curves, index);
    const ef_place *place = &bulletin->places[index];
    return (ef_region_result){.name = place->name, .index = index, .notes = {&place->notes}};
}

static bool has_anything(const epifit_bulletin *bulletin)
{
    for (size_t i = 0; i < bulletin->count; i++)
        if (bulletin->places[i].weeks.count > 0 || ef_curve_at(bulletin, i) ||
            ef_fit_at(bulletin, i))
            return true;
    return false;
}

/* report_free is needed after a failure too. */
static epifit_status report_init(ef_bulletin_report *self, const epifit_bulletin *bulletin,
                                 const epifit_report *run, epifit_error *error)
{
    *self = (ef_bulletin_report){.bulletin = bulletin, .run = run};
    if (!has_anything(bulletin))
        return ef_fail(error, MSG_nothing_to_report());
    self->order = calloc(bulletin->count, sizeof *self->order);
    if (!self->order || (bulletin->curves && !ef_rank_batch(&self->ranking, bulletin->curves)) ||
        !ef_gather_regions(&self->regions, &bulletin->notes, bulletin->count, place_at, bulletin))
        return ef_out_of_memory(error);
    self->regions.reasons_file = "rt-regions.csv";
    size_t placed = 0;
    for (; placed < self->ranking.count; placed++)
        self->order[placed] = self->ranking.verdicts[placed].region;
    for (size_t i = 0; i < bulletin->count; i++)
        if (!ef_curve_at(bulletin, i))
            self->order[placed++] = i;
    self->latest =
        bulletin->by_region ? ef_latest_total(bulletin, &self->summed) : ef_latest_at(bulletin, 0);
    return EPIFIT_OK;
}

static void report_free(ef_bulletin_report *self)
{
    ef_region_results_free(&self->regions);
    ef_string_list_free(&self->stems);
    free(self->ranking.verdicts);
    free(self->order);
}

static void add_summary(ef_document *document, ef_bulletin_report *self)
{
    bool brief = self->run->brief;
    ef_buffer text = {0};
    ef_put_bulletin_headline(&text, document->sink.language, self);
    ef_document_buffer(document, EF_HEADING, &text);
    ef_add_verdict_of_week(document, self);
    ef_add_figures(document, self);
    if (self->bulletin->by_region)
        ef_add_week_by_region(document, self, brief ? EF_RANKED_IN_BRIEF : EF_REGIONS_IN_TERMINAL);
    ef_add_outlook(document, self);
    ef_add_doubts(document, self);
    ef_add_parts_left_out(document, self, true);
    if (brief) {
        ef_add_brief_notes(document, &self->regions);
        return;
    }
    ef_add_all_notes(document, &self->regions);
}

epifit_status epifit_bulletin_print(const epifit_bulletin *bulletin, const epifit_report *run,
                                    const epifit_sink *sink, epifit_error *error)
{
    ef_bulletin_report self;
    epifit_status status = report_init(&self, bulletin, run, error);
    if (status == EPIFIT_OK && ef_sink_for_programs(sink)) {
        status = ef_print_table(ef_week_table(&self), sink, 1, error);
    } else if (status == EPIFIT_OK) {
        ef_document document = {.sink = *sink};
        if (sink->format == EPIFIT_FORMAT_TABLE)
            add_summary(&document, &self);
        else
            ef_add_week_by_region(&document, &self, SIZE_MAX);
        status = ef_document_end(&document, error);
    }
    report_free(&self);
    return status;
}

/* `stem` is NULL for the only place. */
static epifit_status write_place_plots(const epifit_bulletin *bulletin, size_t index,
                                       const char *stem, epifit_output *output, epifit_error *error)
{
    const ef_place *place = &bulletin->places[index];
    epifit_status status = EPIFIT_OK;
    if (ef_has_situation(bulletin, index))
        status = (bulletin->count <= EF_REGIONS_ON_PAGE ? ef_chart_write_for_page : ef_chart_write)(
            ef_situation_chart(output, bulletin, index), EF_PLOT_NAME(stem, "situation"), error);
    if (status == EPIFIT_OK && ef_has_years(&place->weeks, place->axis))
        status = (stem ? ef_chart_write : ef_chart_write_for_page)(
            ef_years_chart(output, place->name, &place->weeks, place->kind),
            EF_PLOT_NAME(stem, "years"), error);
    return status;
}

static epifit_status write_plots(ef_bulletin_report *self, epifit_output *output,
                                 epifit_error *error)
{
    const epifit_bulletin *bulletin = self->bulletin;
    if (!bulletin->by_region)
        return write_place_plots(bulletin, 0, NULL, output, error);
    if (!output->options.plots || !ef_regions_get_plots(output, bulletin->count))
        return EPIFIT_OK;
    ef_name_region_plots(&self->stems, bulletin->count, place_at, bulletin);
    epifit_status status = self->stems.failed ? ef_out_of_memory(error) : EPIFIT_OK;
    for (size_t i = 0; i < bulletin->count && status == EPIFIT_OK; i++)
        status = write_place_plots(bulletin, i, self->stems.items[i], output, error);
    return status;
}

static epifit_status write_parts(ef_bulletin_report *self, epifit_output *output,
                                 epifit_error *error)
{
    const epifit_bulletin *bulletin = self->bulletin;
    ef_result_table week = ef_week_table(self);
    epifit_report curves = *self->run;
    curves.batch = bulletin->curves;
    epifit_status status = ef_write_tables(&week, 1, output, error);
    if (status == EPIFIT_OK && bulletin->curves)
        status = ef_write_curves(&curves, output, error);
    if (status == EPIFIT_OK && bulletin->nowcast)
        status = epifit_nowcast_write(bulletin->nowcast, output, error);
    if (status == EPIFIT_OK && bulletin->forecast)
        status = epifit_forecast_write(bulletin->forecast, EPIFIT_LAYOUT_HUBVERSE, output, error);
    return status == EPIFIT_OK ? write_plots(self, output, error) : status;
}

/* The fits are lent the bulletin's curves, so that all the files have the same verdicts. */
static epifit_status write_with_fits(ef_bulletin_report *self, epifit_output *output,
                                     epifit_error *error)
{
    epifit_batch fits = *self->bulletin->fits;
    fits.outcomes = calloc(fits.count + 1, sizeof *fits.outcomes);
    if (!fits.outcomes)
        return ef_out_of_memory(error);
    for (size_t i = 0; i < fits.count; i++) {
        fits.outcomes[i] = self->bulletin->fits->outcomes[i];
        if (fits.outcomes[i].fit && self->bulletin->curves)
            fits.outcomes[i].rt = self->bulletin->curves->outcomes[i].rt;
    }
    epifit_report run = *self->run;
    run.batch = &fits;
    ef_fit_report fit;
    epifit_status status = ef_fit_report_init(&fit, &run, output->options.language, error);
    fit.part = true;
    if (status == EPIFIT_OK)
        status = ef_write_fit_files(&fit, output, error);
    if (status == EPIFIT_OK)
        status = ef_write_bulletin_page(self, fit.fit ? &fit : NULL, output, error);
    ef_fit_report_free(&fit);
    free(fits.outcomes);
    return status;
}

epifit_status epifit_bulletin_write(const epifit_bulletin *bulletin, const epifit_report *run,
                                    epifit_output *output, epifit_error *error)
{
    ef_bulletin_report self;
    epifit_status status = report_init(&self, bulletin, run, error);
    if (status == EPIFIT_OK)
        status = write_parts(&self, output, error);
    if (status == EPIFIT_OK)
        status = bulletin->fits && run->model ? write_with_fits(&self, output, error)
                                              : ef_write_bulletin_page(&self, NULL, output, error);
    report_free(&self);
    return status;
}
