/* The verdict of a curve in words. */
#include "reporter/rt/report.h"

#include <math.h>

static const struct {
    const char *name;
    const char *label;
    const char *opening; /* of a finding, with the date and the estimate */
} trends[EF_TREND_COUNT] = {
    [EF_GROWING] = {"growing", EF_MESSAGE("growing"), EF_MESSAGE("Growing as of {0}: {1}.")},
    [EF_PROBABLY_GROWING] = {"probably_growing", EF_MESSAGE("probably growing"),
                             EF_MESSAGE("Probably growing as of {0}: {1}.")},
    [EF_NO_CLEAR_TREND] = {"no_clear_trend", EF_MESSAGE("no clear trend"),
                           EF_MESSAGE("No clear trend as of {0}: {1}.")},
    [EF_PROBABLY_SHRINKING] = {"probably_shrinking", EF_MESSAGE("probably shrinking"),
                               EF_MESSAGE("Probably shrinking as of {0}: {1}.")},
    [EF_SHRINKING] = {"shrinking", EF_MESSAGE("shrinking"),
                      EF_MESSAGE("Shrinking as of {0}: {1}.")},
    [EF_PAST_PEAK] = {"past_peak", EF_MESSAGE("past its peak"), NULL},
    [EF_NO_CASES] = {"no_cases", EF_MESSAGE("no cases"), NULL},
    [EF_TOO_FEW_CASES] = {"too_few_cases", EF_MESSAGE("too few cases"), NULL}};

const char *ef_trend_name(ef_trend trend)
{
    return trends[trend].name;
}

const char *ef_trend_label(ef_trend trend)
{
    return trends[trend].label;
}

/* Takes Rt, its interval and the doubling time. */
static const char *estimate_form(const ef_verdict *verdict)
{
    if (!isfinite(verdict->doubling_time))
        return EF_MESSAGE("Rt {0} (95% interval {1} to {2})");
    return verdict->growth_rate.value > 0
               ? EF_MESSAGE("Rt {0} (95% interval {1} to {2}), doubling in {3} days")
               : EF_MESSAGE("Rt {0} (95% interval {1} to {2}), halving in {3} days");
}

#define ESTIMATE(verdict)                                                                          \
    EF_SAY(estimate_form(verdict), EF_FIXED((verdict)->rt.value, 2),                               \
           EF_FIXED((verdict)->rt.lower, 2), EF_FIXED((verdict)->rt.upper, 2),                     \
           EF_FIXED((verdict)->doubling_time, (verdict)->doubling_time < 9.95))

/* Takes the date since which it has been quiet, the last row's date, and the series' name. */
static const char *quiet_form(const ef_verdict *verdict)
{
    if (verdict->trend == EF_NO_CASES)
        return verdict->curve->series == EPIFIT_CASES
                   ? EF_MESSAGE("No cases reported since {0}, in rows that run to {1}.")
                   : EF_MESSAGE("Nothing but zeros in {2} since {0}, in rows that run to {1}.");
    if (isfinite(verdict->quiet_since))
        return EF_MESSAGE("Too few cases to estimate Rt since {0}, in rows that run to {1}.");
    return verdict->partial ? EF_MESSAGE("Too early to estimate Rt, in rows that run to {1}.")
                            : EF_MESSAGE("Too few cases to estimate Rt, in rows that run to {1}.");
}

static void put_quiet(ef_buffer *out, epifit_language language, const ef_verdict *verdict)
{
    const epifit_rt *curve = verdict->curve;
    ef_put_sentence(out, language,
                    EF_SAY(quiet_form(verdict), EF_WHEN(curve->axis, verdict->quiet_since),
                           EF_WHEN(curve->axis, curve->points[curve->count - 1].time),
                           EF_TERM(epifit_series_name(curve->series))));
    if (isfinite(verdict->time))
        ef_put_sentence(out, language,
                        EF_SAY(EF_MESSAGE("The last estimate, of {0}, was {1}: {2}."),
                               EF_WHEN(curve->axis, verdict->time), ESTIMATE(verdict),
                               EF_TERM(ef_trend_label(verdict->trend_then))));
}

void ef_put_verdict(ef_buffer *out, epifit_language language, const ef_verdict *verdict)
{
    const char *opening = trends[verdict->trend].opening;
    if (opening) {
        ef_put_sentence(out, language,
                        EF_SAY(opening, EF_WHEN(verdict->axis, verdict->time), ESTIMATE(verdict)));
        ef_put_sentence(
            out, language,
            EF_SAY(EF_MESSAGE("Chance of growth: {0}."), EF_CHANCE(verdict->probability_growing)));
    } else {
        put_quiet(out, language, verdict);
    }
    if (!verdict->partial)
        return;
    ef_put_sentence(
        out, language,
        EF_TERM(
            verdict->curve->options.delay.mean > 0
                ? EF_MESSAGE(
                      "The last dates are partial: most of their infections have yet to be reported.")
                : EF_MESSAGE(
                      "The last dates are partial: their reports are left out, incomplete or doubtful.")));
}

