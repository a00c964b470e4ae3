#include "forecast/warnings.h"

#include "forecast/messages.h"
#include "forecast/periods.h"
#include "forecast/published.h"
#include "model/model.h"
#include "model/renewal.h"
#include "observation/completeness.h"
#include "optimizer/derived.h"

#include <math.h>
#include <string.h>

enum {
    FEWEST_SCORES = 8,
    NEAR_DAYS = 35,  /* of a horizon that needs no season */
    NEAR_BLOCKS = 4, /* in which a turn of the median is news */
    FAR_BEYOND = 3,  /* times the highest row */
    MOST_NAMES = 5
};

static const double poor_coverage = 0.85; /* of the 95% intervals */
static const double clear_growth = 1.28;  /* standard deviations: a chance of 90% */
static const double clear_move = 0.05;    /* in logarithms: of growth, or of a turn of the median */
static const double odd_report = 0.5;     /* likewise, from the level */
static const double spent_share = 0.05;   /* of its peak, below which an epidemic is over */

/* Counts a name, and keeps the first few. */
static void add_name(ef_value names[MOST_NAMES + 1], size_t *count, const char *name)
{
    if (*count <= MOST_NAMES)
        names[*count] = *count < MOST_NAMES ? EF_TEXT(name) : EF_TERM(EF_MESSAGE("others"));
    ++*count;
}

static ef_value name_list(const ef_value *names, size_t count)
{
    return EF_LIST(names, count > MOST_NAMES ? MOST_NAMES + 1 : count);
}

/* Copies the notes of a kind whose codes the list does not have yet. Left out are who had been
 * removed at the start, which is true of the fit alone, and the want of a population, which the
 * scenarios tell in their own words. */
static void adopt(epifit_notes *notes, const epifit_notes *others, epifit_note_kind kind)
{
    for (size_t i = 0; i < others->count; i++) {
        const epifit_note *note = others->items[i];
        const char *code = epifit_note_code(note);
        if (epifit_note_kind_of(note) == kind && !ef_notes_find(notes, code) &&
            strcmp(code, "initial_state") != 0 && strcmp(code, "boundless_population") != 0)
            ef_notes_take(notes, ef_note_create(kind, code, ef_note_message(note)));
    }
}

static void note_spacing(epifit_outlook *outlook)
{
    const epifit_prediction_store *store = outlook->store;
    if (!epifit_series_is_count(store->kind))
        return;
    double block = store->origins[store->count - 1].block;
    if (outlook->period != 1 && outlook->period != EF_WEEK && block != EF_MONTH)
        ef_note(&outlook->notes, MSG_forecast_period(outlook->period));
    if (outlook->period == 1 && block == EF_WEEK)
        ef_note(&outlook->notes, MSG_weekly_blocks());
}

static double weekly_percent(const ef_present *present, double block)
{
    return 100 * expm1(present->growth * EF_WEEK / block);
}

/* A period's value, from the logarithm of its block's and the offset. */
static ef_value amount(const ef_history *history, double block, double logarithm)
{
    double value =
        ef_period_share(history, block) * fmax(exp(logarithm) - EF_OFFSET * history->unit, 0);
    return history->whole ? EF_WHOLE(value) : EF_NUMBER(value, 3);
}

/* The ensemble may expect a turn that the series does not show, which a reader would take for a
 * finding. */
