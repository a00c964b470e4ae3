/* A fit from start to end: rows, windows, search, intervals, notes. */
#include "optimizer/fit.h"

#include "optimizer/inference/inference.h"
#include "optimizer/late_reports.h"
#include "optimizer/messages.h"
#include "optimizer/problem/lag.h"
#include "optimizer/problem/windows.h"
#include "optimizer/search/search.h"
#include "optimizer/validate.h"

#include <string.h>

/* A wave is whole when it starts and ends below this share of its peak. */
#define WAVE_TAIL 0.3

typedef enum {
    FOR_USERS,
    BY_ROWS, /* as ef_fit_by_rows() says */
    ONE_WAVE /* likewise, for a problem that `is_one_wave` */
} fit_purpose;

static ef_fit_function fit_wave;

typedef struct {
    fit_purpose purpose;
    const epifit_region *reported;
    const epifit_region *region; /* the same, with its late reports */
    const epifit_model *model;
    const epifit_fit_options *options;
    ef_next_generation *next_generation;
    ef_window_spec spec;
} fit_request;

/* One reading of a request, up to its windows. It points into itself, so it is never copied. */
typedef struct {
    ef_arena arena;
    ef_fit_problem problem;
    ef_fit_dynamics dynamics;
    ef_window_choice windows;
    int *edges;       /* of windows that are not automatic */
    int window_count; /* 0 while it is for the search to say */
    int min_window;
} fit_job;

/* Whether `active`, with nothing else to tell the recovery rate, rises and falls again. */
static bool is_whole_wave(const ef_fit_data *data)
{
    const ef_reports *active = &data->columns[EPIFIT_ACTIVE];
    if (ef_fit_data_has(data, EPIFIT_CASES) || active->used < 6)
        return false;
    double first = NAN;
    double last = NAN;
    double peak = 0;
    for (int i = 0; i < active->count; i++) {
        const ef_report *row = &active->items[i];
        if (!row->used)
            continue;
        first = isnan(first) ? row->value : first;
        last = row->value;
        peak = row->value > peak ? row->value : peak;
    }
    return first < WAVE_TAIL * peak && last < WAVE_TAIL * peak;
}

/* The model has a lag of its own, so its windows are moved by the rest of the delay. */
static void measure_lag(fit_job *self, const fit_request *asked, unsigned series)
{
    ef_fit_problem *problem = &self->problem;
    epifit_series_kind kind = ef_leading_series(series);
    double delay = asked->options->delay.mean;
    if (delay > 0 || (kind != EPIFIT_CASES && kind != EPIFIT_ACTIVE))
        problem->lag = ef_model_lag(asked->next_generation, asked->options, kind, &self->arena);
    problem->shift = delay > 0 ? round(delay - problem->lag) : 0;
}

static epifit_status read_rows(fit_job *self, const fit_request *asked, epifit_error *error)
{
    ef_fit_data *data = &self->problem.data;
    unsigned series = 0;
    double span[2];
    double *changes = NULL;
    int count = 0;
    epifit_status status = ef_fit_data_span(asked->region, asked->model, &series, span, error);
    if (status != EPIFIT_OK)
        return status;
    measure_lag(self, asked, series);
    ef_window_spec spec = asked->spec;
    spec.shift = self->problem.shift;
    status = ef_window_spec_changes(&spec, asked->region->axis, span, &self->arena, &changes,
                                    &count, error);
    if (status == EPIFIT_OK)
        status = ef_fit_data_build(data, asked->region, series, span, changes, count,
                                   asked->options->loss, &self->arena, error);
    if (status == EPIFIT_OK)
        status = ef_validate_fit_data(data, asked->model, error);
    if (status != EPIFIT_OK)
        return status;
    data->boundless = asked->model->uses_population && isnan(data->population);
    if (!(data->population > 0))
        data->population = data->boundless ? EF_BOUNDLESS_POPULATION : 1;
    self->edges = EF_TAKE(&self->arena, int, count + 2);
    if (!self->edges)
        return ef_out_of_memory(error);
    return ef_window_spec_edges(&asked->spec, data, changes, count, self->edges,
                                &self->window_count, error);
}

static epifit_status limit_windows(fit_job *self, const fit_request *asked, epifit_error *error)
{
    const ef_fit_data *data = &self->problem.data;
    int periods = data->periods[data->node_count - 1];
    int count = self->window_count = asked->spec.count;
    self->min_window = (int)asked->options->min_window;
    if (self->min_window == 0) {
        self->min_window = ef_default_min_window(data);
        if (count * self->min_window > periods && periods / count >= EF_FEWEST_PERIODS)
            self->min_window = periods / count;
    }
    if (count < 2 || count * self->min_window <= periods)
        return EPIFIT_OK;
    return ef_fail(error, MSG_too_few_rows_automatic(count, self->min_window, periods));
}

