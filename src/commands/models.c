/* epifit models */
#include "commands/steps/job.h"

static epifit_status prepare(ef_job *job, epifit_error *error)
{
    const ef_words *names = &job->call->operands;
    job->printed = names->count == 0 ? "models" : NULL;
    job->verbatim = !job->printed;
    return job->printed ? EPIFIT_OK : ef_job_add_model(job, names->items[0], error);
}

static epifit_status print(ef_job *job, const epifit_sink *sink, epifit_error *error)
{
    return job->model ? ef_console_print(sink->stream, epifit_model_text(job->model), error)
                      : epifit_models_print(sink, error);
}

static const ef_job_steps steps = {.prepare = prepare, .print = print};

static const ef_command_example examples[] = {
    {EF_MESSAGE("List the models."), "models"},
    {EF_MESSAGE("Print one, as a start for your own."), "models seir"},
    {0}};

const ef_command ef_command_models = {
    .name = "models",
    .rank = 90,
    .summary = EF_MESSAGE("List the built-in models, or print one's definition"),
    .description = EF_MESSAGE(
        "Without a name, lists the built-in models and the series that each can be fitted to. "
        "With one, prints its definition, which you can save, edit and pass to --model. Given a "
        "file of your own, it checks the file and prints it."),
    .operands = EF_MESSAGE("[NAME]"),
    .completions = epifit_model_builtin,
    .uses = (const ef_option_use[]){{&ef_output_group, .only = EF_WORDS("format", "lang")}, {0}},
    .examples = examples,
    .run = ef_run_steps,
    .steps = &steps};
