/* In place of cli/progress.c: the page draws the bar. */
#include "cli/progress.h"

#include "host.h"

static bool update(size_t done, size_t total, void *context)
{
    char numbers[2][24];
    (void)context;
    (void)snprintf(numbers[0], sizeof numbers[0], "%zu", done);
    (void)snprintf(numbers[1], sizeof numbers[1], "%zu", total);
    web_tell("progress", numbers[0], numbers[1]);
    return true;
}

void cli_show_progress(ef_call *call, epifit_batch_options *batch)
{
    (void)call;
    batch->progress = update;
}
