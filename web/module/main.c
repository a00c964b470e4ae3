/* The command as the page runs it. What cli/main.c would print of an error or of progress is told
 * as facts, and `read` also tells what the files hold to choose from. Two more commands serve the
 * page: `choices` tells what the page's controls may hold, and `zip FOLDER FILE` packs results. */
#include "archive.h"
#include "cli/terminal.h"
#include "commands/framework/parse.h"
#include "commands/steps/job.h"
#include "host.h"
#include "loader/load.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_SHOWN_REGIONS = 10
};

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

/* In English, whose placeholders, such as COLUMN, are those of the options' table. */
static const epifit_wording telling_options = {.spell_option = tell_option};

static void tell_error(ef_call *call, epifit_error *error)
{
    epifit_error_word(error, &telling_options);
    epifit_error_word(error, &(epifit_wording){.language = call->language});
    web_tell("error", error->code, error->message);
    web_tell("remedy", "", error->remedy);
    if (*error->file)
        web_tell("source", error->file,
                 error->line ? ef_call_format(call, "%zu", error->line) : "");
}

static bool tell_progress(size_t done, size_t total, void *context)
{
    char numbers[2][24];
    (void)context;
    (void)snprintf(numbers[0], sizeof numbers[0], "%zu", done);
    (void)snprintf(numbers[1], sizeof numbers[1], "%zu", total);
    web_tell("progress", numbers[0], numbers[1]);
    return true;
}

static void watch(ef_call *call, epifit_batch_options *batch)
{
    (void)call;
    batch->progress = tell_progress;
}

/* Tells the options that the notes name, and prints the notes and the first regions. */
static epifit_status show_data(ef_call *call, epifit_data data, epifit_error *error)
{
    for (size_t i = 0; i < data.notes.count; i++)
        free(epifit_note_word(data.notes.items[i], &telling_options));
    ef_job_tell_data_notes(&(ef_job){.call = call, .data = &data});
    if (data.region_count > MOST_SHOWN_REGIONS) {
        data.region_count = MOST_SHOWN_REGIONS;
        web_tell("abridged", "", "");
    }
    epifit_sink sink = ef_given_sink(call, cli_console(stdout), EPIFIT_FORMAT_JSON);
    return epifit_data_print(&data, &sink, error);
}

static epifit_status survey(ef_call *call, epifit_error *error)
{
    const ef_load_sources sources = {call->operands.items, call->operands.count,
                                     .surveyor = web_tell};
    epifit_load_options options = ef_given_load_options(call);
    epifit_data *data = NULL;
    epifit_status status = ef_load(&sources, &options, &data, error);
    if (status == EPIFIT_OK)
        status = show_data(call, *data, error);
    epifit_data_free(data);
    return status;
}

static bool run(const char *const *words)
{
    ef_front_end front = cli_front_end();
    front.watch = watch;
    ef_call call = {.front = &front};
    epifit_error error = {0};
    ef_find_language(&call, words);
    epifit_status status = ef_parse_command(&call, words[0], &error);
    if (status == EPIFIT_OK)
        status = ef_parse_arguments(&call, words + 1, &error);
    if (status == EPIFIT_OK) {
        web_tell("command", "", call.command_line);
        status = (strcmp(words[0], "read") == 0 ? survey : call.command->run)(&call, &error);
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
