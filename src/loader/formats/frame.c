#include "loader/formats/frame.h"

#include "base/date.h"
#include "base/text.h"
#include "loader/formats/messages.h"

#include <math.h>
#include <string.h>
#include <zlib.h>

typedef struct {
    const ef_data_frame *frame;
    ef_row_sink *sink;
    ef_input_row_builder whole;
    ef_input_row_builder glanced;
    uint32_t checksum; /* of the cells that were looked at */
    size_t faulty;     /* the first column, from 1, with text that is not UTF-8 */
    char room[EF_NUMBER_SIZE];
} frame_reader;

const char *ef_frame_text(ef_frame_column column, size_t row, char room[EF_NUMBER_SIZE])
{
    static const epifit_axis dated = {true, 1};
    if (column.type == EPIFIT_TEXTS)
        return ((const char *const *)column.values)[row];
    double value = ((const double *)column.values)[row];
    if (isnan(value))
        return NULL;
    if (isinf(value))
        return value > 0 ? "Inf" : "-Inf";
    if (column.type == EPIFIT_FLAGS)
        return value != 0 ? "true" : "false";
    if (column.type == EPIFIT_NUMBERS)
        ef_number_format_exact(value, room);
    else if (ef_time_valid(dated, floor(value)))
        epifit_time_format(dated, floor(value), room);
    else
        return "(date out of range)"; /* as a number it could pass for another date */
    return room;
}

static ef_input_cell text_cell(frame_reader *self, const char *text, size_t column)
{
    size_t length = strlen(text);
    self->checksum = (uint32_t)crc32_z(self->checksum, (const Bytef *)text, length + 1);
    if (!self->faulty && ef_text_valid_length(text, length) < length)
        self->faulty = column + 1;
    return (ef_input_cell){text, length < UINT32_MAX ? (uint32_t)length : UINT32_MAX, false};
}

static ef_input_cell cell_of(frame_reader *self, size_t row, size_t column)
{
    const char *text = ef_frame_text(self->frame->columns[column], row, self->room);
    ef_input_cell cell = text_cell(self, text ? text : "", column);
    cell.typed = text == self->room && self->frame->columns[column].type == EPIFIT_NUMBERS;
    return cell;
}

static epifit_status check(const frame_reader *self, const ef_input_row_builder *built,
                           epifit_error *error)
{
    return self->faulty ? ef_fail_at(error, "", built->row.line, self->faulty, MSG_frame_not_utf8())
                        : ef_row_check(built, error);
}

static epifit_status add_whole(frame_reader *self, epifit_error *error)
{
    epifit_status status = check(self, &self->whole, error);
    return status ? status : self->sink->add(self->sink, &self->whole.row, error);
}

static epifit_status add_header(frame_reader *self, epifit_error *error)
{
    ef_row_start(&self->whole, 0);
    for (size_t i = 0; i < self->frame->count; i++)
        ef_row_place(&self->whole, i, text_cell(self, self->frame->columns[i].name, i));
    return add_whole(self, error);
}

static epifit_status add_row(frame_reader *self, size_t row, epifit_error *error)
{
    const ef_glanced_columns *wanted = self->sink->glanced;
    if (wanted && wanted->width == self->frame->count) {
        bool done = false;
        ef_row_restart(&self->glanced, row + 1, wanted->width);
        for (size_t i = 0; i < wanted->count; i++)
            ef_row_replace(&self->glanced, wanted->columns[i],
                           cell_of(self, row, wanted->columns[i]));
        epifit_status status = check(self, &self->glanced, error);
        if (!status)
            status = self->sink->glance(self->sink, &self->glanced.row, &done, error);
        if (status || done)
            return status;
    }
    ef_row_start(&self->whole, row + 1);
    for (size_t i = 0; i < self->frame->count; i++)
        ef_row_place(&self->whole, i, cell_of(self, row, i));
    return add_whole(self, error);
}

epifit_status ef_read_frame(const ef_input_file *input, ef_row_sink *sink, uint32_t *checksum,
                            epifit_error *error)
{
    frame_reader self = {.frame = input->frame, .sink = sink, .checksum = *checksum};
    sink->origin = (ef_table_origin){.name = input->name, .frame = input->frame, .records = true};
    bool had_data = false;
    epifit_status status = ef_row_builder_init(&self.whole, error);
    if (!status)
        status = ef_row_builder_init(&self.glanced, error);
    if (!status)
        status = add_header(&self, error);
    for (size_t row = 0; !status && row < self.frame->rows; row++)
        status = input->stop && *input->stop ? ef_stopped(error) : add_row(&self, row, error);
    if (!status)
        status = sink->end(sink, &had_data, error);
    *checksum = self.checksum;
    ef_row_builder_free(&self.whole);
    ef_row_builder_free(&self.glanced);
    return status || had_data ? status : ef_fail(error, MSG_no_rows_frame());
}
