#include "loader/series/collect/table_notes.h"

#include "loader/formats/formats.h"

#include <string.h>

static const char *delimiter_words(char delimiter)
{
    static const char delimiters[] = ",;\t| ";
    static const char *const words[] = {EF_MESSAGE("commas"), EF_MESSAGE("semicolons"),
                                        EF_MESSAGE("tabs"),   EF_MESSAGE("bars"),
                                        EF_MESSAGE("spaces"), EF_MESSAGE("the given delimiter")};
    return words[strcspn(delimiters, (char[]){delimiter, '\0'})];
}

static void describe_table(epifit_notes *notes, const ef_table_head *head, size_t rows)
{
    const ef_table_origin *origin = head->origin;
    ef_value file = EF_INPUT_NAME(origin->name);
    ef_value header = head->headerless ? MSG_no_header() : MSG_header_line(head->header.line);
    if (origin->frame)
        ef_note(notes, MSG_file_frame(file, rows));
    else if (origin->records)
        ef_note(notes, MSG_file_records(file, rows, origin->encoding));
    else if (origin->sheet)
        ef_note(notes, MSG_file_sheet(file, rows, origin->sheet, header));
    else
        ef_note(notes,
                MSG_file(file, rows, origin->encoding, delimiter_words(origin->delimiter), header));
    if (origin->other_sheets.count > 0)
        ef_note(notes, MSG_other_sheets(origin->other_sheets));
}

static void warn_of_formulas(epifit_notes *notes, const ef_table_origin *origin)
{
    const ef_named_cells *cells = &origin->uncalculated;
    ef_value names[EF_MOST_NAMED_CELLS + 1];
    ef_value rest;
    size_t shown = 0;
    for (; shown < cells->count && shown < EF_MOST_NAMED_CELLS; shown++)
        names[shown] = EF_TEXT(cells->names[shown]);
    if (shown > 0)
        ef_note(notes, MSG_uncalculated_cells(ef_list_of_first(names, shown, cells->count, &rest),
                                              EF_INPUT_NAME(origin->name)));
}

void ef_note_table(ef_raw_table *raw, const ef_table_head *head, size_t rows)
{
    if (raw->source_count <= EF_MOST_DESCRIBED_TABLES)
        describe_table(&raw->notes, head, rows);
    warn_of_formulas(&raw->notes, head->origin);
    if (head->origin->wrong_checksum)
        ef_note(&raw->notes, MSG_wrong_checksum(EF_INPUT_NAME(head->origin->name)));
}
