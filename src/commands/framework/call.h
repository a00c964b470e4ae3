/* One call of a command: its words, its language, and memory that lasts as long as it does. */
#ifndef EPIFIT_COMMANDS_CALL_H
#define EPIFIT_COMMANDS_CALL_H

#include "base/error.h"

#include <epifit/epifit.h>

#include <stdatomic.h>

/* A NULL follows the last item, once there is one. */
typedef struct {
    size_t count;
    const char **items;
} ef_words;

typedef struct ef_call ef_call;
struct ef_job;
struct ef_data_frame;

/* Where text for people goes. */
typedef struct {
    FILE *stream; /* NULL drops it */
    bool colour;
} ef_console;

/* What differs between the command and the packages for other languages. */
typedef struct {
    ef_console messages;
    void (*out_of_memory)(const ef_call *call);                /* does not return */
    void (*watch)(ef_call *call, epifit_batch_options *batch); /* may set its `progress` */
    /* Takes the results of a job: writes, prints or keeps them. */
    epifit_status (*deliver)(struct ef_job *job, epifit_error *error);
    bool keeps_files; /* in memory, so that there is a folder only when `folder` says so */
    bool folder;
    const struct ef_data_frame *data; /* these two stand in for files, unless they are NULL */
    const struct ef_data_frame *populations;
    const atomic_bool *stop; /* the work fails soon after it is set; or NULL */
    void *context;
} ef_front_end;

/* Starts as zeros, with a front end. */
struct ef_call {
    const ef_front_end *front;
    const struct ef_command *command;
    epifit_language language; /* of --lang, for all that is printed */
    bool quiet;
    ef_words operands;
    ef_words given;           /* names of the options that were used */
    ef_words options;         /* those options as they were written, with their values */
    ef_words recorded;        /* the arguments that bear on the results */
    const char *command_line; /* "epifit", the command and those arguments, quoted for a shell */
    struct ef_call_block *blocks; /* private */
    struct ef_call_kept *kept;    /* likewise */
};

bool ef_call_has(const ef_call *call, const char *option);
/* The index of `word` in a list that ends in NULL, or -1. */
int ef_word_index(const char *const *words, const char *word);

/* Zeroed memory. These never return NULL: they leave by the front end's `out_of_memory`. So
 * whatever must be freed while they are called is kept in the memory of ef_call_own. */
void *ef_call_alloc(ef_call *call, size_t count, size_t size);
/* Zeroed memory that is given to `release` when the call is freed, the latest first. */
void *ef_call_own(ef_call *call, size_t size, void (*release)(void *memory));
/* The memory that is kept under `key`, or NULL; and new memory to keep under it. */
void *ef_call_find(const ef_call *call, const void *key);
void *ef_call_keep(ef_call *call, const void *key, size_t size);
/* Returns `items`, moved if need be, with room for one more and with an item of zeros after that.
 * The array must have been grown by this alone, an item at a time. */
void *ef_call_extend(ef_call *call, void *items, size_t count, size_t size);
char *ef_call_format(ef_call *call, const char *format, ...) EF_PRINTF(2, 3);
void ef_words_add(ef_call *call, ef_words *list, const char *item);
/* The parts of `text` between separators, without the spaces around them. */
ef_words ef_call_split(ef_call *call, const char *text, char separator);
void ef_call_free(ef_call *call);

#endif
