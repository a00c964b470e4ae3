/* Microsoft's [MS-CFB], Compound File Binary File Format. A stream is a chain of sectors, linked in
 * a table. Small streams lie in smaller sectors, within the stream of the root entry. */
#include "loader/formats/compound_file.h"

#include "loader/formats/messages.h"
#include "loader/formats/stream.h"
#include "platform/portable.h"

#include <stdlib.h>
#include <string.h>

enum {
    HEADER_SIZE = 512,
    SECTOR_SHIFT_AT = 30,
    TABLE_SECTORS_AT = 44,
    DIRECTORY_AT = 48,
    SMALL_TABLE_AT = 60,
    MORE_TABLE_AT = 68,
    TABLE_LIST_AT = 76,
    LINK_SIZE = 4,
    SMALL_SECTOR = 64,
    SMALLEST_LARGE_STREAM = 4096,

    ENTRY_SIZE = 128,
    NAME_UNITS = 32,
    LEFT_AT = 68,
    RIGHT_AT = 72,
    CHILD_AT = 76,
    START_AT = 116,
    SIZE_AT = 120
};

#define END_OF_CHAIN 0xFFFFFFFEU
#define WHOLE_CHAIN SIZE_MAX

typedef struct {
    const char *bytes; /* from sector 0 */
    size_t size;
    size_t sector_size;
    ef_buffer table; /* the sector that follows each */
} sector_space;

static size_t link_at(const char *bytes)
{
    return (size_t)ef_little_endian(bytes, LINK_SIZE);
}

/* NULL unless the sector's first `size` bytes are there. */
static const char *sector_of(const sector_space *self, size_t sector, size_t size)
{
    uint64_t start = (uint64_t)sector * self->sector_size;
    return start + size <= self->size ? self->bytes + start : NULL;
}

/* False when the chain is broken, or longer than the file. */
static bool read_chain(const sector_space *self, size_t sector, size_t size, ef_buffer *out)
{
    for (size_t read = 0; read < size && !(size == WHOLE_CHAIN && sector == END_OF_CHAIN);) {
        size_t part = size - read < self->sector_size ? size - read : self->sector_size;
        const char *bytes = sector_of(self, sector, part);
        read += part;
        if (!bytes || read > self->size || sector >= self->table.length / LINK_SIZE)
            return false;
        ef_buffer_add(out, bytes, part);
        sector = link_at(self->table.data + sector * LINK_SIZE);
    }
    return !out->failed;
}

/* The header lists the first sectors of the table, and a chain of its own lists the others. */
static bool read_table(sector_space *self, const char *header)
{
    size_t count = link_at(header + TABLE_SECTORS_AT);
    const char *list = header + TABLE_LIST_AT;
    const char *end = header + HEADER_SIZE;
    const char *more = header + MORE_TABLE_AT;
    if (count > self->size / self->sector_size)
        return false;
    for (; count > 0; count--, list += LINK_SIZE) {
        if (list == end) {
            list = sector_of(self, link_at(more), self->sector_size);
            if (!list)
                return false;
            more = end = list + self->sector_size - LINK_SIZE;
        }
        const char *sector = sector_of(self, link_at(list), self->sector_size);
        if (!sector)
            return false;
        ef_buffer_add(&self->table, sector, self->sector_size);
    }
    return !self->table.failed;
}

static bool is_called(const char *entry, const char *name)
{
    char ascii[NAME_UNITS + 1] = "";
    for (size_t i = 0; i < NAME_UNITS; i++)
        ascii[i] = (char)(entry[2 * i + 1] ? '?' : entry[2 * i]);
    return ef_strcasecmp(ascii, name) == 0;
}

/* Searches the root's children alone, since a workbook may have others embedded in it. `queue` has
 * room for every entry. */
static const char *find_entry(const ef_buffer *directory, const char *name, size_t *queue)
{
    size_t count = directory->length / ENTRY_SIZE;
    size_t queued = 0;
    queue[queued++] = link_at(directory->data + CHILD_AT);
    for (size_t i = 0; i < queued && queue[i] < count; i++) {
        const char *entry = directory->data + queue[i] * ENTRY_SIZE;
        if (is_called(entry, name))
            return entry;
        for (size_t side = LEFT_AT; side <= RIGHT_AT; side += LINK_SIZE)
            if (link_at(entry + side) < count && queued < count)
                queue[queued++] = link_at(entry + side);
    }
    return NULL;
}

typedef struct {
    const char *header;
    sector_space large;
    sector_space small;
    ef_buffer directory;
    ef_buffer root; /* the bytes of `small` */
} compound_reader;

static bool read_entry(const sector_space *space, const char *entry, ef_buffer *out)
{
    size_t size = link_at(entry + SIZE_AT);
    return size <= space->size && read_chain(space, link_at(entry + START_AT), size, out);
}

static bool read_stream(compound_reader *self, const char *entry, ef_buffer *stream)
{
    if (link_at(entry + SIZE_AT) >= SMALLEST_LARGE_STREAM)
        return read_entry(&self->large, entry, stream);
    if (!read_entry(&self->large, self->directory.data, &self->root) ||
        !read_chain(&self->large, link_at(self->header + SMALL_TABLE_AT), WHOLE_CHAIN,
                    &self->small.table))
        return false;
    self->small.bytes = self->root.data;
    self->small.size = self->root.length;
    self->small.sector_size = SMALL_SECTOR;
    return read_entry(&self->small, entry, stream);
}

static bool read_directory(compound_reader *self, const ef_buffer *file)
{
    uint64_t shift =
        file->length < HEADER_SIZE ? 0 : ef_little_endian(file->data + SECTOR_SHIFT_AT, 2);
    if ((shift != 9 && shift != 12) || file->length < (size_t)1 << shift)
        return false;
    size_t sector_size = (size_t)1 << shift;
    self->large =
        (sector_space){file->data + sector_size, file->length - sector_size, sector_size, {0}};
    return read_table(&self->large, file->data) &&
           read_chain(&self->large, link_at(file->data + DIRECTORY_AT), WHOLE_CHAIN,
                      &self->directory) &&
           self->directory.length > 0;
}

epifit_status ef_compound_stream(const ef_buffer *file, const char *name, ef_buffer *stream,
                                 epifit_error *error)
{
    compound_reader self = {.header = file->data};
    bool sound = read_directory(&self, file);
    size_t *queue = calloc(self.directory.length / ENTRY_SIZE + 1, sizeof *queue);
    const char *entry = sound && queue ? find_entry(&self.directory, name, queue) : NULL;
    if (entry)
        sound = read_stream(&self, entry, stream);
    bool exhausted = !queue || stream->failed || self.large.table.failed ||
                     self.small.table.failed || self.directory.failed || self.root.failed;
    free(queue);
    ef_buffer_free(&self.large.table);
    ef_buffer_free(&self.small.table);
    ef_buffer_free(&self.directory);
    ef_buffer_free(&self.root);
    if (exhausted)
        return ef_out_of_memory(error);
    return sound ? EPIFIT_OK : ef_fail(error, MSG_damaged_workbook_xls());
}
