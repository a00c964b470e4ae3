/* Where every format sends its rows. A file may hold several tables, one after another. */
#ifndef EPIFIT_LOADER_ROW_SINK_H
#define EPIFIT_LOADER_ROW_SINK_H

#include "loader/formats/row.h"

enum {
    EF_MOST_GLANCED = 48,
    EF_MOST_NAMED_CELLS = 6,
    EF_CELL_NAME_SIZE = 32
};

/* Cells of a sheet: how many, and the first few by name, as "B7". */
typedef struct {
    size_t count;
    char names[EF_MOST_NAMED_CELLS][EF_CELL_NAME_SIZE];
} ef_named_cells;

typedef struct {
    const char *name;                  /* the file, and the member of an archive */
    const char *encoding;              /* NULL for a sheet or a data frame */
    const struct ef_data_frame *frame; /* or NULL */
    char delimiter;
    bool records; /* a database's table: the first row is its header, and all others are data */
    bool wrong_checksum; /* though the records are all there, and well formed */
    const char *sheet;
    ef_value other_sheets;       /* the list of those that were not chosen, if there are any */
    ef_named_cells uncalculated; /* formulas that were saved without a value */
} ef_table_origin;

/* The few columns that settle most rows of a table. */
typedef struct {
    size_t width; /* of the table */
    size_t count;
    size_t columns[EF_MOST_GLANCED]; /* rising */
} ef_glanced_columns;

/* A reader sets `origin`, adds every row and ends the table. It gives its errors a line and no
 * file: the name is added on the way out. */
typedef struct ef_row_sink ef_row_sink;
struct ef_row_sink {
    epifit_status (*add)(ef_row_sink *self, const ef_input_row *row, epifit_error *error);
    epifit_status (*end)(ef_row_sink *self, bool *had_data, epifit_error *error);
    /* While `glanced` is not NULL, a reader may first offer a row of that width in which only those
     * columns are filled in, and adds the whole row unless `*done` is set. That spares it most of
     * the work on a national file. */
    epifit_status (*glance)(ef_row_sink *self, const ef_input_row *row, bool *done,
                            epifit_error *error);
    const ef_glanced_columns *glanced;
    bool every_sheet; /* and not just the first that has a table */
    ef_table_origin origin;
};

#endif
