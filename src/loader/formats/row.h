/* A row of cells, as every format delivers it. */
#ifndef EPIFIT_LOADER_ROW_H
#define EPIFIT_LOADER_ROW_H

#include "base/error.h"

#include <string.h>

enum {
    EF_SERIAL_OF_1970 = 25569 /* spreadsheets count days from 1899-12-30 */
};

typedef struct {
    const char *text; /* UTF-8 without outer blanks; ends in NUL */
    uint32_t length;
    bool typed; /* a spreadsheet's own number, whose point is a decimal point */
} ef_input_cell;

typedef struct {
    ef_input_cell *cells;
    size_t count;
    size_t line;
    bool sparse;       /* the format leaves out empty cells at the end */
    bool unterminated; /* the file ends here, with no line end */
} ef_input_row;

static inline ef_input_cell ef_text_cell(const char *text)
{
    return (ef_input_cell){text, (uint32_t)strlen(text), false};
}

/* The cell in `column`, or an empty one past the end. */
static inline ef_input_cell ef_row_cell(const ef_input_row *row, size_t column)
{
    return column < row->count ? row->cells[column] : (ef_input_cell){"", 0, false};
}

static inline bool ef_is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

/* Narrows the text to leave out the blanks around it. */
void ef_trim(const char **text, size_t *length);

size_t ef_row_filled(const ef_input_row *row);
/* The cells up to the last that is not empty. */
size_t ef_row_width(const ef_input_row *row);
/* A copy that owns its text, freed with free(copy->cells). False when memory runs out. */
bool ef_row_copy(const ef_input_row *row, ef_input_row *copy);

/* Builds one row after another in the same memory, and keeps to the limits. */
typedef struct {
    ef_input_row row;
    char *text;
    size_t used;
    enum {
        EF_WITHIN_LIMITS,
        EF_FIELD_TOO_LONG,
        EF_ROW_TOO_LONG,
        EF_TOO_MANY_COLUMNS
    } excess;
} ef_input_row_builder;

epifit_status ef_row_builder_init(ef_input_row_builder *self, epifit_error *error);
void ef_row_start(ef_input_row_builder *self, size_t line);
void ef_row_add(ef_input_row_builder *self, const char *text, size_t length);
/* The same for a cell that says whether it is typed, in `column` or else in the next that is free.
 */
void ef_row_place(ef_input_row_builder *self, size_t column, ef_input_cell cell);
/* Replaces a cell that the row already has. */
void ef_row_replace(ef_input_row_builder *self, size_t column, ef_input_cell cell);
/* Starts a row of `width` cells, of which the caller replaces the same few each time. */
void ef_row_restart(ef_input_row_builder *self, size_t line, size_t width);
/* Adds empty cells until there are `count`. */
void ef_row_pad(ef_input_row_builder *self, size_t count);
/* Fails if the row went past a limit. */
epifit_status ef_row_check(const ef_input_row_builder *self, epifit_error *error);
void ef_row_builder_free(ef_input_row_builder *self);

#endif
