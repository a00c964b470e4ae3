#include "loader/formats/formats.h"

#include "base/string_set.h"
#include "base/text.h"
#include "loader/formats/csv.h"
#include "loader/formats/dbf.h"
#include "loader/formats/encoding.h"
#include "loader/formats/frame.h"
#include "loader/formats/limits.h"
#include "loader/formats/messages.h"
#include "loader/formats/ods.h"
#include "loader/formats/workbook.h"
#include "loader/formats/xls.h"
#include "loader/formats/xlsx.h"
#include "platform/files.h"
#include "platform/portable.h"

#include <stdlib.h>
#include <string.h>

enum {
    SUREST = 5, /* the rank of an archive's likeliest members */
    MAGIC_BYTES = 32
};

typedef struct {
    const char *name;
    const char *path; /* of a regular file that has these very bytes, or NULL */
    const char *sheet;
    int depth;
    const epifit_load_options *options;
    ef_row_sink *sink;
} file_layer;

static const char unpack[] = EF_MESSAGE("unpack it first");

static epifit_status read_any(file_layer self, ef_byte_stream *bytes, epifit_error *error);

static epifit_status read_plain(file_layer self, ef_byte_stream *bytes, epifit_error *error)
{
    ef_byte_stream *text = NULL;
    bool empty = bytes->ahead.length == 0;
    bool had_data = false;
    epifit_status status =
        ef_stream_decode(bytes, self.options->encoding, &self.sink->origin.encoding, &text, error);
    if (!status)
        status = ef_read_csv(text, self.options->delimiter, self.sink, error);
    if (!status)
        status = self.sink->end(self.sink, &had_data, error);
    if (!status && !had_data)
        status = ef_fail(error, empty ? MSG_no_rows_empty() : MSG_no_rows());
    ef_stream_free(text);
    return status;
}

static epifit_status read_gzip(file_layer self, ef_byte_stream *bytes, epifit_error *error)
{
    ef_byte_stream *inner = NULL;
    epifit_status status = ef_stream_gunzip(bytes, &inner, error);
    self.path = NULL;
    if (!status)
        status = read_any(self, inner, error);
    ef_stream_free(inner);
    return status;
}

static bool is_read_me(const char *name)
{
    return ef_strncasecmp(name, "readme", 6) == 0 || ef_strncasecmp(name, "leia", 4) == 0;
}

/* How surely a member is data, by its name: 0 for what never is. Beside other data, an xls or ods
 * file is usually its dictionary. */
static int rank_of_member(const char *name)
{
    static const struct {
        const char *ending;
        int rank;
    } ranks[] = {{".csv", SUREST}, {".tsv", SUREST}, {".xlsx", SUREST}, {".gz", SUREST},
                 {".zip", SUREST}, {".dbf", 4},      {".dbc", 4},       {".txt", 3},
                 {".xls", 2},      {".ods", 2}};
    const char *slash = strrchr(name, '/');
    const char *base = slash ? slash + 1 : name;
    const char *ending = strrchr(base, '.');
    if (*base == '\0' || *base == '.' || strncmp(name, "__MACOSX", 8) == 0)
        return 0;
    for (size_t i = 0; ending && !is_read_me(base) && i < EF_COUNT_OF(ranks); i++)
        if (ef_strcasecmp(ending, ranks[i].ending) == 0)
            return ranks[i].rank;
    return 1;
}

static epifit_status list_members(zip_t *archive, bool all, ef_string_set *names,
                                  epifit_error *error)
{
    for (int rank = SUREST; rank > 0 && (all || names->count == 0); rank--)
        for (zip_int64_t i = 0; i < zip_get_num_entries(archive, 0); i++) {
            const char *name = zip_get_name(archive, (zip_uint64_t)i, 0);
            if (name && rank_of_member(name) == rank &&
                ef_string_set_add(names, name, strlen(name)) == EF_NOWHERE)
                return ef_out_of_memory(error);
        }
    if (names->count == 0)
        return ef_fail(error, MSG_empty_archive());
    return EPIFIT_OK;
}

static epifit_status read_member(file_layer self, zip_t *archive, const char *member,
                                 epifit_error *error)
{
    char *name = ef_format("%s/%s", self.name, member);
    if (!name)
        return ef_out_of_memory(error);
    ef_byte_stream *bytes = NULL;
    self.name = name;
    self.path = NULL;
    epifit_status status = ef_zip_member(archive, member, &bytes, error);
    if (!status)
        status = read_any(self, bytes, error);
    ef_stream_free(bytes);
    free(name);
    return status;
}

static epifit_status read_members(file_layer self, zip_t *archive, epifit_error *error)
{
    ef_string_set names = {0};
    epifit_status status = list_members(archive, self.sheet != NULL, &names, error);
    size_t first = 0;
    size_t end = names.count;
    if (!status && self.sheet && names.count > 1) {
        status =
            ef_choose_sheet(self.sheet, ef_string_set_texts(&names), names.count, &first, error);
        end = first + 1;
        self.sheet = NULL;
    }
    for (size_t i = first; !status && i < end; i++)
        status = read_member(self, archive, names.texts[i], error);
    if (status == EPIFIT_ERROR_DATA && end - first > 1)
        ef_error_advise(error, MSG_try_one_file(ef_error_advice(error)));
    ef_string_set_free(&names);
    return status;
}

