/* Telling rows of data from totals, footnotes and damage. */
#ifndef EPIFIT_LOADER_ROW_CHECKS_H
#define EPIFIT_LOADER_ROW_CHECKS_H

#include "loader/schema/schema.h"

/* What was passed over in one table, for its notes. */
typedef struct {
    size_t width; /* of the header */
    ef_first_occurrence short_rows;
    ef_first_occurrence long_rows; /* whose extra cells are empty */
    size_t last_line;              /* of a row of data, when their order is the time */
    ef_first_occurrence skipped_lines;
    ef_first_occurrence undated;
    ef_first_occurrence wrong_totals;
} ef_row_checks;

/* Sets `*skip` for a row that is not data. Fails for one that is cut off or has too many cells.
 * Every row goes through this, before the filters. */
epifit_status ef_check_row(ef_row_checks *self, const ef_schema *schema, const ef_input_row *row,
                           bool *skip, epifit_error *error);
/* For a row whose time cannot be read: fails unless it is a total or a note. */
epifit_status ef_check_undated_row(ef_row_checks *self, const ef_schema *schema,
                                   const ef_input_row *row, epifit_error *error);
/* For a row whose time is its position: a blank line above it may have been a missing count. */
void ef_check_row_position(ef_row_checks *self, const ef_input_row *row);
/* Compares a row with its own "Total" cell. */
void ef_check_row_total(ef_row_checks *self, const ef_schema *schema, const ef_input_row *row);
void ef_row_checks_report(const ef_row_checks *self, const ef_schema *schema);

#endif
