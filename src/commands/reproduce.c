/* epifit reproduce */
#include "commands/steps/job.h"

static const ef_option options[] = {
    {"tables", EF_MESSAGE("DIR"),
     EF_MESSAGE(
         "A folder whose files replace the built-in printed tables and parameters of the same "
         "name (those of datasets/dissertations/)."),
     .apply = ef_set_text},
    {0}};

static const ef_option_group group = {EF_MESSAGE("Reproduction"), options, sizeof(const char *),
                                      NULL};

/* It computes as it writes, and anew for each output. */
static epifit_status write_files(ef_job *job, epifit_output *output, epifit_error *error)
{
    const char *const *folder = ef_settings_of(job->call, &group);
    const ef_words *ids = &job->call->operands;
    epifit_reproduction_free(job->reproduction);
    return epifit_reproduce(ids->items, ids->count, *folder, output, &job->reproduction, error);
}

static epifit_status print(ef_job *job, const epifit_sink *sink, epifit_error *error)
{
    epifit_status status =
        epifit_reproduction_print(job->reproduction, job->call->operands.count > 0, sink, error);
    if (status == EPIFIT_OK && sink->format != EPIFIT_FORMAT_TABLE)
        ef_console_notes(job->call, NULL, epifit_reproduction_notes(job->reproduction));
    return status;
}

static epifit_status verify(ef_job *job, epifit_error *error)
{
    size_t count = epifit_reproduction_mismatches(job->reproduction);
    if (count == 0)
        return EPIFIT_OK;
    return ef_fail(error,
                   count == 1 ? MSG_reproduction_mismatch_one() : MSG_reproduction_mismatch(count));
}

static const ef_job_steps steps = {.write = write_files, .print = print, .verify = verify};

static const ef_command_example examples[] = {
    {EF_MESSAGE("Everything, with the figures."), "reproduce"},
    {EF_MESSAGE("Silva's five windows, beside a least-squares fit."),
     "reproduce silva-3.6 --plots png"},
    {0}};

const ef_command ef_command_reproduce = {
    .name = "reproduce",
    .rank = 100,
    .summary = EF_MESSAGE("Recompute the dissertations' tables and figures"),
    .description = EF_MESSAGE(
        "Recomputes the tables and figures of the five dissertations that epifit's models come "
        "from, with the same models and solver as every other command. Each value is a match, a "
        "known erratum, whose cause is given, or a mismatch, which makes the command fail.\n\n"
        "Without an ID it does them all and prints a line for each. With IDs it prints every "
        "value beside the printed one."),
    .operands = "[ID...]",
    .completions = epifit_reproduce_id,
    .uses = (const ef_option_use[]){{.group = &group},
                                    {&ef_run_group, .only = EF_WORDS("quiet")},
                                    {&ef_output_group, .except = EF_WORDS("title", "region-plots")},
                                    {0}},
    .examples = examples,
    .run = ef_run_steps,
    .steps = &steps};
