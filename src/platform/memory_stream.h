/* A stream that writes to memory. */
#ifndef EPIFIT_PLATFORM_MEMORY_STREAM_H
#define EPIFIT_PLATFORM_MEMORY_STREAM_H

#include <stdbool.h>
#include <stdio.h>

/* Starts as zeros, and must not move while it is open. */
typedef struct {
    FILE *stream;
    char *bytes; /* once it is closed: what was written and a NUL */
    size_t size;
} ef_memory_stream;

/* Both are false when memory runs out. Closing one that is not open does nothing. */
bool ef_memory_stream_open(ef_memory_stream *self);
bool ef_memory_stream_close(ef_memory_stream *self);
/* Closes it, frees what it holds, and leaves it zeros. */
void ef_memory_stream_free(ef_memory_stream *self);

#endif
