/* epifit nowcast */
#include "commands/steps/job.h"

#define AT(field) .offset = offsetof(epifit_nowcast_options, field)

static const ef_option options[] = {
    {"rolling", "N",
     EF_MESSAGE("Give the sum of the N periods that end on each date, such as 7 days. Default: 1."),
     .apply = ef_set_count, AT(rolling)},
    {"target", "SERIES", EF_MESSAGE("The series to nowcast. Default: the first of counts."),
     EF_WORDS("cases", "deaths", "recovered", "admissions"), .apply = ef_set_text, AT(target)},
    {0}};

static void set_defaults(void *settings)
{
    *(epifit_nowcast_options *)settings = epifit_nowcast_defaults();
}

static const ef_option_group group = {EF_MESSAGE("Nowcast"), options,
                                      sizeof(epifit_nowcast_options), set_defaults};

static epifit_status compute(ef_job *job, epifit_error *error)
{
    return epifit_nowcast_run(job->data, ef_settings_of(job->call, &group), &job->running,
                              &job->nowcast, error);
}

static epifit_status write_files(ef_job *job, epifit_output *output, epifit_error *error)
{
    return epifit_nowcast_write(job->nowcast, output, error);
}

static epifit_status print(ef_job *job, const epifit_sink *sink, epifit_error *error)
{
    const epifit_nowcast *nowcast = job->nowcast;
    epifit_status status = epifit_nowcast_print(nowcast, sink, error);
    if (status != EPIFIT_OK || sink->format == EPIFIT_FORMAT_TABLE)
        return status;
    ef_console_notes(job->call, NULL, &nowcast->notes);
    if (!nowcast->by_region && nowcast->count > 0)
        ef_console_notes(job->call, NULL, &nowcast->regions->notes);
    return status;
}

static epifit_status pack(ef_job *job, const epifit_shard_source *source, char **bytes,
                          size_t *size, epifit_error *error)
{
    return epifit_nowcast_pack(job->nowcast, source, bytes, size, error);
}

static epifit_status merge(ef_job *job, epifit_error *error)
{
    return epifit_nowcast_merge(job->shards, &job->nowcast, error);
}

static const ef_job_steps steps = {
    .compute = compute, .write = write_files, .print = print, .pack = pack, .merge = merge};

static const ef_command_example examples[] = {
    {EF_MESSAGE("Nowcast the last weeks of a SINAN file, by date of onset."),
     "nowcast examples/sinan-dengue.csv --weekly"},
    {EF_MESSAGE("See what it would have said of each town a month earlier."),
     "nowcast examples/sinan-dengue.csv --weekly --by ID_MN_RESI --as-of 2024-02-24"},
    {0}};

const ef_command ef_command_nowcast = {
    .name = "nowcast",
    .rank = 25,
    .summary = EF_MESSAGE("Estimate what the latest periods will hold once late reports are in"),
    .description = EF_MESSAGE(
        "Learns the delay of reports from a second date in FILE: that of --report-date, that of "
        "--release-date, or SINAN's DT_DIGITA. It writes 23 quantiles of each incomplete period to "
        "nowcast.csv, in the layout of forecast.csv, and plots what is reported, what is expected "
        "and the delays."),
    .operands = EF_MESSAGE("FILE..."),
    .uses = (const ef_option_use[]){{.group = &group},
                                    {.group = &ef_data_group},
                                    {&ef_output_group, .except = EF_WORDS("data-style")},
                                    {.group = &ef_run_group},
                                    {0}},
    .examples = examples,
    .run = ef_run_steps,
    .steps = &steps};
