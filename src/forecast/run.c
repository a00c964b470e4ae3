/* Forecasting or backtesting every region. */
#include "forecast/run.h"

#include "base/text.h"
#include "base/validate.h"
#include "batch/regions.h"
#include "forecast/forecaster.h"
#include "forecast/messages.h"
#include "forecast/nowcast_scores.h"
#include "forecast/published.h"
#include "forecast/run_warnings.h"
#include "forecast/scenario.h"
#include "forecast/score.h"
#include "model/model.h"
#include "platform/portable.h"
#include "platform/threads.h"

#include <stdlib.h>
#include <string.h>

epifit_forecast_options epifit_forecast_defaults(void)
{
    return (epifit_forecast_options){.fit = epifit_fit_defaults(), .horizon = 4};
}

static bool is_on_offer(const epifit_data *data, epifit_series_kind kind, const char *wanted)
{
    if (kind == EPIFIT_IMPORTED || (wanted && strcmp(wanted, epifit_series_name(kind)) != 0))
        return false;
    for (size_t r = 0; r < data->region_count; r++)
        if (data->regions[r].series[kind].observed && data->regions[r].series[kind].count > 0)
            return true;
    return false;
}

epifit_status epifit_forecast_target(const epifit_data *data, const epifit_model *model,
                                     const epifit_forecast_options *options,
                                     epifit_series_kind *target, epifit_error *error)
{
    epifit_status status = ef_validate_data(data, error);
    if (status != EPIFIT_OK)
        return status;
    const char *unobserved = NULL;
    for (epifit_series_kind kind = 0; kind < EPIFIT_SERIES_COUNT; kind++) {
        if (!is_on_offer(data, kind, options->target))
            continue;
        *target = kind;
        if (epifit_model_observes(model, kind))
            return EPIFIT_OK;
        unobserved = unobserved ? unobserved : epifit_series_name(kind);
    }
    if (unobserved)
        return ef_fail(error, MSG_target_not_observed(epifit_model_name(model), unobserved));
    return ef_fail(error,
                   MSG_no_target(options->target ? options->target : EF_MESSAGE("any series")));
}

static epifit_status check_options(const ef_request *request, epifit_error *error)
{
    const epifit_forecast_options *options = request->options;
    const epifit_model *model = request->model;
    if (options->horizon < 1 || options->horizon > EF_LONGEST_HORIZON)
        return ef_fail(error, MSG_bad_horizon(options->horizon, EF_LONGEST_HORIZON));
    if (options->target_name && !*options->target_name)
        return ef_fail(error, MSG_empty_target_name());
    for (size_t i = 0; i < options->fit.set_count; i++) {
        const char *name = options->fit.set[i].name;
        if (model->transmission != EF_NONE &&
            (ef_text_same(name, "R0") ||
             ef_model_find_parameter(model, name) == model->transmission))
            return ef_fail(error, MSG_transmission_held(name));
    }
    epifit_status status = epifit_fit_check(model, &options->fit, error);
    return status == EPIFIT_OK ? ef_scenarios_check(model, options, error) : status;
}

typedef struct {
    const epifit_data *data;
    const ef_request *request;
    epifit_outlook *outlooks;
} region_job;

static epifit_status plan_region(size_t slot, size_t index, void *context, epifit_error *error)
{
    const region_job *job = context;
    const epifit_region *region = &job->data->regions[index];
    epifit_outlook *outlook = &job->outlooks[slot];
    outlook->name = ef_strdup(region->name ? region->name : "");
    ef_notes_append(&outlook->notes, &region->notes);
    bool planned = outlook->name && !outlook->notes.incomplete &&
                   (region->problem || ef_outlook_plan(outlook, region, job->request));
    return planned ? EPIFIT_OK : ef_out_of_memory(error);
}

static bool forecast_together(const region_job *job, const epifit_batch_options *batch)
{
    size_t count = job->data->region_count;
    epifit_outlook **outlooks = (epifit_outlook **)calloc(count + 1, sizeof(epifit_outlook *));
    if (!outlooks)
        return false;
    for (size_t slot = 0; slot < ef_shard_size(batch, count); slot++)
        outlooks[ef_shard_index(batch, slot)] = &job->outlooks[slot];
    ef_forecaster forecaster = {.regions = job->data->regions,
                                .count = count,
                                .outlooks = outlooks,
                                .target = job->request->target,
                                .settings = job->request->settings,
                                .as_published = job->request->as_published,
                                .threads = batch->threads ? batch->threads : ef_default_threads()};
    bool made = ef_forecaster_run(&forecaster, true);
    free((void *)outlooks);
    return made;
}

static epifit_status finish_region(size_t slot, size_t index, void *context, epifit_error *error)
{
    const region_job *job = context;
    const epifit_region *region = &job->data->regions[index];
    epifit_outlook *outlook = &job->outlooks[slot];
    epifit_status status = ef_region_readable(region, error);
    if (status == EPIFIT_OK)
        status = ef_outlook_finish(outlook, region, job->request, error);
    if (status == EPIFIT_OK && job->request->backtest)
        status = ef_score_nowcasts(outlook, region, job->request->target,
                                   job->request->options->horizon, error);
    if (status == EPIFIT_ERROR_USAGE)
        return status;
    return ef_record_outcome(job->data, status, &outlook->status, &outlook->message,
                             &outlook->reason, error);
}

