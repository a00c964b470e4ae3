/* Filling the caller's error record. None of this allocates, and `error` may be NULL. */
#ifndef EPIFIT_BASE_ERROR_H
#define EPIFIT_BASE_ERROR_H

#include "base/message.h"

/* Keeps a message with its remedy, and clears the place. It may quote the error that it replaces.
 */
void ef_error_set(epifit_error *error, const ef_value *message);
/* Each replaces one part of an error, which `phrase` may quote, and keeps its code and place. */
void ef_error_restate(epifit_error *error, ef_value phrase);
void ef_error_advise(epifit_error *error, ef_value phrase);
/* Adds the place to an error that is already set. */
void ef_error_locate(epifit_error *error, const char *file, size_t line, size_t column);
/* What an error says and what it advises, borrowed from it, as values for another message. */
ef_value ef_error_cause(const epifit_error *error);
ef_value ef_error_advice(const epifit_error *error);
/* What an errno means, translated if it is a common one. */
ef_value ef_system_cause(int number);

/* Sets the error and yields its status: return ef_fail(error, MSG_no_column(name)); */
static inline epifit_status ef_fail(epifit_error *error, ef_value message)
{
    epifit_status status = (epifit_status)message.grade;
    ef_error_set(error, &message);
    return status;
}

/* The same with a place; a line or column of 0 is unknown. */
static inline epifit_status ef_fail_at(epifit_error *error, const char *file, size_t line,
                                       size_t column, ef_value message)
{
    epifit_status status = ef_fail(error, message);
    ef_error_locate(error, file, line, column);
    return status;
}

/* Says that the caller asked for the work to stop. */
void ef_error_set_stopped(epifit_error *error);

static inline epifit_status ef_stopped(epifit_error *error)
{
    ef_error_set_stopped(error);
    return EPIFIT_ERROR_IO;
}

void ef_error_set_memory(epifit_error *error);

static inline epifit_status ef_out_of_memory(epifit_error *error)
{
    ef_error_set_memory(error);
    return EPIFIT_ERROR_MEMORY;
}

#endif
