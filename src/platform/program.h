/* What only a program may do, and the library never does: its terminal, clock and signals. */
#ifndef EPIFIT_PLATFORM_PROGRAM_H
#define EPIFIT_PLATFORM_PROGRAM_H

#include "platform/files.h"

/* Whether the stream is a terminal that understands escape sequences. */
bool ef_is_terminal(FILE *stream);
/* Seconds on a clock that never goes back. */
double ef_clock_seconds(void);
/* The folder that holds the running program. */
bool ef_program_folder(char folder[EF_PATH_SIZE]);

/* From now on a request to stop, or a broken pipe, is only remembered. */
void ef_defer_signals(void);
/* The same for the programs that this one starts too. Ctrl-C reaches them all, and would otherwise
 * leave results without their plots. */
void ef_shield_children(void);
/* Whether a request to stop waits, and whether a broken pipe does. */
bool ef_interrupted(void);
bool ef_reader_left(void);
/* Ends the program with the signal that waits, if one does. */
void ef_deliver_signals(void);

#endif
