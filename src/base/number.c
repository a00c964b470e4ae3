#include "base/number.h"

#include "platform/portable.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    DIGITS = 10,
    MOST_DECIMALS = 15
};

static const double powers_of_ten[] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                       1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};

static const char *skip_digits(const char *text)
{
    while (*text >= '0' && *text <= '9')
        text++;
    return text;
}

static const char *skip_number(const char *text)
{
    const char *digits = text + (*text == '+' || *text == '-');
    const char *end = skip_digits(digits);
    bool whole = end > digits;
    if (*end == '.' && (whole || skip_digits(end + 1) > end + 1))
        end = skip_digits(end + 1);
    else if (!whole)
        return text;
    if (*end == 'e' || *end == 'E') {
        const char *exponent = end + 1 + (end[1] == '+' || end[1] == '-');
        if (skip_digits(exponent) > exponent)
            end = skip_digits(exponent);
    }
    return end;
}

/* Digits that fit a double exactly, over a power of ten that does, give the rounded result in one
 * division (Clinger 1990, How to read floating point numbers accurately). NaN for other numbers. */
static double read_short(const char *text, const char *end)
{
    const char *digits = text + (*text == '+' || *text == '-');
    const char *point = end;
    double units = 0;
    if (end - digits > MOST_DECIMALS)
        return NAN;
    for (const char *at = digits; at < end; at++) {
        if (*at == 'e' || *at == 'E')
            return NAN;
        point = *at == '.' ? at + 1 : point;
        units = *at == '.' ? units : 10 * units + (*at - '0');
    }
    if (FLT_EVAL_METHOD != 0 && point < end) /* it would be rounded twice */
        return NAN;
    return (*text == '-' ? -units : units) / powers_of_ten[end - point];
}

double ef_number_read(const char *text, const char **end)
{
    *end = skip_number(text);
    if (*end == text)
        return NAN;
    double value = read_short(text, *end);
    return isnan(value) ? ef_strtod(text) : value; /* which never sees the "0" of "0x1F" */
}

bool epifit_number_parse(const char *text, double *value)
{
    const char *end = NULL;
    *value = ef_number_read(text, &end);
    if (*end == '/')
        *value /= ef_number_read(end + 1, &end);
    return *end == '\0' && isfinite(*value);
}

/* Writes `units` / 10^decimals. A `group` of NUL means no thousands mark. */
static size_t write_fixed(bool negative, uint64_t units, int decimals, char point, char group,
                          char *text)
{
    char digits[EF_NUMBER_SIZE];
    char *first = digits + sizeof digits;
    negative = negative && units > 0;
    for (int place = -decimals; units > 0 || place <= 0; place++, units /= 10) {
        if (place == 0 && decimals > 0)
            *--first = point;
        else if (group && place > 0 && place % 3 == 0)
            *--first = group;
        *--first = (char)('0' + units % 10);
    }
    if (negative)
        *--first = '-';
    size_t length = (size_t)(digits + sizeof digits - first);
    memcpy(text, first, length);
    text[length] = '\0';
    return length;
}

/* printf does the rounding; its decimal mark, which follows the locale, is replaced. */
static size_t write_scientific(double value, int digits, char point, char *text)
{
    char raw[EF_NUMBER_SIZE];
    (void)snprintf(raw, sizeof raw, "%.*e", digits - 1, value);
    const char *exponent = strchr(raw, 'e');
    const char *fraction = exponent - (digits - 1);
    int kept = digits - 1;
    while (kept > 0 && fraction[kept - 1] == '0')
        kept--;
    return (size_t)snprintf(text, EF_NUMBER_SIZE, "%.*s%.*s%.*s%s", value < 0 ? 2 : 1, raw,
                            kept > 0, &point, kept, fraction, exponent);
}

int ef_number_decimals(double value, int digits)
{
    double size = fabs(value);
    if (!(size > 0))
        return 0;
    int decimals = 0;
    while (decimals < MOST_DECIMALS && size * powers_of_ten[decimals] < powers_of_ten[digits - 1])
        decimals++;
    return decimals;
}

size_t ef_number_format_in(double value, epifit_language language, char text[EF_NUMBER_SIZE])
{
    char point = language == EPIFIT_PORTUGUESE ? ',' : '.';
    double size = fabs(value);
    text[0] = '\0';
    if (!isfinite(value))
        return 0;
    if (size >= 1e15 || (size < 1e-5 && size > 0))
        return write_scientific(value, DIGITS, point, text);
    int decimals = size == (double)(int64_t)size ? 0 : ef_number_decimals(value, DIGITS);
    uint64_t units = (uint64_t)llrint(size * powers_of_ten[decimals]);
    for (; decimals > 0 && units % 10 == 0; decimals--)
        units /= 10;
    return write_fixed(value < 0, units, decimals, point, '\0', text);
}

size_t ef_number_format(double value, char text[EF_NUMBER_SIZE])
{
    return ef_number_format_in(value, EPIFIT_ENGLISH, text);
}

size_t ef_number_format_exact(double value, char text[EF_NUMBER_SIZE])
{
    size_t length = ef_number_format(value, text);
    if (!isfinite(value) || (fabs(value) < 1e15 && value == trunc(value)))
        return length;
    const char *end = NULL;
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG && ef_number_read(text, &end) != value;
         digits++)
        length = write_scientific(value, digits, '.', text);
    return length;
}

size_t ef_number_display(double value, int decimals, epifit_language language,
                         char text[EF_NUMBER_SIZE])
{
    char point = language == EPIFIT_PORTUGUESE ? ',' : '.';
    char group = language == EPIFIT_PORTUGUESE ? '.' : ',';
    text[0] = '\0';
    if (!isfinite(value))
        return 0;
    decimals = decimals < 0 ? 0 : decimals > MOST_DECIMALS ? MOST_DECIMALS : decimals;
    double units = round(fabs(value) * powers_of_ten[decimals]);
    if (units >= 1e17)
        return write_scientific(value, 4, point, text);
    return write_fixed(value < 0, (uint64_t)units, decimals, point, group, text);
}
