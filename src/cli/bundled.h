/* The datasets and examples that are installed with the command. */
#ifndef EPIFIT_CLI_BUNDLED_H
#define EPIFIT_CLI_BUNDLED_H

#include "commands/framework/call.h"

/* Points each operand such as "datasets/NAME.csv" that does not exist here at the installed file of
 * that name, so that the manual's examples work from any folder. */
void cli_find_bundled(ef_call *call);

#endif
