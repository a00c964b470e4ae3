/* What each column of a table is, by its header and its first rows, and finding one by name. */
#ifndef EPIFIT_LOADER_COLUMNS_H
#define EPIFIT_LOADER_COLUMNS_H

#include "base/string_set.h"
#include "loader/schema/header.h"
#include "loader/schema/header_words.h"
#include "loader/schema/timestamp.h"

typedef struct {
    ef_header_words name;
    ef_timestamp stamp; /* the kind of time that most of its cells have, by an example */
    size_t numbers;     /* cells of the sample that are numbers or dashes */
    size_t words;       /* and those that are text */
    size_t fractions;   /* numbers that are not whole */
    double largest;
    bool varies;
    bool counts_up;    /* its numbers go by ones, up or down, as weeks and serial numbers do */
    bool runs_on;      /* they go one way, by any step */
    bool week_numbers; /* it numbers the weeks of the time column */
    bool nameless;     /* it has no header, or only numbers the rows */
    bool timed;        /* its header is a time */
    bool taken;        /* it has been given a part */
} ef_input_column;

typedef struct {
    const ef_table_head *head;
    size_t count;
    const char **headers;
    ef_input_column *items;
} ef_input_columns;

epifit_status ef_columns_init(ef_input_columns *self, const ef_table_head *head,
                              epifit_error *error);
void ef_columns_free(ef_input_columns *self);

/* Whether two columns have the same cells in the first rows. */
bool ef_columns_agree(const ef_input_columns *self, size_t a, size_t b);

/* Free, and holding numbers rather than text or codes. */
bool ef_columns_is_measure(const ef_input_columns *self, size_t column);
/* How many from `first` on are so, and the last of them. */
size_t ef_columns_count_measures(const ef_input_columns *self, size_t first, size_t *last);

/* The column that `wanted` names or numbers, or EF_NOWHERE. With `loosely`, the first word of just
 * one header will do: "municipio" for "Município de residência". */
size_t ef_columns_find(const ef_input_columns *self, const char *wanted, bool loosely);
/* Fails with the nearest headers to `wanted`, which was given to `option`, named without dashes. */
epifit_status ef_columns_fail(const ef_input_columns *self, const char *wanted, const char *option,
                              epifit_error *error);
/* The column of populations, or EF_NOWHERE. */
size_t ef_columns_population(const ef_input_columns *self);

#endif
