#include "optimizer/problem/parameter_map.h"

#include "model/renewal.h"
#include "optimizer/messages.h"
#include "optimizer/problem/periods.h"

#include <math.h>
#include <string.h>

typedef enum {
    HELD,
    SHARED,
    VARYING
} parameter_treatment;

typedef struct {
    ef_parameter_map *map;
    const epifit_model *model;
    const epifit_fit_options *options;
    const ef_fit_data *data;
    parameter_treatment *treatments; /* per parameter */
    ef_next_generation *next_generation;
    double *values; /* scratch, per parameter */
} map_builder;

bool ef_names_r0(const char *name)
{
    return strcmp(name, "R0") == 0;
}

int ef_parameter_index(const epifit_model *model, const char *name)
{
    if (ef_names_r0(name))
        return model->transmission;
    int index = ef_model_find_parameter(model, name);
    return index == EF_NONE && strcmp(name, "importation") == 0 ? model->parameter_count : index;
}

/* Whether the fitted series identify a parameter that waits for one of `needs`. The share of
 * infections that ends in hospital or in death takes a series from earlier in their course as well.
 */
static bool is_identified(unsigned needs, unsigned series)
{
    const unsigned outcomes =
        1U << EPIFIT_DEATHS | 1U << EPIFIT_HOSPITALIZED | 1U << EPIFIT_ADMISSIONS;
    unsigned earlier = series & ~needs & ~(1U << EPIFIT_DEATHS);
    return needs == 0 || (needs & series & ~outcomes) || ((needs & series) && earlier);
}

static void follow_model(map_builder *self, bool whole_wave)
{
    const epifit_model *model = self->model;
    const ef_fit_data *data = self->data;
    for (int i = 0; i < model->parameter_count; i++) {
        const ef_parameter *parameter = &model->parameters[i];
        self->map->roles[i] = (ef_parameter_role){EF_NONE, EPIFIT_ASSUMED, parameter->value, NULL};
        if (is_identified(parameter->needs, data->series))
            self->treatments[i] = parameter->varies ? VARYING : parameter->shared ? SHARED : HELD;
    }
    self->map->roles[model->parameter_count] =
        (ef_parameter_role){EF_NONE, EPIFIT_FIXED, self->options->importation, NULL};
    bool separable = ef_fit_data_has(data, EPIFIT_ACTIVE) &&
                     (whole_wave || ef_fit_data_has(data, EPIFIT_CASES) ||
                      ef_fit_data_has(data, EPIFIT_RECOVERED));
    if (separable && model->recovery != EF_NONE && self->treatments[model->recovery] == HELD)
        self->treatments[model->recovery] = VARYING;
}

/* Puts the held and starting values in the scratch, with the transmission rate at its default. */
static ef_conditions starting_conditions(const map_builder *self)
{
    const epifit_model *model = self->model;
    for (int i = 0; i < model->parameter_count; i++)
        self->values[i] =
            i == model->transmission ? model->parameters[i].value : self->map->roles[i].value;
    return (ef_conditions){self->values, self->data->population, 0};
}

static void follow_generation_time(map_builder *self)
{
    const epifit_model *model = self->model;
    if (!(ef_wanted_generation_time(self->options).mean > 0))
        return;
    ef_default_parameters(self->next_generation, self->options, self->values);
    for (int i = 0; i < model->parameter_count; i++) {
        if (model->parameters[i].phase != EF_PHASE_NONE || i == model->recovery ||
            i == model->latency) {
            self->map->roles[i].value = self->values[i];
            self->treatments[i] = HELD;
        }
    }
}

static int treat(map_builder *self, const char *name, parameter_treatment how)
{
    int index = ef_parameter_index(self->model, name);
    self->map->by_r0 = self->map->by_r0 || ef_names_r0(name);
    self->treatments[index] = how;
    return index;
}

