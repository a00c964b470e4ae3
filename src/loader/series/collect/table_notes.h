/* Saying how a table was stored, and what its format found wrong with it. */
#ifndef EPIFIT_LOADER_TABLE_NOTES_H
#define EPIFIT_LOADER_TABLE_NOTES_H

#include "loader/schema/header.h"
#include "loader/schema/raw_table.h"

/* For the latest source, once its `rows` have been read. */
void ef_note_table(ef_raw_table *raw, const ef_table_head *head, size_t rows);

#endif
