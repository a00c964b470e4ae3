#include "commands/framework/table.h"

#include <ctype.h>
#include <string.h>

enum {
    LONGEST_WORD = 40
};

static bool comes_before(const ef_command *a, const ef_command *b)
{
    return a->rank != b->rank ? a->rank < b->rank : strcmp(a->name, b->name) < 0;
}

const ef_command *ef_command_at(size_t index)
{
    for (const ef_command *const *command = ef_commands; *command; command++) {
        size_t earlier = 0;
        for (const ef_command *const *other = ef_commands; *other; other++)
            earlier += comes_before(*other, *command);
        if (earlier == index)
            return *command;
    }
    return NULL;
}

const ef_command *ef_find_command(const char *name)
{
    for (const ef_command *const *command = ef_commands; *command; command++)
        if (strcmp((*command)->name, name) == 0)
            return *command;
    return NULL;
}

bool ef_uses_group(const ef_command *command, const ef_option_group *group)
{
    for (const ef_option_use *use = command->uses; use && use->group; use++)
        if (use->group == group)
            return true;
    return false;
}

static bool takes(const ef_option_use *use, const ef_option *option)
{
    return (!use->only || ef_word_index(use->only, option->name) >= 0) &&
           ef_word_index(use->except, option->name) < 0;
}

bool ef_next_option(ef_option_cursor *cursor)
{
    if (!cursor->use)
        cursor->use = cursor->command->uses;
    while (cursor->use && cursor->use->group) {
        cursor->option = cursor->option ? cursor->option + 1 : cursor->use->group->options;
        if (!cursor->option->name) {
            cursor->option = NULL;
            cursor->use++;
        } else if (takes(cursor->use, cursor->option)) {
            return true;
        }
    }
    return false;
}

bool ef_find_option(ef_option_cursor *cursor, const char *name)
{
    while (ef_next_option(cursor))
        if (strcmp(cursor->option->name, name) == 0)
            return true;
    return false;
}

const char *ef_command_synopsis(ef_call *call, const ef_command *command)
{
    const char *operands = command->operands;
    return ef_call_format(call, "epifit %s%s%s %s", command->name, operands ? " " : "",
                          operands ? ef_translate(operands, call->language) : "",
                          ef_translate(EF_MESSAGE("[OPTION...]"), call->language));
}

void *ef_settings_of(ef_call *call, const ef_option_group *group)
{
    void *settings = ef_call_find(call, group);
    if (settings)
        return settings;
    settings = ef_call_keep(call, group, group->size);
    if (group->defaults)
        group->defaults(settings);
    return settings;
}

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Letters added, dropped, changed or swapped with a neighbour, whatever the case of `typed`. */
static size_t edit_distance(const char *word, const char *typed)
{
    size_t rows = least(strlen(word), LONGEST_WORD);
    size_t columns = least(strlen(typed), LONGEST_WORD);
    size_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            bool differ = word[i - 1] != tolower((unsigned char)typed[j - 1]);
            cost[i][j] =
                least(least(cost[i - 1][j], cost[i][j - 1]) + 1, cost[i - 1][j - 1] + differ);
            if (i > 1 && j > 1 && word[i - 1] == typed[j - 2] && word[i - 2] == typed[j - 1])
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[rows][columns];
}

const char *ef_nearest_word(const char *const *words, const char *typed)
{
    size_t length = strlen(typed);
    size_t fewest = length < 6 ? 2 : 3;
    const char *nearest = NULL;
    for (; words && *words; words++) {
        size_t shorter = least(length, strlen(*words));
        bool same_start = shorter >= 3 && strncmp(*words, typed, shorter) == 0;
        size_t count = least(edit_distance(*words, typed), same_start ? 2 : SIZE_MAX);
        if (count < fewest || (same_start && !nearest)) {
            fewest = count;
            nearest = *words;
        }
    }
    return nearest;
}
