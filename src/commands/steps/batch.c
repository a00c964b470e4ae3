#include "commands/steps/batch.h"

#include "base/notes.h"

epifit_report ef_report_of(const ef_job *job)
{
    return (epifit_report){.batch = job->batch,
                           .model = job->model,
                           .command = job->call->command_line,
                           .seed = ef_given_fit_options(job->call).seed,
                           .subject = ef_given_output_options(job->call).subject,
                           .brief = !job->verbose};
}

static epifit_status refuse(const ef_job *job, ef_value first_reason, epifit_error *error)
{
    size_t count = job->batch->count;
    return ef_fail(error, job->model ? MSG_no_region_fitted(count, first_reason)
                                     : MSG_no_region_fitted_rt(count, first_reason));
}

/* A run with no result at all must not replace earlier results. */
epifit_status ef_write_batch(ef_job *job, epifit_output *output, epifit_error *error)
{
    const epifit_batch *batch = job->batch;
    epifit_report report = ef_report_of(job);
    for (size_t i = 0; i < batch->count; i++)
        if (batch->outcomes[i].status == EPIFIT_REGION_OK)
            return epifit_report_write(&report, output, error);
    if (batch->count == 0)
        return refuse(job, EF_NOTHING, error);
    const epifit_outcome *first = batch->outcomes;
    const ef_value parts[] = {EF_TEXT(first->name), ef_reason(first->message, first->reason)};
    return refuse(job, EF_PHRASE("\n{0}: {1}", parts, 2), error);
}

/* Formats other than the summary have no room for notes, which go among the messages. */
epifit_status ef_print_batch(ef_job *job, const epifit_sink *sink, epifit_error *error)
{
    epifit_report report = ef_report_of(job);
    epifit_status status = epifit_report_print(&report, sink, error);
    if (status != EPIFIT_OK || sink->format == EPIFIT_FORMAT_TABLE)
        return status;
    FILE *messages = job->call->front->messages.stream;
    if (messages && !job->call->quiet) {
        epifit_sink aside = {.stream = messages, .language = sink->language};
        return epifit_report_print_notes(&report, &aside, error);
    }
    ef_console_notes(job->call, NULL, &job->batch->notes);
    if (job->batch->by)
        return EPIFIT_OK;
    const epifit_outcome *only = job->batch->outcomes;
    ef_console_notes(job->call, NULL, &only->notes);
    if (only->fit)
        ef_console_notes(job->call, NULL, &only->fit->notes);
    if (only->rt)
        ef_console_notes(job->call, NULL, &only->rt->notes);
    return EPIFIT_OK;
}

epifit_status ef_pack_batch(ef_job *job, const epifit_shard_source *source, char **bytes,
                            size_t *size, epifit_error *error)
{
    return epifit_batch_pack(job->batch, source, bytes, size, error);
}

epifit_status ef_merge_batch(ef_job *job, epifit_error *error)
{
    return epifit_batch_merge(job->shards, &job->batch, error);
}
