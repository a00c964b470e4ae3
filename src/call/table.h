/* A list of tables, each made from cells in EF_FORMAT_TAGGED. */
#ifndef EPIFIT_CALL_TABLE_H
#define EPIFIT_CALL_TABLE_H

#include "reporter/format/table.h"

#include <epifit/call.h>

/* Adds the table that `cells` hold, under the first `length` bytes of `name`. It takes their memory
 * and leaves the buffer empty, even when it fails. */
EPIFIT_CHECKED epifit_status ef_tables_add(epifit_table **tables, const char *name, size_t length,
                                           ef_buffer *cells, epifit_error *error);
const epifit_table *ef_table_at(const epifit_table *tables, size_t index);
void ef_tables_free(epifit_table **tables);

/* Appends the cells of a header such as "name,text". */
void ef_put_tagged_header(ef_buffer *cells, const char *header);

#endif
