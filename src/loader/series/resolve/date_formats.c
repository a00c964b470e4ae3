/* Dates, weeks, months or an index; day first or month first. */
#include "loader/series/resolve/time_axis.h"

#include "base/date.h"

#include <math.h>

enum {
    FIRST_SERIAL = 20000,       /* 1954 */
    FIRST_FRAME_SERIAL = 32874, /* 1990; before it, a date of R that has lost its class */
    LAST_SERIAL = 80000,
    FIRST_COMPACT = 190001, /* a year and a week or month */
    LAST_COMPACT = 210053,
    FIRST_YEAR = 1600,
    LAST_YEAR = 2100,
    SECONDS_A_DAY = 86400
};

static size_t count_kind(const ef_time_resolver *self, ef_timestamp_kind kind)
{
    size_t count = 0;
    for (size_t i = 0; i < self->count; i++)
        count += self->labels[i].stamp.kind == kind;
    return count;
}

static size_t count_within(const ef_time_resolver *self, double lowest, double highest, bool whole)
{
    size_t count = 0;
    for (size_t i = 0; i < self->count; i++) {
        ef_timestamp stamp = self->labels[i].stamp;
        count += stamp.kind == EF_STAMP_NUMBER && stamp.number >= lowest &&
                 stamp.number <= highest && (!whole || stamp.number == floor(stamp.number));
    }
    return count;
}

static bool numbers_within(const ef_time_resolver *self, double lowest, double highest, bool whole)
{
    return count_within(self, lowest, highest, whole) == count_kind(self, EF_STAMP_NUMBER);
}

static ef_timestamp stamp_of_day(double day)
{
    ef_date date = ef_date_from_days((int)floor(day));
    return (ef_timestamp){EF_STAMP_DATE, date.year, date.month, date.day, .number = 0};
}

static ef_timestamp from_serial(double number)
{
    return stamp_of_day(number - EF_SERIAL_OF_1970);
}

static ef_timestamp from_epoch(double number)
{
    return stamp_of_day(number / SECONDS_A_DAY / (number > 1e10 ? 1000 : 1));
}

static ef_timestamp from_compact(double number)
{
    if (number < FIRST_COMPACT || number > LAST_COMPACT || number != floor(number))
        return (ef_timestamp){.kind = EF_STAMP_NUMBER, .number = number};
    return (ef_timestamp){
        .kind = EF_STAMP_PERIOD, .year = (int)number / 100, .first = (int)number % 100};
}

static ef_timestamp from_week(double number)
{
    return (ef_timestamp){.kind = EF_STAMP_WEEK, .year = -1, .first = (int)number};
}

static ef_timestamp from_month(double number)
{
    return (ef_timestamp){.kind = EF_STAMP_MONTH, .year = -1, .first = (int)number};
}

static ef_timestamp from_decimal_year(double number)
{
    int year = (int)number;
    double first = ef_date_to_days((ef_date){year, 1, 1});
    double length = ef_date_to_days((ef_date){year + 1, 1, 1}) - first;
    return stamp_of_day(first + round((number - year) * length));
}

/* R dates a month by its start: January is .000. */
static ef_timestamp from_decimal_month(double number)
{
    int months = (int)round(12 * number);
    return (ef_timestamp){.kind = EF_STAMP_MONTH, .year = months / 12, .first = months % 12 + 1};
}

static bool are_decimal_years(const ef_time_resolver *self)
{
    epifit_time_unit unit = self->options->time_unit;
    return (!unit || unit == EPIFIT_UNIT_YEAR) &&
           !(self->source->time_words & (EF_WORD_DAY | EF_WORD_WEEK | EF_WORD_MONTH)) &&
           numbers_within(self, FIRST_YEAR, LAST_YEAR, false) &&
           !numbers_within(self, FIRST_YEAR, LAST_YEAR, true);
}

static bool are_twelfths(const ef_time_resolver *self)
{
    for (size_t i = 0; i < self->count; i++)
        if (fabs(remainder(12 * self->labels[i].stamp.number, 1)) > 0.07)
            return false;
    return true;
}

typedef ef_timestamp (*numeric_time_reader)(double number);

