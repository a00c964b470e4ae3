/* From the words of a command line to a call. */
#ifndef EPIFIT_COMMANDS_PARSE_H
#define EPIFIT_COMMANDS_PARSE_H

#include "commands/framework/call.h"

/* The values of --lang, in the order of epifit_language; ends in NULL. */
extern const char *const ef_language_codes[];

/* Sets `call->language` from the last --lang among the words, however wrong the rest of them is.
 * Returns the first word that is no part of a --lang, or NULL. */
const char *ef_find_language(ef_call *call, const char *const *words);

/* Sets `call->command`, or says which command may have been meant. */
EPIFIT_CHECKED epifit_status ef_parse_command(ef_call *call, const char *name, epifit_error *error);

/* Fails, and names the commands that take the option, or else this command's nearest option.
 * `written` is the name as the user gave it, such as with its dashes. */
epifit_status ef_refuse_option(ef_call *call, const char *name, const char *written,
                               epifit_error *error);

/* Applies the words that follow the command's name, which are borrowed and end in NULL. Options are
 * never abbreviated, so a new one cannot break a script. */
EPIFIT_CHECKED epifit_status ef_parse_arguments(ef_call *call, const char *const *words,
                                                epifit_error *error);

#endif
