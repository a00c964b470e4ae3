/* The command as the page runs it. What cli/main.c would print of an error is told as facts, with
 * what the files hold to choose from. Two more commands serve the page: `choices` tells what the
 * page's controls may hold, and `zip FOLDER FILE` packs results. */
#include "archive.h"
#include "cli/terminal.h"
#include "commands/framework/parse.h"
#include "commands/options/options.h"
#include "host.h"
#include "loader/schema/survey.h"

#include <stdlib.h>
#include <string.h>

static void tell_choices(void)
{
    for (ef_option_cursor at = {.command = ef_find_command("fit")}; ef_next_option(&at);)
        for (const char *const *choice = at.option->choices; choice && *choice; choice++)
            web_tell("choice", at.option->name, *choice);
    for (ef_option_cursor at = {.command = ef_find_command("read")}; ef_next_option(&at);)
        web_tell("choice", "read", at.option->name);
    for (size_t i = 0; epifit_reproduce_id(i); i++)
        web_tell("choice", "reproduce", epifit_reproduce_id(i));
}

static void tell_option(const char *name, const char *value, char *text, size_t size, void *context)
{
    (void)context;
    web_tell("option", name, value ? value : "");
    (void)snprintf(text, size, "--%s", name);
}

static void tell_error(ef_call *call, epifit_error *error)
{
    /* In English, whose placeholders, such as COLUMN, are those of the options' table. */
    epifit_error_word(error, &(epifit_wording){.spell_option = tell_option});
    epifit_error_word(error, &(epifit_wording){.language = call->language});
    web_tell("error", error->code, error->message);
    web_tell("remedy", "", error->remedy);
    if (*error->file)
        web_tell("place", error->file, error->line ? ef_call_format(call, "%zu", error->line) : "");
    if (error->status == EPIFIT_ERROR_DATA && strcmp(call->command->name, "read") == 0) {
        epifit_load_options options = ef_given_load_options(call);
        ef_survey(call->operands.items, call->operands.count, &options, web_tell);
    }
}

static bool run(const char *const *words)
{
    ef_front_end front = cli_front_end();
    ef_call call = {.front = &front};
    epifit_error error = {0};
    ef_find_language(&call, words);
    epifit_status status = ef_parse_command(&call, words[0], &error);
    if (status == EPIFIT_OK)
        status = ef_parse_arguments(&call, words + 1, &error);
    if (status == EPIFIT_OK) {
        web_tell("command", "", call.command_line);
        status = call.command->run(&call, &error);
    }
    if (status != EPIFIT_OK)
        tell_error(&call, &error);
    ef_call_free(&call);
    return fflush(NULL) == 0 && status == EPIFIT_OK;
}

int main(int count, char **arguments)
{
    const char *const *words = (const char *const *)arguments + 1;
    bool done = count > 1;
    epifit_setup();
    if (count == 2 && strcmp(words[0], "choices") == 0)
        tell_choices();
    else if (count == 4 && strcmp(words[0], "zip") == 0)
        done = web_archive(words[1], words[2]);
    else if (done)
        done = run(words);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
