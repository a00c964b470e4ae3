/* What a call leaves, as tables: the command's files, what it prints, its help or its error. */
#include "call/call.h"

#include "call/messages.h"
#include "call/notes.h"
#include "call/spelling.h"
#include "commands/steps/shards.h"
#include "loader/formats/formats.h"
#include "reporter/folder/output.h"

#include <string.h>

/* What is in use while the job's steps run, and so belongs to the call. */
typedef struct {
    epifit_output *files;
    ef_memory_stream printed;
} scratch;

static void release(void *memory)
{
    scratch *self = memory;
    epifit_output_free(self->files);
    ef_memory_stream_free(&self->printed);
}

static epifit_status keep_cells(epifit_call *self, const char *name, ef_buffer *cells,
                                epifit_error *error)
{
    return ef_tables_add(&self->tables, name, strlen(name), cells, error);
}

static epifit_status keep_stream(epifit_call *self, const char *name, size_t length,
                                 ef_memory_stream *stream, epifit_error *error)
{
    bool whole = ef_memory_stream_close(stream);
    ef_buffer cells = {stream->bytes, stream->size, stream->size, .failed = !whole};
    *stream = (ef_memory_stream){0};
    return ef_tables_add(&self->tables, name, length, &cells, error);
}

static void put_text(epifit_call *self, const char *name, const char *text, bool respell)
{
    if (self->texts.length == 0)
        ef_put_tagged_header(&self->texts, "name,text");
    ef_put_tagged(&self->texts, EF_TAG_TEXT, name);
    ef_buffer_putc(&self->texts, EF_TAG_TEXT);
    ef_put_respelled(&self->texts, respell ? self->syntax : EPIFIT_SYNTAX_SHELL, text);
    ef_buffer_putc(&self->texts, '\0');
}

static epifit_status keep_text(epifit_call *self, const char *name, ef_memory_stream *stream,
                               bool respell, epifit_error *error)
{
    if (!ef_memory_stream_close(stream))
        return ef_out_of_memory(error);
    put_text(self, name, stream->bytes, respell);
    return EPIFIT_OK;
}

static epifit_status keep_files(epifit_call *self, ef_job *job, scratch *room, epifit_error *error)
{
    epifit_output_options options = ef_given_output_options(job->call);
    epifit_status status = ef_output_open_in_memory(&options, &room->files, error);
    if (status != EPIFIT_OK)
        return status;
    room->files->no_scripts = self->no_scripts;
    status = job->call->command->steps->write(job, room->files, error);
    for (ef_kept_file *file = room->files->kept; file && !status; file = file->next)
        status = file->tagged ? keep_stream(self, file->name, strlen(file->name) - strlen(".csv"),
                                            &file->content, error)
                              : keep_text(self, file->name, &file->content, false, error);
    return status;
}

/* The table that the command prints, under `name`; or with NULL the series as they were read. */
static epifit_status keep_printed(epifit_call *self, ef_job *job, const char *name, scratch *room,
                                  epifit_error *error)
{
    if (!ef_memory_stream_open(&room->printed))
        return ef_out_of_memory(error);
    epifit_sink sink = {.stream = room->printed.stream, .format = EF_FORMAT_TAGGED};
    epifit_status status = name ? job->call->command->steps->print(job, &sink, error)
                                : epifit_data_print(job->data, &sink, error);
    name = name ? name : ".data";
    return status ? status : keep_stream(self, name, strlen(name), &room->printed, error);
}

static epifit_status keep_details(epifit_call *self, ef_job *job, scratch *room,
                                  epifit_error *error)
{
    if (!ef_memory_stream_open(&room->printed))
        return ef_out_of_memory(error);
    epifit_sink sink = {.stream = room->printed.stream, .language = job->call->language};
    job->verbose = true;
    epifit_status status = job->call->command->steps->print(job, &sink, error);
    if (status == EPIFIT_OK)
        status = keep_text(self, "details", &room->printed, true, error);
    ef_memory_stream_free(&room->printed);
    return status;
}

/* A command that prints CSV prints only what a table has, so its summary is its notes. */
static epifit_status keep_printouts(epifit_call *self, ef_job *job, scratch *room,
                                    epifit_error *error)
{
    const ef_job_steps *steps = job->call->command->steps;
    epifit_sink sink =
        ef_given_sink(job->call, (ef_console){self->summary.stream, false}, steps->format);
    epifit_status status = EPIFIT_OK;
    if (steps->format == EPIFIT_FORMAT_TABLE || ef_call_has(job->call, "format"))
        status = steps->print(job, &sink, error);
    FILE *messages = self->front.messages.stream;
    self->front.messages.stream = NULL; /* they have been given once */
    if (status == EPIFIT_OK && ef_uses_group(job->call->command, &ef_summary_group))
        status = keep_details(self, job, room, error);
    if (status == EPIFIT_OK && job->printed)
        status = keep_printed(self, job, job->printed, room, error);
    if (status == EPIFIT_OK && job->data && !job->printed)
        status = keep_printed(self, job, NULL, room, error);
    self->front.messages.stream = messages;
    return status;
}

