/* The bash completion. It needs nothing from the bash-completion package. */
#include "commands/framework/table.h"
#include "manual.h"

#include <string.h>

static const char OPENING[] =
    "# Bash completion for epifit, written by its build.\n"
    "# shellcheck shell=bash\n"
    "_epifit() {\n"
    "    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}\n"
    "    local command=${COMP_WORDS[1]} words='' paths='' options=''\n"
    "    # Bash parts --option=value into three words.\n"
    "    [[ $word == = ]] && word=''\n"
    "    [[ $before == = ]] && before=${COMP_WORDS[COMP_CWORD - 2]}\n"
    "    ((COMP_CWORD == 1)) && command=help\n"
    "    case $command in\n";

static const char CLOSING[] = "    esac\n"
                              "    [[ $word == -* ]] && words=\"$options --help\" paths=''\n"
                              "    mapfile -t COMPREPLY < <(\n"
                              "        compgen -W \"$words\" -- \"$word\"\n"
                              "        [[ $paths ]] && compgen -A \"$paths\" -- \"$word\"\n"
                              "    )\n"
                              "    return 0\n"
                              "}\n"
                              "complete -o filenames -F _epifit epifit\n";

/* The end of a case: the words and the kind of paths that a value may be. */
static void put_values(const char *placeholder, const char *const *choices,
                       const char *(*completions)(size_t))
{
    (void)fputs("words='", stdout);
    for (size_t i = 0; choices && choices[i]; i++)
        (void)printf("%s%s", i ? " " : "", choices[i]);
    for (size_t i = 0; !choices && completions && completions(i); i++)
        (void)printf("%s%s", i ? " " : "", completions(i));
    const char *paths = strstr(placeholder, "FILE")  ? " paths=file"
                        : strstr(placeholder, "DIR") ? " paths=directory"
                                                     : "";
    (void)printf("'%s ;;\n", paths);
}

static void put_command(const ef_command *command)
{
    (void)printf("    %s)\n        options='", command->name);
    for (ef_option_cursor cursor = {.command = command}; ef_next_option(&cursor);)
        (void)printf(" --%s", cursor.option->name);
    (void)fputs("'\n        case $before in\n", stdout);
    for (ef_option_cursor cursor = {.command = command}; ef_next_option(&cursor);) {
        if (cursor.option->value) {
            (void)printf("        --%s) ", cursor.option->name);
            put_values(cursor.option->value, cursor.option->choices, cursor.option->completions);
        }
    }
    (void)fputs("        *) ", stdout);
    put_values(command->operands ? command->operands : "", NULL, command->completions);
    (void)fputs("        esac\n        ;;\n", stdout);
}

static const char *command_name(size_t index)
{
    return ef_command_at(index) ? ef_command_at(index)->name : NULL;
}

void manual_write_completion(void)
{
    (void)fputs(OPENING, stdout);
    (void)fputs("    help) options=--version ", stdout);
    put_values("", NULL, command_name);
    for (size_t i = 0; ef_command_at(i); i++)
        put_command(ef_command_at(i));
    (void)fputs(CLOSING, stdout);
}
