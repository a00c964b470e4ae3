#include "loader/formats/biff.h"

#include "loader/formats/stream.h"
#include "loader/formats/workbook.h"

enum {
    RECORD_HEADER = 4,
    CONTINUE = 0x3C,
    WIDE = 1, /* the flags of a string */
    PHONETIC = 4,
    RICH = 8,
    RUN_SIZE = 4
};

bool ef_biff_next(ef_biff_cursor *self)
{
    size_t length = self->stream->length;
    self->damaged = self->damaged || self->end > length || length - self->end < RECORD_HEADER;
    if (self->damaged)
        return false;
    const char *header = self->stream->data + self->end;
    self->type = (unsigned)ef_little_endian(header, 2);
    self->at = self->end + RECORD_HEADER;
    self->end = self->at + (size_t)ef_little_endian(header + 2, 2);
    self->damaged = self->end > length;
    return !self->damaged;
}

static unsigned next_byte(ef_biff_cursor *self)
{
    while (!self->damaged && self->at == self->end)
        self->damaged = !ef_biff_next(self) || self->type != CONTINUE;
    return self->damaged ? 0 : (unsigned char)self->stream->data[self->at++];
}

uint64_t ef_biff_number(ef_biff_cursor *self, size_t size)
{
    uint64_t number = 0;
    for (size_t i = 0; i < size; i++)
        number |= (uint64_t)next_byte(self) << 8 * i;
    return number;
}

void ef_biff_string(ef_biff_cursor *self, size_t count_size, ef_buffer *out)
{
    uint64_t count = ef_biff_number(self, count_size);
    unsigned flags = next_byte(self);
    uint64_t trailing = flags & RICH ? RUN_SIZE * ef_biff_number(self, 2) : 0;
    trailing += flags & PHONETIC ? ef_biff_number(self, 4) : 0;
    for (unsigned pending = 0; count > 0 && !self->damaged; count--) {
        if (self->at == self->end) /* each continuation says anew how wide its characters are */
            flags = next_byte(self);
        ef_put_utf16(out, (unsigned)ef_biff_number(self, flags & WIDE ? 2 : 1), &pending);
    }
    for (; trailing > 0 && !self->damaged; trailing--)
        next_byte(self);
}
