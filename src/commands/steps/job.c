#include "commands/steps/job.h"

#include "commands/steps/shards.h"
#include "loader/formats/formats.h"
#include "loader/load.h"
#include "model/model.h"

#include <stdlib.h>

enum {
    MOST_DESCRIBED_REGIONS = 30
};

epifit_status ef_job_add_model(ef_job *job, const char *name, epifit_error *error)
{
    job->models = ef_call_extend(job->call, job->models, job->model_count, sizeof(epifit_model *));
    epifit_model **model = &job->models[job->model_count++];
    epifit_fit_options options = ef_given_fit_options(job->call);
    epifit_status status = epifit_fit_model(name, job->data, &options, model, error);
    job->model = *model;
    if (status == EPIFIT_OK && job->call->front->stop)
        ef_model_watch(*model, job->call->front->stop);
    return status;
}

epifit_status ef_prepare_model(ef_job *job, epifit_error *error)
{
    return ef_job_add_model(job, ef_given_model(job->call)->name, error);
}

epifit_status ef_prepare_fit(ef_job *job, epifit_error *error)
{
    epifit_fit_options options = ef_given_fit_options(job->call);
    epifit_status status = ef_prepare_model(job, error);
    return status == EPIFIT_OK ? epifit_fit_check(job->model, &options, error) : status;
}

static bool suits_series(const epifit_fit_options *options, epifit_series_kind kind)
{
    epifit_region region = {0};
    region.series[kind] = (epifit_series){.count = 1, .observed = true};
    const epifit_data data = {.region_count = 1, .regions = &region};
    epifit_model *model = NULL;
    bool suits = epifit_fit_model(NULL, &data, options, &model, NULL) == EPIFIT_OK &&
                 epifit_fit_check(model, options, NULL) == EPIFIT_OK;
    epifit_model_free(model);
    return suits;
}

epifit_status ef_prepare_any_fit(ef_job *job, epifit_error *error)
{
    epifit_fit_options options = ef_given_fit_options(job->call);
    epifit_status status = ef_prepare_fit(job, error);
    bool open = status == EPIFIT_ERROR_USAGE && !ef_given_model(job->call)->name;
    return open && (suits_series(&options, EPIFIT_DEATHS) ||
                    suits_series(&options, EPIFIT_ADMISSIONS))
               ? EPIFIT_OK
               : status;
}

epifit_status ef_suit_model_to_data(ef_job *job, epifit_error *error)
{
    return ef_given_model(job->call)->name ? EPIFIT_OK : ef_prepare_model(job, error);
}

void ef_job_tell_data_notes(const ef_job *job)
{
    ef_console_notes(job->call, NULL, &job->data->notes);
    size_t noted = 0;
    for (size_t i = 0; i < job->data->region_count; i++) {
        const epifit_region *region = &job->data->regions[i];
        if (region->notes.count > 0 && noted++ < MOST_DESCRIBED_REGIONS)
            ef_console_notes(job->call, region->name, &region->notes);
    }
    if (noted > MOST_DESCRIBED_REGIONS)
        ef_console_inform(job->call, MSG_more_regions_noted(noted - MOST_DESCRIBED_REGIONS));
}

static epifit_status take(ef_job_step *step, ef_job *job, epifit_error *error)
{
    return step ? step(job, error) : EPIFIT_OK;
}

static bool has_folder(const ef_call *call)
{
    const ef_job_steps *steps = call->command->steps;
    if (!steps->write || call->front->keeps_files)
        return steps->write && call->front->folder;
    bool asked = !steps->writes_with;
    for (const char *const *option = steps->writes_with; option && *option; option++)
        asked = asked || ef_call_has(call, *option);
    return asked;
}

/* Each shard is a job of its own name, so that shards may share a folder. */
static epifit_status open_output(ef_job *job, epifit_error *error)
{
    if (!has_folder(job->call))
        return EPIFIT_OK;
    epifit_output_options options = ef_given_output_options(job->call);
    const char *shard = ef_shard_name(job->call);
    return epifit_output_open(&options, shard ? shard : job->call->command->name, &job->output,
                              error);
}

