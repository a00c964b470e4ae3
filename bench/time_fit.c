/* Times epifit_fit_region in process. It takes the arguments of `epifit fit`, fits the first region
 * again and again for a second, and prints JSON: the least CPU seconds of a fit, and its RMSE. With
 * "rt" or "nowcast" before them, it times that instead; and with "whole", all that a program does
 * from the file to the fit and its curve. */
#include "cli/terminal.h"
#include "commands/framework/parse.h"
#include "commands/steps/job.h"

#include <math.h>
#include <string.h>
#include <time.h>

enum {
    ROUNDS = 9
};

static const double ROUND_SECONDS = 0.1;

static double cpu_seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

/* Does the work once, and gives its error if it has one. */
typedef epifit_status timed_work(const ef_job *job, double *rmse, epifit_error *error);

static epifit_status fit_once(const ef_job *job, double *rmse, epifit_error *error)
{
    epifit_fit_options options = ef_given_fit_options(job->call);
    epifit_fit *fit = NULL;
    epifit_status status = epifit_fit_region(job->data->regions, job->model, &options, &fit, error);
    for (int kind = EPIFIT_SERIES_COUNT - 1; fit && kind >= 0; kind--)
        *rmse = fit->series[kind].count > 0 ? fit->series[kind].rmse : *rmse;
    epifit_fit_free(fit);
    return status;
}

static epifit_status curve_once(const ef_job *job, double *rmse, epifit_error *error)
{
    const epifit_rt_options options = {.generation_time = {6.7, 4.74}, .delay = {7, 3.5}};
    epifit_rt *rt = NULL;
    epifit_status status = epifit_rt_region(job->data->regions, &options, &rt, error);
    epifit_rt_free(rt);
    *rmse = 0;
    return status;
}

static epifit_status nowcast_once(const ef_job *job, double *rmse, epifit_error *error)
{
    const epifit_nowcast_options options = epifit_nowcast_defaults();
    epifit_nowcast *nowcast = NULL;
    epifit_status status = epifit_nowcast_run(
        job->data, &options, &(epifit_batch_options){.threads = 1}, &nowcast, error);
    epifit_nowcast_free(nowcast);
    *rmse = 0;
    return status;
}

static epifit_status whole_once(const ef_job *job, double *rmse, epifit_error *error)
{
    epifit_load_options load = ef_given_load_options(job->call);
    epifit_fit_options options = ef_given_fit_options(job->call);
    epifit_data *data = NULL;
    epifit_model *model = NULL;
    epifit_batch *batch = NULL;
    epifit_status status = epifit_load(job->call->operands.items, 1, &load, &data, error);
    if (status == EPIFIT_OK)
        status = epifit_fit_model(NULL, data, &options, &model, error);
    if (status == EPIFIT_OK)
        status = epifit_fit_batch(data, model, &options, NULL, &batch, error);
    epifit_batch_free(batch);
    epifit_model_free(model);
    epifit_data_free(data);
    *rmse = 0;
    return status;
}

static epifit_status measure(ef_job *job, const epifit_sink *sink, epifit_error *error)
{
    timed_work *work = *(timed_work **)job->call->front->context;
    double least = INFINITY;
    double rmse = 0;
    for (int round = 0; round < ROUNDS; round++) {
        double start = cpu_seconds();
        int count = 0;
        for (; cpu_seconds() - start < ROUND_SECONDS; count++) {
            epifit_status status = work(job, &rmse, error);
            if (status != EPIFIT_OK)
                return status;
        }
        least = fmin(least, (cpu_seconds() - start) / count);
    }
    (void)fprintf(sink->stream, "{\"seconds\": %.6g, \"error\": %.10g}\n", least, rmse);
    return EPIFIT_OK;
}

int main(int count, char **words)
{
    static const char *const names[] = {"rt", "nowcast", "whole", NULL};
    static timed_work *const works[] = {curve_once, nowcast_once, whole_once};
    int named = count > 1 ? ef_word_index(names, words[1]) : -1;
    timed_work *work = named < 0 ? fit_once : works[named];
    epifit_setup();
    ef_command command = *ef_find_command("fit");
    command.steps = &(ef_job_steps){.prepare = ef_prepare_fit, .print = measure};
    ef_front_end front = cli_front_end();
    front.context = &work;
    ef_call call = {.front = &front, .command = &command};
    epifit_error error;
    epifit_status status =
        ef_parse_arguments(&call, (const char *const *)words + 1 + (named >= 0), &error);
    if (status == EPIFIT_OK)
        status = ef_run_steps(&call, &error);
    if (status != EPIFIT_OK)
        ef_console_error(&call, &error);
    ef_call_free(&call);
    return status == EPIFIT_OK ? 0 : 1;
}
