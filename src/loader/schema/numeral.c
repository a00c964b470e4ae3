#include "loader/schema/numeral.h"

#include "base/number.h"
#include "loader/schema/label.h"
#include "platform/portable.h"

#include <math.h>
#include <string.h>

enum {
    LONGEST_NUMERAL = 63
};

static const double largest_value = 1e15; /* whole numbers are exact well past this */

static ef_numeral_shape shape_of_words(const char *text)
{
    static const char dashes[] = "-|–|—|−|";
    static const char missing[] =
        "NA|N/A|N.A.|#N/A|#N/D|#N/V|<NA>|NaN|NULL|(null)|\\N|None|nil|ND|N/D|N.D.|NR|NI|S/I|"
        "SI|S/D|SD|.|..|...|…|--|---|?|:|*|**|x|missing|unknown|no data|sem dados|sin datos|"
        "ignorado|suppressed|not available|sem informação|não informado|não disponível|";
    if (ef_text_is_listed(text, dashes))
        return EF_NUMERAL_DASH;
    bool withheld = text[0] == '<' && ef_is_digit(text[1 + (text[1] == ' ')]); /* "<5" */
    return withheld || ef_text_is_listed(text, missing) ? EF_NUMERAL_MISSING
                                                        : EF_NUMERAL_UNREADABLE;
}

/* Copies the text in ASCII, with a space for each mark that can only group digits, and without a
 * footnote's mark or the quoting that keeps a spreadsheet from converting it. */
static void simplify(const char *text, char simple[LONGEST_NUMERAL + 1])
{
    static const struct {
        const char *from;
        char to;
    } forms[] = {{"\xC2\xA0", ' '},
                 {"\xE2\x80\xAF", ' '},
                 {"\xE2\x80\x89", ' '},
                 {"'", ' '},
                 {"’", ' '},
                 {"−", '-'},
                 {"†", '*'}};
    size_t length = 0;
    text += strncmp(text, "=\"", 2) == 0 ? 2 : *text == '\'';
    while (*text) {
        size_t i = ef_is_digit(*text) ? EF_COUNT_OF(forms) : 0;
        while (i < EF_COUNT_OF(forms) && strncmp(text, forms[i].from, strlen(forms[i].from)) != 0)
            i++;
        simple[length++] = (char)(i < EF_COUNT_OF(forms) ? forms[i].to : *text);
        text += i < EF_COUNT_OF(forms) ? strlen(forms[i].from) : 1;
    }
    while (length > 0 && strchr("*\" ", simple[length - 1]))
        length--;
    simple[length] = '\0';
}

static double value_of(const char *text)
{
    const char *end = NULL;
    double value = ef_number_read(text, &end);
    return *end == '\0' && fabs(value) <= largest_value ? value : NAN;
}

/* The value if `point` is the decimal mark, or NaN if it cannot be. */
static double read_with(const char *text, char point)
{
    char plain[LONGEST_NUMERAL + 1];
    size_t sign = *text == '-' || *text == '+';
    size_t lead = strspn(text + sign, "0123456789");
    size_t length = sign + lead;
    memcpy(plain, text, length);
    const char *rest = text + length;
    char group = *rest;
    bool grouped = (group == ' ' || group == (point == '.' ? ',' : '.')) && lead >= 1 &&
                   lead <= 3 && text[sign] != '0';
    for (; grouped && *rest == group && strspn(rest + 1, "0123456789") == 3; rest += 4, length += 3)
        memcpy(plain + length, rest + 1, 3);
    if (*rest == '.' && point != '.')
        return NAN;
    memcpy(plain + length, rest, strlen(rest) + 1);
    if (*rest == point)
        plain[length] = '.';
    return value_of(plain);
}

static ef_numeral read_marked(const char *text)
{
    char simple[LONGEST_NUMERAL + 1] = "";
    simplify(text, simple);
    double with_point = read_with(simple, '.');
    double with_comma = read_with(simple, ',');
    if (isnan(with_point) && isnan(with_comma))
        return (ef_numeral){shape_of_words(text), NAN};
    if (isnan(with_comma))
        return (ef_numeral){EF_NUMERAL_POINT, with_point};
    if (isnan(with_point))
        return (ef_numeral){EF_NUMERAL_COMMA, with_comma};
    if (with_point == with_comma)
        return (ef_numeral){EF_NUMERAL_PLAIN, with_point};
    if (strpbrk(simple, "eE")) /* a mantissa has no thousands */
        return strchr(simple, '.') ? (ef_numeral){EF_NUMERAL_POINT, with_point}
                                   : (ef_numeral){EF_NUMERAL_COMMA, with_comma};
    return strchr(simple, '.') ? (ef_numeral){EF_NUMERAL_UNSURE_POINT, with_comma}
                               : (ef_numeral){EF_NUMERAL_UNSURE_COMMA, with_point};
}

ef_numeral ef_numeral_read(ef_input_cell cell)
{
    if (cell.length == 0)
        return (ef_numeral){EF_NUMERAL_MISSING, NAN};
    uint64_t whole = 0;
    size_t digits = 0;
    for (; digits < 15 && ef_is_digit(cell.text[digits]); digits++)
        whole = whole * 10 + (uint64_t)(cell.text[digits] - '0');
    if (digits == cell.length)
        return (ef_numeral){EF_NUMERAL_PLAIN, (double)whole};
    if (digits > 0 && strcmp(cell.text + digits, ".0") == 0)
        return (ef_numeral){cell.typed ? EF_NUMERAL_PLAIN : EF_NUMERAL_POINT, (double)whole};
    bool date = digits > 0 && (cell.text[digits] == '-' || cell.text[digits] == '/');
    if (date || cell.length > LONGEST_NUMERAL)
        return (ef_numeral){EF_NUMERAL_UNREADABLE, NAN};
    if (!cell.typed)
        return read_marked(cell.text);
    double value = value_of(cell.text);
    return (ef_numeral){isnan(value) ? EF_NUMERAL_UNREADABLE : EF_NUMERAL_PLAIN, value};
}
