/* A fit in words: its headline, its finding, and a paragraph of methods. */
#include "reporter/fit/report.h"

#include "model/model.h"

#include <math.h>

/* What follows the name of a ratio, within its brackets. */
#define INTERVAL(estimate)                                                                         \
    EF_SAY(interval_form(estimate), EF_FIXED((estimate).lower, 2), EF_FIXED((estimate).upper, 2))

static const char *interval_form(epifit_estimate estimate)
{
    bool ranged = isfinite(estimate.lower) && isfinite(estimate.upper) && !ef_is_held(estimate);
    return ranged ? EF_MESSAGE("; 95% interval {0} to {1}") : "";
}

static void say(ef_buffer *out, const ef_fit_report *report, const char *english,
                const ef_value *values, size_t count)
{
    ef_put_sentence(out, report->language, EF_PHRASE(english, values, count));
}

static void put_headline(ef_buffer *out, const ef_fit_report *report)
{
    const size_t *regions = report->regions.with_status;
    const epifit_fit *fit = report->fit;
    ef_value model = EF_MODEL_NAME(report->model);
    ef_put_subject(out, report->language, report->run->subject);
    if (report->by_region)
        ef_say(out, report->language,
               EF_MESSAGE("{0} model by region: {1} fitted, {2} skipped, {3} failed"),
               EF_VALUES(model, EF_WHOLE(regions[EPIFIT_REGION_OK]),
                         EF_WHOLE(regions[EPIFIT_REGION_SKIPPED]),
                         EF_WHOLE(regions[EPIFIT_REGION_FAILED])));
    else
        ef_say(out, report->language, EF_MESSAGE("{0} model fitted from {1} to {2}"),
               EF_VALUES(model, EF_WHEN(fit->axis, fit->windows->start),
                         EF_WHEN(fit->axis, fit->windows[fit->window_count - 1].end)));
}

static const char *course_sentence(const epifit_fit *fit, size_t reliable, bool ranged)
{
    bool rt_alone = ef_has_rt_alone(fit);
    if (!ef_has_r0(fit) && !rt_alone)
        return EF_MESSAGE("The fit runs from {0} to {1}, with a model that has no R0.");
    if (reliable == 0)
        return EF_MESSAGE(
            "From {0} to {1}, the data cannot tell how many people each case infected.");
    if (rt_alone && ranged)
        return EF_MESSAGE(
            "From {0} to {1}, in the windows where the data can tell, each case infected between {3} and {4} others (Rt){5}.");
    if (rt_alone && reliable < fit->window_count)
        return EF_MESSAGE(
            "From {0} to {1}, in the windows where the data can tell, each case infected {3} others (Rt){5}.");
    if (rt_alone)
        return EF_MESSAGE("From {0} to {1}, each case infected {3} others (Rt{2}){5}.");
    if (!ranged && reliable < fit->window_count)
        return EF_MESSAGE(
            "From {0} to {1}, in the windows where the data can tell, each case would infect {3} others where nobody is immune (R0){5}.");
    if (!ranged)
        return EF_MESSAGE("From {0} to {1}, each case would infect {3} others where nobody "
                          "is immune (R0{2}){5}.");
    if (reliable < fit->window_count)
        return EF_MESSAGE(
            "From {0} to {1}, in the windows where the data can tell, each case "
            "would infect between {3} and {4} others where nobody is immune (R0){5}.");
    return EF_MESSAGE("Over {6} windows from {0} to {1}, each case would infect between "
                      "{3} and {4} others where nobody is immune (R0){5}.");
}

/* What follows a finding that rests on an assumption. The phrase borrows `values`. */
static ef_value condition(ef_buffer *out, const ef_fit_report *report, const epifit_fit *fit,
                          ef_value values[5])
{
    ef_held_periods periods;
    out->failed |= !ef_held_periods_of(report->model, fit, &periods);
    if (periods.additive && periods.assumed) {
        values[0] = EF_NUMBER(periods.generation, 4);
        values[1] =
            ef_generation_parts(report->model, periods, report->run->subject.disease, values + 2);
        return EF_PHRASE(EF_MESSAGE(", assuming a generation time of {0} days ({1})"), values, 2);
    }
    if (fit->recovery < 0 || fit->windows->parameters[fit->recovery].status != EPIFIT_ASSUMED)
        return EF_NOTHING;
    /* With no latent stage, what a preset gives is the generation time. */
    bool whole =
        report->run->subject.disease && periods.latent == 0 && isfinite(periods.generation);
    values[0] = EF_NUMBER(whole ? periods.generation : fit->windows->infectious_period.value, 3);
    return EF_PHRASE(whole ? EF_MESSAGE(", assuming a generation time of {0} days")
                           : EF_MESSAGE(", assuming that a case is infectious for {0} days"),
                     values, 1);
}

