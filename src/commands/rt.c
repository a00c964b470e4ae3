/* epifit rt */
#include "commands/steps/batch.h"

/* The model gives the generation time, and has no other part in the results. */
static epifit_status prepare(ef_job *job, epifit_error *error)
{
    epifit_fit_options options = ef_given_fit_options(job->call);
    job->rt_options = epifit_rt_defaults();
    job->rt_options.delay = options.delay;
    epifit_status status = ef_prepare_model(job, error);
    if (status == EPIFIT_OK)
        status =
            epifit_generation_time(job->model, &options, &job->rt_options.generation_time, error);
    job->model = NULL;
    return status == EPIFIT_OK ? epifit_rt_check(&job->rt_options, error) : status;
}

static epifit_status compute(ef_job *job, epifit_error *error)
{
    return epifit_rt_batch(job->data, &job->rt_options, &job->running, &job->batch, error);
}

static const ef_job_steps steps = {.prepare = prepare,
                                   .compute = compute,
                                   .write = ef_write_batch,
                                   .print = ef_print_batch,
                                   .pack = ef_pack_batch,
                                   .merge = ef_merge_batch};

static const ef_command_example examples[] = {
    {EF_MESSAGE("Tell whether the epidemic is growing, with Rt dated by infection."),
     "rt datasets/brazil-covid19-weekly.csv --generation-time 6.7,4.7 --delay 10"},
    {EF_MESSAGE("Rank the regions of a file."),
     "rt examples/regions.csv --by region --disease covid"},
    {0}};

const ef_command ef_command_rt = {
    .name = "rt",
    .rank = 15,
    .summary = EF_MESSAGE("Estimate Rt on every date, and whether the epidemic is growing now"),
    .description = EF_MESSAGE(
        "Estimates Rt, the growth rate and the chance of growth on the date of each row in FILE. "
        "It needs no population.\n\n"
        "It prints a verdict with its date: growing, probably growing, no clear trend, probably "
        "shrinking or shrinking. The --out folder gets rt.csv and its plot."),
    .operands = EF_MESSAGE("FILE..."),
    .uses = (const ef_option_use[]){{.group = &ef_data_group},
                                    {&ef_rt_group, .except = EF_WORDS("no-rt")},
                                    {&ef_model_group, .only = EF_WORDS("model", "set")},
                                    {&ef_fit_group, .only = EF_WORDS("disease")},
                                    {.group = &ef_output_group},
                                    {.group = &ef_summary_group},
                                    {.group = &ef_run_group},
                                    {0}},
    .examples = examples,
    .run = ef_run_steps,
    .steps = &steps};
