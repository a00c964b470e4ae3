/* epifit read */
#include "commands/steps/job.h"

static epifit_status compute(ef_job *job, epifit_error *error)
{
    (void)error;
    job->printed = "data";
    ef_job_tell_data_notes(job);
    return EPIFIT_OK;
}

static epifit_status print(ef_job *job, const epifit_sink *sink, epifit_error *error)
{
    return epifit_data_print(job->data, sink, error);
}

static const ef_job_steps steps = {.compute = compute, .print = print, .format = EPIFIT_FORMAT_CSV};

static const ef_command_example examples[] = {
    {EF_MESSAGE("Every series that is recognised."), "read datasets/brazil-covid19-weekly.csv"},
    {EF_MESSAGE("Irregular bulletins as weekly cases."),
     "read datasets/bahia-covid19-bulletins.csv --observe cases --weekly --format table"},
    {0}};

const ef_command ef_command_read = {
    .name = "read",
    .rank = 50,
    .summary = EF_MESSAGE("Print the series exactly as a fit would see them"),
    .description = EF_MESSAGE(
        "Reads bulletins as they are published (CSV, TSV, aligned text, DBF, DBC, xlsx, xls, ods, gzip or zip), says "
        "how they were understood and what is odd in them, and prints the series as CSV. Several "
        "files are read as one table, and - is standard input.\n\n"
        "Running totals come out as counts per period, and a count is dated by the last day of "
        "its period. A missing or excluded value has no row."),
    .operands = EF_MESSAGE("FILE..."),
    .uses = (const ef_option_use[]){{.group = &ef_data_group},
                                    {&ef_output_group, .only = EF_WORDS("format", "lang")},
                                    {&ef_run_group, .only = EF_WORDS("quiet")},
                                    {0}},
    .examples = examples,
    .run = ef_run_steps,
    .steps = &steps};