static epifit_status read_archive(file_layer self, zip_t *archive, epifit_error *error)
{
    if (ef_is_ods(archive))
        return ef_read_ods(archive, self.sheet, self.sink, error);
    if (ef_is_xlsx(archive))
        return ef_read_xlsx(archive, self.sheet, self.sink, error);
    return read_members(self, archive, error);
}

static epifit_status read_zip(file_layer self, ef_byte_stream *bytes, epifit_error *error)
{
    zip_t *archive = NULL;
    epifit_status status = ef_zip_open(bytes, self.path, &archive, error);
    if (!status)
        status = read_archive(self, archive, error);
    if (archive)
        zip_discard(archive);
    return status;
}

static epifit_status read_xls(file_layer self, ef_byte_stream *bytes, epifit_error *error)
{
    return ef_read_xls(bytes, self.sheet, self.sink, error);
}

static const struct {
    const char *magic;
    epifit_status (*read)(file_layer self, ef_byte_stream *bytes, epifit_error *error);
    const char *refused; /* what it is, when there is no reader */
    const char *remedy;
} formats[] = {
    {"\x1F\x8B", read_gzip, NULL, NULL},
    {"PK\x03\x04", read_zip, NULL, NULL},
    {"PK\x05\x06", read_zip, NULL, NULL},
    {"\xD0\xCF\x11\xE0", read_xls, NULL, NULL},
    {"%PDF", NULL, EF_MESSAGE("a PDF"),
     EF_MESSAGE("copy its table into a spreadsheet and save that")},
    {"PAR1", NULL, EF_MESSAGE("a Parquet file"), EF_MESSAGE("export it as CSV")},
    {"Rar!", NULL, EF_MESSAGE("a RAR archive"), unpack},
    {"7z\xBC\xAF", NULL, EF_MESSAGE("a 7-Zip archive"), unpack},
    {"BZh9", NULL, EF_MESSAGE("a bzip2 file"), unpack},
    {"\xFD\x37zXZ", NULL, EF_MESSAGE("an xz file"), unpack},
    {"\x28\xB5\x2F\xFD", NULL, EF_MESSAGE("a Zstandard file"), unpack},
    {"version https://git-lfs", NULL, EF_MESSAGE("a Git LFS pointer"),
     EF_MESSAGE("download the file that it stands for")},
};

static epifit_status dispatch(file_layer self, ef_byte_stream *bytes, epifit_error *error)
{
    if (self.depth++ > EF_MOST_NESTING)
        return ef_fail(error, MSG_archive_too_deep(EF_MOST_NESTING));
    self.sink->origin = (ef_table_origin){.name = self.name};
    epifit_status status = ef_stream_fill(bytes, MAGIC_BYTES, error);
    if (status)
        return status;
    for (size_t i = 0; i < EF_COUNT_OF(formats); i++) {
        if (!ef_stream_starts_with(bytes, formats[i].magic, strlen(formats[i].magic)))
            continue;
        if (formats[i].read)
            return formats[i].read(self, bytes, error);
        return ef_fail(error, MSG_unsupported_format(formats[i].refused, formats[i].remedy));
    }
    if (ef_is_dbf(bytes))
        return ef_read_dbf(bytes, self.options->encoding, self.sink, error);
    return read_plain(self, bytes, error);
}

/* An error that has no file yet is of the innermost one. */
static epifit_status locate(epifit_status status, const char *name, epifit_error *error)
{
    if (status && status != EPIFIT_ERROR_USAGE && error && !error->file[0])
        ef_error_locate(error, name, error->line, error->column);
    return status;
}

static epifit_status read_any(file_layer self, ef_byte_stream *bytes, epifit_error *error)
{
    return locate(dispatch(self, bytes, error), self.name, error);
}

epifit_status ef_read_rows(const ef_input_file *input, const epifit_load_options *options,
                           ef_row_sink *sink, uint32_t *checksum, epifit_error *error)
{
    if (input->frame)
        return locate(ef_read_frame(input, sink, checksum, error), input->name, error);
    file_layer self = {input->name, NULL, options->sheet, 0, options, sink};
    ef_byte_stream *bytes = NULL;
    if (input->path && strcmp(input->path, "-") != 0 && ef_path_target(input->path) == EF_PATH_FILE)
        self.path = input->path;
    epifit_status status = ef_stream_open(input, checksum, &bytes, error);
    if (!status)
        status = read_any(self, bytes, error);
    ef_stream_free(bytes);
    return status;
}

ef_value ef_input_name(char room[EF_INPUT_NAME_SIZE], const char *path)
{
    const char *name = ef_path_name(path);
    ef_buffer clean = ef_buffer_over(room, EF_INPUT_NAME_SIZE);
    ef_text_clean(&clean, name, strlen(name));
    bool unnamed = strcmp(path, EF_STANDARD_INPUT) == 0 || strcmp(path, EF_UNNAMED_INPUT) == 0 ||
                   strcmp(path, EF_UNNAMED_POPULATIONS) == 0;
    return unnamed ? EF_TERM(room) : EF_TEXT(room);
}