/* The finding says what each case infects, which with a vector takes two passages. */
static ef_window_numbers numbers_of(ef_buffer *out, const ef_fit_report *report,
                                    const epifit_fit *fit, size_t window)
{
    ef_window_numbers numbers;
    out->failed |= !ef_window_numbers_of(report->model, fit, window, &numbers);
    return numbers;
}

static epifit_estimate quoted_number(ef_buffer *out, const ef_fit_report *report, size_t window)
{
    ef_window_numbers numbers = numbers_of(out, report, report->fit, window);
    return ef_has_rt_alone(report->fit) ? numbers.rt_host : numbers.r0_host;
}

static void put_course(ef_buffer *out, const ef_fit_report *report)
{
    const epifit_fit *fit = report->fit;
    ef_estimate_range r0 = {0};
    for (size_t i = 0; i < fit->window_count; i++)
        ef_include_if_reliable(&r0, quoted_number(out, report, i));
    epifit_estimate first = quoted_number(out, report, 0);
    ef_value room[5];
    say(out, report, course_sentence(fit, r0.count, round(100 * r0.least) != round(100 * r0.most)),
        EF_VALUES(EF_WHEN(fit->axis, fit->windows->start),
                  EF_WHEN(fit->axis, fit->windows[fit->window_count - 1].end),
                  fit->window_count == 1 ? INTERVAL(first) : EF_NOTHING, EF_FIXED(r0.least, 2),
                  EF_FIXED(r0.most, 2), condition(out, report, fit, room),
                  EF_WHOLE(fit->window_count)));
}

static void put_latest(ef_buffer *out, const ef_fit_report *report)
{
    static const char *const trends[EF_TREND_COUNT] = {
        [EF_GROWING] = EF_MESSAGE("the epidemic was growing"),
        [EF_NO_CLEAR_TREND] =
            EF_MESSAGE("the data cannot tell whether the epidemic was growing or shrinking"),
        [EF_SHRINKING] = EF_MESSAGE("the epidemic was shrinking"),
        [EF_PAST_PEAK] = EF_MESSAGE("by the end, the fitted curve had passed its peak")};
    const ef_verdict *verdict = report->ranking.verdicts;
    epifit_estimate rt =
        numbers_of(out, report, report->fit, report->fit->window_count - 1).rt_host;
    const char *sentence =
        ef_is_reliable(rt)
            ? EF_MESSAGE("Around {0}, the middle of the latest window, each case actually infected "
                         "{3} others (Rt{1}): {2}.")
            : EF_MESSAGE("Around {0}, the middle of the latest window, {2}.");
    say(out, report, sentence,
        EF_VALUES(EF_WHEN(report->fit->axis, verdict->time), INTERVAL(rt),
                  EF_TERM(trends[verdict->trend]), EF_FIXED(rt.value, 2)));
}

static void put_highest(ef_buffer *out, const ef_fit_report *report)
{
    const ef_verdict *top = report->ranking.verdicts;
    const epifit_outcome *region = &report->batch->outcomes[top->region];
    epifit_estimate rt =
        numbers_of(out, report, region->fit, region->fit->window_count - 1).rt_host;
    ef_value room[5];
    if (ef_is_reliable(rt) && !top->too_few_cases && !top->aggregate)
        say(out, report,
            EF_MESSAGE(
                "The highest estimate is for {0}, where from {4} to {5} each case infected {3} "
                "others (Rt{1}){2}."),
            EF_VALUES(EF_TEXT(region->name), INTERVAL(rt),
                      condition(out, report, region->fit, room), EF_FIXED(rt.value, 2),
                      EF_WHEN(region->fit->axis, top->start),
                      EF_WHEN(region->fit->axis, top->end)));
}

static void put_regional(ef_buffer *out, const ef_fit_report *report)
{
    const ef_ranking *ranking = &report->ranking;
    const size_t *counts = ranking->with_trend;
    say(out, report,
        EF_MESSAGE("In their latest windows, the epidemic was growing in {0} of the {3} regions "
                   "that were fitted, shrinking or past its peak in {1} and unclear in {2}."),
        EF_VALUES(EF_WHOLE(counts[EF_GROWING]),
                  EF_WHOLE(counts[EF_SHRINKING] + counts[EF_PAST_PEAK]),
                  EF_WHOLE(counts[EF_NO_CLEAR_TREND]), EF_WHOLE(ranking->ranked)));
    if (ranking->with_too_few_cases > 0)
        say(out, report,
            EF_MESSAGE("In {0} more, there were fewer than {1} cases in the last four weeks: too "
                       "few to say anything about the present."),
            EF_VALUES(EF_WHOLE(ranking->with_too_few_cases), EF_WHOLE(EF_FEWEST_RECENT_CASES)));
    put_highest(out, report);
}

