/* Errors, notes and other messages, as a terminal shows them. */
#ifndef EPIFIT_COMMANDS_CONSOLE_H
#define EPIFIT_COMMANDS_CONSOLE_H

#include "commands/framework/call.h"

typedef enum {
    EF_BOLD = 1,
    EF_RED = 31,
    EF_YELLOW = 33
} ef_console_style;

void ef_console_styled(ef_console console, ef_console_style style, const char *text);

/* Writes data, and fails if that or anything written to the stream before was lost. */
EPIFIT_CHECKED epifit_status ef_console_print(FILE *stream, const char *text, epifit_error *error);

/* The rest go to the front end's `messages`, in the call's language. */
void ef_console_error(const ef_call *call, epifit_error *error);
/* A line, unless --quiet. */
void ef_console_inform(const ef_call *call, ef_value message);
/* Notes, after the name of the region if it has one (it may be NULL). --quiet keeps only the
 * warnings. */
void ef_console_notes(ef_call *call, const char *region, const epifit_notes *notes);

#endif
