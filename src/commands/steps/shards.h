/* Shards as files: what --shard saves and merge reads. */
#ifndef EPIFIT_COMMANDS_SHARDS_H
#define EPIFIT_COMMANDS_SHARDS_H

#include "commands/framework/call.h"

/* "shard-3-of-8", or NULL without --shard. */
const char *ef_shard_name(ef_call *call);
epifit_shard_source ef_shard_source(ef_call *call, const epifit_data *data,
                                    const epifit_model *model);
const char *ef_shard_file(ef_call *call);

/* Adds every shard in a folder, or the one in a file. */
EPIFIT_CHECKED epifit_status ef_read_shards(const char *path, epifit_shards **shards,
                                            epifit_error *error);

#endif
