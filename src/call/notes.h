/* Every note of a job, as a table. */
#ifndef EPIFIT_CALL_NOTES_H
#define EPIFIT_CALL_NOTES_H

#include "commands/steps/job.h"

#include <epifit/call.h>

#define EF_NOTE_COLUMNS "kind,code,region,text"

/* Appends the cells of those columns. Why a region has no result is a warning.
 * `kept` is the output in memory that the job has written, or NULL. */
void ef_put_job_notes(ef_buffer *cells, const ef_job *job, const epifit_output *kept,
                      epifit_syntax syntax);

#endif
