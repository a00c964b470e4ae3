/* The commands, for other languages: options by name, data from arrays, and results as named
 * tables. No struct crosses this interface, so a program that uses nothing else never has to be
 * rebuilt, and gains each new command, option and column as it comes. See docs/bindings.md.
 *
 * Text is UTF-8. A call is used by one thread at a time, and any number may run at once. */
#ifndef EPIFIT_CALL_H
#define EPIFIT_CALL_H

#include <epifit/base.h>

typedef struct epifit_call epifit_call;
typedef struct epifit_table epifit_table;

/* How messages spell options and commands. */
typedef enum {
    EPIFIT_SYNTAX_SHELL, /* --time-unit week */
    EPIFIT_SYNTAX_R,     /* time_unit = "week" */
    EPIFIT_SYNTAX_PYTHON /* time_unit="week", and from_ for from */
} epifit_syntax;

/* What an array holds. A missing value is NaN or NULL. */
typedef enum {
    EPIFIT_TEXTS,   /* const char * */
    EPIFIT_NUMBERS, /* double */
    EPIFIT_DATES,   /* double: days since 1970-01-01 */
    EPIFIT_FLAGS    /* double: 0 or 1 */
} epifit_type;

/* Starts a call of a command, such as "fit". It and the next two functions cannot fail: whatever is
 * wrong is reported by epifit_call_run, even a lack of memory, for which this gives NULL. */
EPIFIT_API epifit_call *epifit_call_create(const char *command, epifit_syntax syntax);

/* Gives an option its `count` values, which are copied. `option` may have "_" for "-", and a last
 * "_". NULL stands for the command's operands, such as paths. `name` is NULL, or what the values
 * are of: "gamma" for "set", a column for "where". Call it once for each name. */
EPIFIT_API void epifit_call_set(epifit_call *call, const char *option, const char *name,
                                epifit_type type, const void *values, size_t count);

/* Adds a column to the table that stands in for a file: the data when `option` is NULL, or that of
 * "population". It is read as a file's would be. `values` are borrowed until the call has run. */
EPIFIT_API void epifit_call_add_column(epifit_call *call, const char *option, const char *name,
                                       epifit_type type, const void *values, size_t count);

/* Runs the call, once: it then takes no more options or columns, and keeps its status. It writes
 * files only under the option "out" or "shard". Unless `should_stop` is NULL, the work is done on
 * other threads while this one asks it, about 20 times a second; it must return, and must not use
 * the call. GSL's error handler must be off meanwhile: see epifit_setup. */
EPIFIT_API EPIFIT_CHECKED epifit_status epifit_call_run(epifit_call *call,
                                                        bool (*should_stop)(void *context),
                                                        void *context);

/* The tables of a call that has run, borrowed from it; NULL past the last. Each CSV file that the
 * command writes is there under its name, without ".csv"; docs/bindings.md lists the others. After
 * a failure there is only ".error", or none if memory ran out. */
EPIFIT_API const epifit_table *epifit_call_table(const epifit_call *call, size_t index);

EPIFIT_API void epifit_call_free(epifit_call *call);

/* A NULL table has no name, rows or columns. */
EPIFIT_API const char *epifit_table_name(const epifit_table *table);
EPIFIT_API size_t epifit_table_rows(const epifit_table *table);
/* The name of a column, with its type and its array unless those pointers are NULL; NULL past the
 * last. Equal texts in a column are one pointer when they follow each other. */
EPIFIT_API const char *epifit_table_column(const epifit_table *table, size_t index,
                                           epifit_type *type, const void **values);

#endif
