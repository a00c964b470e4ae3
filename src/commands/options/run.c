/* How the work is shared out, and how much is said about it. */
#include "commands/options/options.h"

enum {
    MOST_THREADS = 1024,
    MOST_SHARDS = 100000
};

static epifit_status set_threads(const ef_argument *argument, epifit_error *error)
{
    return ef_set_between(argument, 1, MOST_THREADS, error);
}

static epifit_status set_shard(const ef_argument *argument, epifit_error *error)
{
    uint64_t parts[2];
    if (!ef_parse_two(argument->call, argument->text, '/', parts) || parts[0] < 1 ||
        parts[0] > parts[1] || parts[1] > MOST_SHARDS)
        return ef_bad_value(argument, MSG_expected_shard(MOST_SHARDS), error);
    epifit_batch_options *batch = argument->field;
    batch->shard = (size_t)parts[0];
    batch->shard_count = (size_t)parts[1];
    return EPIFIT_OK;
}

static epifit_status set_quiet(const ef_argument *argument, epifit_error *error)
{
    (void)error;
    argument->call->quiet = true;
    return EPIFIT_OK;
}

static const ef_option options[] = {
    {"threads", "N",
     EF_MESSAGE("Work on N regions at a time. The results are the same for any N. Default: one per "
                "core."),
     .apply = set_threads, .offset = offsetof(epifit_batch_options, threads), .unrecorded = true},
    {"shard", "K/N",
     EF_MESSAGE(
         "Do only the Kth of N equal shares of the regions, and save it in --out for 'epifit "
         "merge'."),
     .apply = set_shard, .unrecorded = true, .between = '/'},
    {"quiet", NULL,
     EF_MESSAGE("Keep standard error for warnings and errors: no progress and no notes."),
     .apply = set_quiet, .unrecorded = true},
    {0}};

const ef_option_group ef_run_group = {EF_MESSAGE("Running"), options, sizeof(epifit_batch_options),
                                      NULL};

epifit_batch_options ef_given_batch_options(ef_call *call)
{
    epifit_batch_options result =
        *(const epifit_batch_options *)ef_settings_of(call, &ef_run_group);
    result.no_rt = ef_given_rt(call)->no_rt;
    return result;
}
