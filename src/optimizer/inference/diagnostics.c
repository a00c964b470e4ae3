/* What is doubtful in a fit. docs/methods.md lists the warnings and their thresholds. */
#include "optimizer/inference/inference.h"

#include "optimizer/messages.h"

#define SHORTEST_PLAUSIBLE_DAYS 2
#define LONGEST_PLAUSIBLE_DAYS 30
#define FEW_SUSCEPTIBLE 0.25

enum {
    MOST_LISTED = 10
};

/* "2, 3 and 5", or the first few "and 7 more". */
typedef struct {
    size_t count;
    ef_value items[MOST_LISTED];
    ef_value rest;
    ef_value list;
} warning_items;

static void add(warning_items *self, ef_value item)
{
    if (self->count < MOST_LISTED)
        self->items[self->count] = item;
    self->count++;
}

static ef_value listed(warning_items *self)
{
    size_t shown = self->count > MOST_LISTED ? MOST_LISTED - 1 : self->count;
    return ef_list_of_first(self->items, shown, self->count, &self->rest);
}

/* "window 2" or "windows 2 and 3", borrowed from `windows`. */
static ef_value in_windows(warning_items *windows)
{
    ef_value phrase =
        windows->count > 1 ? MSG_several_windows(EF_NOTHING) : MSG_one_window(EF_NOTHING);
    windows->list = listed(windows);
    phrase.items = &windows->list;
    return phrase;
}

static void check_defects(const ef_inference *self)
{
    warning_items few;
    warning_items missing;
    warning_items missed;
    few.count = missing.count = missed.count = 0;
    for (int w = 0; w < self->optimum->solution.window_count; w++) {
        unsigned defects = ef_window_defects(self, w);
        if (defects & EF_TOO_FEW_CASES)
            add(&few, EF_WHOLE(w + 1));
        if (defects & EF_MOSTLY_MISSING)
            add(&missing, EF_WHOLE(w + 1));
        if (defects & EF_MISSES_ROWS)
            add(&missed, EF_WHOLE(w + 1));
    }
    if (few.count > 0)
        ef_note(&self->fit->notes, MSG_too_few_cases(in_windows(&few), EF_FEWEST_CASES));
    if (missing.count > 0)
        ef_note(&self->fit->notes, MSG_mostly_missing(in_windows(&missing)));
    if (missed.count > 0 && self->fit->loss == EPIFIT_LOSS_SSE)
        ef_note(&self->fit->notes,
                MSG_misses_rows_small_counts(in_windows(&missed), EF_LARGE_MISS));
    else if (missed.count > 0)
        ef_note(&self->fit->notes, MSG_misses_rows(in_windows(&missed), EF_LARGE_MISS));
    unsigned first = ef_window_defects(self, 0);
    if (first & EF_STARTS_FROM_NOBODY && !(first & EF_TOO_FEW_CASES))
        ef_note(&self->fit->notes, MSG_starts_from_nobody(ef_number_shown(self)));
    if (first & EF_I0_AT_CEILING)
        ef_note(&self->fit->notes, MSG_falls_too_fast(ef_number_shown(self)));
}

static void check_parameter(const ef_inference *self, int parameter, epifit_estimate_status status)
{
    const ef_fit_problem *problem = self->problem;
    bool as_r0 = problem->map.by_r0 && parameter == problem->model->transmission;
    warning_items windows;
    windows.count = 0;
    for (int w = 0; w < self->optimum->solution.window_count; w++) {
        const epifit_window *window = &self->fit->windows[w];
        if ((as_r0 ? window->r0 : window->parameters[parameter]).status == status &&
            (status == EPIFIT_AT_BOUND || !ef_window_defects(self, w)))
            add(&windows, EF_WHOLE(w + 1));
    }
    if (windows.count == 0)
        return;
    const char *name = as_r0 ? "R0" : problem->model->parameters[parameter].name;
    if (status == EPIFIT_AT_BOUND)
        ef_note(&self->fit->notes, MSG_at_bound(name, in_windows(&windows)));
    else if (parameter == problem->model->recovery)
        ef_note(&self->fit->notes,
                MSG_unidentified_recovery(name, in_windows(&windows), ef_number_shown(self)));
    else if (parameter == problem->model->transmission && self->fit->loss == EPIFIT_LOSS_SSE &&
             problem->map.varying_count == 1 && self->fit->window_count > 1)
        ef_note(&self->fit->notes, MSG_unidentified_small_counts(name, in_windows(&windows)));
    else
        ef_note(&self->fit->notes, MSG_unidentified(name, in_windows(&windows)));
}

static void check_extras(const ef_inference *self)
{
    warning_items names;
    names.count = 0;
    for (size_t i = 0; i < self->fit->extra_count; i++)
        if (self->fit->extras[i].estimate.status >= EPIFIT_AT_BOUND)
            add(&names, EF_TEXT(self->fit->extras[i].name));
    if (names.count > 0)
        ef_note(&self->fit->notes, MSG_unsettled(listed(&names)));
}

