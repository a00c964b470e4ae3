/* From options by name to the words of a command line, which the one parser then reads. */
#include "call/call.h"

#include "call/messages.h"
#include "call/spelling.h"
#include "commands/framework/parse.h"

#include <string.h>

static bool is_option(const ef_given *given, const char *name)
{
    return given->option && strcmp(given->option, name) == 0;
}

static bool is_flag(const ef_given *given)
{
    return given->type == EPIFIT_FLAGS && given->values.count == 1 && !given->missing &&
           !given->name;
}

static bool is_raised(const ef_given *given)
{
    return is_flag(given) && strcmp(given->values.items[0], "true") == 0;
}

static void add_use(ef_call *call, ef_words *words, const ef_option *option, const char *name,
                    const char *value)
{
    if (name)
        value = ef_call_format(call, "%s%c%s", name, option->after_name, value);
    bool apart = strncmp(value, "--", 2) != 0;
    ef_words_add(
        call, words,
        ef_call_format(call, "--%s%s%s", option->name, apart ? "" : "=", apart ? "" : value));
    if (apart)
        ef_words_add(call, words, value);
}

static const char *join(ef_call *call, const ef_words *values, char between)
{
    size_t size = 0;
    for (size_t i = 0; i < values->count; i++)
        size += strlen(values->items[i]) + 1;
    char *text = ef_call_alloc(call, size, 1);
    for (size_t i = 0, at = 0; i < values->count; i++) {
        if (i > 0)
            text[at++] = between;
        memcpy(text + at, values->items[i], strlen(values->items[i]) + 1);
        at += strlen(values->items[i]);
    }
    return text;
}

static bool is_used_for_each_value(const ef_option *option, const ef_given *given)
{
    return option->after_name && (option->repeats || !given->name);
}

static epifit_status add_option(ef_call *call, const ef_option *option, const ef_given *given,
                                ef_words *words, epifit_error *error)
{
    if (!option->value) {
        if (is_raised(given))
            ef_words_add(call, words, ef_call_format(call, "--%s", option->name));
        return is_flag(given) ? EPIFIT_OK : ef_fail(error, MSG_option_is_a_flag(option->name));
    }
    if (given->missing || given->values.count == 0 || is_flag(given))
        return ef_fail(error, MSG_option_needs_value_given(option->name, option->help));
    if (given->name && !option->after_name)
        return ef_fail(error, MSG_option_takes_no_names(option->name, given->name));
    if (is_used_for_each_value(option, given))
        for (size_t i = 0; i < given->values.count; i++)
            add_use(call, words, option, given->name, given->values.items[i]);
    else if (option->between || given->values.count == 1)
        add_use(call, words, option, given->name, join(call, &given->values, option->between));
    else
        return ef_fail(error, MSG_option_takes_one_value(option->name, given->values.count));
    return EPIFIT_OK;
}

static bool is_same(const char *a, const char *b)
{
    return a && b ? strcmp(a, b) == 0 : a == b;
}

/* The command lets the last of two win, which here would hide a slip. */
static bool is_repeated(const epifit_call *self, const ef_given *given)
{
    for (const ef_given *earlier = self->given; earlier < given; earlier++)
        if (is_same(earlier->option, given->option) && is_same(earlier->name, given->name))
            return true;
    return false;
}

static epifit_status refuse_option(epifit_call *self, const char *name, epifit_error *error)
{
    size_t size = strlen(name) + sizeof "`_`";
    ef_buffer written = ef_buffer_over(ef_call_alloc(&self->call, size, 1), size);
    ef_put_quoted_name(&written, self->syntax, name);
    return ef_refuse_option(&self->call, name, ef_buffer_text(&written), error);
}

