#include "commands/framework/call.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

struct ef_call_block {
    struct ef_call_block *next;
    void (*release)(void *memory);
    max_align_t data[];
};

struct ef_call_kept {
    struct ef_call_kept *next;
    const void *key;
    void *memory;
};

void *ef_call_alloc(ef_call *call, size_t count, size_t size)
{
    struct ef_call_block *block = NULL;
    if (size == 0 || count < SIZE_MAX / 2 / size)
        block = calloc(1, sizeof *block + count * size);
    if (!block) {
        call->front->out_of_memory(call);
        __builtin_unreachable();
    }
    block->next = call->blocks;
    call->blocks = block;
    return block->data;
}

void *ef_call_own(ef_call *call, size_t size, void (*release)(void *memory))
{
    void *memory = ef_call_alloc(call, 1, size);
    call->blocks->release = release;
    return memory;
}

/* The room doubles whenever the count reaches a power of two. */
void *ef_call_extend(ef_call *call, void *items, size_t count, size_t size)
{
    if ((count & (count - 1)) != 0)
        return items;
    void *longer = ef_call_alloc(call, 2 * count + 2, size);
    if (count > 0)
        memcpy(longer, items, count * size);
    return longer;
}

char *ef_call_format(ef_call *call, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    size_t size = length < 0 ? 1 : (size_t)length + 1;
    char *text = ef_call_alloc(call, size, 1);
    va_start(arguments, format);
    (void)vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

void ef_words_add(ef_call *call, ef_words *list, const char *item)
{
    list->items = ef_call_extend(call, list->items, list->count, sizeof *list->items);
    list->items[list->count++] = item;
}

ef_words ef_call_split(ef_call *call, const char *text, char separator)
{
    ef_words parts = {0};
    for (;;) {
        const char *end = text + strcspn(text, (const char[]){separator, '\0'});
        while (text < end && *text == ' ')
            text++;
        int length = (int)(end - text);
        while (length > 0 && text[length - 1] == ' ')
            length--;
        ef_words_add(call, &parts, ef_call_format(call, "%.*s", length, text));
        if (!*end)
            return parts;
        text = end + 1;
    }
}

void *ef_call_find(const ef_call *call, const void *key)
{
    for (const struct ef_call_kept *kept = call->kept; kept; kept = kept->next)
        if (kept->key == key)
            return kept->memory;
    return NULL;
}

void *ef_call_keep(ef_call *call, const void *key, size_t size)
{
    struct ef_call_kept *kept = ef_call_alloc(call, 1, sizeof *kept);
    *kept = (struct ef_call_kept){call->kept, key, ef_call_alloc(call, 1, size)};
    call->kept = kept;
    return kept->memory;
}

int ef_word_index(const char *const *words, const char *word)
{
    for (int i = 0; words && words[i]; i++)
        if (strcmp(words[i], word) == 0)
            return i;
    return -1;
}

bool ef_call_has(const ef_call *call, const char *option)
{
    return ef_word_index(call->given.items, option) >= 0;
}

void ef_call_free(ef_call *call)
{
    for (struct ef_call_block *block = call->blocks; block; block = block->next)
        if (block->release)
            block->release(block->data);
    while (call->blocks) {
        struct ef_call_block *next = call->blocks->next;
        free(call->blocks);
        call->blocks = next;
    }
    call->kept = NULL;
}
