#include "loader/schema/timestamp.h"

#include "base/text.h"
#include "loader/schema/numeral.h"
#include "platform/portable.h"

#include <math.h>
#include <string.h>

enum {
    LONGEST_STAMP = 64,
    MOST_NUMBERS = 3
};

static const char *const month_names[12] = {"january janeiro enero gennaio",
                                            "february fevereiro febrero febbraio",
                                            "march marco marzo",
                                            "april abril aprile",
                                            "may maio mayo maggio",
                                            "june junho junio giugno",
                                            "july julho julio luglio",
                                            "august agosto",
                                            "september setembro septiembre settembre",
                                            "october outubro octubre ottobre",
                                            "november novembro noviembre novembre",
                                            "december dezembro diciembre dicembre"};
static const char epi_week_words[] = "se sem semana s epi epiweek ew mmwr epidemiologica epidem";
static const char week_words[] = "w wk week cw kw settimana";
static const char idle_words[] = "de del of the st nd rd th o a x feira";
static const char weekday_names[] =
    "sunday monday tuesday wednesday thursday thurs friday saturday domingo segunda terca quarta quinta "
    "sexta sabado lunes miercoles jueves viernes";

/* What a cell is made of. */
typedef struct {
    int numbers[MOST_NUMBERS];
    size_t digits[MOST_NUMBERS];
    size_t count;
    int month;          /* from its name; else 0 */
    bool week;          /* there is a word for "week" */
    size_t before_word; /* how many numbers come before that name or word */
    ef_timestamp stamp;
} timestamp_parts;

/* Whether `word` is in the list; with `shortened`, its first three or four letters will do. */
static bool is_listed(const char *list, const char *word, size_t length, bool shortened)
{
    while (*list) {
        size_t size = strcspn(list, " ");
        if ((size == length || (shortened && length >= 3 && length <= 4 && length < size)) &&
            memcmp(list, word, length) == 0)
            return true;
        list += size + (list[size] == ' ');
    }
    return false;
}

static bool take_word(timestamp_parts *self, const char *word, size_t length)
{
    for (int month = 1; month <= 12; month++)
        if (is_listed(month_names[month - 1], word, length, true)) {
            bool first = self->month == 0;
            self->month = month;
            self->before_word = self->count;
            return first;
        }
    if (is_listed("iso", word, length, false)) { /* no week by itself: ISO3 is a country's code */
        self->stamp.iso = true;
        return true;
    }
    bool epi = is_listed(epi_week_words, word, length, false);
    if (epi || is_listed(week_words, word, length, false)) {
        self->week = true;
        self->before_word = self->count;
        self->stamp.epi = self->stamp.epi || epi;
        self->stamp.iso = self->stamp.iso || (length == 1 && *word == 'w');
        return true;
    }
    return is_listed(idle_words, word, length, false) ||
           is_listed(weekday_names, word, length, true);
}

static bool take_number(timestamp_parts *self, const char *text, size_t length)
{
    if (self->count == MOST_NUMBERS || length > 8)
        return false;
    int value = 0;
    for (size_t i = 0; i < length; i++)
        value = value * 10 + (text[i] - '0');
    self->digits[self->count] = length;
    self->numbers[self->count++] = value;
    return true;
}

/* "18:00", "T18:00:00Z" or "18h30", after a date. The day is taken as written, in its own zone. */
static bool is_time_of_day(const timestamp_parts *self, const char *text)
{
    size_t digits = strspn(text + (*text == 't'), "0123456789");
    char after = text[(*text == 't') + digits];
    return self->count > 0 && digits >= 1 &&
           (*text == 't' || (digits <= 2 && after && strchr(":h", after)));
}

static bool split(timestamp_parts *self, const char *text)
{
    while (*text && !is_time_of_day(self, text)) {
        size_t digits = strspn(text, "0123456789");
        size_t letters = strspn(text, "abcdefghijklmnopqrstuvwxyz");
        if (digits > 0    ? !take_number(self, text, digits)
            : letters > 0 ? !take_word(self, text, letters)
                          : !strchr(" -/._,'", *text))
            return false;
        self->stamp.dotted = self->stamp.dotted || *text == '.';
        text += digits + letters > 0 ? digits + letters : 1;
    }
    return true;
}

static ef_timestamp made(const timestamp_parts *self, ef_timestamp_kind kind, int year, int first,
                         int second)
{
    ef_timestamp stamp = self->stamp;
    bool plausible = (year < 100 || (year >= 1000 && year <= 2999)) && first >= 1 &&
                     first <= (kind == EF_STAMP_DATE     ? 12
                               : kind == EF_STAMP_EITHER ? 31
                                                         : 999) &&
                     second <= 31;
    stamp.kind = plausible ? kind : EF_STAMP_NONE;
    stamp.year = year;
    stamp.first = first;
    stamp.second = second;
    return stamp;
}

static ef_timestamp as_week(const timestamp_parts *self)
{
    const int *n = self->numbers;
    if (self->count == 1 && self->digits[0] == 6)
        return made(self, EF_STAMP_WEEK, n[0] / 100, n[0] % 100, 0);
    if (self->count == 1)
        return made(self, EF_STAMP_WEEK, -1, n[0], 0);
    if (self->count != 2)
        return (ef_timestamp){0};
    bool year_first = self->digits[0] == 4 || (self->digits[1] != 4 && self->before_word == 1);
    return made(self, EF_STAMP_WEEK, n[!year_first], n[year_first], 0);
}