static epifit_status load_data(ef_job *job, epifit_error *error)
{
    const ef_front_end *front = job->call->front;
    const ef_words *files = &job->call->operands;
    epifit_load_options options = ef_given_load_options(job->call);
    ef_load_sources sources = {
        .paths = files->items,
        .count = front->data ? 0 : files->count,
        .input = {.name = EF_UNNAMED_INPUT, .frame = front->data, .stop = front->stop},
        .populations = front->populations};
    options.population_file = front->populations ? EF_UNNAMED_POPULATIONS : options.population_file;
    return ef_load(&sources, &options, &job->data, error);
}

epifit_status ef_job_commit(ef_job *job, epifit_error *error)
{
    epifit_status status = epifit_output_commit(job->output, error);
    if (status == EPIFIT_OK)
        ef_console_notes(job->call, NULL, epifit_output_notes(job->output));
    return status;
}

epifit_status ef_job_stage_shard(ef_job *job, epifit_error *error)
{
    epifit_shard_source source = ef_shard_source(job->call, job->data, job->model);
    epifit_sink sink;
    char *bytes = NULL;
    size_t size = 0;
    epifit_status status = epifit_output_file(job->output, ef_shard_file(job->call), &sink, error);
    if (status == EPIFIT_OK)
        status = job->call->command->steps->pack(job, &source, &bytes, &size, error);
    if (status == EPIFIT_OK)
        (void)fwrite(bytes, 1, size, sink.stream); /* The commit checks the stream. */
    free(bytes);
    return status;
}

static void release_job(void *memory)
{
    ef_job *job = memory;
    epifit_batch_free(job->batch);
    epifit_bulletin_free(job->bulletin);
    epifit_forecast_free(job->forecast);
    epifit_nowcast_free(job->nowcast);
    epifit_comparison_free(job->comparison);
    epifit_comparisons_free(job->comparisons);
    epifit_simulation_free(job->simulation);
    epifit_analysis_free(job->analysis);
    epifit_reproduction_free(job->reproduction);
    epifit_data_free(job->data);
    epifit_output_free(job->output);
    for (size_t i = 0; i < job->model_count; i++)
        epifit_model_free(job->models[i]);
}

static ef_job *start_job(ef_call *call)
{
    ef_job *job = ef_call_own(call, sizeof *job, release_job);
    job->call = call;
    job->verbose = ef_call_has(call, "verbose");
    return job;
}

static epifit_status compute(ef_job *job, const ef_job_steps *steps, epifit_error *error)
{
    epifit_status status = take(steps->prepare, job, error);
    if (status == EPIFIT_OK)
        status = open_output(job, error);
    if (status == EPIFIT_OK && ef_uses_group(job->call->command, &ef_data_group))
        status = load_data(job, error);
    job->running = ef_given_batch_options(job->call);
    job->call->front->watch(job->call, &job->running);
    return status == EPIFIT_OK ? take(steps->compute, job, error) : status;
}

epifit_status ef_run_steps(ef_call *call, epifit_error *error)
{
    const ef_job_steps *steps = call->command->steps;
    ef_job *job = start_job(call);
    epifit_status status = compute(job, steps, error);
    if (steps->pack && !ef_shard_name(call) && !call->front->keeps_files) {
        epifit_data_free(job->data); /* before the report, which needs memory too */
        job->data = NULL;
    }
    if (status == EPIFIT_OK)
        status = call->front->deliver(job, error);
    return status == EPIFIT_OK ? take(steps->verify, job, error) : status;
}

epifit_status ef_merge_steps(ef_call *call, const epifit_shards *shards, epifit_error *error)
{
    ef_job *job = start_job(call);
    job->shards = shards;
    job->model = epifit_shards_model(shards);
    epifit_status status = open_output(job, error);
    if (status == EPIFIT_OK)
        status = call->command->steps->merge(job, error);
    return status == EPIFIT_OK ? call->front->deliver(job, error) : status;
}
