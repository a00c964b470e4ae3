#include "batch/regions.h"

#include "base/notes.h"
#include "batch/messages.h"
#include "platform/portable.h"
#include "platform/threads.h"

#include <stdatomic.h>

typedef struct {
    epifit_batch_options options;
    ef_region_job job;
    void *context;
    size_t size;
    size_t done;
    atomic_size_t failed_slot; /* SIZE_MAX while all is well */
    epifit_status status;
    epifit_error *error;
} region_run;

static bool is_sharded(const epifit_batch_options *options)
{
    return options && options->shard_count > 0;
}

size_t ef_shard_size(const epifit_batch_options *options, size_t total)
{
    if (!is_sharded(options))
        return total;
    return total / options->shard_count + (options->shard <= total % options->shard_count);
}

size_t ef_shard_index(const epifit_batch_options *options, size_t slot)
{
    return is_sharded(options) ? slot * options->shard_count + options->shard - 1 : slot;
}

static void run_slot(ef_iteration *iteration, size_t slot, void *context)
{
    region_run *run = context;
    if (slot > run->failed_slot)
        return;
    epifit_error error = {0};
    epifit_status status =
        run->job(slot, ef_shard_index(&run->options, slot), run->context, &error);
    ef_continue_alone(iteration);
    run->done++;
    if (status == EPIFIT_OK && run->status == EPIFIT_OK && run->options.progress &&
        !run->options.progress(run->done, run->size, run->options.context))
        status = ef_stopped(&error);
    if (status == EPIFIT_OK || slot > run->failed_slot)
        return;
    run->failed_slot = slot;
    run->status = status;
    if (run->error)
        *run->error = error;
}

epifit_status ef_each_region(const epifit_batch_options *options, size_t total, ef_region_job job,
                             void *context, epifit_error *error)
{
    region_run run = {.job = job,
                      .context = context,
                      .size = ef_shard_size(options, total),
                      .failed_slot = SIZE_MAX,
                      .error = error};
    if (options)
        run.options = *options;
    if (run.options.shard > run.options.shard_count || (is_sharded(options) && !options->shard))
        return ef_fail(error, MSG_no_such_shard(run.options.shard, run.options.shard_count));
    size_t threads = run.options.threads ? run.options.threads : ef_default_threads();
    ef_parallel_for(run.size, threads, run_slot, &run);
    return run.status;
}

epifit_status ef_record_outcome(const epifit_data *data, epifit_status status,
                                epifit_region_status *outcome, char **message, epifit_note **reason,
                                epifit_error *error)
{
    if (status != EPIFIT_OK && (!data->by || status == EPIFIT_ERROR_MEMORY))
        return status;
    *outcome = status == EPIFIT_OK           ? EPIFIT_REGION_OK
               : status == EPIFIT_ERROR_DATA ? EPIFIT_REGION_SKIPPED
                                             : EPIFIT_REGION_FAILED;
    if (status == EPIFIT_OK)
        *message = ef_strdup("");
    bool kept = status == EPIFIT_OK ? *message != NULL : ef_reason_keep(error, message, reason);
    return kept ? EPIFIT_OK : ef_out_of_memory(error);
}
