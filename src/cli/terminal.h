/* The command's front end: results on stdout and in a folder, messages on stderr, and signals. */
#ifndef EPIFIT_CLI_TERMINAL_H
#define EPIFIT_CLI_TERMINAL_H

#include "commands/framework/console.h"

/* It has colours when the stream is a terminal and NO_COLOR is not set. */
ef_console cli_console(FILE *stream);

ef_front_end cli_front_end(void);

#endif
