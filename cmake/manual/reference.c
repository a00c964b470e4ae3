/* What the reference says: each command, and then once each group that commands share. */
#include "cli/help.h"
#include "manual.h"

/* How many of the first `limit` commands take options from the group. */
static size_t count_users(const ef_option_group *group, size_t limit)
{
    size_t count = 0;
    for (size_t i = 0; i < limit && ef_command_at(i); i++)
        count += ef_uses_group(ef_command_at(i), group);
    return count;
}

static bool is_shared(const ef_option_group *group)
{
    return count_users(group, SIZE_MAX) > 1;
}

static void write_own_options(ef_call *call, const ef_command *command, const manual_style *style)
{
    for (ef_option_cursor cursor = {.command = command}; ef_next_option(&cursor);)
        if (!is_shared(cursor.use->group))
            style->option(cli_option_form(call, cursor.option), cursor.option->help);
}

static void name_shared_options(ef_call *call, const ef_command *command, const manual_style *style)
{
    const char *names = NULL;
    for (ef_option_cursor cursor = {.command = command}; ef_next_option(&cursor);)
        if (is_shared(cursor.use->group))
            names = ef_call_format(call, "%s --%s",
                                   names ? ef_call_format(call, "%s,", names) : "Shared options:",
                                   cursor.option->name);
    if (names)
        style->paragraph(ef_call_format(call, "%s.", names));
}

static void write_command(ef_call *call, const ef_command *command, const manual_style *style)
{
    style->subsection(command->name);
    style->code(ef_command_synopsis(call, command), false);
    ef_words paragraphs = ef_call_split(call, command->description, '\n');
    for (size_t i = 0; i < paragraphs.count; i++)
        if (*paragraphs.items[i])
            style->paragraph(paragraphs.items[i]);
    write_own_options(call, command, style);
    name_shared_options(call, command, style);
    for (const ef_command_example *example = command->examples; example && example->purpose;
         example++) {
        style->paragraph(example->purpose);
        style->code(ef_call_format(call, "epifit %s", example->arguments), true);
    }
}

static void write_group(ef_call *call, const ef_option_group *group, const manual_style *style)
{
    style->subsection(group->title);
    for (const ef_option *option = group->options; option->name; option++)
        style->option(cli_option_form(call, option), option->help);
}

void manual_write_reference(ef_call *call, const manual_style *style)
{
    style->begin();
    style->paragraph(CLI_CONVENTIONS);
    style->paragraph("'epifit COMMAND --help' shows one command with all its options, and "
                     "'epifit --version' the release. Colour is used only on a terminal, and never "
                     "when the variable NO_COLOR is set.");
    style->section("Commands");
    for (size_t i = 0; ef_command_at(i); i++)
        write_command(call, ef_command_at(i), style);
    style->section("Shared options");
    for (size_t i = 0; ef_command_at(i); i++)
        for (const ef_option_use *use = ef_command_at(i)->uses; use && use->group; use++)
            if (is_shared(use->group) && count_users(use->group, i) == 0)
                write_group(call, use->group, style);
}
