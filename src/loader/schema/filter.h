/* One --where. Each distinct cell is judged once, and remembered for suggestions. */
#ifndef EPIFIT_LOADER_FILTER_H
#define EPIFIT_LOADER_FILTER_H

#include "base/string_set.h"
#include "loader/formats/row.h"

typedef struct {
    char *name;        /* of the column, as the user wrote it */
    const char *value; /* likewise; borrowed */
    ef_buffer folded;
    ef_buffer folded_cell;
    size_t
        column; /* in the current table; EF_NOWHERE when it chooses among the columns themselves */
    ef_string_set seen;
    ef_buffer verdicts; /* in step with `seen` */
    bool matched;
    bool excludes;  /* COLUMN!=VALUE */
    bool of_states; /* the column's header says so */
    bool discreet;  /* its cells are people's own, and are never shown */
    size_t synonym; /* in `seen`, plus one: a cell that matched as another name of the state */
} ef_row_filter;

epifit_status ef_filter_init(ef_row_filter *self, const char *text, epifit_error *error);
void ef_filter_free(ef_row_filter *self);

/* Blind to case and accents. "420910 JOINVILLE" answers to its code and to its name as well. An
 * excluding filter accepts what does not answer. */
bool ef_filter_accepts(ef_row_filter *self, ef_input_cell cell);
/* Whether the row passes: the values wanted of one column are alternatives, all columns must agree,
 * and no value may be excluded. */
bool ef_filters_accept(ef_row_filter *filters, size_t count, const ef_input_row *row);

/* Fails, with the nearest values, if no cell ever had the value; for an excluding filter, warns. */
epifit_status ef_filter_check(const ef_row_filter *self, const char *file, epifit_notes *notes,
                              epifit_error *error);

#endif
