#include "commands/steps/shards.h"

#include "base/string_list.h"
#include "commands/options/options.h"
#include "platform/files.h"

#include <errno.h>
#include <string.h>

#define PREFIX "shard-"
#define EXTENSION ".epifit"

const char *ef_shard_name(ef_call *call)
{
    epifit_batch_options batch = ef_given_batch_options(call);
    return batch.shard_count
               ? ef_call_format(call, PREFIX "%zu-of-%zu", batch.shard, batch.shard_count)
               : NULL;
}

epifit_shard_source ef_shard_source(ef_call *call, const epifit_data *data,
                                    const epifit_model *model)
{
    ef_words words = {0};
    ef_words_add(call, &words, call->command->name);
    for (size_t i = 0; i < call->recorded.count; i++)
        ef_words_add(call, &words, call->recorded.items[i]);
    epifit_batch_options batch = ef_given_batch_options(call);
    return (epifit_shard_source){words.items, data, model, batch.shard, batch.shard_count};
}

const char *ef_shard_file(ef_call *call)
{
    return ef_call_format(call, "%s" EXTENSION, ef_shard_name(call));
}

static epifit_status cannot_read(const char *path, epifit_error *error)
{
    return errno == ENOMEM ? ef_out_of_memory(error)
                           : ef_fail(error, MSG_cannot_read_shards(path, ef_system_cause(errno)));
}

static epifit_status read_file(const char *path, epifit_shards **shards, epifit_error *error)
{
    ef_buffer bytes = {0};
    epifit_status status =
        ef_buffer_read_file(&bytes, path)
            ? epifit_shards_add(shards, path, ef_buffer_text(&bytes), bytes.length, error)
            : cannot_read(path, error);
    ef_buffer_free(&bytes);
    return status;
}

static void add_if_shard(const char *name, void *names)
{
    const char *dot = strrchr(name, '.');
    if (strncmp(name, PREFIX, strlen(PREFIX)) == 0 && dot && strcmp(dot, EXTENSION) == 0)
        ef_string_list_add(names, name, "");
}

epifit_status ef_read_shards(const char *path, epifit_shards **shards, epifit_error *error)
{
    if (ef_path_target(path) != EF_PATH_FOLDER)
        return read_file(path, shards, error);
    ef_string_list names = {0};
    epifit_status status = EPIFIT_OK;
    if (!ef_folder_list(path, add_if_shard, &names))
        status = cannot_read(path, error);
    else if (names.failed)
        status = ef_out_of_memory(error);
    else if (names.count == 0)
        status = ef_fail(error, MSG_no_shard_in_folder(path));
    for (size_t i = 0; status == EPIFIT_OK && i < names.count; i++)
        status = read_file(EF_PATH(path, names.items[i]), shards, error);
    ef_string_list_free(&names);
    return status;
}
