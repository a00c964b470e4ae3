#include "forecast/run_warnings.h"

#include "forecast/messages.h"
#include "forecast/warnings.h"
#include "model/model.h"

#include <string.h>

static void note_options(epifit_notes *notes, const ef_request *request)
{
    const epifit_fit_options *fit = &request->options->fit;
    bool shaped = (fit->windows && strcmp(fit->windows, "auto") != 0) || fit->init_count > 0 ||
                  fit->set_count > 0;
    if (request->options->scenario_count > 0)
        ef_note(notes, MSG_scenarios());
    else if (shaped && !request->model->uses_time)
        ef_note(notes, MSG_windows_unused());
}

void ef_explain_method(epifit_forecast *forecast, const epifit_data *data,
                       const ef_request *request)
{
    for (epifit_series_kind kind = 0; kind < EPIFIT_SERIES_COUNT; kind++) {
        const epifit_region *region = &data->regions[0];
        if (region->chosen && region->series[kind].observed && kind != request->target)
            ef_note(&forecast->notes,
                    MSG_other_target(epifit_series_name(kind), epifit_series_name(kind)));
    }
    ef_note(&forecast->notes, MSG_forecast_method());
    if (data->region_count > 1)
        ef_note(&forecast->notes, MSG_regions_pooled());
    if (request->backtest)
        ef_note(&forecast->notes,
                request->as_published ? MSG_backtest_method_published() : MSG_backtest_method());
    note_options(&forecast->notes, request);
}

static bool lacks_results(const epifit_outlook *outlook)
{
    return outlook->status != EPIFIT_REGION_OK;
}

static bool lacks_skill(const epifit_outlook *outlook)
{
    return ef_notes_find(&outlook->notes, "no_skill");
}

static bool defies_trend(const epifit_outlook *outlook)
{
    return ef_notes_find(&outlook->notes, "against_trend");
}

static bool delays_cases(const epifit_outlook *outlook)
{
    return ef_notes_find(&outlook->notes, "cases_delayed");
}

static bool goes_far_beyond(const epifit_outlook *outlook)
{
    return ef_notes_find(&outlook->notes, "beyond_experience");
}

static bool has_other_warnings(const epifit_outlook *outlook)
{
    size_t warnings = 0;
    for (size_t i = 0; i < outlook->notes.count; i++)
        warnings += epifit_note_kind_of(outlook->notes.items[i]) == EPIFIT_NOTE_WARNING;
    return !lacks_results(outlook) && warnings > lacks_skill(outlook);
}

/* `message` has no arguments yet. It gets how many regions pass the test, out of how many, and the
 * first few names. */
static void name_regions(epifit_forecast *forecast, bool (*test)(const epifit_outlook *),
                         ef_value message)
{
    ef_few_names names = {0};
    for (size_t i = 0; i < forecast->count; i++)
        if (test(&forecast->outlooks[i]))
            ef_few_names_add(&names, EF_TEXT(forecast->outlooks[i].name));
    const ef_value values[] = {EF_WHOLE(names.count), EF_WHOLE(forecast->count),
                               ef_few_names_list(&names)};
    message.items = values;
    message.count = EF_COUNT_OF(values);
    if (names.count > 0)
        ef_note(&forecast->notes, message);
}

/* Gives the run a region's assumption, and says whose it is unless every region has the same. */
static void adopt_assumption(epifit_forecast *forecast, const char *region, const epifit_note *note)
{
    const char *code = epifit_note_code(note);
    const char *english = ef_note_text(note, EPIFIT_ENGLISH);
    size_t alike = 0;
    bool common = true;
    for (size_t i = 0; i < forecast->count; i++) {
        if (lacks_results(&forecast->outlooks[i]))
            continue;
        const epifit_note *own = ef_notes_find(&forecast->outlooks[i].notes, code);
        alike += own != NULL;
        const char *text = own ? ef_note_text(own, EPIFIT_ENGLISH) : "";
        forecast->notes.incomplete |= !english || !text;
        common = common && english && text && strcmp(text, english) == 0;
    }
    const char *form = common       ? "{0}"
                       : alike == 1 ? "{1}: {0}"
                                    : EF_MESSAGE("In {2} regions, such as {1}: {0}");
    const ef_value values[] = {ef_note_message(note), EF_TEXT(region), EF_WHOLE(alike)};
    ef_value message = EF_PHRASE(form, values, EF_COUNT_OF(values));
    ef_notes_take(&forecast->notes, ef_note_create(EPIFIT_NOTE_ASSUMPTION, code, message));
}

static void note_region(epifit_forecast *forecast, const epifit_outlook *outlook)
{
    for (size_t i = 0; i < outlook->notes.count; i++) {
        const epifit_note *note = outlook->notes.items[i];
        if (epifit_note_kind_of(note) == EPIFIT_NOTE_ASSUMPTION &&
            !ef_notes_find(&forecast->notes, epifit_note_code(note)))
            adopt_assumption(forecast, outlook->name, note);
    }
    if (strcmp(outlook->name, "all") == 0)
        ef_note(&forecast->notes, MSG_region_named_all());
}

void ef_explain_regions(epifit_forecast *forecast)
{
    if (!forecast->by_region) {
        for (size_t i = 0; i < forecast->count; i++)
            ef_notes_append(&forecast->notes, &forecast->outlooks[i].notes);
        return;
    }
    for (size_t i = 0; i < forecast->count; i++)
        if (!lacks_results(&forecast->outlooks[i]))
            note_region(forecast, &forecast->outlooks[i]);
    ef_explain_skill(&forecast->notes, &forecast->scores[0], forecast->backtest);
    name_regions(forecast, lacks_skill, MSG_regions_without_skill());
    name_regions(forecast, defies_trend, MSG_regions_against_trend());
    name_regions(forecast, goes_far_beyond, MSG_regions_beyond_experience());
    name_regions(forecast, delays_cases, MSG_regions_with_delays());
    name_regions(forecast, lacks_results, MSG_regions_left_out());
    name_regions(forecast, has_other_warnings, MSG_regions_with_warnings());
}
