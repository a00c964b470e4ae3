/* What a model's equations imply, found numerically for any model. */
#include <epifit/analyze.h>

#include "model/initial_values.h"
#include "solver/messages.h"
#include "solver/outbreak.h"

#include <stdlib.h>
#include <string.h>

enum {
    PROBED_SWITCHES = 1000,
    FIRST_STEPS = 3000,
    MORE_WORK = 6000000 /* steps times nodes */
};

/* Of the population. Rounding cannot tell a smaller endemic state from the disease-free one. */
static const double least_endemic = 1e-11;

typedef struct {
    const epifit_model *model;
    size_t count; /* of compartments */
    epifit_analysis *result;
    ef_arena arena;
    ef_initial_values start;
    ef_conditions at;
    ef_next_generation *matrices;
    ef_equilibria *equilibria;
    ef_adaptive path;
    ef_outbreak outbreak;
    double *susceptible; /* the state with everyone susceptible */
} analyzer;

static size_t step_budget(const analyzer *self)
{
    return FIRST_STEPS + MORE_WORK / ((size_t)self->model->program.node_count + 30);
}

static void follow(analyzer *self, const double *state, size_t steps)
{
    self->path.budget = steps;
    ef_adaptive_start(&self->path, &self->at, state);
    ef_outbreak_follow(&self->outbreak, &self->path, self->equilibria);
}

static double infected(const analyzer *self, const double *state)
{
    double total = 0;
    for (size_t c = 0; c < self->count; c++)
        total += self->model->compartments[c].infected ? state[c] : 0;
    return total;
}

/* The model does not say how large a second population is, so that comes from the initial state,
 * and then from the disease-free equilibrium if there is one. */
static void start_second_host(analyzer *self)
{
    const epifit_model *model = self->model;
    const double *state = self->start.state;
    for (size_t c = 0; c < self->count; c++)
        self->susceptible[c] = model->compartments[c].infected ? 0 : state[c];
    ef_note(&self->result->notes, MSG_second_host(model->compartments[model->second_host].name));
}

static void find_thresholds(analyzer *self)
{
    epifit_analysis *result = self->result;
    result->r0 = ef_next_generation_rt(self->matrices, &self->at, self->susceptible);
    result->growth_rate =
        ef_next_generation_growth(self->matrices, &self->at, self->susceptible, NULL);
    result->r0_host = self->model->has_vector
                          ? ef_next_generation_host_number(self->matrices, &self->at, result->r0)
                          : NAN;
    ef_periods periods = ef_next_generation_periods(self->matrices, &self->at, NULL);
    result->latent_period = periods.latent;
    result->infectious_period = periods.infectious;
    result->generation_time = periods.generation;
    result->generation_time_sd = periods.generation_sd;
    result->doubling_time = result->growth_rate > 1e-14 ? EF_LN2 / result->growth_rate : NAN;
    result->herd_immunity_threshold =
        result->r0 <= 1 ? 0 : 1 - 1 / (self->model->has_vector ? result->r0_host : result->r0);
    result->critical_vaccination = result->herd_immunity_threshold;
    if (isnan(result->r0))
        ef_note(&self->result->notes, MSG_no_r0());
    if (self->model->has_vector)
        ef_note(&result->notes, MSG_vector());
    if (isinf(result->r0))
        ef_note(&self->result->notes, MSG_infinite_r0());
}

static bool changes_with_time(analyzer *self)
{
    ef_conditions at = self->at;
    bool changes = false;
    for (int k = 0; k < 30; k++)
        changes |= ef_equilibria_changes(self->equilibria, 0.01 * pow(EF_PI / 2, k));
    for (int k = 0; k < PROBED_SWITCHES && !changes && at.time < EF_NEVER; k++) {
        at.time = ef_switches_next(&self->path.switches, &at, EF_NEVER);
        changes =
            at.time < EF_NEVER && ef_equilibria_changes(self->equilibria, at.time * (1 + 1e-9));
    }
    return changes;
}

static void adopt(analyzer *self, epifit_equilibrium *equilibrium, const double *state)
{
    equilibrium->exists = true;
    memcpy(equilibrium->state, state, self->count * sizeof *state);
    ef_equilibria_classify(self->equilibria, equilibrium);
}

