#include "reporter/folder/output.h"

#include "platform/portable.h"
#include "platform/threads.h"
#include "reporter/folder/messages.h"
#include "reporter/format/table.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    SMALLEST_PLOT = 200,
    LARGEST_PLOT = 8000,
    LONGEST_NAME = 200,
    MOST_FILES_LISTED = 16
};

epifit_output_options epifit_output_defaults(void)
{
    return (epifit_output_options){
        .folder = "epifit-out", .plots = EPIFIT_PLOT_SVG, .region_plots = 30};
}

epifit_status ef_cannot_write(const epifit_output *self, const char *name, epifit_error *error)
{
    int cause = errno;
    const char *path = *name ? EF_PATH(self->folder_path, name) : self->folder_path;
    return ef_fail(error, cause == EBUSY ? MSG_cannot_write_in_use(path)
                                         : MSG_cannot_write(path, ef_system_cause(cause)));
}

static const char *skip_name(const char *name)
{
    static const char allowed[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._-";
    size_t length = strspn(name, allowed);
    return length > 0 && length < LONGEST_NAME && *name != '.' ? name + length : NULL;
}

bool ef_is_result_name(const char *name)
{
    const char *end = skip_name(name);
    if (end && *end == '/')
        end = skip_name(end + 1);
    return end && !*end;
}

/* Tries the folder, or the nearest parent that exists, by making and removing a folder in it. */
static epifit_status check_writable(const epifit_output *self, epifit_error *error)
{
    char path[EF_PATH_SIZE];
    (void)snprintf(path, sizeof path, "%s", self->folder_path);
    while (*path && ef_path_entry(path) == EF_PATH_NONE && errno == ENOENT) {
        size_t parent = (size_t)(ef_path_name(path) - path);
        path[parent - (parent > 0)] = '\0';
    }
    bool from_root = strspn(self->folder_path, EF_SEPARATORS) > 0;
    char *probe = EF_PATH(*path || from_root ? path : ".", ".epifit-probe-XXXXXX");
    if (!ef_folder_make_unique(probe))
        return ef_cannot_write(self, "", error);
    ef_folder_remove_if_empty(probe);
    return EPIFIT_OK;
}

static bool is_plot_size(size_t pixels)
{
    return pixels == 0 || (pixels >= SMALLEST_PLOT && pixels <= LARGEST_PLOT);
}

/* With no job, the files are kept in memory. */
static epifit_status open_output(const epifit_output_options *options, const char *job,
                                 epifit_output **output, epifit_error *error)
{
    if (!is_plot_size(options->width) || !is_plot_size(options->height))
        return ef_fail(error, MSG_bad_plot_size(SMALLEST_PLOT, LARGEST_PLOT));
    epifit_output *self = malloc(sizeof *self);
    if (!self)
        return ef_out_of_memory(error);
    *self = (epifit_output){.options = *options, .job = job ? ef_strdup(job) : NULL};
    self->options.folder = self->folder_path = job ? ef_strdup(options->folder) : NULL;
    self->options.title = self->title = options->title ? ef_strdup(options->title) : NULL;
    if (options->threads == 0 || options->threads > ef_processor_count())
        self->options.threads = ef_default_threads();
    self->options.inputs = NULL;
    self->options.subject = (epifit_subject){0};
    ef_put_subject(&self->subject, options->language, options->subject);
    for (const char *const *path = options->inputs; path && *path; path++)
        ef_string_list_add(&self->inputs, *path, "");
    bool copied = !self->inputs.failed && !self->subject.failed &&
                  (!job || (self->job && self->folder_path)) && (self->title || !options->title);
    epifit_status status = !copied ? ef_out_of_memory(error)
                           : job   ? check_writable(self, error)
                                   : EPIFIT_OK;
    if (status == EPIFIT_OK)
        *output = self;
    else
        epifit_output_free(self);
    return status;
}

epifit_status epifit_output_open(const epifit_output_options *options, const char *job,
                                 epifit_output **output, epifit_error *error)
{
    *output = NULL;
    if (!options->folder || !*options->folder)
        return ef_fail(error, MSG_no_result_folder());
    if (!ef_is_result_name(job))
        return ef_fail(error, MSG_bad_job_name(job));
    return open_output(options, job, output, error);
}

epifit_status ef_output_open_in_memory(const epifit_output_options *options, epifit_output **output,
                                       epifit_error *error)
{
    epifit_output_options every = *options;
    every.plots = EPIFIT_PLOT_SVG | EPIFIT_PLOT_PNG | EPIFIT_PLOT_PDF;
    *output = NULL;
    return open_output(&every, NULL, output, error);
}

/* Starts a file in memory. NULL when that runs out. */
static ef_kept_file *keep(epifit_output *self, const char *name)
{
    ef_kept_file *file = calloc(1, sizeof *file + strlen(name) + 1);
    if (!file)
        return NULL;
    memcpy(file->name, name, strlen(name) + 1);
    *(self->last_kept ? &self->last_kept->next : &self->kept) = file;
    self->last_kept = file;
    return ef_memory_stream_open(&file->content) ? file : NULL;
}

/* The stream is closed at once, since a system may allow only a few hundred. */
static epifit_status keep_whole(epifit_output *self, const char *name, ef_buffer *content,
                                epifit_error *error)
{
    ef_kept_file *file = keep(self, name);
    bool whole = file && ef_send(content, file->content.stream, NULL) == EPIFIT_OK &&
                 ef_memory_stream_close(&file->content);
    return whole ? EPIFIT_OK : ef_out_of_memory(error);
}

static epifit_status keep_stream(epifit_output *self, const char *name, epifit_sink *sink,
                                 epifit_error *error)
{
    ef_kept_file *file = keep(self, name);
    if (!file)
        return ef_out_of_memory(error);
    file->tagged = sink->format == EPIFIT_FORMAT_CSV;
    sink->format = file->tagged ? EF_FORMAT_TAGGED : sink->format;
    sink->stream = file->content.stream;
    return EPIFIT_OK;
}

static epifit_status create(epifit_output *self, const char *name, FILE **stream,
                            epifit_error *error)
{
    if (!ef_is_result_name(name))
        return ef_fail(error, MSG_bad_result_name(name));
    epifit_status status = ef_staging_open(self, error);
    if (status != EPIFIT_OK)
        return status;
    if (ef_is_input(self, name))
        return ef_fail(error, MSG_replaces_input(self->folder_path, name));
    char *path = EF_PATH(self->staging, name);
    if (strchr(name, '/'))
        ef_folder_make_parents(path);
    *stream = ef_file_create(path);
    if (!*stream)
        return ef_cannot_write(self, name, error);
    if (*name != *EF_SCRATCH)
        ef_string_list_add(&self->files, name, "");
    return EPIFIT_OK;
}

static epifit_format format_of(const char *name)
{
    static const char *const extensions[] = {[EPIFIT_FORMAT_CSV] = ".csv",
                                             [EPIFIT_FORMAT_JSON] = ".json",
                                             [EPIFIT_FORMAT_MARKDOWN] = ".md",
                                             [EPIFIT_FORMAT_LATEX] = ".tex"};
    const char *extension = strrchr(name, '.');
    for (size_t i = 0; extension && i < EF_COUNT_OF(extensions); i++)
        if (extensions[i] && strcmp(extension, extensions[i]) == 0)
            return (epifit_format)i;
    return EPIFIT_FORMAT_TABLE;
}

epifit_status epifit_output_file(epifit_output *output, const char *name, epifit_sink *sink,
                                 epifit_error *error)
{
    *sink = (epifit_sink){.format = format_of(name), .language = output->options.language};
    if (ef_output_in_memory(output))
        return keep_stream(output, name, sink, error);
    FILE **streams = ef_grow(output->streams, &output->stream_capacity, output->stream_count + 1,
                             sizeof(FILE *));
    if (!streams)
        return ef_out_of_memory(error);
    output->streams = streams;
    epifit_status status = create(output, name, &sink->stream, error);
    if (status == EPIFIT_OK)
        streams[output->stream_count++] = sink->stream;
    return status;
}

epifit_status ef_output_put(epifit_output *self, const char *name, ef_buffer *content,
                            epifit_error *error)
{
    if (ef_output_in_memory(self))
        return keep_whole(self, name, content, error);
    FILE *stream = NULL;
    epifit_status status = create(self, name, &stream, error);
    if (status != EPIFIT_OK)
        return status;
    status = ef_send(content, stream, error);
    if (fclose(stream) != 0 && status == EPIFIT_OK)
        status = ef_cannot_write(self, name, error);
    return status;
}

bool ef_output_read(const epifit_output *self, const char *name, ef_buffer *content)
{
    return *self->staging && ef_buffer_read_file(content, EF_PATH(self->staging, name));
}

static bool close_streams(epifit_output *self)
{
    bool whole = true;
    while (self->stream_count > 0) {
        FILE *stream = self->streams[--self->stream_count];
        if (ferror(stream)) {
            whole = false;
            errno = EIO;
        }
        whole = fclose(stream) == 0 && whole;
    }
    return whole;
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static void note_files(epifit_output *self)
{
    ef_value names[MOST_FILES_LISTED + 1];
    size_t count = 0;
    for (size_t i = 0; i < self->files.count && count < MOST_FILES_LISTED; i++) {
        const char *name = self->files.items[i];
        if (!strchr(name, '/') && !(self->options.plots && strstr(name, ".gp")))
            names[count++] = EF_TEXT(name);
    }
    ef_value others;
    ef_value list = ef_list_of_first(names, count, self->files.count, &others);
    ef_note(&self->notes, MSG_files_written(self->folder_path, list));
}

/* The note is made first, so that nothing can fail once the files are in place. */
epifit_status epifit_output_commit(epifit_output *output, epifit_error *error)
{
    if (!close_streams(output))
        return ef_cannot_write(output, "", error);
    if (!*output->staging)
        return EPIFIT_OK;
    ef_output_draw(output);
    if (output->files.count > 0)
        qsort(output->files.items, output->files.count, sizeof(char *), compare_names);
    size_t earlier_notes = output->notes.count;
    if (!output->files.failed)
        note_files(output);
    if (output->files.failed || output->notes.incomplete)
        return ef_out_of_memory(error);
    epifit_status status = ef_staging_publish(output, error);
    while (status != EPIFIT_OK && output->notes.count > earlier_notes)
        ef_note_free(output->notes.items[--output->notes.count]);
    ef_staging_close(output);
    ef_string_list_free(&output->files);
    return status;
}

const epifit_notes *epifit_output_notes(const epifit_output *output)
{
    return &output->notes;
}

void epifit_output_free(epifit_output *output)
{
    if (!output)
        return;
    (void)close_streams(output);
    ef_staging_close(output);
    while (output->kept) {
        ef_kept_file *file = output->kept;
        output->kept = file->next;
        ef_memory_stream_free(&file->content);
        free(file);
    }
    ef_string_list_free(&output->files);
    ef_string_list_free(&output->inputs);
    ef_string_list_free(&output->scripts);
    ef_notes_free(&output->notes);
    free(output->streams);
    free(output->job);
    free(output->folder_path);
    free(output->title);
    ef_buffer_free(&output->subject);
    free(output);
}
