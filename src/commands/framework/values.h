/* Ways to apply an option, by the type of its field. */
#ifndef EPIFIT_COMMANDS_VALUES_H
#define EPIFIT_COMMANDS_VALUES_H

#include "commands/framework/table.h"
#include "commands/messages.h"

typedef struct {
    size_t count;
    epifit_setting *items;
} ef_setting_list;

epifit_status ef_set_flag(const ef_argument *argument, epifit_error *error);     /* bool */
epifit_status ef_set_text(const ef_argument *argument, epifit_error *error);     /* char * */
epifit_status ef_set_choice(const ef_argument *argument, epifit_error *error);   /* an enum */
epifit_status ef_set_whole(const ef_argument *argument, epifit_error *error);    /* size_t >= 0 */
epifit_status ef_set_count(const ef_argument *argument, epifit_error *error);    /* size_t >= 1 */
epifit_status ef_set_seed(const ef_argument *argument, epifit_error *error);     /* uint64_t */
epifit_status ef_set_amount(const ef_argument *argument, epifit_error *error);   /* double >= 0 */
epifit_status ef_set_positive(const ef_argument *argument, epifit_error *error); /* double > 0 */
epifit_status ef_add_text(const ef_argument *argument, epifit_error *error);     /* ef_words */
/* Adds each name of a comma list to an ef_words. */
epifit_status ef_add_names(const ef_argument *argument, epifit_error *error);
/* Adds NAME=VALUE[,VALUE...] to an ef_setting_list. */
epifit_status ef_add_setting(const ef_argument *argument, epifit_error *error);
/* Sets a size_t that lies from `least` to `most`. */
epifit_status ef_set_between(const ef_argument *argument, size_t least, size_t most,
                             epifit_error *error);

/* Reads digits alone. */
bool ef_parse_whole(const char *text, uint64_t *value);
/* Reads two whole numbers with `separator` between them. */
bool ef_parse_two(ef_call *call, const char *text, char separator, uint64_t values[2]);
/* Reads a comma list of numbers. NULL when one is wrong. */
double *ef_parse_numbers(ef_call *call, const char *text, size_t *count);
/* Parts "NAME=REST" at its first '='. False when there is none, or no name. */
bool ef_parse_pair(ef_call *call, const char *text, const char **name, const char **rest);

/* Fails with "--NAME cannot be 'TEXT'", and the remedy "give " and `expected`. */
epifit_status ef_bad_value(const ef_argument *argument, ef_value expected, epifit_error *error);

#endif
