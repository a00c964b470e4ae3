/* The man page, the reference and the bash completion, written at build time from the table of
 * commands and options. Each goes to stdout. */
#ifndef EPIFIT_MANUAL_H
#define EPIFIT_MANUAL_H

#include "commands/framework/table.h"

/* How the parts of the reference are marked up. */
typedef struct {
    void (*begin)(void);
    void (*section)(const char *title);
    void (*subsection)(const char *title);
    void (*paragraph)(const char *text);
    void (*code)(const char *line, bool runnable);
    void (*option)(const char *form, const char *help);
} manual_style;

extern const manual_style manual_man;
extern const manual_style manual_markdown;

void manual_write_reference(ef_call *call, const manual_style *style);
void manual_write_completion(void);

#endif
