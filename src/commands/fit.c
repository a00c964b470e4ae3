/* epifit fit */
#include "commands/steps/batch.h"

static epifit_status compute(ef_job *job, epifit_error *error)
{
    epifit_fit_options options = ef_given_fit_options(job->call);
    epifit_status status = ef_suit_model_to_data(job, error);
    if (status != EPIFIT_OK)
        return status;
    return epifit_fit_batch(job->data, job->model, &options, &job->running, &job->batch, error);
}

static const ef_job_steps steps = {.prepare = ef_prepare_any_fit,
                                   .compute = compute,
                                   .write = ef_write_batch,
                                   .print = ef_print_batch,
                                   .pack = ef_pack_batch,
                                   .merge = ef_merge_batch};

static const ef_command_example examples[] = {
    {EF_MESSAGE("Find when transmission changed in Brazil, and R0 in each window."),
     "fit datasets/brazil-covid19-weekly.csv --population 200000000 --observe cases"},
    {EF_MESSAGE("Choose the windows yourself, and hold the infectious period at 14 days."),
     "fit datasets/brazil-covid19-weekly.csv --population 200000000 --from 2020-05-06 "
     "--observe active --set gamma=1/14 --windows 2020-06-24,2020-08-05,2020-11-04,2021-01-06"},
    {EF_MESSAGE(
         "Estimate beta and gamma from cases and active cases, with the report in Portuguese."),
     "fit datasets/bahia-covid19-bulletins.csv --population 14873064 --observe cases "
     "--observe active --windows 2021-01-16,2021-03-06,2021-03-23 --lang pt"},
    {EF_MESSAGE("Fit every region of a file."), "fit examples/regions.csv --by region"},
    {0}};

const ef_command ef_command_fit = {
    .name = "fit",
    .rank = 10,
    .summary = EF_MESSAGE("Fit a model window by window; write results, plots and a report"),
    .description = EF_MESSAGE(
        "Fits a model to the series in FILE, along one continuous trajectory whose rates change "
        "from one window of time to the next. Several files are read as one.\n\n"
        "It prints whether the epidemic is growing now, from the curve of 'epifit rt', then R0 for each window with its 95% interval, and every assumption that it made. "
        "The --out folder gets the tables, the plots and report.html."),
    .operands = EF_MESSAGE("FILE..."),
    .uses = (const ef_option_use[]){{.group = &ef_data_group},
                                    {.group = &ef_model_group},
                                    {.group = &ef_fit_group},
                                    {.group = &ef_rt_group},
                                    {.group = &ef_output_group},
                                    {.group = &ef_summary_group},
                                    {.group = &ef_run_group},
                                    {0}},
    .examples = examples,
    .run = ef_run_steps,
    .steps = &steps};