/* What bare numbers stand for; NULL when they are years or an index. */
static numeric_time_reader choose_reader(ef_time_resolver *self)
{
    const ef_source_table *source = self->source;
    ef_word_set words = source->time_words;
    epifit_time_unit unit = self->options->time_unit;
    bool weekly =
        unit ? unit == EPIFIT_UNIT_WEEK || (unit == EPIFIT_UNIT_DAY && words & EF_WORD_WEEK)
             : words & EF_WORD_WEEK;
    bool indexed = (words & EF_WORDS_TIME) == EF_WORD_TIME || unit == EPIFIT_UNIT_DAY ||
                   unit == EPIFIT_UNIT_DAYS;
    if (are_decimal_years(self))
        return are_twelfths(self) ? from_decimal_month : from_decimal_year;
    /* One stray number must not turn a column of weeks into an index. */
    if (2 * count_within(self, FIRST_COMPACT, LAST_COMPACT, false) >
        count_kind(self, EF_STAMP_NUMBER))
        return from_compact;
    double first_serial = self->raw->of_frame ? FIRST_FRAME_SERIAL : FIRST_SERIAL;
    if (!indexed && numbers_within(self, first_serial, LAST_SERIAL, false))
        return from_serial;
    if (numbers_within(self, 1e8, 4e9, false) || numbers_within(self, 1e11, 4e12, false))
        return from_epoch;
    bool dated = self->options->year || (source->title_year && words & EF_WORD_WEEK);
    if (weekly && (dated || count_kind(self, EF_STAMP_WEEK)) && numbers_within(self, 0, 999, true))
        return from_week;
    bool monthly = unit ? unit == EPIFIT_UNIT_MONTH && self->options->year
                        : (words & EF_WORDS_TIME) == EF_WORD_MONTH;
    return monthly && numbers_within(self, 1, 12, true) ? from_month : NULL;
}

static void read_numbers(ef_time_resolver *self)
{
    numeric_time_reader read = count_kind(self, EF_STAMP_NUMBER) > 0 ? choose_reader(self) : NULL;
    for (size_t i = 0; read && i < self->count; i++)
        if (self->labels[i].stamp.kind == EF_STAMP_NUMBER)
            self->labels[i].stamp = read(self->labels[i].stamp.number);
    if (read == from_serial)
        ef_raw_note_once(self->raw, MSG_serial_dates());
    if (read == from_decimal_year || read == from_decimal_month)
        ef_raw_note_once(self->raw, MSG_decimal_years());
}

/* A year has 26 biweeks, of which the last takes the odd day. */
static void read_biweeks(ef_time_resolver *self)
{
    for (size_t i = 0; i < self->count && self->source->time_words & EF_WORD_14_DAYS; i++) {
        ef_timestamp *stamp = &self->labels[i].stamp;
        if (stamp->kind == EF_STAMP_PERIOD && stamp->first <= 26)
            *stamp =
                stamp_of_day(stamp->first == 26 ? ef_date_to_days((ef_date){stamp->year, 12, 31})
                                                : ef_date_to_days((ef_date){stamp->year, 1, 1}) +
                                                      14 * stamp->first - 1);
    }
}

/* 2020-05 is a week or a month. */
static void read_periods(ef_time_resolver *self)
{
    ef_word_set words = self->source->time_words;
    bool weekly = words & EF_WORD_WEEK || self->options->time_unit == EPIFIT_UNIT_WEEK ||
                  count_kind(self, EF_STAMP_WEEK) > 0;
    for (size_t i = 0; i < self->count && !(words & EF_WORD_MONTH); i++)
        weekly = weekly || (self->labels[i].stamp.kind == EF_STAMP_PERIOD &&
                            self->labels[i].stamp.first > 12);
    if (!weekly && !(words & EF_WORD_MONTH) && count_kind(self, EF_STAMP_PERIOD) == self->count)
        ef_raw_note_once(self->raw, MSG_months_assumed(self->labels[0].seen.text));
    for (size_t i = 0; i < self->count; i++)
        if (self->labels[i].stamp.kind == EF_STAMP_PERIOD)
            self->labels[i].stamp.kind = weekly ? EF_STAMP_WEEK : EF_STAMP_MONTH;
}

/* Jan-21, Feb-21, Mar-21: the month changes at each step and the number seldom does. */
static void read_short_months(ef_time_resolver *self)
{
    size_t changes = 0;
    for (size_t i = 0; i < self->count; i++) {
        ef_timestamp stamp = self->labels[i].stamp;
        if (stamp.kind != EF_STAMP_DATE || stamp.year >= 0 || self->options->year ||
            (i > 0 && stamp.first == self->labels[i - 1].stamp.first))
            return;
        changes += i > 0 && stamp.second != self->labels[i - 1].stamp.second;
    }
    for (size_t i = 0; i < self->count && self->count >= 3 && changes <= self->count / 12 + 1;
         i++) {
        ef_timestamp *stamp = &self->labels[i].stamp;
        *stamp =
            (ef_timestamp){.kind = EF_STAMP_MONTH, .year = stamp->second, .first = stamp->first};
    }
}