static ef_timestamp with_month_name(const timestamp_parts *self)
{
    const int *n = self->numbers;
    if (self->count == 0)
        return made(self, EF_STAMP_MONTH, -1, self->month, 0);
    if (self->count == 1 && self->digits[0] == 4)
        return made(self, EF_STAMP_MONTH, n[0], self->month, 0);
    if (self->count == 1 && n[0] > 31)
        return made(self, EF_STAMP_MONTH, n[0], self->month, 0);
    if (self->count == 1) /* "Mar-21" may yet be a month of 2021: its column tells */
        return made(self, EF_STAMP_DATE, -1, self->month, n[0]);
    if (self->count != 2)
        return (ef_timestamp){0};
    bool year_first = self->digits[0] == 4;
    return made(self, EF_STAMP_DATE, n[!year_first], self->month, n[year_first]);
}

static ef_timestamp in_figures(const timestamp_parts *self)
{
    const int *n = self->numbers;
    const size_t *digits = self->digits;
    if (self->count == 1 && digits[0] == 8)
        return made(self, EF_STAMP_DATE, n[0] / 10000, n[0] / 100 % 100, n[0] % 100);
    if (self->count == 2 && (digits[0] == 4 || digits[1] == 4))
        return made(self, EF_STAMP_PERIOD, n[digits[0] != 4], n[digits[0] == 4], 0);
    if (self->count == 2)
        return made(self, EF_STAMP_EITHER, -1, n[0], n[1]);
    if (self->count == 3 && digits[0] == 4)
        return made(self, EF_STAMP_DATE, n[0], n[1], n[2]);
    if (self->count == 3 && (digits[2] == 2 || digits[2] == 4))
        return made(self, EF_STAMP_EITHER, n[2], n[0], n[1]);
    return (ef_timestamp){0};
}

static ef_timestamp from_words(const char *text, size_t length)
{
    char room[3 * LONGEST_STAMP + 1];
    ef_buffer folded = ef_buffer_over(room, sizeof room);
    timestamp_parts self = {0};
    ef_text_fold(&folded, text, length);
    bool whole = split(&self, ef_buffer_text(&folded));
    if (!whole || (self.week && self.month))
        return (ef_timestamp){0};
    return self.week ? as_week(&self) : self.month ? with_month_name(&self) : in_figures(&self);
}

/* "03/01/2021 a 09/01/2021" is dated by its last day. */
static ef_timestamp from_range(const char *text, size_t length)
{
    static const char *const links[] = {" a ", " to ", " al ", " até ", " - ", " – "};
    for (size_t i = 0; i < EF_COUNT_OF(links); i++) {
        const char *link = strstr(text, links[i]);
        size_t second = link ? (size_t)(link - text) + strlen(links[i]) : length;
        ef_timestamp first =
            second < length ? from_words(text, (size_t)(link - text)) : (ef_timestamp){0};
        if (first.kind == EF_STAMP_WEEK && link[1] >= 'a' && link[1] <= 'z')
            return (ef_timestamp){0}; /* "SE 03 a 05" is not a week of 2005 */
        if (first.second == 0)
            continue;
        ef_timestamp last = from_words(text + second, length - second);
        if (last.kind == first.kind) {
            last.opening.year = first.year;
            last.opening.first = first.first;
            last.opening.second = first.second;
        }
        if (last.second > 0)
            return last;
    }
    return from_words(text, length);
}

/* 2021-01-16, as most dates are written, needs no search for words. */
static bool split_iso(timestamp_parts *self, const char *text, size_t length)
{
    static const char form[] = "0000-00-00";
    bool iso = length == strlen(form);
    for (size_t i = 0; iso && i < length; i++)
        iso = form[i] == '-' ? text[i] == '-' : ef_is_digit(text[i]);
    return iso && take_number(self, text, 4) && take_number(self, text + 5, 2) &&
           take_number(self, text + 8, 2);
}

ef_timestamp ef_timestamp_read(const char *text)
{
    size_t length = ef_strnlen(text, LONGEST_STAMP + 1);
    if (length == 0 || length > LONGEST_STAMP)
        return (ef_timestamp){0};
    timestamp_parts iso = {0};
    if (split_iso(&iso, text, length))
        return in_figures(&iso);
    while (length > 1 && text[length - 1] == '*')
        length--;
    ef_numeral numeral = ef_numeral_read(ef_text_cell(text));
    if (isnan(numeral.value) || memchr(text, ' ', length))
        return from_range(text, length);
    ef_timestamp compact =
        numeral.value >= 1e7 ? from_words(text, strcspn(text, ".")) : (ef_timestamp){0};
    if (compact.kind == EF_STAMP_DATE)
        return compact;
    bool unsure = ef_numeral_is_unsure(numeral.shape);
    return (ef_timestamp){.kind = EF_STAMP_NUMBER,
                          .year = -1,
                          .number = unsure ? numeral.value / 1000 : numeral.value,
                          .dotted = unsure};
}
