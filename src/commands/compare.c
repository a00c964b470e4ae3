/* epifit compare */
#include "commands/steps/job.h"

static const ef_option options[] = {
    {"model", EF_MESSAGE("NAME,NAME..."),
     EF_MESSAGE(
         "The models to compare: built-in names or files of your own, with commas between them. "
         "Repeatable. Default: si,sis,sir."),
     .completions = epifit_model_builtin, .apply = ef_add_names, .between = ','},
    {0}};

static const ef_option_group group = {EF_MESSAGE("Models"), options, sizeof(ef_words), NULL};

static const epifit_model *const *models_of(const ef_job *job)
{
    return (const epifit_model *const *)job->models;
}

static epifit_status prepare(ef_job *job, epifit_error *error)
{
    ef_words names = *(const ef_words *)ef_settings_of(job->call, &group);
    if (names.count == 0)
        names = ef_call_split(job->call, "si,sis,sir", ',');
    epifit_status status = EPIFIT_OK;
    for (size_t i = 0; i < names.count && status == EPIFIT_OK; i++)
        status = ef_job_add_model(job, names.items[i], error);
    epifit_fit_options fit = ef_given_fit_options(job->call);
    return status == EPIFIT_OK ? epifit_compare_check(models_of(job), names.count, &fit, error)
                               : status;
}

static epifit_status compute(ef_job *job, epifit_error *error)
{
    epifit_fit_options fit = ef_given_fit_options(job->call);
    epifit_status status = job->data->by
                               ? epifit_compare_batch(job->data, models_of(job), job->model_count,
                                                      &fit, &job->running, &job->comparisons, error)
                               : epifit_compare(job->data->regions, models_of(job),
                                                job->model_count, &fit, &job->comparison, error);
    if (status != EPIFIT_OK)
        ef_console_notes(job->call, NULL, &job->data->notes); /* which may show why */
    return status;
}

static epifit_status write_files(ef_job *job, epifit_output *output, epifit_error *error)
{
    return job->comparisons ? epifit_comparisons_write(job->comparisons, output, error)
                            : epifit_comparison_write(job->comparison, output, error);
}

/* The file's notes and the comparison's, borrowed. */
static epifit_notes all_notes(const ef_job *job)
{
    const epifit_notes *lists[] = {&job->data->notes, &job->comparison->notes};
    epifit_notes all = {.items = ef_call_alloc(job->call, lists[0]->count + lists[1]->count,
                                               sizeof(epifit_note *))};
    for (size_t i = 0; i < EF_COUNT_OF(lists); i++)
        for (size_t j = 0; j < lists[i]->count; j++)
            all.items[all.count++] = lists[i]->items[j];
    return all;
}

/* As in a fit, the notes follow aligned text, and go among the messages beside any other format. */
static epifit_status print(ef_job *job, const epifit_sink *sink, epifit_error *error)
{
    if (job->comparisons) {
        if (sink->format != EPIFIT_FORMAT_TABLE)
            ef_job_tell_data_notes(job);
        return epifit_comparisons_print(job->comparisons, sink, error);
    }
    epifit_notes notes = all_notes(job);
    epifit_status status = epifit_comparison_print(job->comparison, sink, error);
    if (status != EPIFIT_OK)
        return status;
    if (sink->format == EPIFIT_FORMAT_TABLE) {
        status = ef_console_print(sink->stream, "\n", error);
        return status == EPIFIT_OK ? epifit_notes_print(&notes, sink, error) : status;
    }
    FILE *messages = job->call->front->messages.stream;
    if (messages && !job->call->quiet)
        return epifit_notes_print(&notes, &(epifit_sink){messages, .language = sink->language},
                                  error);
    ef_console_notes(job->call, NULL, &notes);
    return EPIFIT_OK;
}

static const ef_job_steps steps = {
    .prepare = prepare, .compute = compute, .write = write_files, .print = print};

static const ef_command_example examples[] = {
    {EF_MESSAGE("Rank SI, SIS and SIR on Brazil's active cases."),
     "compare datasets/brazil-covid19-weekly.csv --model si,sis,sir --from 2020-05-06 "
     "--population 200000000 --observe active --set gamma=1/14"},
    {EF_MESSAGE("Find the better of two models in each region."),
     "compare examples/regions.csv --by region --model sir,seir"},
    {0}};

const ef_command ef_command_compare = {
    .name = "compare",
    .rank = 20,
    .summary = EF_MESSAGE("Fit several models to the same data and rank them"),
    .description = EF_MESSAGE(
        "Fits each model as 'fit' would, to the series that all of them can observe, and ranks "
        "them by AICc, which weighs the error against the number of estimates. It writes "
        "compare.csv, compare-fitted.csv and one plot of all the curves.\n\n"
        "A name in --set, --fit, --shared, --bounds or --init applies to the models that have it."),
    .operands = EF_MESSAGE("FILE..."),
    .uses = (const ef_option_use[]){{.group = &group},
                                    {.group = &ef_data_group},
                                    {&ef_model_group, .except = EF_WORDS("model")},
                                    {&ef_fit_group, .except = EF_WORDS("intervals", "replicates")},
                                    {.group = &ef_output_group},
                                    {&ef_run_group, .except = EF_WORDS("shard")},
                                    {0}},
    .examples = examples,
    .run = ef_run_steps,
    .steps = &steps};
