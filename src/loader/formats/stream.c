#include "loader/formats/stream.h"

#include "loader/formats/limits.h"
#include "loader/formats/messages.h"
#include "platform/files.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ZLIB_CONST
#include <zlib.h>

epifit_status ef_stream_fill(ef_byte_stream *self, size_t size, epifit_error *error)
{
    while (!self->ended && self->ahead.length < size) {
        size_t before = self->ahead.length;
        epifit_status status = self->pull(self, &self->ahead, error);
        if (status)
            return status;
        if (self->ahead.failed)
            return ef_out_of_memory(error);
        self->ended = self->ahead.length == before;
    }
    return EPIFIT_OK;
}

void ef_stream_consume(ef_byte_stream *self, size_t size)
{
    if (size == 0)
        return;
    self->ahead.length -= size;
    memmove(self->ahead.data, self->ahead.data + size, self->ahead.length + 1);
}

epifit_status ef_stream_drain(ef_byte_stream *self, epifit_error *error)
{
    epifit_status status = EPIFIT_OK;
    while (!status && !self->ended) {
        ef_stream_consume(self, self->ahead.length);
        status = ef_stream_fill(self, 1, error);
    }
    return status;
}

bool ef_stream_starts_with(const ef_byte_stream *self, const char *bytes, size_t size)
{
    return self->ahead.length >= size && memcmp(self->ahead.data, bytes, size) == 0;
}

void ef_stream_free(ef_byte_stream *self)
{
    if (!self)
        return;
    if (self->release)
        self->release(self);
    ef_buffer_free(&self->ahead);
    free(self);
}

typedef struct {
    ef_byte_stream stream;
    uint32_t *checksum;
    FILE *file;
    const char *bytes; /* what is left, when there is no file */
    size_t size;
    const atomic_bool *stop;
} source_stream;

static epifit_status pull_source(ef_byte_stream *stream, ef_buffer *out, epifit_error *error)
{
    source_stream *self = (source_stream *)stream;
    if (self->stop && *self->stop)
        return ef_stopped(error);
    char block[EF_BLOCK_SIZE];
    size_t size = self->size < sizeof block ? self->size : sizeof block;
    if (self->file) {
        size = fread(block, 1, sizeof block, self->file);
        if (ferror(self->file))
            return ef_fail(error, MSG_cannot_read_input(ef_system_cause(errno)));
    } else if (size > 0) {
        memcpy(block, self->bytes, size);
        self->bytes += size;
        self->size -= size;
    }
    *self->checksum = (uint32_t)crc32_z(*self->checksum, (const Bytef *)block, size);
    ef_buffer_add(out, block, size);
    return EPIFIT_OK;
}

static void release_file(ef_byte_stream *stream)
{
    FILE *file = ((source_stream *)stream)->file;
    if (file && file != stdin)
        (void)fclose(file);
}

epifit_status ef_stream_open(const ef_input_file *input, uint32_t *checksum,
                             ef_byte_stream **stream, epifit_error *error)
{
    source_stream *self = calloc(1, sizeof *self);
    if (!self)
        return ef_out_of_memory(error);
    *self = (source_stream){.stream = {.pull = pull_source, .release = release_file},
                            .bytes = input->bytes,
                            .size = input->size,
                            .stop = input->stop};
    self->checksum = checksum;
    *stream = &self->stream;
    if (!input->path)
        return EPIFIT_OK;
    self->file = strcmp(input->path, "-") == 0 ? stdin : ef_file_open(input->path);
    return self->file ? EPIFIT_OK
                      : ef_fail_at(error, input->name, 0, 0,
                                   MSG_cannot_open_input(ef_system_cause(errno)));
}

epifit_status ef_check_unpacked(uint64_t packed, uint64_t unpacked, epifit_error *error)
{
    uint64_t megabytes = unpacked / EF_MEGABYTE;
    if (megabytes > EF_MOST_UNPACKED_MEGABYTES)
        return ef_fail(error, MSG_archive_too_large(EF_MOST_UNPACKED_MEGABYTES));
    if (megabytes > EF_FREELY_UNPACKED_MEGABYTES && unpacked / EF_MOST_PACKING_RATIO > packed)
        return ef_fail(error, MSG_archive_too_large_ratio(EF_MOST_PACKING_RATIO));
    return EPIFIT_OK;
}

typedef struct {
    ef_byte_stream stream;
    ef_byte_stream *source;
    z_stream zlib;
    bool between_members;
    uint64_t packed;
    uint64_t unpacked;
} gunzip_stream;

static epifit_status inflate_some(gunzip_stream *self, ef_buffer *out, epifit_error *error)
{
    char block[EF_BLOCK_SIZE];
    const ef_buffer *in = &self->source->ahead;
    size_t offered = in->length < sizeof block ? in->length : sizeof block;
    self->zlib.next_in = (const Bytef *)in->data;
    self->zlib.avail_in = (uInt)offered;
    self->zlib.next_out = (Bytef *)block;
    self->zlib.avail_out = sizeof block;
    int result = inflate(&self->zlib, Z_NO_FLUSH);
    if (result == Z_MEM_ERROR)
        return ef_out_of_memory(error);
    if (result != Z_OK && result != Z_STREAM_END)
        return ef_fail(error, result == Z_BUF_ERROR ? MSG_damaged_archive_gzip_cut()
                                                    : MSG_damaged_archive_gzip());
    self->packed += offered - self->zlib.avail_in;
    self->unpacked += sizeof block - self->zlib.avail_out;
    ef_stream_consume(self->source, offered - self->zlib.avail_in);
    ef_buffer_add(out, block, sizeof block - self->zlib.avail_out);
    self->between_members = result == Z_STREAM_END && inflateReset(&self->zlib) == Z_OK;
    return ef_check_unpacked(self->packed, self->unpacked, error);
}

/* Some writers pad a member with zeros. Stops at another byte, or at the end. */
static epifit_status skip_zeros(ef_byte_stream *source, epifit_error *error)
{
    for (;;) {
        epifit_status status = ef_stream_fill(source, 1, error);
        size_t zeros = 0;
        while (zeros < source->ahead.length && source->ahead.data[zeros] == '\0')
            zeros++;
        if (status || zeros == 0)
            return status;
        ef_stream_consume(source, zeros);
    }
}

static epifit_status pull_gunzip(ef_byte_stream *stream, ef_buffer *out, epifit_error *error)
{
    gunzip_stream *self = (gunzip_stream *)stream;
    epifit_status status = EPIFIT_OK;
    for (uint64_t before = self->unpacked; !status && self->unpacked == before;) {
        status = self->between_members ? skip_zeros(self->source, error)
                                       : ef_stream_fill(self->source, 1, error);
        if (status || (self->between_members && self->source->ahead.length == 0))
            break;
        status = inflate_some(self, out, error);
    }
    return status;
}

static void release_gunzip(ef_byte_stream *stream)
{
    inflateEnd(&((gunzip_stream *)stream)->zlib);
}

epifit_status ef_stream_gunzip(ef_byte_stream *source, ef_byte_stream **stream, epifit_error *error)
{
    gunzip_stream *self = calloc(1, sizeof *self);
    if (!self)
        return ef_out_of_memory(error);
    self->stream = (ef_byte_stream){.pull = pull_gunzip, .release = release_gunzip};
    self->source = source;
    *stream = &self->stream;
    return inflateInit2(&self->zlib, 16 + MAX_WBITS) == Z_OK ? EPIFIT_OK : ef_out_of_memory(error);
}
