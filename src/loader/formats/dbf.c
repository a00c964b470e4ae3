/* A DBF file is a header of 32 bytes, 32 more for each field, and records of one size, each after a
 * byte that says whether it is deleted. A DBC file has the same header, the CRC-32 of the DBF file,
 * and the records imploded. */
#include "loader/formats/dbf.h"

#include "base/date.h"
#include "base/number.h"
#include "loader/formats/encoding.h"
#include "loader/formats/explode.h"
#include "loader/formats/messages.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum {
    ENTRY_SIZE = 32, /* of the file's header, and of each field's */
    RECORD_COUNT_AT = 4,
    HEADER_SIZE_AT = 8,
    RECORD_SIZE_AT = 10,
    RESERVED_AT = 12,
    CODE_PAGE_AT = 29,
    NAME_SIZE = 11,
    TYPE_AT = 11,
    FIELD_SIZE_AT = 16,
    MOST_FIELDS = UINT16_MAX / ENTRY_SIZE,
    CHECKSUM_SIZE = 4,
    JULIAN_DAY_OF_1970 = 2440588
};

typedef struct {
    size_t offset; /* in the record */
    size_t size;
    char type;
} dbf_field;

typedef struct {
    ef_row_sink *sink;
    size_t header_size;
    size_t record_size;
    size_t record_count;
    size_t field_count;
    dbf_field fields[MOST_FIELDS];
    uint32_t checksum; /* of the header, and then of the records if they are packed */
    bool binary;       /* some field is not text */
    ef_cell_decoder decoder;
    char written[EF_NUMBER_SIZE]; /* the latest date or binary number */
    ef_input_row_builder whole;
    ef_input_row_builder glanced;
} dbf_reader;

bool ef_is_dbf(const ef_byte_stream *bytes)
{
    static const char versions[] = "\x03\x30\x31\x32\x43\x83\x8B\xF5";
    const char *head = bytes->ahead.data;
    return bytes->ahead.length >= RESERVED_AT + 2 && *head && strchr(versions, *head) &&
           ef_little_endian(head + RESERVED_AT, 2) == 0 &&
           ef_little_endian(head + HEADER_SIZE_AT, 2) > (size_t)2 * ENTRY_SIZE;
}

/* NULL for Windows-1252, which is also the guess when the file does not say. */
static const char *code_page(unsigned char mark)
{
    static const struct {
        unsigned char mark;
        const char *encoding;
    } pages[] = {{0x01, "CP437"},        {0x02, "CP850"},       {0x14, "CP850"}, {0x24, "CP860"},
                 {0x25, "CP850"},        {0x37, "CP850"},       {0x64, "CP852"}, {0x65, "CP866"},
                 {0xC8, "Windows-1250"}, {0xC9, "Windows-1251"}};
    for (size_t i = 0; i < EF_COUNT_OF(pages); i++)
        if (pages[i].mark == mark)
            return pages[i].encoding;
    return NULL;
}

static ef_input_cell text_cell(dbf_reader *self, const char *text, size_t size)
{
    const char *end = memchr(text, '\0', size);
    size = end ? (size_t)(end - text) : size;
    while (size > 0 && text[size - 1] == ' ')
        size--;
    return ef_cell_decode(&self->decoder, text, size);
}

static ef_input_cell written_cell(const dbf_reader *self, bool typed)
{
    return (ef_input_cell){self->written, (uint32_t)strlen(self->written), typed};
}

/* YYYYMMDD, or blanks or zeros for no date. */
static ef_input_cell date_cell(dbf_reader *self, const char *text)
{
    for (size_t i = 0; i < 8; i++)
        if (!ef_is_digit(text[i]))
            return text_cell(self, text, 8);
    memcpy(self->written, "YYYY-MM-DD", sizeof "YYYY-MM-DD");
    memcpy(self->written, text, 4);
    memcpy(self->written + 5, text + 4, 2);
    memcpy(self->written + 8, text + 6, 2);
    return memcmp(text, "00000000", 8) == 0 ? text_cell(self, "", 0) : written_cell(self, false);
}

