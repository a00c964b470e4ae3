/* Bytes to rows: recognising a file by its first bytes, and unwrapping it down to its tables. */
#ifndef EPIFIT_LOADER_FORMATS_H
#define EPIFIT_LOADER_FORMATS_H

#include "loader/formats/row_sink.h"
#include "loader/formats/stream.h"

#include <epifit/load.h>

/* The names of inputs that have none. */
#define EF_STANDARD_INPUT EF_MESSAGE("standard input")
#define EF_UNNAMED_INPUT EF_MESSAGE("the data")
#define EF_UNNAMED_POPULATIONS EF_MESSAGE("the table of populations")

/* Sends each table in `input` to `sink`, and adds its bytes to `*checksum`. Of `options` it uses
 * the sheet, the encoding and the delimiter. */
epifit_status ef_read_rows(const ef_input_file *input, const epifit_load_options *options,
                           ef_row_sink *sink, uint32_t *checksum, epifit_error *error);

enum {
    EF_INPUT_NAME_SIZE = 640
};

/* A file in a message: without its folder, so that results do not depend on where it was kept. */
#define EF_INPUT_NAME(path) ef_input_name((char[EF_INPUT_NAME_SIZE]){""}, path)
ef_value ef_input_name(char room[EF_INPUT_NAME_SIZE], const char *path);

#endif
