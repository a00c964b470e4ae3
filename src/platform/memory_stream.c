#include "platform/memory_stream.h"

#include <stdlib.h>

#ifdef _WIN32
/* Windows has no such stream, so a temporary file stands in. */
static FILE *open_stream(ef_memory_stream *self)
{
    (void)self;
    return tmpfile();
}

static bool fetch(ef_memory_stream *self)
{
    long size = ftell(self->stream);
    self->size = size > 0 ? (size_t)size : 0;
    self->bytes = calloc(self->size + 1, 1);
    return self->bytes && size >= 0 && fseek(self->stream, 0, SEEK_SET) == 0 &&
           fread(self->bytes, 1, self->size, self->stream) == self->size;
}
#else
static FILE *open_stream(ef_memory_stream *self)
{
    return open_memstream(&self->bytes, &self->size);
}

static bool fetch(ef_memory_stream *self)
{
    return fflush(self->stream) == 0;
}
#endif

bool ef_memory_stream_open(ef_memory_stream *self)
{
    self->stream = open_stream(self);
    return self->stream != NULL;
}

bool ef_memory_stream_close(ef_memory_stream *self)
{
    if (!self->stream)
        return true;
    bool whole = !ferror(self->stream) && fetch(self);
    whole = fclose(self->stream) == 0 && whole;
    self->stream = NULL;
    return whole && self->bytes;
}

void ef_memory_stream_free(ef_memory_stream *self)
{
    (void)ef_memory_stream_close(self);
    free(self->bytes);
    *self = (ef_memory_stream){0};
}
