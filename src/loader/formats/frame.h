/* A data frame: a table that is already in memory, as an array for each column. */
#ifndef EPIFIT_LOADER_FRAME_H
#define EPIFIT_LOADER_FRAME_H

#include "base/number.h"
#include "loader/formats/row_sink.h"
#include "loader/formats/stream.h"

#include <epifit/call.h>

typedef struct {
    const char *name;
    epifit_type type;
    const void *values;
} ef_frame_column;

typedef struct ef_data_frame {
    size_t rows;
    size_t count;
    ef_frame_column *columns;
} ef_data_frame;

/* One value as a file would hold it, borrowed or written in `room`; NULL when it is missing. */
const char *ef_frame_text(ef_frame_column column, size_t row, char room[EF_NUMBER_SIZE]);

/* Reads `input->frame`. A row's line is its position from 1, and the header has none. */
epifit_status ef_read_frame(const ef_input_file *input, ef_row_sink *sink, uint32_t *checksum,
                            epifit_error *error);

#endif