/* FoxPro's integers, doubles and timestamps. Memos lie in another file, and come out empty. */
static ef_input_cell binary_cell(dbf_reader *self, dbf_field field, const char *bytes)
{
    *self->written = '\0';
    if (field.type == 'I' && field.size == 4) {
        ef_number_format((int32_t)ef_little_endian(bytes, 4), self->written);
    } else if (field.type == 'B' && field.size == 8) {
        ef_number_format(ef_double_of_bits(ef_little_endian(bytes, 8)), self->written);
    } else if (field.type == 'T' && field.size == 8) {
        epifit_axis dated = {true, 1};
        double day = (double)ef_little_endian(bytes, 4) - JULIAN_DAY_OF_1970;
        if (ef_time_valid(dated, day))
            epifit_time_format(dated, day, self->written);
    }
    return written_cell(self, field.type != 'T');
}

static bool is_text_type(char type)
{
    return type == 'C' || type == 'D' || type == 'N' || type == 'F' || type == 'L';
}

static ef_input_cell cell_of(dbf_reader *self, const char *record, size_t column)
{
    dbf_field field = self->fields[column];
    const char *text = record + field.offset;
    if (!is_text_type(field.type))
        return binary_cell(self, field, text);
    if (field.type == 'D' && field.size == 8)
        return date_cell(self, text);
    ef_input_cell cell = text_cell(self, text, field.size);
    cell.typed = (field.type == 'N' || field.type == 'F') && !memchr(text, ',', field.size);
    return cell;
}

static epifit_status add_whole(dbf_reader *self, epifit_error *error)
{
    epifit_status status = ef_cell_decoder_check(&self->decoder, error);
    if (!status)
        status = ef_row_check(&self->whole, error);
    return status ? status : self->sink->add(self->sink, &self->whole.row, error);
}

/* The fields end at a carriage return, which some DBC files have as a zero. */
static epifit_status read_fields(dbf_reader *self, const char *header, epifit_error *error)
{
    size_t offset = 1;
    ef_row_start(&self->whole, 1);
    for (size_t at = ENTRY_SIZE;
         at + ENTRY_SIZE <= self->header_size && header[at] != '\r' && header[at];
         at += ENTRY_SIZE) {
        dbf_field field = {offset, (unsigned char)header[at + FIELD_SIZE_AT], header[at + TYPE_AT]};
        offset += field.size;
        self->binary = self->binary || !is_text_type(field.type);
        ef_row_place(&self->whole, self->field_count, text_cell(self, header + at, NAME_SIZE));
        self->fields[self->field_count++] = field;
    }
    if (self->field_count == 0 || offset != self->record_size)
        return ef_fail(error, MSG_damaged_dbf());
    return add_whole(self, error);
}

static epifit_status read_header(dbf_reader *self, ef_byte_stream *bytes, const char *encoding,
                                 epifit_error *error)
{
    self->record_count = (size_t)ef_little_endian(bytes->ahead.data + RECORD_COUNT_AT, 4);
    self->header_size = (size_t)ef_little_endian(bytes->ahead.data + HEADER_SIZE_AT, 2);
    self->record_size = (size_t)ef_little_endian(bytes->ahead.data + RECORD_SIZE_AT, 2);
    epifit_status status = ef_stream_fill(bytes, self->header_size + CHECKSUM_SIZE + 2, error);
    if (!status && bytes->ahead.length < self->header_size)
        status = ef_fail(error, MSG_damaged_dbf());
    if (status)
        return status;
    const char *declared = code_page((unsigned char)bytes->ahead.data[CODE_PAGE_AT]);
    status = ef_cell_decoder_init(&self->decoder, encoding, declared, &self->sink->origin.encoding,
                                  error);
    if (!status)
        status = read_fields(self, bytes->ahead.data, error);
    self->checksum = (uint32_t)crc32_z(0, (const Bytef *)bytes->ahead.data, self->header_size);
    ef_stream_consume(bytes, self->header_size);
    return status;
}

static bool starts_record(char flag)
{
    return flag == ' ' || flag == '*';
}