static void follow_user(map_builder *self)
{
    const epifit_fit_options *options = self->options;
    for (size_t i = 0; i < options->set_count; i++) {
        const epifit_setting *setting = &options->set[i];
        self->map->roles[treat(self, setting->name, HELD)] = (ef_parameter_role){
            EF_NONE, EPIFIT_FIXED, setting->values[0], setting->count > 1 ? setting->values : NULL};
    }
    for (size_t i = 0; i < options->fit_count; i++)
        treat(self, options->fit[i], VARYING);
    for (size_t i = 0; i < options->shared_count; i++)
        treat(self, options->shared[i], SHARED);
    for (size_t i = 0; i < options->bounds_count; i++)
        self->map->by_r0 = self->map->by_r0 || ef_names_r0(options->bounds[i].name);
}

/* Rates are searched as they are, since growth is linear in them. Other positive quantities, whose
 * size may be anything, are searched by their logarithm. */
static ef_fit_variable default_variable(const map_builder *self, int index)
{
    const epifit_model *model = self->model;
    if (index == model->parameter_count) {
        double start = self->options->importation > 0 ? self->options->importation : 0.1;
        return (ef_fit_variable){index, .upper = HUGE_VAL, .start = start, .scale = start};
    }
    if (index == model->transmission && self->map->by_r0)
        return (ef_fit_variable){index, .upper = 100, .start = 1.5, .scale = 1.5};
    const ef_parameter *parameter = &model->parameters[index];
    double start = self->map->roles[index].value;
    ef_fit_variable variable = {index, .lower = parameter->lower, .upper = parameter->upper,
                                .start = start, .scale = start != 0 ? fabs(start) : 0.01};
    if (parameter->varies || index == model->transmission || index == model->recovery ||
        index == model->latency) {
        double limit = fmax(10, 50 * variable.scale);
        bool duration = index == model->recovery || index == model->latency;
        variable.lower = fmax(variable.lower, duration ? fmin(1e-3, variable.scale / 10) : -limit);
        variable.upper = isfinite(variable.upper) ? variable.upper : limit;
    } else {
        variable.logarithmic = variable.lower >= 0 && start > 0;
    }
    return variable;
}

static ef_fit_variable finish_variable(ef_fit_variable variable, const epifit_bounds *bounds)
{
    if (bounds) {
        variable.lower = bounds->lower;
        variable.upper = bounds->upper;
        variable.bounded = true;
    }
    if (variable.logarithmic) {
        variable.lower = log(fmax(variable.lower, fmin(variable.start, variable.upper) * 1e-12));
        variable.upper =
            log(fmin(variable.upper, fmax(variable.start, exp(variable.lower)) * 1e12));
        variable.start = log(variable.start);
        variable.scale = 1;
    }
    variable.start = fmin(fmax(variable.start, variable.lower), variable.upper);
    return variable;
}

/* The last bounds given for a parameter, or with EF_NONE for I(0). */
static const epifit_bounds *find_bounds(const map_builder *self, int index)
{
    for (size_t i = self->options->bounds_count; i-- > 0;)
        if (ef_parameter_index(self->model, self->options->bounds[i].name) == index)
            return &self->options->bounds[i];
    return NULL;
}

static int add_variables(map_builder *self, parameter_treatment how, int next)
{
    for (int i = 0; i < self->map->parameter_count; i++) {
        if (self->treatments[i] != how)
            continue;
        self->map->variables[next] =
            finish_variable(default_variable(self, i), find_bounds(self, i));
        self->map->roles[i].variable = next++;
        self->map->roles[i].status = EPIFIT_FITTED;
    }
    return next;
}

static ef_weekdays add_weekdays(const ef_reports *column, ef_fit_variable *variables)
{
    double effects[EF_WEEKDAY_EFFECTS];
    ef_weekdays days = ef_weekday_effects(column, effects);
    for (int k = 0; k < days.count; k++)
        variables[k] = (ef_fit_variable){EF_NONE,
                                         .logarithmic = true,
                                         .lower = -10,
                                         .upper = 10,
                                         .start = fmin(fmax(effects[k], -10), 10),
                                         .scale = 1};
    return days;
}

