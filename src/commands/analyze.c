/* epifit analyze */
#include "commands/steps/job.h"

static epifit_status compute(ef_job *job, epifit_error *error)
{
    job->printed = "analysis";
    epifit_inputs inputs = ef_given_inputs(job->call);
    return epifit_analyze(job->model, &inputs, &job->analysis, error);
}

static epifit_status print(ef_job *job, const epifit_sink *sink, epifit_error *error)
{
    epifit_status status = epifit_analysis_print(job->analysis, job->model, sink, error);
    if (status == EPIFIT_OK)
        ef_console_notes(job->call, NULL, &job->analysis->notes);
    return status;
}

static const ef_job_steps steps = {.prepare = ef_prepare_model, .compute = compute, .print = print};

static const ef_command_example examples[] = {
    {EF_MESSAGE("The peak and final size at R0 = 3, in fractions."), "analyze --set R0=3"},
    {EF_MESSAGE("Vaccinating 60% of newborns against a disease like measles."),
     "analyze --model sirv --set R0=15 --set mu=1/25550 --set p=0.6 --population 1e6"},
    {0}};

const ef_command ef_command_analyze = {
    .name = "analyze",
    .rank = 80,
    .summary = EF_MESSAGE("R0, equilibria, peak, final size and critical vaccination"),
    .description = EF_MESSAGE(
        "Derives from a model's definition its R0 (by the next-generation matrix), the "
        "herd-immunity threshold, the disease-free and endemic equilibria with their stability, "
        "and the peak and final size of an outbreak. What the model lacks is said to be absent, "
        "with the reason."),
    .uses = (const ef_option_use[]){{&ef_model_group, .only = EF_WORDS("model", "set", "init")},
                                    {.group = &ef_population_group},
                                    {&ef_run_group, .only = EF_WORDS("quiet")},
                                    {&ef_output_group, .only = EF_WORDS("format", "lang")},
                                    {0}},
    .examples = examples,
    .run = ef_run_steps,
    .steps = &steps};
