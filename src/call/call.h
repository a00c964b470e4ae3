/* The inside of an epifit_call. */
#ifndef EPIFIT_CALL_CALL_H
#define EPIFIT_CALL_CALL_H

#include "call/table.h"
#include "commands/steps/job.h"
#include "loader/formats/frame.h"
#include "platform/memory_stream.h"

#include <setjmp.h>

/* One use of epifit_call_set, with its values as text. */
typedef struct {
    const char *option; /* with dashes; NULL for operands */
    const char *name;
    epifit_type type;
    ef_words values;
    bool missing; /* one of them is */
} ef_given;

struct epifit_call {
    ef_call call; /* its memory holds all that was given, until the run ends */
    ef_front_end front;
    epifit_syntax syntax;
    const char *command;
    size_t given_count;
    ef_given *given;
    ef_data_frame data;
    ef_data_frame populations;

    bool no_scripts;
    bool has_run;
    epifit_status status;
    epifit_error error;
    jmp_buf out_of_memory;
    bool (*should_stop)(void *context);
    void *context;
    atomic_bool stop;

    ef_memory_stream summary;
    ef_buffer texts; /* the cells of the table .texts */
    epifit_table *tables;
};

/* Parses what was given, as the command would its words. `*help` is whether that was asked for, in
 * which case only the command and the language are parsed. */
EPIFIT_CHECKED epifit_status ef_parse_given(epifit_call *self, bool *help, epifit_error *error);

/* Each adds tables: of a job's results, of the command's options, or of the call's error. */
EPIFIT_CHECKED epifit_status ef_keep_results(epifit_call *self, ef_job *job, epifit_error *error);
EPIFIT_CHECKED epifit_status ef_keep_help(epifit_call *self, epifit_error *error);
EPIFIT_CHECKED epifit_status ef_keep_error(epifit_call *self);

#endif