epifit_status ef_keep_results(epifit_call *self, ef_job *job, epifit_error *error)
{
    scratch *room = ef_call_own(job->call, sizeof *room, release);
    bool shard = ef_shard_name(job->call) != NULL;
    epifit_status status = EPIFIT_OK;
    if (ef_call_has(job->call, "format")) /* which merge may have from its shards */
        self->front.messages.stream = NULL;
    if (!shard && job->call->command->steps->write)
        status = keep_files(self, job, room, error);
    if (!shard && status == EPIFIT_OK)
        status = keep_printouts(self, job, room, error);
    if (status == EPIFIT_OK && job->output)
        status = self->stop ? ef_stopped(error) : ef_job_commit(job, error);
    bool respell = !job->verbatim && !ef_call_has(job->call, "format");
    if (status == EPIFIT_OK)
        status = keep_text(self, "summary", &self->summary, respell, error);
    self->front.messages.stream = NULL;
    if (status != EPIFIT_OK)
        return status;
    if (shard || !ef_uses_group(job->call->command, &ef_summary_group))
        put_text(self, "details", self->summary.bytes, respell);
    put_text(self, "command", job->call->command_line, false);
    ef_buffer notes = {0};
    ef_put_job_notes(&notes, job, room->files, self->syntax);
    status = keep_cells(self, ".notes", &notes, error);
    return status ? status : keep_cells(self, ".texts", &self->texts, error);
}

static void put_message(const epifit_call *self, ef_buffer *cells, ef_value message)
{
    ef_buffer_putc(cells, EF_TAG_TEXT);
    ef_put_spelled(cells, self->syntax, self->call.language, message);
    ef_buffer_putc(cells, '\0');
}

static void put_option(const epifit_call *self, ef_buffer *cells, const ef_option *option)
{
    ef_buffer_putc(cells, EF_TAG_TEXT);
    ef_put_argument_name(cells, self->syntax, option->name);
    ef_buffer_putc(cells, '\0');
    ef_buffer_putc(cells, EF_TAG_TEXT);
    for (const char *const *choice = option->choices; choice && *choice; choice++)
        ef_buffer_printf(cells, "%s%s", choice == option->choices ? "" : "|", *choice);
    if (option->value && !option->choices)
        ef_buffer_puts(cells, ef_translate(option->value, self->call.language));
    ef_buffer_putc(cells, '\0');
    put_message(self, cells, EF_TERM(option->help));
}

epifit_status ef_keep_help(epifit_call *self, epifit_error *error)
{
    const char *description = ef_translate(self->call.command->description, self->call.language);
    ef_buffer cells = {0};
    ef_put_tagged_header(&cells, "name,value,help");
    for (ef_option_cursor cursor = {.command = self->call.command}; ef_next_option(&cursor);)
        put_option(self, &cells, cursor.option);
    epifit_status status = keep_cells(self, "options", &cells, error);
    put_text(self, "summary", description, true);
    put_text(self, "details", description, true);
    put_text(self, "command", "", false);
    ef_put_tagged_header(&cells, EF_NOTE_COLUMNS);
    epifit_status next = keep_cells(self, ".notes", &cells, error);
    return status || next ? EPIFIT_ERROR_MEMORY : keep_cells(self, ".texts", &self->texts, error);
}

static void put_position(ef_buffer *cells, size_t position)
{
    char text[EF_NUMBER_SIZE] = "";
    if (position > 0)
        ef_number_format((double)position, text);
    ef_put_tagged(cells, EF_TAG_NUMBER, text);
}

static void put_place(const epifit_call *self, ef_buffer *cells)
{
    const epifit_error *error = &self->error;
    const ef_data_frame *frame = strcmp(error->file, EF_UNNAMED_INPUT) == 0 ? &self->data
                                 : strcmp(error->file, EF_UNNAMED_POPULATIONS) == 0
                                     ? &self->populations
                                     : NULL;
    if (!frame) {
        ef_buffer_printf(cells, "%c%s", EF_TAG_TEXT, error->file);
        if (error->line > 0)
            ef_buffer_printf(cells, ":%zu", error->line);
        if (error->line > 0 && error->column > 0)
            ef_buffer_printf(cells, ":%zu", error->column);
        ef_buffer_putc(cells, '\0');
        return;
    }
    bool known = error->column > 0 && error->column <= frame->count;
    const char *column = known ? frame->columns[error->column - 1].name : "";
    ef_value table = EF_TERM(error->file);
    put_message(self, cells,
                error->line > 0 && known ? MSG_place_cell(error->line, column, table)
                : error->line > 0        ? MSG_place_row(error->line, table)
                : known                  ? MSG_place_column(column, table)
                                         : table);
}

epifit_status ef_keep_error(epifit_call *self)
{
    static const char *const statuses[] = {
        [EPIFIT_ERROR_USAGE] = "usage", [EPIFIT_ERROR_DATA] = "data",
        [EPIFIT_ERROR_MODEL] = "model", [EPIFIT_ERROR_NUMERIC] = "numeric",
        [EPIFIT_ERROR_IO] = "io",       [EPIFIT_ERROR_MEMORY] = "memory"};
    const epifit_error *error = &self->error;
    ef_buffer cells = {0};
    ef_put_tagged_header(&cells, "status,code,message,remedy,file,line,column,place");
    ef_put_tagged(&cells, EF_TAG_TEXT, statuses[self->status]);
    ef_put_tagged(&cells, EF_TAG_TEXT, error->code);
    put_message(self, &cells, ef_error_cause(error));
    put_message(self, &cells, ef_error_advice(error));
    ef_put_tagged(&cells, EF_TAG_TEXT, error->file);
    put_position(&cells, error->line);
    put_position(&cells, error->column);
    put_place(self, &cells);
    if (keep_cells(self, ".error", &cells, NULL) == EPIFIT_OK)
        return self->status;
    ef_tables_free(&self->tables);
    return EPIFIT_ERROR_MEMORY;
}
