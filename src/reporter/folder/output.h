/* A result folder, as the rest of the reporter sees it. */
#ifndef EPIFIT_REPORTER_OUTPUT_H
#define EPIFIT_REPORTER_OUTPUT_H

#include <epifit/output.h>

#include "base/notes.h"
#include "base/string_list.h"
#include "platform/files.h"
#include "platform/memory_stream.h"

/* A staged file whose name starts so is working material, and is not committed. */
#define EF_SCRATCH "_"

/* A file of an output that is kept in memory. */
typedef struct ef_kept_file {
    struct ef_kept_file *next;
    ef_memory_stream content;
    bool tagged; /* it is a CSV file, in EF_FORMAT_TAGGED */
    char name[];
} ef_kept_file;

struct epifit_output {
    epifit_output_options options; /* with its own strings, and a definite number of threads */
    char *job;
    char *folder_path;  /* NULL when the files are kept in memory */
    ef_kept_file *kept; /* those, in order */
    ef_kept_file *last_kept;
    bool no_scripts; /* are kept, only what they say of their plots */
    char *title;
    ef_buffer subject;          /* as it leads a title */
    char folder[EF_PATH_SIZE];  /* the result folder's absolute path, once a file is staged */
    char staging[EF_PATH_SIZE]; /* a hidden folder within it; empty until then */
    ef_lock staging_lock;
    FILE **streams;
    size_t stream_count;
    size_t stream_capacity;
    ef_string_list inputs;  /* in place of those of the options */
    ef_string_list files;   /* staged */
    ef_string_list scripts; /* staged and not yet run, without their ".gp" */
    epifit_notes notes;
};

/* Opens an output that keeps its files in memory, and is never committed. It draws nothing, has no
 * page, and its scripts can draw every format. */
EPIFIT_CHECKED epifit_status ef_output_open_in_memory(const epifit_output_options *options,
                                                      epifit_output **output, epifit_error *error);

static inline bool ef_output_in_memory(const epifit_output *self)
{
    return self->folder_path == NULL;
}

/* Stages a whole file at once, and keeps no stream open. */
EPIFIT_CHECKED epifit_status ef_output_put(epifit_output *self, const char *name,
                                           ef_buffer *content, epifit_error *error);

/* Appends a file that waits to be committed, such as a picture. False when there is none. */
bool ef_output_read(const epifit_output *self, const char *name, ef_buffer *content);

/* Runs the scripts that wait, and stages their pictures. What goes wrong becomes a note. */
void ef_output_draw(epifit_output *self);

/* Whether epifit_output_file would take the name. */
bool ef_is_result_name(const char *name);
/* Whether `name` in the result folder is a file that the run reads, by whatever path. */
bool ef_is_input(const epifit_output *self, const char *name);
/* Makes the result folder and the staging folder, unless that is done. */
EPIFIT_CHECKED epifit_status ef_staging_open(epifit_output *self, epifit_error *error);
/* Moves the staged files into the result folder, and removes those that they make stale. */
EPIFIT_CHECKED epifit_status ef_staging_publish(epifit_output *self, epifit_error *error);
void ef_staging_close(epifit_output *self);
/* Says that `name` in the result folder, or the folder itself for "", failed as errno tells. */
epifit_status ef_cannot_write(const epifit_output *self, const char *name, epifit_error *error);

#endif
