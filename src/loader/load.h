/* Loading with more than epifit_load takes, for front ends. */
#ifndef EPIFIT_LOADER_LOAD_H
#define EPIFIT_LOADER_LOAD_H

#include "loader/formats/frame.h"
#include "loader/schema/raw_table.h"

typedef struct {
    const char *const *paths;
    size_t count;
    ef_input_file input; /* is read when there are no paths; its `stop` holds for them too */
    const ef_data_frame *populations; /* in place of the file that the options name; or NULL */
    ef_surveyor *surveyor;            /* or NULL */
} ef_load_sources;

EPIFIT_CHECKED epifit_status ef_load(const ef_load_sources *sources,
                                     const epifit_load_options *options, epifit_data **data,
                                     epifit_error *error);

#endif
