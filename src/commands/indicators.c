/* epifit indicators */
#include "commands/steps/job.h"

static epifit_status print(ef_job *job, const epifit_sink *sink, epifit_error *error)
{
    ef_job_tell_data_notes(job);
    return epifit_indicators_print(job->data, sink, error);
}

static epifit_status write_files(ef_job *job, epifit_output *output, epifit_error *error)
{
    return epifit_indicators_write(job->data, output, error);
}

static const ef_job_steps steps = {
    .write = write_files, .writes_with = EF_WORDS("out", "plots"), .print = print};

static const ef_command_example examples[] = {
    {EF_MESSAGE("Bahia, week by week."),
     "indicators datasets/bahia-covid19-weekly.csv --population 14873064"},
    {0}};

const ef_command ef_command_indicators = {
    .name = "indicators",
    .rank = 60,
    .summary = EF_MESSAGE("Incidence, prevalence, case fatality and mortality"),
    .description = EF_MESSAGE(
        "Prints four indicators for each period, as Ferreira (2021, tables 5.1 and 5.2) defines "
        "them. Incidence is the period's cases per 100,000 people at risk, who are the population "
        "less all cases so far. Prevalence is all cases so far, and not only the active ones, as "
        "a percentage of the population. Case fatality is all deaths so far as a percentage of "
        "all cases, and mortality is all deaths so far per 100,000 people.\n\n"
        "When the file has no running totals, they are counted from its first row. With --out or --plots it also writes the table, a plot of the four, and the endemic channel."),
    .operands = EF_MESSAGE("FILE..."),
    .uses = (const ef_option_use[]){{.group = &ef_data_group},
                                    {&ef_output_group, .except = EF_WORDS("data-style")},
                                    {&ef_run_group, .only = EF_WORDS("quiet")},
                                    {0}},
    .examples = examples,
    .run = ef_run_steps,
    .steps = &steps};