/* The rule on I(0). New cases show only the product of I(0) and transmission, so a first window
 * with no transmission can hold any number of infected unseen: to follow a fall that is faster than
 * recovery, or to use up the susceptibles and so end a later wave. I(0) may therefore stand for no
 * more than the cases of 30 infectious periods at the first rows' rate, or of two at the peak's.
 */
static double i0_ceiling(const map_builder *self, double first_weekly)
{
    const ef_fit_data *data = self->data;
    if (data->series != 1U << EPIFIT_CASES || !self->model->uses_population)
        return HUGE_VAL;
    double peak = 0;
    for (int i = 0; i < data->row_count; i++)
        peak = fmax(peak, data->rows[i].local_mean / ef_row_length(data, &data->rows[i]));
    const ef_conditions at = starting_conditions(self);
    double period = ef_next_generation_periods(self->next_generation, &at, NULL).infectious;
    double days = period > 7 && isfinite(period) ? period : 7;
    return days * fmax(30 * first_weekly / 7, 2 * peak);
}

static double least_reporting(const map_builder *self)
{
    int reporting = self->model->reporting;
    if (reporting == EF_NONE)
        return 1;
    if (self->treatments[reporting] == HELD)
        return self->map->roles[reporting].value;
    const epifit_bounds *bounds = find_bounds(self, reporting);
    return bounds ? bounds->lower : 0;
}

static void map_i0(map_builder *self)
{
    ef_parameter_map *map = self->map;
    const ef_fit_data *data = self->data;
    for (int i = 0; i < self->model->compartment_count; i++)
        map->initial[i] = NAN;
    for (size_t i = 0; i < self->options->init_count; i++) {
        const epifit_setting *setting = &self->options->init[i];
        int held = ef_model_find_compartment(self->model, setting->name);
        /* They all start in the first of its stages. */
        for (int c = 0; c < self->model->compartment_count; c++)
            if (self->model->compartments[c].whole == held)
                map->initial[c] = c == held ? setting->values[0] : 0;
    }
    double held = 0;
    map->i0_held = true;
    for (int i = 0; i < self->model->compartment_count; i++) {
        if (self->model->compartments[i].seed_share > 0) {
            map->i0_held = map->i0_held && !isnan(map->initial[i]);
            held += map->initial[i];
        }
    }
    /* About a week's cases are infectious at a time. */
    const ef_fit_row *row = &data->rows[0];
    double guess = fmax(row->local_mean, 0.1 * data->columns[row->kind].count_unit) *
                   (row->is_count ? 7 / ef_row_length(data, row) : 1);
    const epifit_bounds *bounds = map->i0_held ? NULL : find_bounds(self, EF_NONE);
    map->i0_ceiling = map->i0_held || bounds ? HUGE_VAL : i0_ceiling(self, guess);
    double everyone = self->model->uses_population ? data->population : HUGE_VAL;
    ef_fit_variable variable = {EF_NONE, .logarithmic = true,
                                .upper = fmin(everyone, map->i0_ceiling / least_reporting(self)),
                                .start = fmin(guess, everyone / 4)};
    if (map->i0_held)
        variable.lower = variable.upper = variable.start = fmax(held, 1e-300);
    map->variables[EF_I0] = finish_variable(variable, bounds);
}

static epifit_status check_bounds_apply(const map_builder *self, epifit_error *error)
{
    const epifit_bounds *i0 = find_bounds(self, EF_NONE);
    if (i0 && self->map->i0_held)
        return ef_fail(error, MSG_bounds_on_held_initial(i0->name));
    if (i0 && self->model->uses_population && i0->lower >= self->data->population)
        return ef_fail(error, MSG_initial_above_population_bounds(i0->name));
    for (int i = 0; i < self->map->parameter_count; i++) {
        const epifit_bounds *bounds = find_bounds(self, i);
        if (bounds && self->treatments[i] == HELD)
            return ef_fail(error, MSG_bounds_on_held(bounds->name));
    }
    return EPIFIT_OK;
}