void ef_put_caveats(ef_buffer *out, epifit_language language, const ef_verdict *verdict,
                    ef_region_results *regions)
{
    const epifit_notes *notes = &verdict->curve->notes;
    ef_tell_note(out, language, ef_notes_find(notes, "discounted_rows"), regions);
    if (!trends[verdict->trend].opening)
        return;
    if (verdict->too_few_cases)
        ef_put_sentence(out, language, EF_FEW_CASES(verdict));
    if (verdict->rt.value < 1)
        ef_tell_note(out, language, ef_notes_find(notes, "imported_cases"), regions);
    static const char *const completeness[] = {"late_reports", "declared_incomplete",
                                               "probably_incomplete", "delay_unknown"};
    for (size_t i = 0; i < EF_COUNT_OF(completeness); i++)
        ef_tell_note(out, language, ef_notes_find(notes, completeness[i]), regions);
    if (!ef_doubts_last_rows(verdict))
        ef_tell_note(out, language, ef_notes_find(notes, "assumed_complete"), regions);
    ef_tell_note(out, language, ef_notes_find(notes, "rt_lags"), regions);
}

void ef_tell_note(ef_buffer *out, epifit_language language, const epifit_note *note,
                  ef_region_results *regions)
{
    if (!note)
        return;
    ef_put_sentence(out, language, ef_note_message(note));
    for (size_t i = 0; i < regions->note_count; i++)
        regions->notes[i].told |= regions->notes[i].note == note;
}

/* Only the verdicts that some region has. */
static void put_trends(ef_buffer *out, epifit_language language, const ef_ranking *ranking)
{
    ef_value parts[EF_TREND_COUNT][2];
    ef_value items[EF_TREND_COUNT];
    size_t count = 0;
    for (ef_trend trend = 0; trend < EF_TREND_COUNT; trend++) {
        if (ranking->with_trend[trend] == 0)
            continue;
        parts[count][0] = EF_TERM(ef_trend_label(trend));
        parts[count][1] = EF_WHOLE(ranking->with_trend[trend]);
        items[count] = EF_PHRASE("{0} ({1})", parts[count], 2);
        count++;
    }
    if (count > 0)
        ef_put_sentence(out, language,
                        EF_SAY(EF_MESSAGE("Of {0} regions with an Rt: {1}."),
                               EF_WHOLE(ranking->ranked), EF_LIST(items, count)));
}

void ef_put_regional_verdict(ef_buffer *out, epifit_language language,
                             const ef_region_results *regions, const ef_ranking *ranking)
{
    put_trends(out, language, ranking);
    if (ranking->with_too_few_cases > 0)
        ef_put_sentence(out, language,
                        EF_SAY(EF_MESSAGE("Regions with few or no recent cases: {0}."),
                               EF_WHOLE(ranking->with_too_few_cases)));
    const ef_verdict *top = ranking->verdicts;
    if (ranking->ranked > 0 && top->curve && !top->too_few_cases)
        ef_put_sentence(out, language,
                        EF_SAY(EF_MESSAGE("The highest is {0}, as of {1}: {2}."),
                               EF_TEXT(regions->items[top->region].name),
                               EF_WHEN(top->axis, top->time), ESTIMATE(top)));
}

void ef_put_shared_caveats(ef_buffer *out, epifit_language language, ef_region_results *regions)
{
    static const char *const codes[] = {"assumed_complete", NULL};
    for (size_t i = 0; i < regions->note_count; i++)
        if (!regions->notes[i].region && ef_note_is_among(regions->notes[i].note, codes))
            ef_tell_note(out, language, regions->notes[i].note, regions);
}

void ef_put_generation_time(ef_buffer *out, epifit_language language, const epifit_rt *curve)
{
    epifit_duration generation = curve->options.generation_time;
    epifit_duration delay = curve->options.delay;
    ef_say(
        out, language,
        delay.mean > 0
            ? EF_MESSAGE(
                  "Rt assumes a generation time of {0} days (SD {1}), and is dated by infection, {2} days before the rows.")
            : EF_MESSAGE(
                  "Rt assumes a generation time of {0} days (SD {1}), and is dated as the rows are."),
        EF_VALUES(EF_NUMBER(generation.mean, 3), EF_NUMBER(generation.sd, 3),
                  EF_NUMBER(delay.mean, 3)));
    ef_buffer_putc(out, ' ');
}

void ef_put_shared_generation_time(ef_buffer *out, epifit_language language,
                                   const ef_ranking *ranking)
{
    const epifit_rt *first = NULL;
    for (size_t i = 0; i < ranking->count; i++) {
        const epifit_rt *curve = ranking->verdicts[i].curve;
        first = first ? first : curve;
        if (curve &&
            fabs(curve->options.generation_time.mean / first->options.generation_time.mean - 1) >
                1e-3)
            return;
    }
    if (first)
        ef_put_generation_time(out, language, first);
}
