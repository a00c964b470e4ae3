/* epifit merge: hands the shards to the command that made them. */
#include "commands/framework/parse.h"
#include "commands/steps/job.h"
#include "commands/steps/shards.h"

/* Rebuilds the call that made the shards, and then applies merge's own options to it. */
static epifit_status rebuild_call(ef_call *call, const epifit_shards *shards, ef_call *original,
                                  epifit_error *error)
{
    const char *const *words = epifit_shards_arguments(shards);
    if (!words[0] || ef_parse_command(original, words[0], error) != EPIFIT_OK ||
        !original->command->steps || !original->command->steps->merge ||
        ef_parse_arguments(original, words + 1, error) != EPIFIT_OK)
        return ef_fail(error, MSG_shards_of_unknown_command());

    const char *command_line = original->command_line;
    epifit_status status = EPIFIT_OK;
    if (call->options.count > 0)
        status = ef_parse_arguments(original, call->options.items, error);
    original->command_line = command_line;
    call->language = original->language;
    return status;
}

typedef struct {
    epifit_shards *shards;
    ef_call original;
} merge_state;

static void release(void *memory)
{
    merge_state *self = memory;
    ef_call_free(&self->original);
    epifit_shards_free(self->shards);
}

static epifit_status run(ef_call *call, epifit_error *error)
{
    merge_state *self = ef_call_own(call, sizeof *self, release);
    self->original.front = call->front;
    epifit_status status = EPIFIT_OK;
    for (size_t i = 0; status == EPIFIT_OK && i < call->operands.count; i++)
        status = ef_read_shards(call->operands.items[i], &self->shards, error);
    if (status == EPIFIT_OK)
        status = rebuild_call(call, self->shards, &self->original, error);
    return status == EPIFIT_OK ? ef_merge_steps(&self->original, self->shards, error) : status;
}

static const ef_command_example examples[] = {
    {EF_MESSAGE("Fit half of the regions."),
     "fit examples/regions.csv --by region --shard 1/2 --out part-1"},
    {EF_MESSAGE("Fit the other half, perhaps on another machine."),
     "fit examples/regions.csv --by region --shard 2/2 --out part-2"},
    {EF_MESSAGE("Join them."), "merge part-1 part-2 --out whole"},
    {0}};

const ef_command ef_command_merge = {
    .name = "merge",
    .rank = 110,
    .summary = EF_MESSAGE("Join the results of shards"),
    .description = EF_MESSAGE(
        "Joins what a command saved under --shard K/N. The result has the same bytes as one "
        "run without --shard, and the input files are not needed again.\n\n"
        "Every shard must be there once, from the same command line, data, model and release. The "
        "plots are those that the shards were given, and so is the language unless --lang is "
        "given."),
    .operands = EF_MESSAGE("DIR..."),
    .uses = (const ef_option_use[]){{&ef_output_group, .only = EF_WORDS("format", "out", "lang")},
                                    {.group = &ef_summary_group},
                                    {&ef_run_group, .except = EF_WORDS("shard")},
                                    {0}},
    .examples = examples,
    .run = run};