/* With all else held, the top of the transmission rate's range is also a bound on R0. */
static void bound_r0(const map_builder *self)
{
    const epifit_model *model = self->model;
    for (int i = 0; i < model->parameter_count; i++)
        if ((self->treatments[i] != HELD) != (i == model->transmission) ||
            self->map->roles[i].values)
            return;
    const ef_conditions at = starting_conditions(self);
    self->values[model->transmission] = model->parameters[model->transmission].upper;
    ef_fit_variable *r0 = &self->map->variables[self->map->roles[model->transmission].variable];
    double most = ef_next_generation_r0(self->next_generation, &at);
    if (!model->uses_time && most > r0->lower && most < r0->upper) {
        r0->upper = most;
        r0->start = fmin(r0->start, most);
    }
}

/* With a gamma-distributed generation time of shape k, R0 = (1 + r mean / k)^k. */
static void find_root(const map_builder *self)
{
    int variable = self->map->roles[self->model->transmission].variable;
    const ef_conditions at = starting_conditions(self);
    ef_periods periods = ef_next_generation_periods(self->next_generation, &at, NULL);
    double ratio = periods.generation / periods.generation_sd;
    if (variable != EF_NONE && ratio > 1)
        self->map->variables[variable].root = ratio * ratio;
}

static epifit_status assign_variables(map_builder *self, epifit_error *error)
{
    ef_parameter_map *map = self->map;
    int parameters_end = add_variables(self, SHARED, 1);
    int next = parameters_end;
    for (int kind = 0; kind < EPIFIT_SERIES_COUNT; kind++) {
        if (self->options->day_of_week && self->data->counts >> kind & 1U)
            map->days[kind] = add_weekdays(&self->data->columns[kind], &map->variables[next]);
        map->weekdays[kind] = map->days[kind].count > 0 ? next : EF_NONE;
        next += map->days[kind].count;
    }
    if (self->options->day_of_week && next == parameters_end)
        return ef_fail(error, MSG_weekdays_need_days());
    map->shared_count = next - 1;
    map->variable_count = add_variables(self, VARYING, next);
    map->varying_count = map->variable_count - next;
    if (map->by_r0 && isfinite(self->model->parameters[self->model->transmission].upper))
        bound_r0(self);
    if (ef_is_renewal_model(self->model) && self->model->transmission != EF_NONE)
        find_root(self);
    return check_bounds_apply(self, error);
}

epifit_status ef_parameter_map_build(ef_parameter_map *self, ef_next_generation *next_generation,
                                     const epifit_fit_options *options, const ef_fit_data *data,
                                     bool whole_wave, ef_arena *arena, epifit_error *error)
{
    const epifit_model *model = next_generation->model;
    int count = model->parameter_count + 1;
    *self = (ef_parameter_map){.parameter_count = count};
    self->roles = EF_TAKE(arena, ef_parameter_role, count);
    self->variables =
        EF_TAKE(arena, ef_fit_variable,
                1 + count + options->day_of_week * EPIFIT_SERIES_COUNT * EF_WEEKDAY_EFFECTS);
    self->initial = EF_TAKE(arena, double, model->compartment_count);
    map_builder work = {self,
                        model,
                        options,
                        data,
                        EF_TAKE(arena, parameter_treatment, count),
                        next_generation,
                        EF_TAKE(arena, double, count)};
    if (arena->failed)
        return ef_out_of_memory(error);
    follow_model(&work, whole_wave);
    follow_generation_time(&work);
    follow_user(&work);
    map_i0(&work);
    return assign_variables(&work, error);
}
