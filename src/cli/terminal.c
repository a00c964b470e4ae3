#include "cli/terminal.h"

#include "cli/progress.h"
#include "commands/steps/job.h"
#include "commands/steps/shards.h"
#include "platform/program.h"

#include <stdlib.h>

ef_console cli_console(FILE *stream)
{
    const char *refusal = getenv("NO_COLOR");
    return (ef_console){stream, ef_is_terminal(stream) && !(refusal && *refusal)};
}

static void out_of_memory(const ef_call *call)
{
    epifit_error error;
    ef_error_set_memory(&error);
    ef_console_error(call, &error);
    exit(EXIT_FAILURE);
}

static epifit_status commit(ef_job *job, epifit_error *error)
{
    ef_shield_children();
    return ef_interrupted() ? ef_stopped(error) : ef_job_commit(job, error);
}

/* A signal ends the program at once until files are staged, and waits from then on. A failure to
 * print keeps the earlier results, unless the reader had merely seen enough, as `head` does. */
static epifit_status deliver(ef_job *job, epifit_error *error)
{
    const ef_job_steps *steps = job->call->command->steps;
    epifit_sink sink = ef_given_sink(job->call, cli_console(stdout), steps->format);
    if (!job->output)
        return steps->print(job, &sink, error);
    ef_defer_signals();
    bool shard = ef_shard_name(job->call) != NULL;
    epifit_status status =
        shard ? ef_job_stage_shard(job, error) : steps->write(job, job->output, error);
    if (status != EPIFIT_OK)
        return status;
    if (!shard && !ef_interrupted())
        status = steps->print(job, &sink, error);
    return status == EPIFIT_OK || ef_reader_left() ? commit(job, error) : status;
}

ef_front_end cli_front_end(void)
{
    return (ef_front_end){.messages = cli_console(stderr),
                          .out_of_memory = out_of_memory,
                          .watch = cli_show_progress,
                          .deliver = deliver};
}
