#include "base/buffer.h"

#include "platform/files.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *ef_grow(void *items, size_t *capacity, size_t needed, size_t size)
{
    if (items && needed <= *capacity)
        return items;
    if (needed > SIZE_MAX / 4 / size)
        return NULL;
    size_t larger = *capacity + *capacity / 2 + 8;
    if (larger < needed)
        larger = needed;
    void *moved = realloc(items, larger * size);
    if (moved)
        *capacity = larger;
    return moved;
}

static bool reserve(ef_buffer *self, size_t more)
{
    if (self->failed)
        return false;
    if (self->data && more < self->capacity - self->length)
        return true;
    char *data =
        self->fixed ? NULL : ef_grow(self->data, &self->capacity, self->length + more + 128, 1);
    if (data)
        self->data = data;
    self->failed = !data;
    return data != NULL;
}

ef_buffer ef_buffer_over(char *room, size_t size)
{
    *room = '\0';
    return (ef_buffer){.data = room, .capacity = size, .fixed = true};
}

void ef_buffer_add(ef_buffer *self, const char *bytes, size_t length)
{
    if (self->failed || (!reserve(self, length) && !self->fixed))
        return;
    if (self->failed) {
        length = self->capacity - self->length - 1;
        while (length > 0 && ((unsigned char)bytes[length] & 0xC0) == 0x80)
            length--;
    }
    if (length > 0)
        memcpy(self->data + self->length, bytes, length);
    self->length += length;
    self->data[self->length] = '\0';
}

void ef_buffer_puts(ef_buffer *self, const char *text)
{
    ef_buffer_add(self, text, strlen(text));
}

void ef_buffer_putc(ef_buffer *self, char byte)
{
    if (self->failed || self->capacity - self->length < 2) {
        ef_buffer_add(self, &byte, 1);
        return;
    }
    self->data[self->length++] = byte;
    self->data[self->length] = '\0';
}

void ef_buffer_printf(ef_buffer *self, const char *format, ...)
{
    if (!reserve(self, 0))
        return;
    size_t room = self->capacity - self->length;
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(self->data + self->length, room, format, arguments);
    va_end(arguments);
    if (length < 0 || !reserve(self, (size_t)length)) {
        self->data[self->length] = '\0';
        self->failed = true;
        return;
    }
    if ((size_t)length >= room) {
        va_start(arguments, format);
        (void)vsnprintf(self->data + self->length, (size_t)length + 1, format, arguments);
        va_end(arguments);
    }
    self->length += (size_t)length;
}

const char *ef_buffer_text(const ef_buffer *self)
{
    return self->data ? self->data : "";
}

void ef_buffer_clear(ef_buffer *self)
{
    self->length = 0;
    if (self->data)
        self->data[0] = '\0';
}

void ef_buffer_free(ef_buffer *self)
{
    free(self->data);
    *self = (ef_buffer){0};
}

bool ef_buffer_read_file(ef_buffer *self, const char *path)
{
    FILE *file = ef_file_open(path);
    if (!file)
        return false;
    char block[16384];
    while (!feof(file) && !ferror(file) && !self->failed)
        ef_buffer_add(self, block, fread(block, 1, sizeof block, file));
    int failure = self->failed ? ENOMEM : ferror(file) ? errno : 0;
    (void)fclose(file);
    errno = failure;
    return !failure;
}

char *ef_format(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *text = length < 0 ? NULL : malloc((size_t)length + 1);
    va_start(arguments, format);
    if (text)
        (void)vsnprintf(text, (size_t)length + 1, format, arguments);
    va_end(arguments);
    return text;
}