static void find_disease_free(analyzer *self)
{
    double *state = self->path.y;
    follow(self, self->susceptible, step_budget(self));
    if (infected(self, state) != 0 || self->outbreak.diverged || self->outbreak.negative ||
        !(self->outbreak.settled ||
          ef_equilibria_solve(self->equilibria, self->susceptible, state))) {
        ef_note(&self->result->notes, MSG_no_disease_free());
        return;
    }
    self->result->r_disease_free = ef_next_generation_rt(self->matrices, &self->at, state);
    if (self->model->second_host != EF_NONE)
        memcpy(self->susceptible, state, self->count * sizeof *state);
    ef_adaptive_evaluate(&self->path);
    for (int c = 0; c < (int)self->count; c++) {
        double rate = self->path.values[self->model->program.derivative[c]].value;
        if (ef_equilibria_is_tally(self->equilibria, c) && rate > 1e-12 * self->start.scale)
            state[c] = NAN;
    }
    adopt(self, &self->result->disease_free, state);
    self->result->disease_free.period = NAN;
}

/* Newton's method, from a state in which the infected are `share` of the others. */
static void search_endemic(analyzer *self, double share)
{
    double *state = self->outbreak.work;
    const double *highest = self->outbreak.highest;
    double factor = share * self->start.scale / infected(self, highest);
    for (size_t c = 0; c < self->count; c++) {
        bool is_infected = self->model->compartments[c].infected;
        state[c] = highest[c] <= 0 ? 0
                   : is_infected   ? highest[c] * factor
                                   : self->start.scale / (double)self->count;
    }
    if (ef_equilibria_solve(self->equilibria, self->start.state, state) &&
        infected(self, state) > least_endemic * self->start.scale)
        adopt(self, &self->result->endemic, state);
}

/* The outbreak's own end is an equilibrium if the infection stays. Otherwise there may still be
 * one that it circles, or approaches too slowly to follow, or is too small to reach. */
static void find_endemic(analyzer *self)
{
    const double *end = self->path.y;
    epifit_equilibrium *endemic = &self->result->endemic;
    bool stays = self->outbreak.settled && !self->outbreak.negative && !self->outbreak.gone &&
                 infected(self, end) > least_endemic * self->start.scale;
    if (stays) {
        double *state = memcpy(self->outbreak.work, end, self->count * sizeof *end);
        for (int c = 0; c < (int)self->count && !self->outbreak.ended; c++)
            state[c] = ef_equilibria_is_tally(self->equilibria, c) && end[c] != self->start.state[c]
                           ? NAN
                           : end[c];
        adopt(self, endemic, state);
    }
    for (int k = 0; k < 3 && !endemic->exists; k++)
        search_endemic(self, 0.5 * pow(0.02, k));
    if (!endemic->exists)
        ef_note(&self->result->notes, MSG_no_endemic());
}

static void find_final_size(analyzer *self)
{
    epifit_analysis *result = self->result;
    const double *end = self->path.y;
    if (!self->outbreak.settled && !result->endemic.exists && !isnan(result->r0)) {
        ef_note(&result->notes, MSG_unsettled(self->path.at.time));
        return;
    }
    if (!self->outbreak.ended || isnan(result->r0) ||
        (self->outbreak.gone &&
         ef_next_generation_growth(self->matrices, &self->path.at, end, NULL) > 0)) {
        ef_note(&self->result->notes,
                isnan(result->r0) ? MSG_no_final_size_growth() : MSG_no_final_size());
        return;
    }
    result->final_size = infected(self, self->start.state) + end[self->count + EF_TOTAL_INFECTIONS];
    result->final_susceptible = 0;
    for (size_t c = 0; c < self->count; c++)
        if (self->model->compartments[c].susceptible_share > 0 &&
            end[c] > 1e-14 * self->start.scale)
            result->final_susceptible += end[c];
}

