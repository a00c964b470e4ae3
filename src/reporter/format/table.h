/* Tables for people and for programs, written row by row to a sink. */
#ifndef EPIFIT_REPORTER_FORMAT_TABLE_H
#define EPIFIT_REPORTER_FORMAT_TABLE_H

#include "reporter/format/text.h"

typedef struct {
    const char *name;  /* the header for programs */
    const char *label; /* the header for people, in English; NULL repeats the name */
    bool right;        /* aligns text to the right, as a column with numbers always is */
} ef_tabular_column;

typedef struct ef_tabular ef_tabular;

/* A private format that keeps the types which CSV loses. Each cell is its tag, its text as CSV has
 * it but with nothing escaped, and a NUL. */
#define EF_FORMAT_TAGGED ((epifit_format)(EPIFIT_FORMAT_LATEX + 1))

typedef enum {
    EF_TAG_HEADER = 'h',
    EF_TAG_TEXT = 't',
    EF_TAG_NUMBER = 'n',
    EF_TAG_DATE = 'd',
    EF_TAG_FLAG = 'f'
} ef_cell_tag;

void ef_put_tagged(ef_buffer *out, ef_cell_tag tag, const char *text);

static inline bool ef_sink_for_programs(const epifit_sink *sink)
{
    return sink->format == EPIFIT_FORMAT_CSV || sink->format == EPIFIT_FORMAT_JSON ||
           sink->format == EF_FORMAT_TAGGED;
}

/* Starts a table with those columns, perhaps none. Returns NULL when memory runs out, which the
 * functions below accept and ef_tabular_end reports. */
ef_tabular *ef_tabular_begin(const epifit_sink *sink, const ef_tabular_column *columns,
                             size_t count);
/* Before the first cell, each adds columns: one, or those of a header such as "region,date". */
void ef_tabular_add_column(ef_tabular *table, ef_value header, bool right);
void ef_tabular_add_columns(ef_tabular *table, const char *header);

/* Each of these adds one cell, and a row ends with its last column. NULL, "" and numbers that are
 * not finite are cells with no value. Any bytes are safe as text, in every format. */
void ef_tabular_text(ef_tabular *table, const char *text);
/* One of epifit's own words, which people read in their language. */
void ef_tabular_term(ef_tabular *table, const char *english);
/* Programs get 10 significant digits; people get up to 6, or `decimals` decimals. */
void ef_tabular_number(ef_tabular *table, double value);
void ef_tabular_fixed(ef_tabular *table, double value, int decimals);
void ef_tabular_time(ef_tabular *table, epifit_axis axis, double time);
/* For programs: "true" or "false". */
void ef_tabular_flag(ef_tabular *table, bool value);

/* Writes what is left, flushes the stream and frees the table. */
EPIFIT_CHECKED epifit_status ef_tabular_end(ef_tabular *table, epifit_error *error);

/* A cell for people: a message or any other value, such as an estimate with its interval. */
void ef_tabular_value(ef_tabular *table, ef_value value);
/* A cell with the buffer's text. Frees the buffer. */
void ef_tabular_buffer(ef_tabular *table, ef_buffer *text);
/* For a table on a page: a cell of the caller's markup, as it is. Frees the buffer. */
void ef_tabular_markup(ef_tabular *table, ef_buffer *markup);
/* Leaves the rest of the row empty. */
void ef_tabular_end_row(ef_tabular *table);

/* Adds the whole rows, if any, of one item. */
typedef void ef_row_writer(ef_tabular *table, size_t item, const void *context);
/* Adds the rows of items 0 to `count` - 1, in order. CSV is formatted on several threads. */
void ef_tabular_fill(ef_tabular *table, size_t count, ef_row_writer *add_rows, const void *context,
                     size_t threads);

#endif
