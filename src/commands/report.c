/* epifit report */
#include "commands/steps/batch.h"

static epifit_status compute(ef_job *job, epifit_error *error)
{
    epifit_forecast_options options = ef_given_forecast_options(job->call);
    epifit_status status = ef_suit_model_to_data(job, error);
    if (status != EPIFIT_OK)
        return status;
    return epifit_bulletin_run(job->data, job->model, &options, &job->running, &job->bulletin,
                               error);
}

static epifit_status write_files(ef_job *job, epifit_output *output, epifit_error *error)
{
    epifit_report run = ef_report_of(job);
    return epifit_bulletin_write(job->bulletin, &run, output, error);
}

static epifit_status print(ef_job *job, const epifit_sink *sink, epifit_error *error)
{
    epifit_report run = ef_report_of(job);
    return epifit_bulletin_print(job->bulletin, &run, sink, error);
}

static epifit_status pack(ef_job *job, const epifit_shard_source *source, char **bytes,
                          size_t *size, epifit_error *error)
{
    return epifit_bulletin_pack(job->bulletin, source, bytes, size, error);
}

static epifit_status merge(ef_job *job, epifit_error *error)
{
    return epifit_bulletin_merge(job->shards, &job->bulletin, error);
}

static const ef_job_steps steps = {.prepare = ef_prepare_any_fit,
                                   .compute = compute,
                                   .write = write_files,
                                   .print = print,
                                   .pack = pack,
                                   .merge = merge};

static const ef_command_example examples[] = {
    {EF_MESSAGE("Write the week's page for dengue, in Portuguese."),
     "report examples/sinan-dengue.csv --weekly --disease dengue --lang pt"},
    {EF_MESSAGE("Compare the regions of a file."), "report examples/regions.csv --by region"},
    {0}};

const ef_command ef_command_report = {
    .name = "report",
    .rank = 12,
    .summary = EF_MESSAGE("Write the week's page: situation, nowcast, Rt, forecast and fit"),
    .description = EF_MESSAGE(
        "Writes report.html, a page to send on: whether the epidemic is growing, the figures of the "
        "last epidemiological week and any reason for doubt; then the curve with its nowcast and "
        "forecast, Rt, the earlier years and the windows. A part that the data cannot support is "
        "left out, with the reason.\n\n"
        "The --out folder also gets week.csv and the files of 'rt', 'nowcast', 'forecast' and 'fit'."),
    .operands = EF_MESSAGE("FILE..."),
    .uses =
        (const ef_option_use[]){{.group = &ef_data_group},
                                {&ef_rt_group, .except = EF_WORDS("no-rt")},
                                {&ef_forecast_group, .except = EF_WORDS("first-origin", "layout")},
                                {.group = &ef_model_group},
                                {.group = &ef_fit_group},
                                {.group = &ef_output_group},
                                {.group = &ef_summary_group},
                                {.group = &ef_run_group},
                                {0}},
    .examples = examples,
    .run = ef_run_steps,
    .steps = &steps};
