/* Number formats and date systems are those of ECMA-376, part 1, 18.8.30 and 18.17.4. */
#include "loader/formats/workbook.h"

#include "base/date.h"
#include "base/text.h"
#include "loader/formats/messages.h"
#include "platform/portable.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

enum {
    MOST_LISTED_SHEETS = 12,
    DAYS_FROM_1900_TO_1904 = 1462,
    FALSE_LEAP_DAY = 60, /* the 1900 system counts a 29 February in that year */
    LAST_SERIAL = 400000,
    LETTERS = 26
};

epifit_status ef_workbook_add_sheet(ef_workbook *self, const char *name, bool hidden,
                                    epifit_error *error)
{
    size_t count = self->names.count;
    if (count == EF_MOST_SHEETS)
        return ef_fail(error, MSG_workbook_too_large_sheets(EF_MOST_SHEETS));
    self->hidden[count] = hidden;
    size_t sheet = ef_string_set_add(&self->names, name, strlen(name));
    if (sheet == EF_NOWHERE)
        return ef_out_of_memory(error);
    return sheet == count ? EPIFIT_OK : ef_fail(error, MSG_damaged_workbook_sheets());
}

epifit_status ef_workbook_check_strings(const ef_workbook *self, epifit_error *error)
{
    if (self->strings.length + self->string_count * sizeof(size_t) > EF_MOST_HELD_BYTES)
        return ef_fail(error, MSG_workbook_too_large(EF_MOST_HELD_MEGABYTES));
    return self->strings.failed ? ef_out_of_memory(error) : EPIFIT_OK;
}

epifit_status ef_workbook_end_string(ef_workbook *self, epifit_error *error)
{
    ef_buffer_putc(&self->strings, '\0');
    if (!EF_RESERVE(self->string_starts, self->string_capacity, self->string_count + 1))
        return ef_out_of_memory(error);
    self->string_starts[self->string_count++] = self->open_string;
    self->open_string = self->strings.length;
    return ef_workbook_check_strings(self, error);
}

epifit_status ef_workbook_string(const ef_workbook *self, size_t index, ef_input_cell *cell,
                                 epifit_error *error)
{
    if (index >= self->string_count)
        return ef_fail(error, MSG_damaged_workbook_string());
    const char *text = self->strings.data + self->string_starts[index];
    *cell = ef_text_cell(text);
    return EPIFIT_OK;
}

static char style_of_code(const char *code)
{
    bool day = false;
    bool month = false; /* m and mm alone may be minutes */
    for (; *code; code++) {
        if (*code == '"' || *code == '[') /* literal text, or a colour or locale */
            code += 1 + strcspn(code + 1, *code == '"' ? "\"" : "]");
        else if (strchr("\\_*", *code)) /* the next character is a literal, a width or a filler */
            code++;
        else if (*code == 'd' || *code == 'D')
            day = true;
        else if (*code == 'y' || *code == 'Y' || ef_strncasecmp(code, "mmm", 3) == 0)
            month = true;
        if (!*code)
            break;
    }
    return (char)(day ? EF_STYLE_DATE : month ? EF_STYLE_MONTH : EF_STYLE_NUMBER);
}

void ef_workbook_define_format(ef_workbook *self, size_t format, const char *code)
{
    if (format < sizeof self->formats)
        self->formats[format] = style_of_code(code);
}

/* Those past 22 are the dates of East Asian and Thai locales. */
static char built_in_style(size_t format)
{
    static const size_t dates[][2] = {{14, 16}, {22, 22}, {27, 31}, {36, 36}, {50, 54},
                                      {57, 58}, {71, 73}, {77, 77}, {81, 81}};
    for (size_t i = 0; i < EF_COUNT_OF(dates); i++)
        if (format >= dates[i][0] && format <= dates[i][1])
            return EF_STYLE_DATE;
    return (char)(format == 17 || format == 74 ? EF_STYLE_MONTH : EF_STYLE_NUMBER);
}

epifit_status ef_workbook_add_style(ef_workbook *self, size_t format, epifit_error *error)
{
    bool defined = format < sizeof self->formats && self->formats[format];
    ef_buffer_putc(&self->styles, (char)(defined ? self->formats[format] : built_in_style(format)));
    return self->styles.failed ? ef_out_of_memory(error) : EPIFIT_OK;
}