static epifit_status add_options(epifit_call *self, ef_words *words, epifit_error *error)
{
    ef_call *call = &self->call;
    epifit_status status = EPIFIT_OK;
    for (size_t i = 0; i < self->given_count && status == EPIFIT_OK; i++) {
        const ef_given *given = &self->given[i];
        ef_option_cursor cursor = {.command = call->command};
        if (!given->option)
            continue;
        if (is_option(given, "help") || is_option(given, "no-scripts"))
            status =
                is_flag(given) ? EPIFIT_OK : ef_fail(error, MSG_option_is_a_flag(given->option));
        else if (!ef_find_option(&cursor, given->option))
            status = refuse_option(self, given->option, error);
        else if (!is_used_for_each_value(cursor.option, given) && is_repeated(self, given))
            status = ef_fail(error, MSG_option_given_twice(given->option));
        else
            status = add_option(call, cursor.option, given, words, error);
    }
    return status;
}

/* A frame goes under a file's name, in the command line that is recorded. */
static epifit_status add_frames(epifit_call *self, ef_words *operands, ef_words *options,
                                epifit_error *error)
{
    ef_call *call = &self->call;
    bool reads = ef_uses_group(call->command, &ef_data_group);
    if (reads && self->data.count + operands->count == 0)
        return ef_fail(error, MSG_missing_operand_data(call->command->name));
    if (!reads && self->data.count + self->populations.count > 0)
        return ef_fail(error, MSG_command_takes_no_table(call->command->name));
    if (self->data.count > 0 && operands->count > 0)
        return ef_fail(error, MSG_table_and_files());
    if (self->data.count > 0)
        ef_words_add(call, operands, "DATA_FRAME");
    if (self->populations.count == 0)
        return EPIFIT_OK;
    if (ef_word_index(options->items, "--population") >= 0)
        return ef_fail(error, MSG_option_given_twice("population"));
    ef_words_add(call, options, "--population");
    ef_words_add(call, options, "POPULATION_FRAME");
    return EPIFIT_OK;
}

static epifit_status add_operands(epifit_call *self, ef_words *operands, epifit_error *error)
{
    for (const ef_given *given = self->given; given < self->given + self->given_count; given++) {
        if (!given->option && (given->missing || given->type != EPIFIT_TEXTS))
            return ef_fail(error, MSG_operand_not_text(self->command));
        for (size_t i = 0; !given->option && i < given->values.count; i++)
            ef_words_add(&self->call, operands, given->values.items[i]);
    }
    return EPIFIT_OK;
}

/* Operands come first, as people type them, unless one would be taken for an option. */
static const char *const *in_order(ef_call *call, const ef_words *operands, const ef_words *options)
{
    bool dashed = false;
    for (size_t i = 0; i < operands->count; i++)
        dashed = dashed || operands->items[i][0] == '-';
    const ef_words *parts[] = {dashed ? options : operands, dashed ? operands : options};
    const char **words = ef_call_alloc(call, operands->count + options->count + 2, sizeof *words);
    size_t count = 0;
    for (size_t part = 0; part < EF_COUNT_OF(parts); part++) {
        if (dashed && part > 0)
            words[count++] = "--";
        for (size_t i = 0; i < parts[part]->count; i++)
            words[count++] = parts[part]->items[i];
    }
    return words;
}

epifit_status ef_parse_given(epifit_call *self, bool *help, epifit_error *error)
{
    ef_call *call = &self->call;
    for (size_t i = 0; i < self->given_count; i++) {
        const ef_given *given = &self->given[i];
        *help = *help || (is_option(given, "help") && is_raised(given));
        self->no_scripts |= is_option(given, "no-scripts") && is_raised(given);
        if (is_option(given, "lang") && given->values.count == 1)
            ef_find_language(call, EF_WORDS("--lang", given->values.items[0]));
    }
    epifit_status status = ef_parse_command(call, self->command, error);
    if (status != EPIFIT_OK || *help)
        return status;
    ef_words operands = {0};
    ef_words options = {0};
    status = add_operands(self, &operands, error);
    if (status == EPIFIT_OK)
        status = add_options(self, &options, error);
    if (status == EPIFIT_OK)
        status = add_frames(self, &operands, &options, error);
    return status == EPIFIT_OK
               ? ef_parse_arguments(call, in_order(call, &operands, &options), error)
               : status;
}