/* 21-01-16 is year first if that reading moves by days where the other jumps by years. */
static void read_year_first(ef_time_resolver *self)
{
    size_t first_changes = 0;
    size_t last_changes = 0;
    for (size_t i = 0; i < self->count; i++) {
        ef_timestamp stamp = self->labels[i].stamp;
        ef_timestamp before = self->labels[i - (i > 0)].stamp;
        if (stamp.kind != EF_STAMP_EITHER || self->options->date_order || stamp.year < 1 ||
            !ef_date_valid((ef_date){2000 + stamp.first, stamp.second, stamp.year}))
            return;
        first_changes += stamp.first != before.first;
        last_changes += stamp.year != before.year;
    }
    for (size_t i = 0; i < self->count && last_changes >= 2 && last_changes > 2 * first_changes;
         i++) {
        ef_timestamp *stamp = &self->labels[i].stamp;
        *stamp =
            (ef_timestamp){EF_STAMP_DATE, stamp->first, stamp->second, stamp->year, .number = 0};
    }
}

/* What the table's own dates prove, or else those of the other tables. */
static epifit_date_order proven_order(const ef_time_resolver *self)
{
    size_t day_first = self->source->day_first.count;
    size_t month_first = self->source->month_first.count;
    if (day_first + month_first > 0)
        return day_first >= month_first ? EPIFIT_ORDER_DMY : EPIFIT_ORDER_MDY;
    for (size_t i = 0; i < self->raw->source_count; i++) {
        day_first += self->raw->sources[i].day_first.count;
        month_first += self->raw->sources[i].month_first.count;
    }
    if ((day_first > 0) == (month_first > 0))
        return EPIFIT_ORDER_AUTO;
    return day_first > 0 ? EPIFIT_ORDER_DMY : EPIFIT_ORDER_MDY;
}

static void exchange(int *a, int *b)
{
    int kept = *a;
    *a = *b;
    *b = kept;
}

static epifit_status read_order(ef_time_resolver *self, epifit_error *error)
{
    epifit_date_order order =
        self->options->date_order ? self->options->date_order : proven_order(self);
    size_t written = count_kind(self, EF_STAMP_EITHER);
    if (written > 0 && count_kind(self, EF_STAMP_DATE) > 0)
        ef_raw_note_once(self->raw, MSG_mixed_dates());
    for (size_t i = 0; i < self->count; i++) {
        ef_timestamp *stamp = &self->labels[i].stamp;
        if (stamp->kind != EF_STAMP_EITHER)
            continue;
        if (!order && !stamp->dotted && stamp->first != stamp->second)
            return ef_fail_in(error, self->source, &self->labels[i].seen,
                              MSG_ambiguous_date_order(self->labels[i].seen.text));
        bool swap = order != EPIFIT_ORDER_MDY;
        stamp->kind = EF_STAMP_DATE;
        if (swap) {
            exchange(&stamp->first, &stamp->second);
            exchange(&stamp->opening.first, &stamp->opening.second);
        }
    }
    if (written > 0)
        ef_raw_note_once(self->raw,
                         order == EPIFIT_ORDER_MDY ? MSG_date_order_mdy() : MSG_date_order_dmy());
    return EPIFIT_OK;
}

static ef_calendar calendar_of(const ef_time_resolver *self, ef_timestamp_kind kind)
{
    ef_word_set words = self->source->time_words & EF_WORDS_TIME;
    if (kind != EF_STAMP_NUMBER)
        return kind == EF_STAMP_DATE   ? EF_BY_DATE
               : kind == EF_STAMP_WEEK ? EF_BY_WEEK
                                       : EF_BY_MONTH;
    bool yearly =
        words == EF_WORD_YEAR || (self->source->wide && numbers_within(self, 1900, 2100, true));
    yearly = self->options->time_unit ? self->options->time_unit == EPIFIT_UNIT_YEAR : yearly;
    return yearly && numbers_within(self, 1000, 2999, true) ? EF_BY_YEAR : EF_BY_INDEX;
}

epifit_status ef_resolve_date_format(ef_time_resolver *self, epifit_error *error)
{
    read_numbers(self);
    read_biweeks(self);
    read_periods(self);
    read_short_months(self);
    read_year_first(self);
    epifit_status status = read_order(self, error);
    if (status)
        return status;
    const ef_time_label *usual = self->labels;
    for (size_t i = 1, lead = 1; i < self->count; i++) { /* a majority vote */
        usual = lead == 0 ? &self->labels[i] : usual;
        lead = self->labels[i].stamp.kind == usual->stamp.kind ? lead + 1 : lead - 1;
    }
    for (const ef_time_label *label = self->labels; label < self->labels + self->count; label++)
        if (label->stamp.kind != usual->stamp.kind)
            return ef_fail_in(error, self->source, &label->seen,
                              MSG_mixed_times(label->seen.text, usual->seen.text));
    self->source->calendar = calendar_of(self, usual->stamp.kind);
    return EPIFIT_OK;
}
