/* Bytes, a block at a time: from a file or memory, and through gzip or a change of encoding. */
#ifndef EPIFIT_LOADER_STREAM_H
#define EPIFIT_LOADER_STREAM_H

#include "base/buffer.h"

#include <stdatomic.h>

enum {
    EF_BLOCK_SIZE = 1 << 16
};

/* The first member of each kind of stream. */
typedef struct ef_byte_stream ef_byte_stream;
struct ef_byte_stream {
    /* Appends some bytes, or none at the end. */
    epifit_status (*pull)(ef_byte_stream *self, ef_buffer *out, epifit_error *error);
    void (*release)(
        ef_byte_stream *self); /* what the stream holds besides its own memory; or NULL */
    ef_buffer ahead;           /* pulled and not yet consumed */
    bool ended;
};

/* Pulls until `ahead` has `size` bytes or the stream has ended. */
epifit_status ef_stream_fill(ef_byte_stream *self, size_t size, epifit_error *error);
/* Takes `size` bytes off the front of `ahead`. */
void ef_stream_consume(ef_byte_stream *self, size_t size);
/* Reads to the end and keeps nothing, so that every checksum on the way is complete. */
epifit_status ef_stream_drain(ef_byte_stream *self, epifit_error *error);
bool ef_stream_starts_with(const ef_byte_stream *self, const char *bytes, size_t size);
void ef_stream_free(ef_byte_stream *self);

/* A whole number of up to eight bytes, the lowest first. */
static inline uint64_t ef_little_endian(const char *bytes, size_t size)
{
    uint64_t number = 0;
    while (size-- > 0)
        number = number << 8 | (unsigned char)bytes[size];
    return number;
}

static inline double ef_double_of_bits(uint64_t bits)
{
    return (union {
               uint64_t bits;
               double number;
           }){bits}
        .number;
}

/* A file, a data frame, or else bytes in memory. The path "-" is standard input. */
typedef struct {
    const char *name;
    const char *path;
    const void *bytes;
    size_t size;
    const struct ef_data_frame *frame;
    const atomic_bool *stop; /* reading fails once it is true; or NULL */
} ef_input_file;

/* Adds each byte to the CRC-32 in `*checksum`. */
epifit_status ef_stream_open(const ef_input_file *input, uint32_t *checksum,
                             ef_byte_stream **stream, epifit_error *error);

/* Borrows `source`. */
epifit_status ef_stream_gunzip(ef_byte_stream *source, ef_byte_stream **stream,
                               epifit_error *error);

/* Fails when `packed` bytes have no business growing to `unpacked`. */
epifit_status ef_check_unpacked(uint64_t packed, uint64_t unpacked, epifit_error *error);

#endif