epifit_status ef_forecast_conclude(epifit_forecast *self, bool shard, epifit_error *error)
{
    self->scores = ef_scores_create(self->horizon + 1);
    if (!self->scores)
        return ef_out_of_memory(error);
    bool any = false;
    for (size_t i = 0; i < self->count; i++) {
        const epifit_outlook *outlook = &self->outlooks[i];
        any = any || outlook->status == EPIFIT_REGION_OK;
        for (size_t h = 0; h <= self->horizon && outlook->status == EPIFIT_REGION_OK; h++)
            ef_score_add(&self->scores[h], &outlook->scores[h]);
        for (size_t back = 0; back < EPIFIT_SCORED_NOWCASTS; back++)
            ef_score_add(&self->nowcast_scores[back], &outlook->nowcast_scores[back]);
    }
    const epifit_outlook *first = self->outlooks;
    if (!shard && !any && self->count > 0)
        return ef_fail(
            error, MSG_no_region_forecast(first->name, ef_reason(first->message, first->reason)));
    if (!shard)
        ef_explain_regions(self);
    return self->notes.incomplete ? ef_out_of_memory(error) : EPIFIT_OK;
}

/* Only the last step is slow enough to report its progress. */
static epifit_status do_regions(region_job job, const epifit_batch_options *batch,
                                epifit_error *error)
{
    epifit_batch_options silent = batch ? *batch : (epifit_batch_options){0};
    silent.progress = NULL;
    size_t count = job.data->region_count;
    epifit_status status = ef_each_region(&silent, count, plan_region, &job, error);
    if (status == EPIFIT_OK && !forecast_together(&job, &silent))
        status = ef_out_of_memory(error);
    return status == EPIFIT_OK ? ef_each_region(batch, count, finish_region, &job, error) : status;
}

/* False when memory runs out. */
static bool copy_text(char **copy, const char *text)
{
    *copy = text ? ef_strdup(text) : NULL;
    return *copy || !text;
}

static epifit_status fill(epifit_forecast *self, const epifit_data *data, const ef_request *request,
                          const epifit_batch_options *batch, epifit_error *error)
{
    const epifit_forecast_options *options = request->options;
    size_t count = ef_shard_size(batch, data->region_count);
    *self = (epifit_forecast){.backtest = request->backtest,
                              .by_region = data->by != NULL,
                              .target = request->target,
                              .horizon = options->horizon,
                              .outlooks = calloc(count + 1, sizeof *self->outlooks)};
    if (!self->outlooks || !copy_text(&self->target_name, options->target_name) ||
        !copy_text(&self->location, options->location) ||
        !copy_text(&self->reference_date, options->reference_date))
        return ef_out_of_memory(error);
    self->count = count;
    ef_notes_append(&self->notes, &data->notes);
    ef_explain_method(self, data, request);
    epifit_status status = do_regions((region_job){data, request, self->outlooks}, batch, error);
    return status == EPIFIT_OK ? ef_forecast_conclude(self, batch && batch->shard_count > 0, error)
                               : status;
}

static epifit_status run(const epifit_data *data, ef_request request,
                         const epifit_batch_options *batch, epifit_forecast **forecast,
                         epifit_error *error)
{
    *forecast = NULL;
    epifit_status status = check_options(&request, error);
    if (status == EPIFIT_OK)
        status =
            epifit_forecast_target(data, request.model, request.options, &request.target, error);
    if (status != EPIFIT_OK)
        return status;
    epifit_forecast *self = calloc(1, sizeof *self);
    ef_permutation *permutations = ef_permutations_create(request.options->horizon);
    request.permutations = permutations;
    for (size_t r = 0; request.backtest && r < data->region_count; r++)
        request.as_published |= ef_is_revised(&data->regions[r], request.target);
    status =
        self && permutations ? fill(self, data, &request, batch, error) : ef_out_of_memory(error);
    free(permutations);
    if (status == EPIFIT_OK)
        *forecast = self;
    else
        epifit_forecast_free(self);
    return status;
}

epifit_status epifit_forecast_run(const epifit_data *data, const epifit_model *model,
                                  const epifit_forecast_options *options,
                                  const epifit_batch_options *batch_options,
                                  epifit_forecast **forecast, epifit_error *error)
{
    ef_request request = {model, options, &ef_forecast_tuned, .backtest = false};
    return run(data, request, batch_options, forecast, error);
}

epifit_status epifit_backtest_run(const epifit_data *data, const epifit_model *model,
                                  const epifit_forecast_options *options,
                                  const epifit_batch_options *batch_options,
                                  epifit_forecast **forecast, epifit_error *error)
{
    epifit_forecast_options plain = *options;
    plain.scenario_count = 0;
    plain.until = NULL;
    plain.reference_date = NULL;
    ef_request request = {model, &plain, &ef_forecast_tuned, .backtest = true};
    return run(data, request, batch_options, forecast, error);
}

void epifit_forecast_free(epifit_forecast *forecast)
{
    if (!forecast)
        return;
    for (size_t i = 0; i < forecast->count; i++)
        ef_outlook_free(&forecast->outlooks[i]);
    free(forecast->outlooks);
    free(forecast->scores);
    free(forecast->target_name);
    free(forecast->location);
    free(forecast->reference_date);
    ef_notes_free(&forecast->notes);
    free(forecast);
}
