#include "commands/framework/values.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    LARGEST_COUNT = 1000000000
};

bool ef_parse_whole(const char *text, uint64_t *value)
{
    if (!*text || text[strspn(text, "0123456789")])
        return false;
    errno = 0;
    *value = strtoull(text, NULL, 10);
    return errno == 0;
}

bool ef_parse_two(ef_call *call, const char *text, char separator, uint64_t values[2])
{
    ef_words parts = ef_call_split(call, text, separator);
    return parts.count == 2 && ef_parse_whole(parts.items[0], &values[0]) &&
           ef_parse_whole(parts.items[1], &values[1]);
}

double *ef_parse_numbers(ef_call *call, const char *text, size_t *count)
{
    ef_words parts = ef_call_split(call, text, ',');
    double *values = ef_call_alloc(call, parts.count, sizeof *values);
    for (*count = 0; *count < parts.count; ++*count)
        if (!epifit_number_parse(parts.items[*count], &values[*count]))
            return NULL;
    return values;
}

bool ef_parse_pair(ef_call *call, const char *text, const char **name, const char **rest)
{
    const char *equals = strchr(text, '=');
    if (!equals)
        return false;
    *name = ef_call_split(call, text, '=').items[0];
    *rest = equals + 1;
    return **name != '\0';
}

epifit_status ef_bad_value(const ef_argument *argument, ef_value expected, epifit_error *error)
{
    return ef_fail(error, MSG_bad_option_value(argument->option->name, argument->text, expected));
}

epifit_status ef_set_flag(const ef_argument *argument, epifit_error *error)
{
    (void)error;
    *(bool *)argument->field = true;
    return EPIFIT_OK;
}

epifit_status ef_set_text(const ef_argument *argument, epifit_error *error)
{
    (void)error;
    *(const char **)argument->field = argument->text;
    return EPIFIT_OK;
}

epifit_status ef_set_choice(const ef_argument *argument, epifit_error *error)
{
    (void)error;
    _Static_assert(sizeof(epifit_language) == sizeof(unsigned), "enums are stored as unsigned");
    *(unsigned *)argument->field = (unsigned)argument->choice;
    return EPIFIT_OK;
}

epifit_status ef_set_between(const ef_argument *argument, size_t least, size_t most,
                             epifit_error *error)
{
    uint64_t value = 0;
    if (!ef_parse_whole(argument->text, &value) || value < least || value > most)
        return ef_bad_value(argument, MSG_expected_whole(least, most), error);
    *(size_t *)argument->field = (size_t)value;
    return EPIFIT_OK;
}

epifit_status ef_set_whole(const ef_argument *argument, epifit_error *error)
{
    return ef_set_between(argument, 0, LARGEST_COUNT, error);
}

epifit_status ef_set_count(const ef_argument *argument, epifit_error *error)
{
    return ef_set_between(argument, 1, LARGEST_COUNT, error);
}

epifit_status ef_set_seed(const ef_argument *argument, epifit_error *error)
{
    if (!ef_parse_whole(argument->text, argument->field))
        return ef_bad_value(argument, MSG_expected_seed(), error);
    return EPIFIT_OK;
}

epifit_status ef_set_amount(const ef_argument *argument, epifit_error *error)
{
    double *value = argument->field;
    if (!epifit_number_parse(argument->text, value) || *value < 0)
        return ef_bad_value(argument, MSG_expected_amount(), error);
    return EPIFIT_OK;
}

epifit_status ef_set_positive(const ef_argument *argument, epifit_error *error)
{
    double *value = argument->field;
    if (!epifit_number_parse(argument->text, value) || *value <= 0)
        return ef_bad_value(argument, MSG_expected_positive(), error);
    return EPIFIT_OK;
}

epifit_status ef_add_text(const ef_argument *argument, epifit_error *error)
{
    (void)error;
    ef_words_add(argument->call, argument->field, argument->text);
    return EPIFIT_OK;
}

epifit_status ef_add_names(const ef_argument *argument, epifit_error *error)
{
    ef_words names = ef_call_split(argument->call, argument->text, ',');
    for (size_t i = 0; i < names.count; i++) {
        if (!*names.items[i])
            return ef_bad_value(argument, MSG_expected_names(), error);
        ef_words_add(argument->call, argument->field, names.items[i]);
    }
    return EPIFIT_OK;
}

epifit_status ef_add_setting(const ef_argument *argument, epifit_error *error)
{
    ef_call *call = argument->call;
    const char *name = NULL;
    const char *rest = NULL;
    if (!ef_parse_pair(call, argument->text, &name, &rest))
        return ef_bad_value(argument, MSG_expected_setting(), error);

    size_t count = 0;
    const double *values = ef_parse_numbers(call, rest, &count);
    if (!values)
        return ef_bad_value(argument, MSG_expected_setting_number(), error);

    ef_setting_list *list = argument->field;
    list->items = ef_call_extend(call, list->items, list->count, sizeof *list->items);
    list->items[list->count++] = (epifit_setting){name, count, values};
    return EPIFIT_OK;
}