static epifit_status add_record(dbf_reader *self, const char *record, size_t line,
                                epifit_error *error)
{
    if (!starts_record(*record))
        return ef_fail_at(error, "", line, 0, MSG_damaged_dbf_record());
    const ef_glanced_columns *wanted = self->sink->glanced;
    bool done = *record == '*';
    epifit_status status = EPIFIT_OK;
    if (!done && wanted && wanted->width == self->field_count) {
        ef_row_restart(&self->glanced, line, wanted->width);
        for (size_t i = 0; i < wanted->count; i++)
            ef_row_replace(&self->glanced, wanted->columns[i],
                           cell_of(self, record, wanted->columns[i]));
        status = ef_cell_decoder_check(&self->decoder, error);
        if (!status)
            status = self->sink->glance(self->sink, &self->glanced.row, &done, error);
    }
    if (status || done)
        return status;
    ef_row_start(&self->whole, line);
    for (size_t i = 0; i < self->field_count; i++)
        ef_row_place(&self->whole, i, cell_of(self, record, i));
    return add_whole(self, error);
}

/* A record past the declared number means that the header was never brought up to date. */
static epifit_status check_end(const dbf_reader *self, ef_byte_stream *records, epifit_error *error)
{
    epifit_status status = ef_stream_fill(records, self->record_size, error);
    if (!status && records->ahead.length >= self->record_size &&
        starts_record(*records->ahead.data))
        return ef_fail(error, MSG_damaged_dbf_record());
    return status ? status : ef_stream_drain(records, error);
}

static epifit_status read_records(dbf_reader *self, ef_byte_stream *records, epifit_error *error)
{
    epifit_status status = EPIFIT_OK;
    for (size_t count = 0; !status && count < self->record_count;) {
        status = ef_stream_fill(records, self->record_size, error);
        if (!status && records->ahead.length < self->record_size)
            return ef_fail(error, MSG_damaged_dbf_cut(count, self->record_count));
        size_t at = 0;
        for (; !status && count < self->record_count &&
               at + self->record_size <= records->ahead.length;
             at += self->record_size)
            status = add_record(self, records->ahead.data + at, ++count + 1, error);
        ef_stream_consume(records, at);
    }
    return status ? status : check_end(self, records, error);
}

/* Only a binary field could put the start of an imploded stream into a plain record. */
static bool is_packed(const dbf_reader *self, const ef_buffer *rest)
{
    return rest->length >= CHECKSUM_SIZE + 2 && ef_is_imploded(rest->data + CHECKSUM_SIZE) &&
           !(self->binary && starts_record(*rest->data));
}

static epifit_status read_packed(dbf_reader *self, ef_byte_stream *bytes, epifit_error *error)
{
    ef_byte_stream *records = NULL;
    uint64_t declared = ef_little_endian(bytes->ahead.data, CHECKSUM_SIZE);
    ef_stream_consume(bytes, CHECKSUM_SIZE);
    epifit_status status = ef_stream_explode(bytes, &self->checksum, &records, error);
    if (!status)
        status = read_records(self, records, error);
    self->sink->origin.wrong_checksum = declared != 0 && declared != self->checksum;
    ef_stream_free(records);
    return status ? status : ef_stream_drain(bytes, error);
}

epifit_status ef_read_dbf(ef_byte_stream *bytes, const char *encoding, ef_row_sink *sink,
                          epifit_error *error)
{
    dbf_reader *self = calloc(1, sizeof *self);
    if (!self)
        return ef_out_of_memory(error);
    self->sink = sink;
    sink->origin.records = true;
    bool had_data = false;
    epifit_status status = ef_row_builder_init(&self->whole, error);
    if (!status)
        status = ef_row_builder_init(&self->glanced, error);
    if (!status)
        status = read_header(self, bytes, encoding, error);
    if (!status)
        status = is_packed(self, &bytes->ahead) ? read_packed(self, bytes, error)
                                                : read_records(self, bytes, error);
    if (!status)
        status = sink->end(sink, &had_data, error);
    ef_cell_decoder_free(&self->decoder);
    ef_row_builder_free(&self->whole);
    ef_row_builder_free(&self->glanced);
    free(self);
    return status || had_data ? status : ef_fail(error, MSG_no_rows());
}
