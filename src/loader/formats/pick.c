/* Each 64 bytes become a bit mask of their delimiters and one of their quotes, and a running XOR of
 * the quotes masks what lies between them: Langdale and Lemire, "Parsing gigabytes of JSON per
 * second", The VLDB Journal 28 (2019). */
#include "loader/formats/pick.h"

#include "platform/portable.h"

#include <string.h>

enum {
    BLOCK = 64,
    LANES = 16
};

#if defined(__SSE2__)
#define TOP_BITS __builtin_ia32_pmovmskb128
typedef char byte_lanes __attribute__((vector_size(LANES)));
#elif defined(__wasm_simd128__)
#define TOP_BITS __builtin_wasm_bitmask_i8x16
typedef signed char byte_lanes __attribute__((vector_size(LANES)));
#endif

#ifdef TOP_BITS
static uint64_t mask_of(const char *block, char byte)
{
    uint64_t mask = 0;
#pragma GCC unroll 4
    for (size_t at = 0; at < BLOCK; at += LANES) {
        byte_lanes bytes;
        memcpy(&bytes, block + at, sizeof bytes);
        mask |= (uint64_t)TOP_BITS((byte_lanes)(bytes == byte)) << at;
    }
    return mask;
}
#else
static uint64_t mask_of(const char *block, char byte)
{
    uint64_t mask = 0;
    for (size_t at = 0; at < BLOCK; at++)
        mask |= (uint64_t)(block[at] == byte) << at;
    return mask;
}
#endif

/* What one block leaves for the next. */
typedef struct {
    uint64_t inside;      /* all ones within quotes */
    uint64_t after_end;   /* 1 when its last byte ended a cell */
    uint64_t after_close; /* 1 when that closed a quote */
    uint64_t stray;       /* not 0 once a quote has been out of place */
} quote_state;

/* The delimiters that end cells. A quote must open at the start of a cell and close at its end,
 * unless it is doubled. */
static uint64_t ends_in(const char *block, char delimiter, quote_state *state)
{
    uint64_t ends = mask_of(block, delimiter);
    uint64_t quotes = mask_of(block, '"');
    if (quotes | state->inside | state->after_close) {
        uint64_t inside = quotes;
#pragma GCC unroll 6
        for (unsigned shift = 1; shift < BLOCK; shift *= 2)
            inside ^= inside << shift;
        inside ^= state->inside;
        ends &= ~inside;
        uint64_t closes = quotes & ~inside;
        uint64_t after_close = closes << 1 | state->after_close;
        state->stray |= quotes & inside & ~(ends << 1 | state->after_end | after_close);
        state->stray |= after_close & ~(ends | quotes);
        state->inside = 0 - (inside >> (BLOCK - 1));
        state->after_close = closes >> (BLOCK - 1);
    }
    state->after_end = ends >> (BLOCK - 1);
    return ends;
}

/* Walks the ends of a line's cells, the last of which is the end of the line. */
typedef struct {
    const char *line;
    size_t length;
    char delimiter;
    quote_state quotes;
    size_t next;   /* where the block after the current one starts */
    uint64_t ends; /* in the current block, and not yet passed */
    size_t left;   /* how many those are */
    size_t passed;
    size_t start; /* of the cell after those that were passed */
} cell_walker;

static bool next_block(cell_walker *self)
{
    if (self->next > self->length)
        return false;
    const char *block = self->line + self->next;
    size_t size = self->length - self->next;
    char last[BLOCK];
    if (size < BLOCK) {
        memset(last, 0, sizeof last);
        block = memcpy(last, block, size);
        last[size] = self->delimiter;
    }
    self->passed += self->left;
    self->ends = ends_in(block, self->delimiter, &self->quotes);
    self->left = (size_t)__builtin_popcountll(self->ends);
    self->next += BLOCK;
    return true;
}

/* Goes on until `count` cells have been passed. False when the line has fewer. */
static bool pass_cells(cell_walker *self, size_t count)
{
    while (self->passed + self->left < count)
        if (!next_block(self))
            return false;
    if (self->passed == count)
        return true;
    uint64_t ends = self->ends;
    for (size_t skipped = count - self->passed; skipped > 1; skipped--)
        ends &= ends - 1;
    self->start = self->next - BLOCK + (size_t)__builtin_ctzll(ends) + 1;
    self->ends = ends & (ends - 1);
    self->left -= count - self->passed;
    self->passed = count;
    return true;
}

static bool pick(cell_walker *self, size_t column, ef_input_row_builder *builder)
{
    if (!pass_cells(self, column))
        return false;
    const char *text = self->line + self->start;
    if (!pass_cells(self, column + 1))
        return false;
    size_t length = (size_t)(self->line + self->start - 1 - text);
    if (length >= 2 && *text == '"') {
        length -= 2;
        if (memchr(++text, '"', length))
            return false;
    }
    ef_row_replace(builder, column, (ef_input_cell){text, (uint32_t)length, false});
    return true;
}

EF_WIDE __attribute__((flatten)) static bool pick_all(const char *line, size_t length,
                                                      char delimiter,
                                                      const ef_glanced_columns *wanted,
                                                      ef_input_row_builder *builder)
{
    cell_walker self = {line, length, delimiter, .quotes.after_end = 1};
    for (size_t i = 0; i < wanted->count; i++)
        if (!pick(&self, wanted->columns[i], builder))
            return false;
    while (next_block(&self))
        continue;
    return self.passed + self.left == wanted->width && !self.quotes.stray && !self.quotes.inside;
}

bool ef_pick_cells(const char *line, size_t length, char delimiter,
                   const ef_glanced_columns *wanted, ef_input_row_builder *builder)
{
    return pick_all(line, length, delimiter, wanted, builder);
}
