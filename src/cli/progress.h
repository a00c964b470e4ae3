/* A progress bar on stderr, with the time left. */
#ifndef EPIFIT_CLI_PROGRESS_H
#define EPIFIT_CLI_PROGRESS_H

#include "commands/framework/call.h"

/* Gives `batch` a bar if stderr is a terminal, unless --quiet. Its clock starts now. It is never
 * drawn for work that ends within a blink, and is wiped when all is done. */
void cli_show_progress(ef_call *call, epifit_batch_options *batch);

#endif