/* What R0 means where it could mean two things. */
static void put_senses_of_r0(ef_buffer *out, const ef_fit_report *report)
{
    if (report->model->has_vector)
        say(out, report,
            EF_MESSAGE(
                "These numbers are human to human, by way of the vector. The windows' R0 and Rt in the "
                "tables, plots and files are the spectral radius, which counts one passage "
                "between human and vector and so lies nearer 1."),
            EF_NO_VALUES);
    if (!report->model->uses_time)
        return;
    epifit_estimate start = numbers_of(out, report, report->fit, 0).r0_at_start;
    say(out, report,
        EF_MESSAGE("The model changes with time, so each R0 is that of the middle of its window."),
        EF_NO_VALUES);
    if (!report->by_region && ef_is_reliable(start))
        say(out, report, EF_MESSAGE("At the start of the fit, R0 was {0}."),
            EF_VALUES(EF_FIXED(start.value, 2)));
}

static void put_methods(ef_buffer *out, const ef_fit_report *report)
{
    static const char *const losses[] = {
        [EPIFIT_LOSS_SSE] = EF_MESSAGE("least squares"),
        [EPIFIT_LOSS_LOG] = EF_MESSAGE("least squares on logarithms"),
        [EPIFIT_LOSS_POISSON] = EF_MESSAGE("maximum likelihood with Poisson counts"),
        [EPIFIT_LOSS_NEGBIN] = EF_MESSAGE("maximum likelihood with negative binomial counts")};
    static const char *const intervals[] = {
        [EPIFIT_INTERVALS_FAST] =
            EF_MESSAGE("The 95% intervals come from a local approximation around the best fit."),
        [EPIFIT_INTERVALS_PROFILE] = EF_MESSAGE("The 95% intervals come from profiles of the fit."),
        [EPIFIT_INTERVALS_BOOTSTRAP] = EF_MESSAGE("The 95% intervals come from a bootstrap."),
        [EPIFIT_INTERVALS_NONE] = EF_MESSAGE("No intervals were computed.")};
    const epifit_fit *fit = report->fit;
    say(out, report,
        EF_MESSAGE("The {0} compartmental model was fitted by {1}, with epifit {2}. Rates are "
                   "constant within each window and change at its edges, and one continuous "
                   "trajectory crosses all windows."),
        EF_VALUES(EF_MODEL_NAME(report->model), EF_TERM(losses[fit->loss]),
                  EF_TEXT(epifit_version())));
    say(out, report,
        fit->automatic ? EF_MESSAGE("The windows were chosen from the data.")
                       : EF_MESSAGE("The windows were given beforehand."),
        EF_NO_VALUES);
    if (report->by_region)
        say(out, report, EF_MESSAGE("Each region was fitted on its own."), EF_NO_VALUES);
    if (ef_has_r0(fit))
        say(out, report,
            EF_MESSAGE("R0 comes from the next-generation matrix; Rt also allows for "
                       "those who are no longer susceptible in the middle of the window."),
            EF_NO_VALUES);
    say(out, report, intervals[fit->intervals], EF_NO_VALUES);
    if (report->ranking.by_curve)
        say(out, report,
            EF_MESSAGE(
                "The verdict on the present comes from a separate Rt curve, whose transmission drifts and now and then jumps."),
            EF_NO_VALUES);
}

/* The verdict leads if it is the curve's, and the last window's follows from the fit. */
static void put_single(ef_buffer *out, ef_fit_report *report)
{
    const ef_verdict *verdict = report->ranking.verdicts;
    const epifit_notes *notes = &report->batch->outcomes->notes;
    if (verdict->curve) {
        ef_put_verdict(out, report->language, verdict);
        ef_put_caveats(out, report->language, verdict, &report->regions);
    }
    put_course(out, report);
    if (!report->fit->converged)
        say(out, report, EF_MESSAGE("The fit did not converge, so these figures may be wrong."),
            EF_NO_VALUES);
    else if (!verdict->curve)
        put_latest(out, report);
    ef_tell_note(out, report->language, ef_notes_find(notes, "no_rt_curve"), &report->regions);
}

bool ef_word_fit(ef_fit_report *report)
{
    put_headline(&report->headline, report);
    if (!report->fit) {
        say(&report->finding, report, EF_MESSAGE("No region could be fitted."), EF_NO_VALUES);
    } else if (!report->by_region) {
        put_single(&report->finding, report);
    } else if (report->ranking.by_curve) {
        ef_put_regional_verdict(&report->finding, report->language, &report->regions,
                                &report->ranking);
        ef_put_shared_caveats(&report->finding, report->language, &report->regions);
    } else {
        put_regional(&report->finding, report);
    }
    if (report->fit && ef_has_r0(report->fit))
        put_senses_of_r0(&report->finding, report);
    if (report->fit)
        put_methods(&report->methods, report);
    return !(report->headline.failed || report->finding.failed || report->methods.failed);
}
