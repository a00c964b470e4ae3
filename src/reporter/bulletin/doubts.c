/* Why the week's verdict might be wrong, and why a part of the report is missing. */
#include "reporter/bulletin/report.h"

#include "reporter/years_plot.h"

#include <math.h>
#include <string.h>

typedef struct {
    ef_document *document;
    const char *heading; /* until it has been added */
} headed_list;

static ef_document *list_of(headed_list *self)
{
    if (self->heading)
        ef_document_heading(self->document, self->heading);
    self->heading = NULL;
    return self->document;
}

/* What a note means to one who reads the page and does not run the command; or NULL. */
static const char *in_plain_words(const epifit_note *note)
{
    static const char incomplete[] = EF_MESSAGE(
        "The last weeks are probably incomplete, as reports arrive late. Cases and growth may be higher than shown.");
    static const char *const meanings[][2] = {
        {"assumed_complete",
         EF_MESSAGE(
             "If reports of the last weeks are still arriving, cases and growth are higher than shown.")},
        {"probably_incomplete", incomplete},
        {"delay_unknown", incomplete},
        {"declared_incomplete",
         EF_MESSAGE("The last weeks are incomplete, and the verdict does not use them.")},
        {"late_reports",
         EF_MESSAGE(
             "The verdict allows for late reports, if they take as long as they have been taking.")},
        {"publishers_nowcast",
         EF_MESSAGE("The last counts are the publisher's own estimates, and may be revised.")}};
    for (size_t i = 0; i < EF_COUNT_OF(meanings); i++)
        if (strcmp(meanings[i][0], epifit_note_code(note)) == 0)
            return meanings[i][1];
    return NULL;
}

/* These are of rows at any date, or of series that only a fit uses. Where such rows bear on the
 * present, the curve has a note of its own. */
static const char *const not_of_the_present[] = {
    "negative_counts", "backlog_spike",    "zero_run",        "low_last_week",    "weekday_pattern",
    "other_series",    "frozen_recovered", "negative_active", "aggregate_region", NULL};

static void add_note(headed_list *list, ef_gathered_note *entry)
{
    const char *plain = list->document->html ? in_plain_words(entry->note) : NULL;
    bool warning = epifit_note_kind_of(entry->note) == EPIFIT_NOTE_WARNING;
    if (ef_note_is_among(entry->note, not_of_the_present)) {
        entry->minor = true;
        return;
    }
    if (entry->repeats || !(warning || in_plain_words(entry->note)))
        return;
    if (!plain)
        ef_add_note(list_of(list), entry);
    else
        ef_document_add(list_of(list), EF_WARNING, EF_NOTE_SAYING(entry, EF_TERM(plain)));
    entry->told = !plain;
}

static void add_forecast_doubts(headed_list *list, const epifit_outlook *outlook)
{
    static const char *const meanings[][2] = {
        {"against_trend",
         EF_MESSAGE(
             "The forecast goes against the present trend: do not take it as a sign of a turn.")},
        {"no_skill",
         EF_MESSAGE("Here, recent forecasts have done no better than repeating the last count.")},
        {"poor_coverage",
         EF_MESSAGE(
             "Here, recent forecasts have too often missed: their intervals may be too narrow.")},
        {"skill_unknown",
         EF_MESSAGE("The series is too short to tell how well the forecast does here.")}};
    for (size_t i = 0; i < EF_COUNT_OF(meanings); i++)
        if (ef_notes_find(&outlook->notes, meanings[i][0]))
            ef_document_add(list_of(list), EF_WARNING, EF_TERM(meanings[i][1]));
}

