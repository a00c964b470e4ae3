/* The help, written from the table of commands and options in the call's language. */
#ifndef EPIFIT_CLI_HELP_H
#define EPIFIT_CLI_HELP_H

#include "commands/framework/table.h"

#define CLI_PURPOSE EF_MESSAGE("fit epidemic models to case bulletins, one time window at a time")
#define CLI_CONVENTIONS                                                                                \
    EF_MESSAGE(                                                                                        \
        "A FILE of - is standard input. Data goes to standard output and messages to standard error. " \
        "The exit status is 0 when done, 1 when the data or the fit failed and 2 when the command "    \
        "line is wrong.")

void cli_help_overview(ef_call *call, FILE *stream);
/* The help of `call->command`, on stdout. */
void cli_help_command(ef_call *call);

/* "--out DIR" or "--lang en|pt". */
const char *cli_option_form(ef_call *call, const ef_option *option);

#endif
