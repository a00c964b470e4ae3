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
    FAR_BEYOND = 3   /* times the highest row */
};

static const double poor_coverage = 0.85; /* of the 95% intervals */
static const double clear_growth = 1.28;  /* standard deviations: a chance of 90% */
static const double clear_move = 0.05;    /* in logarithms: of growth, or of a turn of the median */
static const double odd_report = 0.5;     /* likewise, from the level */
static const double spent_share = 0.05;   /* of its peak, below which an epidemic is over */

void ef_few_names_add(ef_few_names *self, ef_value name)
{
    if (self->count <= EF_FEW_NAMES)
        self->items[self->count] =
            self->count < EF_FEW_NAMES ? name : EF_TERM(EF_MESSAGE("others"));
    self->count++;
}

ef_value ef_few_names_list(const ef_few_names *self)
{
    return EF_LIST(self->items, self->count > EF_FEW_NAMES ? EF_FEW_NAMES + 1 : self->count);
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
    const ef_distribution *ahead = &store->distributions[(store->count - 1) * store->horizon];
    double sign = growth > 0 ? 1 : -1;
    double farthest = sign * present->level;
    ef_period_ahead end = ef_period_within(outlook, NEAR_BLOCKS);
    for (size_t k = 0; k < (size_t)end.position; k++)
        farthest = fmax(farthest, sign * ahead[k].centre);
    if (sign * end.centre > farthest - clear_move)
        return;
    double percent = fabs(weekly_percent(present, block));
    double change = log1p(present->count_share * expm1(growth * end.position));
    ef_value median = amount(history, block, end.centre);
    ef_value continued = amount(history, block, present->level + change);
    ef_note(&outlook->notes,
            growth > 0
                ? MSG_against_trend_falls(median, outlook->axis, end.date, percent, continued)
                : MSG_against_trend_rises(median, outlook->axis, end.date, percent, continued));
}

static void note_present(epifit_outlook *outlook, const ef_history *history, double block)
{
    const ef_present *present = &outlook->store->present;
    double level =
        ef_period_share(history, block) * exp((double)present->level) * present->count_share;
    level = history->whole ? round(level) : level;
    double departure = present->report - present->level;
    double chance = 3 * sqrt((1.0 - present->count_share) / EF_OFFSET);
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
    ef_few_names names = {0};
    for (size_t s = 1; s < outlook->projection_count; s++)
        if (may_only_delay(&outlook->projections[s], outlook->projections))
            ef_few_names_add(&names, EF_TEXT(outlook->projections[s].name));
    if (names.count > 0)
        ef_note(&outlook->notes, MSG_cases_delayed(ef_few_names_list(&names)));
}

static void note_extremes(epifit_outlook *outlook)
{
    ef_history history = ef_store_history(outlook, outlook->store->count - 1);
    double highest = 0;
    for (size_t i = 0; i < history.count; i++)
        highest = fmax(highest, ef_history_row(&history, i));
    ef_few_names names = {0};
    for (size_t s = 0; s < outlook->projection_count; s++)
        if (outlook->projections[s].peak > FAR_BEYOND * highest)
            ef_few_names_add(&names, s == 0 ? EF_TERM(EF_MESSAGE("No change"))
                                            : EF_TEXT(outlook->projections[s].name));
    if (names.count > 0)
        ef_note(&outlook->notes,
                MSG_beyond_experience(FAR_BEYOND, highest, ef_few_names_list(&names)));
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