void ef_add_doubts(ef_document *document, ef_bulletin_report *self)
{
    headed_list list = {document, EF_MESSAGE("Reasons for doubt")};
    const ef_verdict *verdict = self->bulletin->by_region ? NULL : ef_verdict_at(self, 0);
    if (verdict && verdict->too_few_cases && verdict->trend < EF_NO_CASES)
        ef_document_add(list_of(&list), EF_WARNING, EF_FEW_CASES(verdict));
    const ef_verdict *first = ef_verdict_at(self, 0);
    const epifit_rt *curve = first ? first->curve : NULL;
    if (curve && curve->series != EPIFIT_CASES && curve->series != EPIFIT_ACTIVE &&
        curve->options.delay.mean == 0)
        ef_document_add(
            list_of(&list), EF_WARNING,
            EF_SAY(EF_MESSAGE(
                       "The verdict comes from {0}, so it shows the transmission of weeks before."),
                   EF_TERM(epifit_series_name(curve->series))));
    if (self->latest.disturbed)
        ef_document_add(
            list_of(&list), EF_WARNING,
            EF_TERM(EF_MESSAGE(
                "The last weeks hold what looks like a break in reporting, a backlog or a correction, so no change is given.")));
    const epifit_note *complete = verdict && ef_doubts_last_rows(verdict)
                                      ? ef_notes_find(&verdict->curve->notes, "assumed_complete")
                                      : NULL;
    for (size_t i = 0; i < self->regions.note_count; i++)
        if (self->regions.notes[i].note != complete)
            add_note(&list, &self->regions.notes[i]);
    if (!self->bulletin->by_region && ef_outlook_at(self->bulletin, 0))
        add_forecast_doubts(&list, ef_outlook_at(self->bulletin, 0));
}

static bool has_part(const epifit_bulletin *bulletin, ef_part part, size_t place)
{
    const bool present[EF_PART_COUNT] = {[EF_PART_RT] = ef_curve_at(bulletin, place) != NULL,
                                         [EF_PART_NOWCAST] = ef_nowcast_at(bulletin, place) != NULL,
                                         [EF_PART_FORECAST] =
                                             ef_outlook_at(bulletin, place) != NULL,
                                         [EF_PART_FIT] = ef_fit_at(bulletin, place) != NULL};
    return present[part];
}

static void add_part_left_out(headed_list *list, const epifit_bulletin *bulletin, ef_part part,
                              bool remedies)
{
    static const char *const parts[EF_PART_COUNT][2] = {
        [EF_PART_RT] = {"Rt", "rt-regions.csv"},
        [EF_PART_NOWCAST] = {EF_MESSAGE("Nowcast"), "nowcast-regions.csv"},
        [EF_PART_FORECAST] = {EF_MESSAGE("Forecast"), "forecast-regions.csv"},
        [EF_PART_FIT] = {EF_MESSAGE("Windows"), "regions.csv"}};
    const epifit_note *reason = bulletin->missing[part].reason;
    ef_value name = EF_TERM(parts[part][0]);
    size_t without = 0;
    for (size_t i = 0; i < bulletin->count; i++)
        without += !has_part(bulletin, part, i);
    if (reason && strcmp(epifit_note_code(reason), "no_second_date") == 0)
        ef_document_add(
            list_of(list), EF_ITEM,
            EF_SAY(remedies
                       ? EF_MESSAGE(
                             "{0}: it takes a second date, of `--report-date` or `--release-date`.")
                       : EF_MESSAGE("{0}: the file does not say when each case was reported."),
                   name));
    else if (bulletin->missing[part].message)
        ef_document_add(
            list_of(list), EF_ITEM,
            EF_SAY("{0}: {1}.", name, ef_reason(bulletin->missing[part].message, reason)));
    else if (without > 0)
        ef_document_add(list_of(list), EF_ITEM,
                        EF_SAY(EF_MESSAGE("{0}, in {1} of {2} regions: {3} has the reasons."), name,
                               EF_WHOLE(without), EF_WHOLE(bulletin->count),
                               EF_TEXT(parts[part][1])));
}

void ef_add_parts_left_out(ef_document *document, const ef_bulletin_report *self, bool remedies)
{
    const epifit_bulletin *bulletin = self->bulletin;
    headed_list list = {document, EF_MESSAGE("Not in this report")};
    if (isnan(self->latest.period.end))
        ef_document_add(
            list_of(&list), EF_ITEM,
            EF_TERM(EF_MESSAGE("The week's figures: the file has no counts of cases or deaths.")));
    else if (isnan(self->latest.incidence))
        ef_document_add(
            list_of(&list), EF_ITEM,
            EF_PHRASE(
                remedies ? EF_MESSAGE(
                               "Incidence: a population is not known; give it with `--population`.")
                         : EF_MESSAGE("Incidence: a population is not known."),
                NULL, 0));
    for (ef_part part = 0; part < EF_PART_COUNT; part++)
        add_part_left_out(&list, bulletin, part, remedies);
    if (!bulletin->by_region && !ef_has_years(&bulletin->places->weeks, bulletin->places->axis))
        ef_document_add(
            list_of(&list), EF_ITEM,
            EF_TERM(EF_MESSAGE(
                "Endemic channel: it takes this week's count in at least two earlier years.")));
}