bool ef_workbook_date(const ef_workbook *self, size_t style, double serial,
                      char text[EPIFIT_TIME_SIZE])
{
    if (style >= self->styles.length || self->styles.data[style] == EF_STYLE_NUMBER ||
        !(serial >= 0 && serial <= LAST_SERIAL))
        return false;
    int day = (int)floor(serial + 1e-7);
    day += (self->from_1904 ? DAYS_FROM_1900_TO_1904 : day < FALSE_LEAP_DAY) - EF_SERIAL_OF_1970;
    epifit_time_format((epifit_axis){true, 1}, day, text);
    if (self->styles.data[style] == EF_STYLE_MONTH && ef_date_from_days(day).day == 1)
        text[strlen("2021-01")] = '\0';
    return true;
}

static epifit_status read_one(ef_workbook *self, size_t sheet, bool chosen, ef_row_sink *sink,
                              bool *had_data, epifit_error *error)
{
    const char *others[MOST_LISTED_SHEETS] = {0};
    size_t count = 0;
    for (size_t i = 0; i < self->names.count && !chosen && !sink->every_sheet; i++)
        if (i != sheet && !self->hidden[i] && count++ < MOST_LISTED_SHEETS)
            others[count - 1] = self->names.texts[i];
    ef_table_origin *origin = &sink->origin;
    origin->sheet = self->names.texts[sheet];
    origin->other_sheets = EF_NAMES(others, count, MOST_LISTED_SHEETS);
    origin->uncalculated.count = 0;
    epifit_status status = self->read_sheet(self, sheet, sink, error);
    if (!status)
        status = sink->end(sink, had_data, error);
    if (status == EPIFIT_ERROR_DATA && count > 0)
        ef_error_advise(error, MSG_try_another_sheet(ef_error_advice(error), origin->sheet,
                                                     origin->other_sheets));
    return status;
}

epifit_status ef_workbook_read(ef_workbook *self, const char *wanted, ef_row_sink *sink,
                               epifit_error *error)
{
    size_t chosen = 0;
    epifit_status status = EPIFIT_OK;
    if (wanted)
        status = ef_choose_sheet(wanted, ef_string_set_texts(&self->names), self->names.count,
                                 &chosen, error);
    bool found = false;
    for (size_t sheet = 0; !status && sheet < self->names.count && (!found || sink->every_sheet);
         sheet++) {
        bool had_data = false;
        if (wanted ? sheet == chosen : !self->hidden[sheet])
            status = read_one(self, sheet, wanted != NULL, sink, &had_data, error);
        found = found || had_data;
    }
    if (status || found)
        return status;
    return ef_fail(error, wanted ? MSG_no_rows_sheet() : MSG_no_rows_workbook());
}

void ef_workbook_free(ef_workbook *self)
{
    ef_string_set_free(&self->names);
    ef_buffer_free(&self->strings);
    ef_buffer_free(&self->styles);
    free(self->string_starts);
}

void ef_put_utf16(ef_buffer *out, unsigned unit, unsigned *pending)
{
    bool first_half = unit >> 10 == 0xD800 >> 10;
    unsigned character = unit ? unit : ' ';
    if (unit >> 10 == 0xDC00 >> 10)
        character = *pending ? 0x10000 + ((*pending & 0x3FF) << 10 | (unit & 0x3FF)) : 0xFFFD;
    *pending = first_half ? unit : 0;
    uint8_t bytes[4];
    if (!first_half)
        ef_buffer_add(out, (const char *)bytes,
                      (size_t)utf8proc_encode_char((int32_t)character, bytes));
}

void ef_name_cell(ef_named_cells *cells, size_t line, size_t column)
{
    char letters[] = "ZZZZ";
    size_t first = strlen(letters);
    for (column++; column > 0 && first > 0; column = (column - 1) / LETTERS)
        letters[--first] = (char)('A' + (column - 1) % LETTERS);
    if (cells->count++ < EF_MOST_NAMED_CELLS)
        (void)snprintf(cells->names[cells->count - 1], EF_CELL_NAME_SIZE, "%s%zu", letters + first,
                       line);
}

epifit_status ef_choose_sheet(const char *wanted, const char *const *names, size_t count,
                              size_t *chosen, epifit_error *error)
{
    for (*chosen = 0; *chosen < count; ++*chosen) {
        const char *last_slash = strrchr(names[*chosen], '/');
        if (ef_text_same(wanted, names[*chosen]) ||
            (last_slash && ef_text_same(wanted, last_slash + 1)))
            return EPIFIT_OK;
    }
    char *end = NULL;
    *chosen = strtoul(wanted, &end, 10) - 1;
    if (*end == '\0' && *chosen < count)
        return EPIFIT_OK;
    return ef_fail(error, MSG_no_sheet(wanted, EF_NAMES(names, count, 12)));
}