/* A held one under a day is usually a period given where its rate was meant, or a rate per week. */
static void check_duration(const ef_inference *self, int recovery)
{
    const char *name = self->problem->model->parameters[recovery].name;
    epifit_estimate_status status = self->problem->map.roles[recovery].status;
    warning_items windows;
    windows.count = 0;
    for (size_t w = 0; w < self->fit->window_count; w++) {
        const epifit_window *window = &self->fit->windows[w];
        double days = window->infectious_period.value;
        if (status == EPIFIT_FIXED && days < 1) {
            ef_note(&self->fit->notes,
                    MSG_implausible_duration_held(name, window->parameters[recovery].value, days));
            return;
        }
        if (!(days >= SHORTEST_PLAUSIBLE_DAYS && days <= LONGEST_PLAUSIBLE_DAYS))
            add(&windows, EF_WHOLE(w + 1));
    }
    if (status == EPIFIT_FITTED && windows.count > 0)
        ef_note(&self->fit->notes, MSG_implausible_duration_fitted(
                                       in_windows(&windows), SHORTEST_PLAUSIBLE_DAYS,
                                       LONGEST_PLAUSIBLE_DAYS, name, ef_number_shown(self)));
}

static void check_people(const ef_inference *self)
{
    const epifit_fit *fit = self->fit;
    double people = 0;
    for (size_t i = 0; i < fit->compartment_count; i++)
        people += fit->initial_state[i];
    if (fabs(people - fit->population) > 0.01 * fit->population)
        ef_note(&self->fit->notes, MSG_people_missing(people, fit->population));
}

static void check_residuals(const ef_inference *self, epifit_series_kind kind)
{
    const ef_reports *column = &self->problem->data.columns[kind];
    const epifit_fitted_series *series = &self->fit->series[kind];
    double correlation = self->noise ? self->noise->series[kind].raw_correlation : 0;
    if (correlation > 0.4 && correlation * sqrt(column->used) > 2.6 && series->mape > 0.1)
        ef_note(&self->fit->notes, MSG_residual_structure(epifit_series_name(kind), correlation));
    if (series->r2 < 0 && column->deviation > 3 * sqrt(fabs(column->mean) * column->count_unit))
        ef_note(&self->fit->notes, MSG_poor_fit(epifit_series_name(kind)));
}

static void check_susceptibles(const ef_inference *self)
{
    const epifit_model *model = self->problem->model;
    const epifit_fit *fit = self->fit;
    for (size_t w = 0; model->uses_population && w < fit->window_count; w++) {
        double left = 0;
        bool any = false;
        for (int i = 0; i < model->compartment_count; i++) {
            any = any || model->compartments[i].susceptible_share > 0;
            left += model->compartments[i].susceptible_share > 0 ? fit->windows[w].state[i] : 0;
        }
        if (any && left < FEW_SUSCEPTIBLE * fit->population) {
            ef_note(&self->fit->notes,
                    MSG_susceptibles_exhausted(fit->axis, fit->windows[w].end,
                                               100 * fmax(left, 0) / fit->population));
            return;
        }
    }
}

static void check_rows(const ef_inference *self)
{
    const ef_fit_problem *problem = self->problem;
    warning_items negative;
    warning_items discounted;
    negative.count = discounted.count = 0;
    int last_negative = EF_NONE;
    int last_discounted = EF_NONE;
    for (int i = 0; i < problem->data.row_count; i++) {
        const ef_fit_row *row = &problem->data.rows[i];
        if (row->excluded || self->optimum->loss.weight[i] >= 0.5)
            continue;
        int *last = row->used ? &last_discounted : &last_negative;
        if (*last != row->node)
            add(row->used ? &discounted : &negative,
                EF_TIME(self->fit->axis, problem->data.time[row->node]));
        *last = row->node;
    }
    if (negative.count > 0)
        ef_note(&self->fit->notes, MSG_negative_left_out(listed(&negative)));
    if (discounted.count > 0)
        ef_note(&self->fit->notes, MSG_outliers(listed(&discounted)));
}

void ef_inference_diagnose(const ef_inference *self)
{
    const ef_fit_problem *problem = self->problem;
    check_rows(self);
    if (!self->fit->converged)
        ef_note(&self->fit->notes, MSG_not_converged());
    check_defects(self);
    check_people(self);
    for (int i = 0; i < problem->model->parameter_count; i++) {
        if (problem->map.roles[i].variable == EF_NONE)
            continue;
        check_parameter(self, i, EPIFIT_UNIDENTIFIED);
        check_parameter(self, i, EPIFIT_AT_BOUND);
    }
    check_extras(self);
    if (problem->model->recovery != EF_NONE)
        check_duration(self, problem->model->recovery);
    for (epifit_series_kind kind = 0; kind < EPIFIT_SERIES_COUNT; kind++) {
        if (problem->data.columns[kind].used == 0)
            continue;
        check_residuals(self, kind);
        if (problem->data.counts >> kind & 1U && problem->map.weekdays[kind] == EF_NONE &&
            ef_has_weekday_pattern(&problem->data.columns[kind], self->optimum->path.fitted))
            ef_note(&self->fit->notes, MSG_weekday_pattern(epifit_series_name(kind)));
    }
    check_susceptibles(self);
}
