/* Populations from a file of their own. */
#ifndef EPIFIT_LOADER_POPULATION_H
#define EPIFIT_LOADER_POPULATION_H

#include "loader/formats/stream.h"
#include "loader/schema/raw_table.h"

/* Gives the regions, which are in the order of `raw`, theirs from the file in the options. */
epifit_status ef_read_populations(ef_raw_table *raw, const ef_input_file *input, epifit_data *data,
                                  uint32_t *checksum, epifit_error *error);

#endif
