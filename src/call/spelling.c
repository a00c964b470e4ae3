#include "call/spelling.h"

#include "commands/framework/table.h"

#include <string.h>

#define LOWER "abcdefghijklmnopqrstuvwxyz"
#define UPPER "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

enum {
    WORD_SIZE = 256
};

static const struct {
    const char *assign;
    const char *yes;
    const char *keyword; /* an option's name that the language keeps for itself */
} syntaxes[] = {
    [EPIFIT_SYNTAX_R] = {" = ", "TRUE", ""}, [EPIFIT_SYNTAX_PYTHON] = {"=", "True", "from"}};

static bool is_shell(epifit_syntax syntax)
{
    return (size_t)syntax >= EF_COUNT_OF(syntaxes) || !syntaxes[syntax].assign;
}

static const ef_option *option_named(const char *name)
{
    for (const ef_command *const *command = ef_commands; *command; command++) {
        ef_option_cursor cursor = {.command = *command};
        if (ef_find_option(&cursor, name))
            return cursor.option;
    }
    return NULL;
}

void ef_put_argument_name(ef_buffer *out, epifit_syntax syntax, const char *name)
{
    if (is_shell(syntax)) {
        ef_buffer_printf(out, "--%s", name);
        return;
    }
    for (const char *at = name; *at; at++)
        ef_buffer_putc(out, (char)(*at == '-' ? '_' : *at));
    ef_buffer_puts(out, strcmp(name, syntaxes[syntax].keyword) == 0 ? "_" : "");
}

void ef_put_quoted_name(ef_buffer *out, epifit_syntax syntax, const char *name)
{
    const char *quote = is_shell(syntax) ? "" : "`";
    ef_buffer_puts(out, quote);
    ef_put_argument_name(out, syntax, name);
    ef_buffer_puts(out, quote);
}

/* Every option takes text as the command does, so only numbers and placeholders go unquoted. */
static void put_value(ef_buffer *out, const char *value)
{
    double number = 0;
    if (epifit_number_parse(value, &number) || !value[strspn(value, UPPER)]) {
        ef_buffer_puts(out, value);
        return;
    }
    ef_buffer_putc(out, '"');
    for (; *value; value++) {
        ef_buffer_puts(out, strchr("\"\\", *value) ? "\\" : "");
        ef_buffer_putc(out, *value);
    }
    ef_buffer_putc(out, '"');
}

static void put_option(ef_buffer *out, epifit_syntax syntax, const char *name, const char *value)
{
    const ef_option *option = option_named(name);
    bool flag = option ? !option->value : strcmp(name, "help") == 0;
    ef_buffer_putc(out, '`');
    ef_put_argument_name(out, syntax, name);
    ef_buffer_puts(out, flag || value ? syntaxes[syntax].assign : "");
    if (value)
        put_value(out, value);
    else if (flag)
        ef_buffer_puts(out, syntaxes[syntax].yes);
    ef_buffer_putc(out, '`');
}

/* --help is left for ef_put_respelled, which sees the command before it. */
static void spell(const char *name, const char *value, char *text, size_t size, void *syntax)
{
    ef_buffer out = ef_buffer_over(text, size);
    if (strcmp(name, "help") == 0)
        ef_buffer_puts(&out, "--help");
    else
        put_option(&out, *(const epifit_syntax *)syntax, name, value);
}

void ef_put_spelled(ef_buffer *out, epifit_syntax syntax, epifit_language language,
                    ef_value message)
{
    ef_buffer words = {0};
    ef_word(&words, &(epifit_wording){language, is_shell(syntax) ? NULL : spell, &syntax},
            &message);
    ef_put_respelled(out, syntax, ef_buffer_text(&words));
    out->failed |= words.failed;
    ef_buffer_free(&words);
}

static size_t copy_word(char word[WORD_SIZE], const char *text, size_t length)
{
    (void)snprintf(word, WORD_SIZE, "%.*s", (int)(length < WORD_SIZE ? length : 0), text);
    return strlen(word);
}

static bool is_value_of(const ef_option *option, const char *word)
{
    if (!option || !option->value || !*word)
        return false;
    for (size_t i = 0; option->completions && option->completions(i); i++)
        if (strcmp(option->completions(i), word) == 0)
            return true;
    return strchr(word, '=') || (*word >= '0' && *word <= '9') || !word[strspn(word, UPPER)] ||
           ef_word_index(option->choices, word) >= 0;
}

/* Each of these respells what starts at `text`, and returns its length: 0 when it is not theirs. */
static size_t respell_option(ef_buffer *out, epifit_syntax syntax, const char *text)
{
    char name[WORD_SIZE];
    char value[WORD_SIZE] = "";
    if (strncmp(text, "--", 2) != 0 || strspn(text + 2, LOWER) == 0)
        return 0;
    size_t length = 2 + copy_word(name, text + 2, strspn(text + 2, LOWER UPPER "-"));
    const ef_option *option = option_named(name);
    if (!option && strcmp(name, "help") != 0)
        return 0;
    size_t gap = strspn(text + length, " \n");
    const char *next = text + length + gap;
    size_t size = gap > 0 ? strcspn(next, " \n") : 0;
    while (size > 0 && strchr(".,;:)'", next[size - 1]))
        size--;
    size = size > 0 ? copy_word(value, next, size) : 0;
    bool valued = is_value_of(option, value);
    if (valued && text[length] == '\n') /* the name joins its value on the next line */
        ef_buffer_add(out, text + length, gap);
    put_option(out, syntax, name, valued ? value : NULL);
    return valued ? length + gap + size : length;
}

/* 'epifit read', and 'epifit fit --help'. */
static size_t respell_command(ef_buffer *out, epifit_syntax syntax, const char *text)
{
    static const char opening[] = "'epifit ";
    static const char help[] = " --help'";
    char name[WORD_SIZE];
    size_t length = strlen(opening);
    if (strncmp(text, opening, length) != 0)
        return 0;
    length += copy_word(name, text + length, strspn(text + length, LOWER));
    bool helps = strncmp(text + length, help, strlen(help)) == 0;
    if (!ef_find_command(name) || (!helps && text[length] != '\''))
        return 0;
    if (helps)
        ef_buffer_printf(out, "`%s(help%s%s)`", name, syntaxes[syntax].assign,
                         syntaxes[syntax].yes);
    else
        ef_buffer_printf(out, "`%s()`", name);
    return length + (helps ? strlen(help) : 1);
}

/* The quote that closes the one at `text`; or `text` itself, when there is none. */
static const char *end_of_quotation(const char *text)
{
    const char *end = *text == '-' ? NULL : strchr(text + 1, *text);
    return end ? end : text;
}

void ef_put_respelled(ef_buffer *out, epifit_syntax syntax, const char *text)
{
    const char *copied = text;
    for (const char *at = text; !is_shell(syntax) && (at = strpbrk(at, "'`-")); at++) {
        if (at < copied || (at > text && !strchr(" \n(", at[-1])))
            continue;
        ef_buffer_add(out, copied, (size_t)(at - copied));
        copied = at + (*at == '-' ? respell_option : respell_command)(out, syntax, at);
        if (copied == at)
            at = end_of_quotation(at);
    }
    ef_buffer_puts(out, copied);
}
