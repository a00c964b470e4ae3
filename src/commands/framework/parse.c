#include "commands/framework/parse.h"

#include "commands/framework/values.h"

#include <ctype.h>
#include <string.h>

const char *const ef_language_codes[] = {"en", "pt", NULL};

const char *ef_find_language(ef_call *call, const char *const *words)
{
    const char *other = NULL;
    for (; *words && strcmp(*words, "--") != 0; words++) {
        const char *value = "";
        if (strcmp(*words, "--lang") == 0 && words[1] && words[1][0] != '-')
            value = *++words;
        else if (strncmp(*words, "--lang=", strlen("--lang=")) == 0)
            value = *words + strlen("--lang=");
        else if (!other)
            other = *words;
        if (ef_word_index(ef_language_codes, value) >= 0)
            call->language = (epifit_language)ef_word_index(ef_language_codes, value);
    }
    return other;
}

/* "a, b or c". */
static ef_value alternatives(ef_call *call, const char *const *words)
{
    size_t count = 0;
    while (words[count])
        count++;
    ef_value *items = ef_call_alloc(call, count, sizeof *items);
    for (size_t i = 0; i < count; i++)
        items[i] = EF_TEXT(words[i]);
    return EF_CHOICES(items, count);
}

epifit_status ef_parse_command(ef_call *call, const char *name, epifit_error *error)
{
    call->command = ef_find_command(name);
    if (call->command)
        return EPIFIT_OK;
    ef_words names = {0};
    for (size_t i = 0; ef_command_at(i); i++)
        ef_words_add(call, &names, ef_command_at(i)->name);
    const char *nearest = ef_nearest_word(names.items, name);
    return ef_fail(error,
                   nearest ? MSG_not_a_command_near(name, nearest) : MSG_not_a_command(name));
}

epifit_status ef_refuse_option(ef_call *call, const char *name, const char *written,
                               epifit_error *error)
{
    const char *command = call->command->name;
    ef_words owners = {0};
    for (size_t i = 0; ef_command_at(i); i++)
        if (ef_command_at(i) != call->command &&
            ef_find_option(&(ef_option_cursor){.command = ef_command_at(i)}, name))
            ef_words_add(call, &owners, ef_command_at(i)->name);
    ef_words names = {0};
    for (ef_option_cursor cursor = {.command = call->command}; ef_next_option(&cursor);)
        ef_words_add(call, &names, cursor.option->name);
    ef_words_add(call, &names, "help");

    const char *nearest = ef_nearest_word(names.items, name);
    if (owners.count > 0 && (!nearest || strcmp(nearest, name) != 0))
        return ef_fail(
            error, MSG_not_an_option_elsewhere(command, written, alternatives(call, owners.items)));
    return ef_fail(error, nearest ? MSG_not_an_option_near(command, written, nearest)
                                  : MSG_not_an_option(command, written));
}

static epifit_status check_choice(ef_argument *argument, epifit_error *error)
{
    const char *const *choices = argument->option->choices;
    if (!choices || !argument->text)
        return EPIFIT_OK;
    int index = ef_word_index(choices, argument->text);
    if (index >= 0) {
        argument->choice = (size_t)index;
        return EPIFIT_OK;
    }
    ef_value all = alternatives(argument->call, choices);
    const char *nearest = ef_nearest_word(choices, argument->text);
    return ef_bad_value(argument, nearest ? MSG_expected_choice(all, nearest) : all, error);
}

/* Finds the option's value after its '=' or in the next word, which it then consumes. */
static epifit_status take_value(ef_argument *argument, const char *const **words,
                                epifit_error *error)
{
    const ef_option *option = argument->option;
    const char *equals = strchr(**words, '=');
    const char *next = (*words)[1];
    if (!option->value)
        return equals ? ef_fail(error, MSG_option_takes_no_value(option->name)) : EPIFIT_OK;
    bool missing = !equals && (!next || strncmp(next, "--", 2) == 0);
    if (missing && option->choices)
        return ef_fail(error, MSG_option_needs_value_choice(
                                  option->name, alternatives(argument->call, option->choices)));
    if (missing)
        return ef_fail(error, MSG_option_needs_value(option->name, option->value));
    argument->text = equals ? equals + 1 : *++*words;
    return check_choice(argument, error);
}

