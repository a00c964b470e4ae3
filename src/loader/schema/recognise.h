/* Recognising the columns of a table. header_words.c has the words that a header may use. */
#ifndef EPIFIT_LOADER_RECOGNISE_H
#define EPIFIT_LOADER_RECOGNISE_H

#include "loader/schema/schema.h"

/* Adds a source to `raw`, and fills the schema, which must be freed whatever the outcome. */
epifit_status ef_recognise_columns(ef_schema *self, ef_raw_table *raw, const ef_table_head *head,
                                   epifit_error *error);

/* Its parts. time_column.c: the date, week or index, and the columns that complete it. */
epifit_status ef_recognise_time(ef_schema *self, epifit_error *error);
/* time_choice.c: sets the time column, when the user names none. */
epifit_status ef_choose_time(ef_schema *self, epifit_error *error);
/* The free column of EF_WORD_YEAR or EF_WORD_MONTH, or EF_NOWHERE. */
size_t ef_find_time_part(const ef_schema *self, ef_word_set word);
/* titles.c: the year, and the kind of weeks, that the lines above the header give. */
void ef_read_titles(ef_schema *self);
/* line_list.c: turns --line-list on for a file that is plainly of case records. */
void ef_recognise_case_records(ef_schema *self);
/* Counts the rows, unless they hold counts. */
epifit_status ef_recognise_line_list(ef_schema *self, epifit_error *error);
epifit_series_kind ef_line_list_series(const ef_raw_table *raw);
/* layouts.c: gives the columns of EpiEstim, EpiNow2 and incidence2 the meanings they have there. */
void ef_recognise_layout(ef_schema *self);
/* passed_over.c: names the columns that were not used and might have been wanted. */
void ef_note_passed_over(const ef_schema *self);
/* table_shape.c: long form, wide form, a list of cases, or one of the next two. */
epifit_status ef_recognise_shape(ef_schema *self, epifit_error *error);
/* series_columns.c: a column for each series. */
epifit_status ef_recognise_series_columns(ef_schema *self, epifit_error *error);
/* region_columns.c: a column for each region. */
epifit_status ef_recognise_region_columns(ef_schema *self, ef_column_role unnamed,
                                          epifit_error *error);
/* table_shape.c: what a label of the indicator column stands for. */
ef_column_role ef_indicator_role(const ef_schema *self, const char *label);

#endif