static void note_turn(epifit_outlook *outlook, const ef_history *history, double block)
{
    const epifit_prediction_store *store = outlook->store;
    const ef_present *present = &store->present;
    double growth = present->growth;
    if (fabs(growth) <= fmax(clear_growth * sqrt((double)present->growth_variance), clear_move))
        return;
    const ef_outline *ahead = &store->outlines[(store->count - 1) * store->horizon];
    double sign = growth > 0 ? 1 : -1;
    double farthest = sign * present->level;
    size_t blocks = (size_t)fmin((double)ef_blocks_needed(outlook, store->count - 1), NEAR_BLOCKS);
    for (size_t k = 0; k < blocks; k++)
        farthest = fmax(farthest, sign * ahead[k].centre);
    if (sign * ahead[blocks - 1].centre > farthest - clear_move)
        return;
    double end = ef_block_date(history, block, blocks);
    double percent = fabs(weekly_percent(present, block));
    double change = log1p(present->substance * expm1(growth * (double)blocks));
    ef_value median = amount(history, block, ahead[blocks - 1].centre);
    ef_value continued = amount(history, block, present->level + change);
    ef_note(&outlook->notes,
            growth > 0 ? MSG_against_trend_falls(median, outlook->axis, end, percent, continued)
                       : MSG_against_trend_rises(median, outlook->axis, end, percent, continued));
}

static void note_present(epifit_outlook *outlook, const ef_history *history, double block)
{
    const ef_present *present = &outlook->store->present;
    double level =
        ef_period_share(history, block) * exp((double)present->level) * present->substance;
    level = history->whole ? round(level) : level;
    double departure = present->report - present->level;
    double chance = 3 * sqrt((1.0 - present->substance) / EF_OFFSET);
    ef_note(&outlook->notes, MSG_recent_fit(level, weekly_percent(present, block)));
    if (present->doubted || departure < -odd_report - chance)
        ef_note(&outlook->notes, MSG_start_raised(level));
    if (departure > odd_report + chance)
        ef_note(&outlook->notes, MSG_start_lowered(level));
    if (!isnan(present->case_growth))
        ef_note(&outlook->notes, MSG_follows_cases());
}

static void note_calendar(epifit_outlook *outlook, const ef_history *history, double block)
{
    ef_grid grid = ef_grid_at(history->origin, block, history->dated);
    int64_t index = ef_grid_index(&grid, history->origin);
    size_t blocks = ef_blocks_needed(outlook, outlook->store->count - 1);
    bool holiday = false;
    for (size_t k = 0; k <= blocks; k++)
        holiday |= ef_grid_is_holiday(&grid, index + (int64_t)k);
    if (holiday && history->counts)
        ef_note(&outlook->notes, MSG_holidays());
    double days = (double)outlook->store->horizon * history->period;
    if (days > NEAR_DAYS && history->origin - history->rows->start < 2 * EF_YEAR)
        ef_note(&outlook->notes, MSG_far_horizon());
}

void ef_explain_skill(epifit_notes *notes, const epifit_score *score, bool backtest)
{
    if (!backtest && (score->count < FEWEST_SCORES || isnan(score->relative_wis))) {
        ef_note(notes, MSG_skill_unknown());
        return;
    }
    if (isnan(score->relative_wis))
        return;
    double percent = 100 * score->coverage_95;
    ef_note(notes, backtest ? MSG_skill_all(score->count, score->relative_wis, percent)
                            : MSG_skill_recent(score->count, score->relative_wis, percent));
    if (score->count >= FEWEST_SCORES && score->coverage_95 < poor_coverage)
        ef_note(notes, MSG_poor_coverage(percent));
    if (score->relative_wis >= 1)
        ef_note(notes, MSG_no_skill());
}

static void note_late_reports(epifit_notes *notes, const epifit_region *region,
                              epifit_series_kind kind)
{
    ef_arena arena = {0};
    ef_completeness completeness;
    if (ef_completeness_of(&completeness, region, kind, &arena))
        ef_note_completeness(notes, &completeness, region, kind);
    else
        notes->incomplete = true;
    if (ef_is_revised(region, kind))
        ef_note(notes, MSG_skill_revised());
    ef_arena_free(&arena);
}

void ef_explain_forecast(epifit_outlook *outlook, const epifit_region *region)
{
    size_t last = outlook->store->count - 1;
    ef_history history = ef_store_history(outlook, last);
    double block = outlook->store->origins[last].block;
    note_present(outlook, &history, block);
    note_turn(outlook, &history, block);
    note_spacing(outlook);
    note_calendar(outlook, &history, block);
    note_late_reports(&outlook->notes, region, history.kind);
}

