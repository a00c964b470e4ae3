#include "loader/formats/xlsx_sheet.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const ef_workbook *workbook;
    ef_row_sink *sink;
    ef_input_row_builder builder;
    enum {
        NUMBER,
        SHARED_STRING,
        TEXT
    } type; /* of the open cell */
    size_t column;
    size_t style;
    bool formula;
    bool valued;
    bool phonetic; /* inside a reading aid, which is not part of the string */
    ef_buffer value;
} xlsx_sheet_reader;

static bool is_escape(const char *text)
{
    return text[0] == '_' && text[1] == 'x' && strspn(text + 2, "0123456789ABCDEFabcdef") == 4 &&
           text[6] == '_';
}

void ef_xlsx_unescape(ef_buffer *out, const char *text)
{
    for (unsigned pending = 0; *text;) {
        size_t length = is_escape(text) ? strlen("_x000D_") : 1 + strcspn(text + 1, "_");
        if (is_escape(text))
            ef_put_utf16(out, (unsigned)strtoul(text + 2, NULL, 16), &pending);
        else
            ef_buffer_add(out, text, length);
        text += length;
    }
}

/* "BC12" is in column 54, counting from 0. */
static size_t column_of(const char *reference)
{
    size_t column = 0;
    for (; *reference >= 'A' && *reference <= 'Z' && column <= EF_MOST_COLUMNS; reference++)
        column = column * 26 + (size_t)(*reference - 'A' + 1);
    return column > 0 ? column - 1 : 0;
}

static void open_cell(xlsx_sheet_reader *self, const char **attributes)
{
    const char *type = ef_xml_attribute(attributes, "t");
    self->type = ef_xml_is(type, "s") ? SHARED_STRING : !*type || *type == 'n' ? NUMBER : TEXT;
    self->style = strtoul(ef_xml_attribute(attributes, "s"), NULL, 10);
    self->column = column_of(ef_xml_attribute(attributes, "r"));
    self->formula = self->valued = false;
    ef_buffer_clear(&self->value);
}

static epifit_status on_open(void *context, const char *element, const char **attributes,
                             epifit_error *error)
{
    (void)error;
    xlsx_sheet_reader *self = context;
    if (ef_xml_is(element, "c")) {
        open_cell(self, attributes);
    } else if (ef_xml_is(element, "row")) {
        size_t line = strtoul(ef_xml_attribute(attributes, "r"), NULL, 10);
        ef_row_start(&self->builder, line > 0 ? line : self->builder.row.line + 1);
    }
    self->formula = self->formula || ef_xml_is(element, "f");
    self->phonetic = self->phonetic || ef_xml_is(element, "rPh");
    return EPIFIT_OK;
}

static epifit_status close_cell(xlsx_sheet_reader *self, epifit_error *error)
{
    if (self->value.failed)
        return ef_out_of_memory(error);
    ef_input_cell cell = {ef_buffer_text(&self->value), (uint32_t)self->value.length,
                          self->type == NUMBER};
    char date[EPIFIT_TIME_SIZE];
    double serial = 0;
    epifit_status status = EPIFIT_OK;
    if (self->type == SHARED_STRING && cell.length > 0)
        status = ef_workbook_string(self->workbook, strtoul(cell.text, NULL, 10), &cell, error);
    else if (self->type == NUMBER && epifit_number_parse(cell.text, &serial) &&
             ef_workbook_date(self->workbook, self->style, serial, date))
        cell = ef_text_cell(date);
    ef_row_place(&self->builder, self->column, cell);
    if (self->formula && !self->valued)
        ef_name_cell(&self->sink->origin.uncalculated, self->builder.row.line,
                     self->builder.row.count - 1);
    return status ? status : ef_row_check(&self->builder, error);
}

static epifit_status on_close(void *context, const char *element, const ef_buffer *text,
                              epifit_error *error)
{
    xlsx_sheet_reader *self = context;
    if (ef_xml_is(element, "c"))
        return close_cell(self, error);
    if (ef_xml_is(element, "row")) {
        self->builder.row.count = ef_row_width(&self->builder.row);
        return self->sink->add(self->sink, &self->builder.row, error);
    }
    self->phonetic = self->phonetic && !ef_xml_is(element, "rPh");
    if ((ef_xml_is(element, "v") || ef_xml_is(element, "t")) && !self->phonetic &&
        self->value.length <= EF_MOST_FIELD_BYTES) {
        ef_xlsx_unescape(&self->value, ef_buffer_text(text));
        self->valued = self->value.length > 0 || self->type == TEXT; /* a formula may give "" */
    }
    return EPIFIT_OK;
}

epifit_status ef_read_xlsx_sheet(zip_t *archive, const char *member, const ef_workbook *workbook,
                                 ef_row_sink *sink, epifit_error *error)
{
    xlsx_sheet_reader self = {.workbook = workbook, .sink = sink};
    epifit_status status = ef_row_builder_init(&self.builder, error);
    self.builder.row.sparse = true;
    if (!status)
        status =
            ef_xml_walk(archive, member, (ef_xml_handler){on_open, on_close, NULL}, &self, error);
    ef_row_builder_free(&self.builder);
    ef_buffer_free(&self.value);
    return status;
}
