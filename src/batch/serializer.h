/* Exact, portable bytes for results: little-endian 64-bit words, with doubles as their IEEE bits.
 *
 * A serializer either writes or reads, and the same calls do both, so that one function describes a
 * struct for both directions. Writing changes nothing that it is given. Reading allocates with
 * malloc, and after a failure leaves zeros and NULLs, so that the usual destructor can run.
 *
 * To store more, raise EF_SHARD_FORMAT and add the field under `if (io->format >= N)`: an earlier
 * shard then leaves it zero. tests/format-1/ holds shards that every release must read. */
#ifndef EPIFIT_BATCH_SERIALIZER_H
#define EPIFIT_BATCH_SERIALIZER_H

#include "base/buffer.h"

enum {
    EF_SHARD_FORMAT = 2
};

typedef struct {
    int format;
    ef_buffer *out;          /* NULL when reading */
    const unsigned char *in; /* what is left to read */
    size_t left;
    epifit_status status; /* of reading: EPIFIT_ERROR_DATA or EPIFIT_ERROR_MEMORY once it fails */
} ef_serializer;

void ef_serialize_size(ef_serializer *self, size_t *value);
void ef_serialize_int(ef_serializer *self, int *value);
void ef_serialize_bool(ef_serializer *self, bool *value);
void ef_serialize_doubles(ef_serializer *self, double *values, size_t count);
#define ef_serialize_double(self, value) ef_serialize_doubles(self, value, 1)
/* Any bytes. Reading leaves `*bytes` pointing into what is read. */
void ef_serialize_bytes(ef_serializer *self, const char **bytes, size_t *size);
/* A string that may be NULL. */
void ef_serialize_string(ef_serializer *self, char **text);
/* A string in an array of `size` bytes. */
void ef_serialize_chars(ef_serializer *self, char *text, size_t size);
void ef_serialize_axis(ef_serializer *self, epifit_axis *axis);
void ef_serialize_notes(ef_serializer *self, epifit_notes *notes);
/* Why a region has no result: see ef_reason_keep. */
void ef_serialize_reason(ef_serializer *self, char **message, epifit_note **reason);
/* Returns how many kinds of series the shard has, which later releases add to. */
size_t ef_serialize_series_count(ef_serializer *self);

/* Serializes an enum whose greatest value is `last`. */
void ef_serialize_choice(ef_serializer *self, unsigned *value, unsigned last);
#define ef_serialize_enum(self, value, last) ef_serialize_choice(self, (unsigned *)(value), last)

/* Serializes the length of an array, whose items the caller then serializes. Returns `items` when
 * writing, and that many new zeroed items (or NULL for none) when reading:
 *   all->items = ef_serialize_array(io, all->items, &all->count, sizeof *all->items); */
void *ef_serialize_array(ef_serializer *self, void *items, size_t *count, size_t size);
/* The same for a pointer to `count` items, known to both sides, which may be NULL. */
void *ef_serialize_pointer(ef_serializer *self, void *items, size_t count, size_t size);

/* Fails the reading unless `condition` holds. */
void ef_serializer_require(ef_serializer *self, bool condition);

#endif