/* Applies the option at `*words`, and leaves that on its last word. */
static epifit_status parse_option(ef_call *call, const char *const **words, epifit_error *error)
{
    const char *const *first = *words;
    const char *written = ef_call_split(call, *first, '=').items[0];
    size_t dashes = strspn(written, "-");
    ef_option_cursor cursor = {.command = call->command};
    if (dashes != 2 || !ef_find_option(&cursor, written + dashes))
        return ef_refuse_option(call, written + dashes, written, error);

    char *settings = ef_settings_of(call, cursor.use->group);
    ef_argument argument = {
        .call = call, .option = cursor.option, .field = settings + cursor.option->offset};
    epifit_status status = take_value(&argument, words, error);
    if (status != EPIFIT_OK)
        return status;
    ef_words_add(call, &call->given, cursor.option->name);
    for (; first <= *words; first++) {
        ef_words_add(call, &call->options, *first);
        if (!cursor.option->unrecorded)
            ef_words_add(call, &call->recorded, *first);
    }
    return cursor.option->apply(&argument, error);
}

static epifit_status check_operands(ef_call *call, epifit_error *error)
{
    const ef_command *command = call->command;
    const char *form = command->operands;
    size_t most = !form ? 0 : strstr(form, "...") ? SIZE_MAX : 1;
    const char *synopsis = ef_command_synopsis(call, command);
    if (call->operands.count > most)
        return ef_fail(error,
                       MSG_extra_operand(command->name, synopsis, call->operands.items[most]));
    if (form && form[0] != '[' && call->operands.count == 0) {
        ef_words parts = ef_call_split(call, ef_translate(form, call->language), '.');
        return ef_fail(error, MSG_missing_operand(command->name, synopsis, parts.items[0]));
    }
    return EPIFIT_OK;
}

/* Appends the word as a POSIX shell would have to be given it. */
static void add_quoted(ef_buffer *line, const char *word)
{
    bool plain = *word != '\0';
    for (const char *at = word; *at; at++)
        plain = plain && (unsigned char)*at < 0x80 &&
                (isalnum((unsigned char)*at) || strchr("%+,-./:=@_", *at));
    ef_buffer_puts(line, plain ? " " : " '");
    for (; *word; word++) {
        if (*word == '\'')
            ef_buffer_puts(line, "'\\'");
        ef_buffer_putc(line, *word);
    }
    ef_buffer_puts(line, plain ? "" : "'");
}

static void free_buffer(void *buffer)
{
    ef_buffer_free(buffer);
}

static epifit_status record_command_line(ef_call *call, epifit_error *error)
{
    ef_buffer *line = ef_call_own(call, sizeof *line, free_buffer);
    ef_buffer_printf(line, "epifit %s", call->command->name);
    for (size_t i = 0; i < call->recorded.count; i++)
        add_quoted(line, call->recorded.items[i]);
    call->command_line = ef_buffer_text(line);
    return line->failed ? ef_out_of_memory(error) : EPIFIT_OK;
}

epifit_status ef_parse_arguments(ef_call *call, const char *const *words, epifit_error *error)
{
    ef_find_language(call, words);
    bool options_ended = false;
    for (; *words; words++) {
        const char *word = *words;
        if (options_ended || word[0] != '-' || word[1] == '\0') {
            ef_words_add(call, &call->operands, word);
            ef_words_add(call, &call->recorded, word);
        } else if (strcmp(word, "--") == 0) {
            options_ended = true;
            ef_words_add(call, &call->recorded, word);
        } else {
            epifit_status status = parse_option(call, &words, error);
            if (status != EPIFIT_OK)
                return status;
        }
    }
    epifit_status status = check_operands(call, error);
    return status == EPIFIT_OK ? record_command_line(call, error) : status;
}
