/* Options and commands, as the users of another language write them. */
#ifndef EPIFIT_CALL_SPELLING_H
#define EPIFIT_CALL_SPELLING_H

#include "base/message.h"

#include <epifit/call.h>

/* Appends the name of an option as an argument's. */
void ef_put_argument_name(ef_buffer *out, epifit_syntax syntax, const char *name);
/* The same, as it stands in a sentence. */
void ef_put_quoted_name(ef_buffer *out, epifit_syntax syntax, const char *name);

/* Appends a message in words. */
void ef_put_spelled(ef_buffer *out, epifit_syntax syntax, epifit_language language,
                    ef_value message);
/* Appends text that is already worded for the command, such as a summary. Only a value that is
 * plainly one is taken with its option. What may be the user's own is left alone: words that are
 * no option, and whatever stands between quotes. */
void ef_put_respelled(ef_buffer *out, epifit_syntax syntax, const char *text);

#endif