void ef_explain_backtest(epifit_outlook *outlook, size_t unscored)
{
    note_spacing(outlook);
    if (unscored > 0)
        ef_note(&outlook->notes, MSG_unscored(unscored));
    ef_explain_skill(&outlook->notes, &outlook->scores[0], true);
}

/* Whether it averts cases, and is cut off while its epidemic goes on. */
static bool may_only_delay(const epifit_projection *projection, const epifit_projection *base)
{
    size_t last = projection->count - 1;
    return projection->averted > 0 && (projection->values[last] > spent_share * projection->peak ||
                                       projection->values[last] > fmax(base->values[last], 1));
}

static void note_delays(epifit_outlook *outlook)
{
    ef_value names[MOST_NAMES + 1];
    size_t count = 0;
    for (size_t s = 1; s < outlook->projection_count; s++)
        if (may_only_delay(&outlook->projections[s], outlook->projections))
            add_name(names, &count, outlook->projections[s].name);
    if (count > 0)
        ef_note(&outlook->notes, MSG_cases_delayed(name_list(names, count)));
}

static void note_extremes(epifit_outlook *outlook)
{
    ef_history history = ef_store_history(outlook, outlook->store->count - 1);
    double highest = 0;
    for (size_t i = 0; i < history.count; i++)
        highest = fmax(highest, ef_history_row(&history, i));
    ef_value names[MOST_NAMES + 1];
    size_t count = 0;
    for (size_t s = 0; s < outlook->projection_count; s++) {
        if (outlook->projections[s].peak <= FAR_BEYOND * highest)
            continue;
        add_name(names, &count, outlook->projections[s].name);
        if (s == 0)
            names[0] = EF_TERM(EF_MESSAGE("No change"));
    }
    if (count > 0)
        ef_note(&outlook->notes,
                MSG_beyond_experience(FAR_BEYOND, highest, name_list(names, count)));
}

void ef_explain_scenarios(epifit_outlook *outlook, const epifit_model *model, const epifit_fit *fit)
{
    ef_held_periods held;
    outlook->notes.incomplete |= !ef_held_periods_of(model, fit, &held);
    if (held.assumed && ef_is_renewal_model(model))
        ef_note(&outlook->notes, MSG_generation_time_spread(held.generation, held.generation_sd));
    else if (held.assumed && held.latent > 0 && isfinite(held.generation))
        ef_note(&outlook->notes,
                held.additive
                    ? MSG_generation_time(held.generation, held.latent, held.infectious)
                    : MSG_generation_time_staged(held.generation, held.latent, held.infectious));
    note_extremes(outlook);
    note_delays(outlook);
    const epifit_window *last = &fit->windows[fit->window_count - 1];
    ef_note(&outlook->notes, MSG_scenario_fit(fit->axis, last->start, fit->axis, last->end));
    adopt(&outlook->notes, &fit->notes, EPIFIT_NOTE_ASSUMPTION);
    adopt(&outlook->notes, &fit->notes, EPIFIT_NOTE_WARNING);
}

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
    for (int kind = 0; kind < EPIFIT_SERIES_COUNT; kind++) {
        const epifit_region *region = &data->regions[0];
        if (region->chosen && region->series[kind].observed && kind != (int)request->target)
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
    ef_value names[MOST_NAMES + 1];
    size_t count = 0;
    for (size_t i = 0; i < forecast->count; i++)
        if (test(&forecast->outlooks[i]))
            add_name(names, &count, forecast->outlooks[i].name);
    const ef_value values[] = {EF_WHOLE(count), EF_WHOLE(forecast->count), name_list(names, count)};
    message.items = values;
    message.count = EF_COUNT_OF(values);
    if (count > 0)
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
