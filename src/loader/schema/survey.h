/* What a file holds for a user to choose from, in full, for a front end that asks in place of
 * failing. An error names only the first few. */
#ifndef EPIFIT_LOADER_SURVEY_H
#define EPIFIT_LOADER_SURVEY_H

#include "loader/schema/schema.h"

/* These do nothing in a load without a surveyor: the first is for each table once its columns have
 * been looked at, and the second for when the reading has ended. */
void ef_survey_columns(const ef_schema *schema);
void ef_survey_rows(const ef_raw_table *raw);

#endif