static void find_outbreak(analyzer *self)
{
    epifit_analysis *result = self->result;
    /* With an endemic state and a peak in hand, the rest of the trajectory has nothing to add. */
    if (self->path.budget == 0 && !(result->endemic.exists && self->outbreak.peak_time > 0))
        follow(self, self->start.state, step_budget(self));
    if (self->outbreak.negative || self->outbreak.diverged) {
        ef_note(&result->notes,
                self->outbreak.negative ? MSG_no_outbreak_negative() : MSG_no_outbreak());
        return;
    }
    const char *name = self->model->prevalence_name;
    result->peak_prevalence = self->outbreak.peak;
    result->peak_time = self->outbreak.peak_time;
    if (isnan(result->peak_time))
        ef_note(&self->result->notes, MSG_no_peak(name));
    else
        ef_note(&self->result->notes,
                result->peak_time > 0 ? MSG_peak(name) : MSG_peak_at_start(name));
    find_final_size(self);
}

static bool open_analyzer(analyzer *self)
{
    size_t n = self->count;
    epifit_analysis *result = self->result;
    self->at = ef_initial_conditions(&self->start, self->model, 0, 0);
    self->matrices = ef_next_generation_create(self->model);
    self->equilibria =
        ef_equilibria_create(self->model, &self->at, self->start.scale, &self->arena);
    self->susceptible = EF_TAKE(&self->arena, double, n);
    self->outbreak.highest = EF_TAKE(&self->arena, double, n);
    self->outbreak.work = EF_TAKE(&self->arena, double, 3 * (n + EF_TOTAL_COUNT));
    result->disease_free.state = calloc(n, sizeof(double));
    result->endemic.state = calloc(n, sizeof(double));
    if (!ef_adaptive_open(&self->path, self->model, self->start.scale, &self->arena) ||
        !self->matrices || !self->equilibria || self->arena.failed || !result->disease_free.state ||
        !result->endemic.state)
        return false;
    for (size_t c = 0; c < n; c++) {
        self->susceptible[c] =
            self->model->compartments[c].susceptible_share * self->start.population;
        result->disease_free.state[c] = result->endemic.state[c] = NAN;
    }
    result->r_disease_free = result->peak_prevalence = result->peak_time = NAN;
    result->final_susceptible = result->final_size = NAN;
    result->disease_free.period = result->endemic.period = NAN;
    return true;
}

static epifit_status analyze(analyzer *self, const epifit_inputs *inputs, epifit_error *error)
{
    epifit_notes *notes = &self->result->notes;
    epifit_status status =
        ef_initial_resolve(&self->start, self->model, inputs, NULL, 0, &self->arena, notes, error);
    if (status != EPIFIT_OK)
        return status;
    if (!(infected(self, self->start.state) > 0))
        return ef_fail(error, MSG_nobody_infected());
    if (!open_analyzer(self))
        return ef_out_of_memory(error);
    if (self->model->second_host != EF_NONE)
        start_second_host(self);
    bool steady = self->outbreak.steady = !changes_with_time(self);
    if (steady)
        find_disease_free(self);
    find_thresholds(self);
    follow(self, self->start.state, FIRST_STEPS);
    if (steady)
        find_endemic(self);
    else
        ef_note(&self->result->notes, MSG_rates_change());
    find_outbreak(self);
    ef_sum_stages(self->model, self->result->disease_free.state, self->result->disease_free.state);
    ef_sum_stages(self->model, self->result->endemic.state, self->result->endemic.state);
    return notes->incomplete ? ef_out_of_memory(error) : EPIFIT_OK;
}

epifit_status epifit_analyze(const epifit_model *model, const epifit_inputs *inputs,
                             epifit_analysis **analysis, epifit_error *error)
{
    analyzer self = {.model = model, .count = (size_t)model->compartment_count};
    self.result = calloc(1, sizeof *self.result);
    epifit_status status = self.result ? analyze(&self, inputs, error) : ef_out_of_memory(error);
    status = ef_unless_stopped(model, status, error);
    *analysis = status == EPIFIT_OK ? self.result : NULL;
    if (status != EPIFIT_OK)
        epifit_analysis_free(self.result);
    ef_next_generation_free(self.matrices);
    ef_equilibria_free(self.equilibria);
    ef_adaptive_close(&self.path);
    ef_arena_free(&self.arena);
    return status;
}

void epifit_analysis_free(epifit_analysis *analysis)
{
    if (!analysis)
        return;
    free(analysis->disease_free.state);
    free(analysis->endemic.state);
    ef_notes_free(&analysis->notes);
    free(analysis);
}