static epifit_status build_problem(fit_job *self, const fit_request *asked, epifit_error *error)
{
    ef_fit_problem *problem = &self->problem;
    bool automatic = asked->spec.kind == EF_WINDOWS_AUTOMATIC;
    problem->model = asked->model;
    problem->options = asked->options;
    problem->is_one_wave = asked->purpose == ONE_WAVE;
    epifit_status status = read_rows(self, asked, error);
    if (status == EPIFIT_OK && automatic)
        status = limit_windows(self, asked, error);
    int count = self->window_count;
    if (status == EPIFIT_OK)
        status = ef_parameter_map_build(&problem->map, asked->next_generation, asked->options,
                                        &problem->data, count == 1 && is_whole_wave(&problem->data),
                                        &self->arena, error);
    if (status != EPIFIT_OK)
        return status;
    if (!ef_dynamics_init(&self->dynamics, problem, asked->next_generation, &self->arena))
        return ef_out_of_memory(error);
    int most = automatic ? ef_search_capacity(&problem->data, self->min_window, count) : count;
    status = ef_problem_finish(problem, self->dynamics.stepper, most, &self->arena, error);
    return status == EPIFIT_OK ? ef_validate_problem(&self->dynamics, count > 0 ? count : 1, error)
                               : status;
}

/* Builds the problem, and finds or sets its windows. */
static epifit_status lay_windows(fit_job *self, const fit_request *asked, epifit_error *error)
{
    epifit_status status = build_problem(self, asked, error);
    if (status != EPIFIT_OK)
        return status;
    int count = self->window_count;
    ef_fit_solution *solution = &self->windows.solution;
    *solution = ef_solution_new(&self->problem, &self->arena);
    if (self->arena.failed)
        return ef_out_of_memory(error);
    if (asked->spec.kind == EF_WINDOWS_AUTOMATIC)
        return ef_search_windows(&self->dynamics, self->min_window, count, &self->windows)
                   ? EPIFIT_OK
                   : ef_out_of_memory(error);
    solution->window_count = count;
    memcpy(solution->edges, self->edges, ((size_t)count + 1) * sizeof *self->edges);
    return EPIFIT_OK;
}

/* One window over a whole wave also frees the recovery rate, so it is a rival that the search did
 * not see. It must not win with a period that only mimics a change of transmission. */
static epifit_status choose_windows(fit_job jobs[2], const fit_request *asked, fit_job **chosen,
                                    epifit_error *error)
{
    fit_job *self = *chosen = &jobs[0];
    epifit_status status = lay_windows(self, asked, error);
    /* Bounds on the recovery rate are refused where it is held, and suit the rival. */
    bool refused = status == EPIFIT_ERROR_USAGE;
    if ((status != EPIFIT_OK && !refused) || asked->spec.kind != EF_WINDOWS_AUTOMATIC ||
        asked->spec.count > 0 || !is_whole_wave(&self->problem.data))
        return status;
    fit_request single = *asked;
    single.spec.count = 1;
    fit_job *rival = &jobs[1];
    epifit_status laid = lay_windows(rival, &single, NULL);
    if (laid == EPIFIT_ERROR_MEMORY)
        return ef_out_of_memory(error);
    const ef_parameter_map *map = &rival->problem.map;
    bool wins = laid == EPIFIT_OK && map->varying_count > self->problem.map.varying_count;
    if (wins && !refused && self->windows.solution.window_count > 1) {
        double recovery =
            rival->windows.solution.theta[map->roles[asked->model->recovery].variable];
        wins = rival->windows.bic <= self->windows.bic && recovery < 1 && recovery > 1.0 / 60;
    }
    *chosen = wins ? rival : self;
    return wins ? EPIFIT_OK : status;
}

static epifit_status infer(fit_job *self, const fit_request *asked, const ef_optimum *optimum,
                           epifit_fit **fit, epifit_error *error)
{
    const ef_fit_problem *problem = &self->problem;
    epifit_intervals intervals = asked->options->intervals;
    bool automatic = asked->spec.kind == EF_WINDOWS_AUTOMATIC;
    ef_fit_noise noise;
    ef_covariance covariance;
    ef_inference work = {problem,
                         optimum,
                         .dynamics = &self->dynamics,
                         .arena = &self->arena,
                         .refit = ef_fit_by_rows,
                         .fit_wave = fit_wave};
    bool enough = true;
    if (intervals != EPIFIT_INTERVALS_NONE) {
        enough =
            ef_fit_noise_estimate(&noise, problem, optimum, &self->arena) &&
            ef_covariance_estimate(&covariance, &self->dynamics, optimum, &noise, &self->arena);
        work.noise = &noise;
        work.covariance = &covariance;
    }
    enough = enough && ef_inference_begin(&work, automatic) && ef_inference_estimates(&work) &&
             ef_inference_alternatives(&work) &&
             (intervals != EPIFIT_INTERVALS_PROFILE || ef_inference_profiles(&work));
    *fit = work.fit;
    if (!enough)
        return ef_out_of_memory(error);
    work.fit->evaluations += self->windows.evaluations;
    ef_inference_explain(&work);
    if (automatic)
        ef_note(&work.fit->notes, asked->spec.count > 0 ? MSG_windows_dates(self->min_window)
                                                        : MSG_windows(self->min_window));
    ef_inference_diagnose(&work);
    if (!ef_inference_underreporting(&work, asked->region))
        return ef_out_of_memory(error);
    epifit_status status = intervals == EPIFIT_INTERVALS_BOOTSTRAP
                               ? ef_inference_bootstrap(&work, asked->region, error)
                               : EPIFIT_OK;
    ef_restore_reports(work.fit, asked->reported, asked->region);
    return work.fit->notes.incomplete || self->arena.failed ? ef_out_of_memory(error) : status;
}

