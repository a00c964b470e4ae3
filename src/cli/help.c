#include "cli/help.h"

#include "cli/terminal.h"

#include <string.h>

enum {
    WIDTH = 80,
    HELP_COLUMN = 26
};

/* The columns that the first `length` bytes of UTF-8 take. */
static int width_of(const char *text, size_t length)
{
    int width = 0;
    for (size_t i = 0; i < length; i++)
        width += ((unsigned char)text[i] & 0xC0) != 0x80;
    return width;
}

/* Writes `text` from `column` on, breaking lines between words and indenting them. */
static void wrap(FILE *stream, const char *text, int column, int indent)
{
    while (*text) {
        size_t length = strcspn(text, " \n");
        int width = width_of(text, length);
        if (column > indent && column + 1 + width > WIDTH) {
            (void)fputc('\n', stream);
            column = 0;
        }
        int gap = column <= indent ? indent - column : 1;
        (void)fprintf(stream, "%*s%.*s", gap, "", (int)length, text);
        column += gap + width;
        for (text += length; *text == ' ' || *text == '\n'; text++) {
            if (*text == '\n') {
                (void)fputc('\n', stream);
                column = 0;
            }
        }
    }
    (void)fputc('\n', stream);
}

static void heading(FILE *stream, const char *title)
{
    (void)fputc('\n', stream);
    ef_console_styled(cli_console(stream), EF_BOLD, title);
    (void)fputs(":\n", stream);
}

static void entry(FILE *stream, const char *term, const char *meaning, int indent)
{
    (void)fprintf(stream, "  %s", term);
    int column = 2 + width_of(term, strlen(term));
    if (column + 2 > indent) {
        (void)fputc('\n', stream);
        column = 0;
    }
    wrap(stream, meaning, column, indent);
}

static const char *say(const ef_call *call, const char *english)
{
    return ef_translate(english, call->language);
}

void cli_help_overview(ef_call *call, FILE *stream)
{
    (void)fprintf(stream, "epifit: %s\n\n%s: epifit %s\n", say(call, CLI_PURPOSE),
                  say(call, EF_MESSAGE("Usage")), say(call, EF_MESSAGE("COMMAND [ARGUMENT...]")));
    heading(stream, say(call, EF_MESSAGE("Commands")));
    for (size_t i = 0; ef_command_at(i); i++)
        entry(stream, ef_command_at(i)->name, say(call, ef_command_at(i)->summary), 14);
    heading(stream, say(call, EF_MESSAGE("Help")));
    entry(stream, say(call, EF_MESSAGE("epifit COMMAND --help")),
          say(call, EF_MESSAGE("The command's options and examples")), HELP_COLUMN);
    entry(stream, "epifit --version", say(call, EF_MESSAGE("The release")), HELP_COLUMN);
    (void)fputc('\n', stream);
    wrap(stream, say(call, CLI_CONVENTIONS), 0, 0);
}

const char *cli_option_form(ef_call *call, const ef_option *option)
{
    const char *form = ef_call_format(call, "--%s", option->name);
    if (!option->choices)
        return option->value ? ef_call_format(call, "%s %s", form, say(call, option->value)) : form;
    for (size_t i = 0; option->choices[i]; i++)
        form = ef_call_format(call, "%s%c%s", form, i == 0 ? ' ' : '|', option->choices[i]);
    return form;
}

void cli_help_command(ef_call *call)
{
    const ef_command *command = call->command;
    (void)printf("%s: %s\n\n", say(call, EF_MESSAGE("Usage")), ef_command_synopsis(call, command));
    wrap(stdout, say(call, command->description), 0, 0);
    const char *title = "";
    for (ef_option_cursor cursor = {.command = command}; ef_next_option(&cursor);) {
        if (strcmp(title, cursor.use->group->title) != 0) {
            title = cursor.use->group->title;
            heading(stdout, say(call, title));
        }
        entry(stdout, cli_option_form(call, cursor.option), say(call, cursor.option->help),
              HELP_COLUMN);
    }
    heading(stdout, say(call, EF_MESSAGE("Examples")));
    for (const ef_command_example *example = command->examples; example->purpose; example++) {
        wrap(stdout, say(call, example->purpose), 0, 2);
        (void)printf("    epifit %s\n", example->arguments);
    }
}
