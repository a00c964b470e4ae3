/* A call from another language: gathering what it gives, and running it as a front end. */
#include "call/call.h"

#include "call/messages.h"
#include "commands/steps/shards.h"
#include "platform/threads.h"

#include <stdlib.h>
#include <string.h>

/* The arguments of a public function. */
typedef struct {
    const char *option;
    const char *name;
    epifit_type type;
    const void *values;
    size_t count;
} array;

typedef epifit_status call_step(epifit_call *self, const array *given, epifit_error *error);

static void leave(const ef_call *call)
{
    epifit_call *self = call->front->context;
    longjmp(self->out_of_memory, 1);
}

/* Takes a step unless one has failed. Only within it may the call's memory be taken. */
static void take(epifit_call *self, call_step *step, const array *given)
{
    if (!self || self->status != EPIFIT_OK || self->has_run)
        return;
    if (setjmp(self->out_of_memory) == 0)
        self->status = step(self, given, &self->error);
    else
        self->status = ef_out_of_memory(&self->error);
}

static bool goes_on(size_t done, size_t total, void *context)
{
    const epifit_call *self = context;
    (void)done;
    (void)total;
    return !self->stop;
}

static void watch_regions(ef_call *call, epifit_batch_options *batch)
{
    batch->progress = goes_on;
    batch->context = call->front->context;
}

/* The folder is committed last, so that a call that fails leaves earlier results whole. */
static epifit_status deliver(ef_job *job, epifit_error *error)
{
    epifit_call *self = job->call->front->context;
    epifit_status status = self->stop ? ef_stopped(error) : EPIFIT_OK;
    if (status == EPIFIT_OK && job->output)
        status = ef_shard_name(job->call)
                     ? ef_job_stage_shard(job, error)
                     : job->call->command->steps->write(job, job->output, error);
    if (status == EPIFIT_OK)
        status = self->stop ? ef_stopped(error) : ef_keep_results(self, job, error);
    return status;
}

static const char *copy(epifit_call *self, const char *text)
{
    return text ? ef_call_format(&self->call, "%s", text) : NULL;
}

static epifit_status name_command(epifit_call *self, const array *given, epifit_error *error)
{
    (void)error;
    self->command = copy(self, given->name ? given->name : "");
    return EPIFIT_OK;
}

epifit_call *epifit_call_create(const char *command, epifit_syntax syntax)
{
    epifit_call *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    atomic_init(&self->stop, false);
    self->syntax = syntax;
    self->front = (ef_front_end){.out_of_memory = leave,
                                 .watch = watch_regions,
                                 .deliver = deliver,
                                 .keeps_files = true,
                                 .stop = &self->stop,
                                 .context = self};
    self->call.front = &self->front;
    take(self, name_command, &(array){.name = command});
    return self;
}

static const char *dashed(epifit_call *self, const char *option)
{
    char *name = ef_call_format(&self->call, "%s", option);
    for (char *at = strchr(name, '_'); at; at = strchr(at, '_'))
        *at = at[1] ? '-' : '\0';
    return name;
}

static bool is_array(const array *given)
{
    return (unsigned)given->type <= EPIFIT_FLAGS && (given->values || given->count == 0);
}

static epifit_status add_given(epifit_call *self, const array *given, epifit_error *error)
{
    if (!is_array(given))
        return ef_fail(error, MSG_not_an_array());
    ef_call *call = &self->call;
    ef_given item = {.option = given->option ? dashed(self, given->option) : NULL,
                     .name = copy(self, given->name),
                     .type = given->type};
    for (size_t i = 0; i < given->count; i++) {
        char room[EF_NUMBER_SIZE];
        const char *text =
            ef_frame_text((ef_frame_column){NULL, given->type, given->values}, i, room);
        item.missing = item.missing || !text;
        ef_words_add(call, &item.values, copy(self, text ? text : ""));
    }
    self->given = ef_call_extend(call, self->given, self->given_count, sizeof item);
    self->given[self->given_count++] = item;
    return EPIFIT_OK;
}

void epifit_call_set(epifit_call *call, const char *option, const char *name, epifit_type type,
                     const void *values, size_t count)
{
    take(call, add_given, &(array){option, name, type, values, count});
}

static epifit_status add_column(epifit_call *self, const array *given, epifit_error *error)
{
    if (!is_array(given))
        return ef_fail(error, MSG_not_an_array());
    if (given->option && strcmp(given->option, "population") != 0)
        return ef_fail(error, MSG_option_takes_no_table(dashed(self, given->option)));
    ef_data_frame *frame = given->option ? &self->populations : &self->data;
    const char *name = copy(self, given->name ? given->name : "");
    if (frame->count > 0 && given->count != frame->rows)
        return ef_fail(error, MSG_ragged_columns(name, given->count, frame->rows));
    frame->columns =
        ef_call_extend(&self->call, frame->columns, frame->count, sizeof *frame->columns);
    frame->columns[frame->count++] = (ef_frame_column){name, given->type, given->values};
    frame->rows = given->count;
    return EPIFIT_OK;
}

void epifit_call_add_column(epifit_call *call, const char *option, const char *name,
                            epifit_type type, const void *values, size_t count)
{
    take(call, add_column, &(array){option, name, type, values, count});
}

static epifit_status run_command(epifit_call *self, const array *given, epifit_error *error)
{
    (void)given;
    ef_call *call = &self->call;
    bool help = false;
    epifit_status status = ef_parse_given(self, &help, error);
    if (status != EPIFIT_OK)
        return status;
    if (help)
        return ef_keep_help(self, error);
    if (!ef_memory_stream_open(&self->summary))
        return ef_out_of_memory(error);
    self->front.messages.stream = ef_call_has(call, "format") ? NULL : self->summary.stream;
    self->front.folder = ef_call_has(call, "out") || ef_call_has(call, "shard");
    self->front.data = self->data.count > 0 ? &self->data : NULL;
    self->front.populations = self->populations.count > 0 ? &self->populations : NULL;
    return call->command->run(call, error);
}

static void work(void *context)
{
    epifit_call *self = context;
    take(self, run_command, NULL);
    self->has_run = true;
    if (self->status != EPIFIT_OK && self->stop)
        self->status = ef_stopped(&self->error);
    if (self->status != EPIFIT_OK) {
        ef_tables_free(&self->tables);
        self->status = ef_keep_error(self);
    }
    ef_call_free(&self->call);
}

static void watch(void *context)
{
    epifit_call *self = context;
    if (!self->stop && self->should_stop(self->context))
        self->stop = true;
}

epifit_status epifit_call_run(epifit_call *call, bool (*should_stop)(void *context), void *context)
{
    if (!call)
        return EPIFIT_ERROR_MEMORY;
    if (call->has_run)
        return call->status;
    call->should_stop = should_stop;
    call->context = context;
    if (should_stop)
        ef_run_watched(work, watch, call);
    else
        work(call);
    return call->status;
}

const epifit_table *epifit_call_table(const epifit_call *call, size_t index)
{
    return call ? ef_table_at(call->tables, index) : NULL;
}

void epifit_call_free(epifit_call *call)
{
    if (!call)
        return;
    ef_call_free(&call->call);
    ef_memory_stream_free(&call->summary);
    ef_buffer_free(&call->texts);
    ef_tables_free(&call->tables);
    free(call);
}
