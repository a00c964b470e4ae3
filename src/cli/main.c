/* The epifit command: finds the command that was asked for, runs it and reports how it ended. */
#include "cli/bundled.h"
#include "cli/help.h"
#include "cli/terminal.h"
#include "commands/framework/parse.h"
#include "platform/program.h"

#include <string.h>

enum {
    EXIT_DONE,
    EXIT_FAILED,
    EXIT_MISUSED
};

static bool is_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static bool is_version(const char *word)
{
    return strcmp(word, "--version") == 0 || strcmp(word, "-V") == 0;
}

static bool any_option(const char *const *words, bool (*matches)(const char *))
{
    for (; *words && strcmp(*words, "--") != 0; words++)
        if (matches(*words))
            return true;
    return false;
}

static epifit_status show_help(ef_call *call, const char *const *words, epifit_error *error)
{
    const char *topic = ef_find_language(call, words);
    if (!topic || is_help(topic)) {
        cli_help_overview(call, stdout);
        return EPIFIT_OK;
    }
    epifit_status status = ef_parse_command(call, topic, error);
    if (status == EPIFIT_OK)
        cli_help_command(call);
    return status;
}

static epifit_status dispatch(ef_call *call, const char *const *words, epifit_error *error)
{
    if (strcmp(words[0], "help") == 0 || is_help(words[0]))
        return show_help(call, words + 1, error);
    if (any_option(words, is_help))
        return show_help(call, words, error);
    if (any_option(words, is_version))
        return ef_console_print(stdout, ef_call_format(call, "epifit %s\n", epifit_version()),
                                error);

    epifit_status status = ef_parse_command(call, words[0], error);
    if (status == EPIFIT_OK)
        status = ef_parse_arguments(call, words + 1, error);
    if (status != EPIFIT_OK)
        return status;
    cli_find_bundled(call);
    return call->command->run(call, error);
}

int main(int count, char **arguments)
{
    (void)setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
    ef_front_end front = cli_front_end();
    ef_call call = {.front = &front};
    if (count < 2) {
        cli_help_overview(&call, stderr);
        return EXIT_MISUSED;
    }
    epifit_setup();
    const char *const *words = (const char *const *)arguments + 1;
    ef_find_language(&call, words);
    epifit_error error = {0};
    epifit_status status = dispatch(&call, words, &error);
    if (status == EPIFIT_OK)
        status = ef_console_print(stdout, "", &error);
    ef_call_free(&call);
    ef_deliver_signals();
    if (status == EPIFIT_OK)
        return EXIT_DONE;
    ef_console_error(&call, &error);
    return status == EPIFIT_ERROR_USAGE ? EXIT_MISUSED : EXIT_FAILED;
}
