/* Microsoft's [MS-XLS]: the workbook's own records come first, and tell where each sheet's start.
 */
#include "loader/formats/xls.h"

#include "loader/formats/biff.h"
#include "loader/formats/compound_file.h"
#include "loader/formats/messages.h"
#include "loader/formats/xls_sheet.h"

#include <stdlib.h>

enum {
    BIFF8 = 0x600,
    DATE_SYSTEM = 0x22,
    PASSWORD = 0x2F,
    SHEET = 0x85,
    STYLE = 0xE0,
    SHARED_STRINGS = 0xFC,
    FORMAT = 0x41E,
    VISIBILITY_BITS = 3
};

typedef struct {
    ef_workbook book;
    ef_buffer stream;
    ef_buffer text; /* the latest name or format */
    size_t starts[EF_MOST_SHEETS];
} xls_reader;

static const char *read_text(xls_reader *self, ef_biff_cursor *cursor, size_t count_size)
{
    ef_buffer_clear(&self->text);
    ef_biff_string(cursor, count_size, &self->text);
    return ef_buffer_text(&self->text);
}

/* Charts and macros are listed too, and have no cells. */
static epifit_status add_sheet(xls_reader *self, ef_biff_cursor *cursor, epifit_error *error)
{
    size_t start = (size_t)ef_biff_number(cursor, 4);
    bool hidden = ef_biff_number(cursor, 1) & VISIBILITY_BITS;
    bool worksheet = ef_biff_number(cursor, 1) == 0;
    const char *name = read_text(self, cursor, 1);
    if (!worksheet || self->text.failed)
        return EPIFIT_OK;
    epifit_status status = ef_workbook_add_sheet(&self->book, name, hidden, error);
    if (!status)
        self->starts[self->book.names.count - 1] = start;
    return status;
}

static epifit_status read_strings(ef_workbook *book, ef_biff_cursor *cursor, epifit_error *error)
{
    epifit_status status = EPIFIT_OK;
    ef_biff_number(cursor, 4); /* how often they are used */
    for (uint64_t count = ef_biff_number(cursor, 4); !status && count > 0 && !cursor->damaged;
         count--) {
        ef_biff_string(cursor, 2, &book->strings);
        status = ef_workbook_end_string(book, error);
    }
    return status;
}

static epifit_status read_record(xls_reader *self, ef_biff_cursor *cursor, epifit_error *error)
{
    switch (cursor->type) {
    case PASSWORD:
        return ef_fail(error, MSG_protected_workbook());
    case SHEET:
        return add_sheet(self, cursor, error);
    case SHARED_STRINGS:
        return read_strings(&self->book, cursor, error);
    case STYLE:
        ef_biff_number(cursor, 2); /* the font */
        return ef_workbook_add_style(&self->book, (size_t)ef_biff_number(cursor, 2), error);
    case FORMAT: {
        size_t format = (size_t)ef_biff_number(cursor, 2);
        ef_workbook_define_format(&self->book, format, read_text(self, cursor, 2));
        return EPIFIT_OK;
    }
    case DATE_SYSTEM:
        self->book.from_1904 = ef_biff_number(cursor, 2) == 1;
        return EPIFIT_OK;
    default:
        return EPIFIT_OK;
    }
}

static epifit_status read_globals(xls_reader *self, epifit_error *error)
{
    ef_biff_cursor cursor = {.stream = &self->stream};
    if (!ef_biff_next(&cursor) || cursor.type != EF_BIFF_BEGIN ||
        ef_biff_number(&cursor, 2) != BIFF8)
        return ef_fail(
            error,
            MSG_unsupported_format(
                EF_MESSAGE(
                    "an Office file other than an unprotected workbook of Excel 97 or later"),
                EF_MESSAGE("save it as xlsx or CSV")));
    epifit_status status = EPIFIT_OK;
    while (!status && ef_biff_next(&cursor) && cursor.type != EF_BIFF_END)
        status = read_record(self, &cursor, error);
    if (!status && self->text.failed)
        return ef_out_of_memory(error);
    return !status && cursor.damaged ? ef_fail(error, MSG_damaged_workbook_xls()) : status;
}

static epifit_status read_sheet(ef_workbook *book, size_t sheet, ef_row_sink *sink,
                                epifit_error *error)
{
    xls_reader *self = (xls_reader *)book;
    return ef_read_xls_sheet((ef_biff_cursor){.stream = &self->stream, .end = self->starts[sheet]},
                             book, sink, error);
}

epifit_status ef_read_xls(ef_byte_stream *bytes, const char *wanted, ef_row_sink *sink,
                          epifit_error *error)
{
    xls_reader *self = calloc(1, sizeof *self);
    if (!self)
        return ef_out_of_memory(error);
    self->book.read_sheet = read_sheet;
    epifit_status status = ef_stream_fill(bytes, EF_MOST_HELD_BYTES, error);
    if (!status && !bytes->ended)
        status = ef_fail(error, MSG_workbook_too_large_xls(EF_MOST_HELD_MEGABYTES));
    if (!status)
        status = ef_compound_stream(&bytes->ahead, "Workbook", &self->stream, error);
    if (!status)
        status = read_globals(self, error);
    if (!status)
        status = ef_workbook_read(&self->book, wanted, sink, error);
    ef_buffer_free(&self->stream);
    ef_buffer_free(&self->text);
    ef_workbook_free(&self->book);
    free(self);
    return status;
}
