/* Numbers to and from text, whatever the locale. */
#ifndef EPIFIT_BASE_NUMBER_H
#define EPIFIT_BASE_NUMBER_H

#include <epifit/base.h>

enum {
    EF_NUMBER_SIZE = 48
};

/* Reads a decimal number from the start of `text` and sets `*end` past it; `*end` is `text` when
 * there is none. Unlike strtod it takes no leading space, "nan", "inf" or hexadecimal. */
double ef_number_read(const char *text, const char **end);

/* For machines: 10 significant digits without trailing zeros, and whole numbers below 1e15 in full.
 * What is not finite is empty. Returns the length. */
size_t ef_number_format(double value, char text[EF_NUMBER_SIZE]);

/* The same with as many digits as it takes to read back the very number. */
size_t ef_number_format_exact(double value, char text[EF_NUMBER_SIZE]);

/* The digits of ef_number_format with the language's decimal mark. */
size_t ef_number_format_in(double value, epifit_language language, char text[EF_NUMBER_SIZE]);

/* For people: fixed decimals, with the language's thousands and decimal marks. What is not finite
 * is empty. Returns the length. */
size_t ef_number_display(double value, int decimals, epifit_language language,
                         char text[EF_NUMBER_SIZE]);

/* The decimals that show `digits` significant digits of `value`. */
int ef_number_decimals(double value, int digits);

#endif