/* R0 and the number of the susceptible would be those of a population that was made up. */
static void forget_population(epifit_fit *fit, const epifit_model *model)
{
    fit->population = NAN;
    for (size_t w = 0; w < fit->window_count; w++)
        fit->windows[w].r0 = (epifit_estimate){NAN, NAN, NAN, fit->windows[w].r0.status};
    for (size_t c = 0; c < fit->compartment_count; c++) {
        if (!(model->compartments[c].susceptible_share > 0))
            continue;
        fit->initial_state[c] = NAN;
        for (size_t w = 0; w < fit->window_count; w++)
            fit->windows[w].state[c] = NAN;
    }
    for (size_t i = 0; i < fit->profile_count; i++)
        if (strcmp(fit->profiles[i].name, "R0") == 0)
            memcpy(fit->profiles[i].name, "Rt", sizeof "Rt");
}

static void date_by_infection(epifit_fit *fit, double shift)
{
    for (epifit_window *at = fit->windows; at < fit->windows + fit->window_count; at++) {
        at->start -= shift;
        at->end -= shift;
        at->start_lower -= shift;
        at->start_upper -= shift;
    }
}

static epifit_status run(const epifit_region *region, const epifit_model *model,
                         const epifit_fit_options *options, fit_purpose purpose, epifit_fit **fit,
                         epifit_error *error)
{
    fit_request asked = {purpose, .region = region, .model = model, .options = options};
    fit_job jobs[2] = {0};
    fit_job *job = NULL;
    ef_optimum optimum;
    *fit = NULL;
    epifit_status status = epifit_fit_check(model, options, error);
    if (status == EPIFIT_OK)
        status = ef_window_spec_parse(options->windows, &asked.spec, error);
    if (status == EPIFIT_OK)
        status = ef_validate_fit_region(region, model, error);
    asked.next_generation = ef_next_generation_create(model);
    asked.reported = region;
    if (status == EPIFIT_OK)
        asked.region = ef_completed_region(region, &jobs->arena);
    if (status == EPIFIT_OK)
        status = asked.next_generation && asked.region ? choose_windows(jobs, &asked, &job, error)
                                                       : ef_out_of_memory(error);
    if (status == EPIFIT_OK)
        status = ef_optimize(&job->dynamics, &job->windows.solution,
                             asked.spec.kind == EF_WINDOWS_AUTOMATIC, &job->arena, &optimum, error);
    if (status == EPIFIT_OK)
        status =
            ef_unless_stopped(model, ef_validate_optimum(&job->problem, &optimum, error), error);
    if (status == EPIFIT_OK)
        status = infer(job, &asked, &optimum, fit, error);
    if (status == EPIFIT_OK && purpose == FOR_USERS)
        date_by_infection(*fit, job->problem.shift);
    if (status == EPIFIT_OK && purpose == FOR_USERS && job->problem.data.boundless)
        forget_population(*fit, model);
    for (int i = 0; i < 2; i++) {
        ef_stepper_free(jobs[i].dynamics.stepper);
        ef_arena_free(&jobs[i].arena);
    }
    ef_next_generation_free(asked.next_generation);
    status = ef_unless_stopped(model, status, error);
    if (status != EPIFIT_OK) {
        epifit_fit_free(*fit);
        *fit = NULL;
    }
    return status;
}

static epifit_status fit_wave(const epifit_region *region, const epifit_model *model,
                              const epifit_fit_options *options, epifit_fit **fit,
                              epifit_error *error)
{
    return run(region, model, options, ONE_WAVE, fit, error);
}

epifit_status ef_fit_by_rows(const epifit_region *region, const epifit_model *model,
                             const epifit_fit_options *options, epifit_fit **fit,
                             epifit_error *error)
{
    return run(region, model, options, BY_ROWS, fit, error);
}

epifit_status epifit_fit_region(const epifit_region *region, const epifit_model *model,
                                const epifit_fit_options *options, epifit_fit **fit,
                                epifit_error *error)
{
    return run(region, model, options, FOR_USERS, fit, error);
}
