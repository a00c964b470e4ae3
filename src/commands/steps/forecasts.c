#include "commands/steps/forecasts.h"

/* When the user chose no model and the default observes none of the series, takes one that does. */
static epifit_status choose_model(ef_job *job, const epifit_forecast_options *options,
                                  epifit_error *error)
{
    epifit_series_kind target = EPIFIT_CASES;
    if (ef_call_has(job->call, "model") ||
        epifit_forecast_target(job->data, job->model, options, &target, NULL) == EPIFIT_OK)
        return EPIFIT_OK;
    if (target != EPIFIT_DEATHS && target != EPIFIT_HOSPITALIZED && target != EPIFIT_ADMISSIONS)
        return EPIFIT_OK;
    return ef_job_add_model(job, target == EPIFIT_DEATHS ? "sird" : "seihr", error);
}

static epifit_status run(ef_job *job, bool backtest, epifit_error *error)
{
    epifit_forecast_options options = ef_given_forecast_options(job->call);
    epifit_status status = choose_model(job, &options, error);
    if (status != EPIFIT_OK)
        return status;
    return (backtest ? epifit_backtest_run : epifit_forecast_run)(
        job->data, job->model, &options, &job->running, &job->forecast, error);
}

static epifit_status run_forecast(ef_job *job, epifit_error *error)
{
    return run(job, false, error);
}

static epifit_status run_backtest(ef_job *job, epifit_error *error)
{
    return run(job, true, error);
}

static epifit_status write_files(ef_job *job, epifit_output *output, epifit_error *error)
{
    return epifit_forecast_write(job->forecast, ef_given_layout(job->call), output, error);
}

static epifit_status print(ef_job *job, const epifit_sink *sink, epifit_error *error)
{
    epifit_status status =
        epifit_forecast_print(job->forecast, ef_given_layout(job->call), sink, error);
    if (status == EPIFIT_OK && sink->format != EPIFIT_FORMAT_TABLE)
        ef_console_notes(job->call, NULL, &job->forecast->notes);
    return status;
}

static epifit_status pack(ef_job *job, const epifit_shard_source *source, char **bytes,
                          size_t *size, epifit_error *error)
{
    return epifit_forecast_pack(job->forecast, source, bytes, size, error);
}

static epifit_status merge(ef_job *job, epifit_error *error)
{
    return epifit_forecast_merge(job->shards, &job->forecast, error);
}

const ef_job_steps ef_forecast_steps = {.prepare = ef_prepare_fit,
                                        .compute = run_forecast,
                                        .write = write_files,
                                        .print = print,
                                        .pack = pack,
                                        .merge = merge};

const ef_job_steps ef_backtest_steps = {.prepare = ef_prepare_fit,
                                        .compute = run_backtest,
                                        .write = write_files,
                                        .print = print,
                                        .pack = pack,
                                        .merge = merge};
