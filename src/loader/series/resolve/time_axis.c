/* From labels to days. */
#include "loader/series/resolve/time_axis.h"

#include "base/date.h"
#include "base/week.h"
#include "loader/series/resolve/resolve.h"

#include <math.h>
#include <string.h>

/* Whether some week 53 exists in this system and not in the other. */
static bool week_53_proves(const ef_time_resolver *self, ef_week_system system,
                           ef_week_system other)
{
    for (size_t i = 0; i < self->count; i++) {
        ef_timestamp stamp = self->labels[i].stamp;
        ef_timestamp next = self->labels[i + (i + 1 < self->count)].stamp;
        int year = stamp.year - (next.first == 1 && next.year == stamp.year); /* filed in January */
        if (stamp.first == 53 && self->labels[i].counted &&
            ef_weeks_in_year(year, system) > ef_weeks_in_year(year, other))
            return true;
    }
    return false;
}

static ef_week_system choose_system(ef_time_resolver *self)
{
    if (self->options->week_system)
        return self->options->week_system == EPIFIT_WEEKS_ISO ? EF_WEEK_ISO : EF_WEEK_EPI;
    ef_word_set words = self->source->time_words;
    ef_timestamp stamp = self->labels[0].stamp;
    if (words & EF_WORD_ISO)
        return EF_WEEK_ISO;
    if (words & EF_WORD_EPI || stamp.epi || week_53_proves(self, EF_WEEK_EPI, EF_WEEK_ISO))
        return EF_WEEK_EPI;
    if (stamp.iso || week_53_proves(self, EF_WEEK_ISO, EF_WEEK_EPI))
        return EF_WEEK_ISO;
    /* 2020-53 is Europe's way, and Europe keeps ISO's weeks. */
    const char *text = self->labels[0].seen.text;
    bool iso = strspn(text, "0123456789") == 4 && text[4] == '-';
    ef_raw_note_once(self->raw,
                     iso ? MSG_week_system_assumed_iso() : MSG_week_system_assumed_epi());
    return iso ? EF_WEEK_ISO : EF_WEEK_EPI;
}

static epifit_status fail_week(const ef_time_resolver *self, const ef_time_label *label,
                               ef_week_system system, epifit_error *error)
{
    int week = label->stamp.first;
    int year = label->stamp.year;
    int weeks = ef_weeks_in_year(year, system);
    bool iso = system == EF_WEEK_ISO;
    bool elsewhere = week == 53 && ef_weeks_in_year(year, iso ? EF_WEEK_EPI : EF_WEEK_ISO) == 53;
    ef_value advice = elsewhere ? MSG_try_week_system(iso ? "epi" : "iso") : MSG_correct_week();
    return ef_fail_in(error, self->source, &label->seen,
                      iso ? MSG_no_such_week_iso(week, year, weeks, advice)
                          : MSG_no_such_week(week, year, weeks, advice));
}

static epifit_status time_weeks(ef_time_resolver *self, epifit_error *error)
{
    ef_week_system system = choose_system(self);
    ef_place_new_year_weeks(self, system);
    for (ef_time_label *label = self->labels; label < self->labels + self->count; label++) {
        ef_week week = {label->stamp.year, label->stamp.first};
        int weeks = ef_weeks_in_year(week.year, system);
        label->time = ef_week_last_day(week, system);
        if (week.number == 53 && weeks == 52 && !label->counted) {
            label->time = NAN; /* an unused cell of a form made for any year */
        } else if (week.number < 1 || week.number > weeks) {
            return fail_week(self, label, system, error);
        }
    }
    return EPIFIT_OK;
}

static epifit_status fail_date(const ef_time_resolver *self, const ef_time_label *label,
                               epifit_error *error)
{
    const ef_source_table *source = self->source;
    const ef_first_occurrence *other = source->day_first.count >= source->month_first.count
                                           ? &source->day_first
                                           : &source->month_first;
    const char *text = label->seen.text;
    bool swapped = label->stamp.first > 12 && other->count > 0;
    return ef_fail_in(
        error, source, &label->seen,
        self->options->date_order ? MSG_no_such_date_given_order(text)
        : swapped ? MSG_no_such_date_order(text, other->text, EF_LINE(self->raw, other->line))
                  : MSG_no_such_date(text));
}

/* The length of a range such as "28/12 a 03/01/2021", which ends on `last`; 0 for one date. */
static double days_of_range(ef_timestamp stamp, ef_date last)
{
    ef_date first = {stamp.opening.year, stamp.opening.first, stamp.opening.second};
    if (first.year < 0)
        first.year = last.year - (first.month > last.month);
    else if (first.year < 100)
        first.year = last.year - (last.year - first.year) % 100;
    return ef_date_valid(first) ? fmax(0, ef_date_to_days(last) - ef_date_to_days(first) + 1) : 0;
}

/* A month or a year is dated by its last day. */
static epifit_status time_dates(ef_time_resolver *self, epifit_error *error)
{
    for (ef_time_label *label = self->labels; label < self->labels + self->count; label++) {
        ef_timestamp stamp = label->stamp;
        ef_date date = {stamp.year, stamp.first, stamp.second};
        if (stamp.kind == EF_STAMP_NUMBER)
            date = (ef_date){(int)stamp.number, 12, 31};
        if (stamp.kind == EF_STAMP_MONTH)
            for (date.day = 31; date.day > 28 && !ef_date_valid(date);)
                date.day--;
        if (!ef_date_valid(date))
            return fail_date(self, label, error);
        label->time = ef_date_to_days(date);
        label->days = days_of_range(stamp, date);
    }
    return EPIFIT_OK;
}

/* The days in one step of a bare index. */
static double unit_of(const ef_time_resolver *self)
{
    const double days[] = {[EPIFIT_UNIT_DAY] = 1,
                           [EPIFIT_UNIT_WEEK] = 7,
                           [EPIFIT_UNIT_MONTH] = 365.25 / 12,
                           [EPIFIT_UNIT_YEAR] = 365.25,
                           [EPIFIT_UNIT_DAYS] = self->options->time_step};
    epifit_time_unit unit = self->options->time_unit;
    ef_word_set words = self->source->time_words;
    if (self->source->calendar != EF_BY_INDEX)
        return 1;
    if (unit && (size_t)unit < EF_COUNT_OF(days))
        return days[unit];
    if (words & (EF_WORD_WEEK | EF_WORD_14_DAYS))
        return words & EF_WORD_14_DAYS ? 14 : 7;
    words &= EF_WORDS_TIME;
    return days[words == EF_WORD_YEAR    ? EPIFIT_UNIT_YEAR
                : words == EF_WORD_MONTH ? EPIFIT_UNIT_MONTH
                                         : EPIFIT_UNIT_DAY];
}

static epifit_status time_index(ef_time_resolver *self, epifit_error *error)
{
    double unit = unit_of(self);
    if (unit == 7 && ef_crosses_new_year(self))
        return ef_fail_in(error, self->source, NULL, MSG_no_year_weeks());
    bool fractions = false; /* then 1.234 is one too, and not a thousand */
    for (size_t i = 0; i < self->count; i++) {
        ef_timestamp stamp = self->labels[i].stamp;
        fractions = fractions || (!stamp.dotted && stamp.number != floor(stamp.number));
    }
    bool thousands = !fractions && self->count > 100;
    for (size_t i = 0; i < self->count; i++) {
        ef_timestamp stamp = self->labels[i].stamp;
        self->labels[i].time =
            unit * (stamp.dotted && thousands ? round(1000 * stamp.number) : stamp.number);
    }
    return EPIFIT_OK;
}

epifit_status ef_time_labels(ef_time_resolver *self, epifit_error *error)
{
    epifit_status status = ef_resolve_date_format(self, error);
    ef_calendar calendar = self->source->calendar;
    if (status || calendar == EF_BY_INDEX)
        return status ? status : time_index(self, error);
    if (calendar != EF_BY_YEAR)
        status = ef_complete_years(self, error);
    if (status)
        return status;
    return calendar == EF_BY_WEEK ? time_weeks(self, error) : time_dates(self, error);
}

/* The first table sets the axis, and the others must fit it. */
static epifit_status join_axis(const ef_time_resolver *self, epifit_error *error)
{
    ef_raw_table *raw = self->raw;
    ef_calendar calendar = self->source->calendar;
    ef_calendar *shared = &raw->spacing.calendar;
    if (raw->axis.unit == 0) {
        raw->axis = (epifit_axis){calendar != EF_BY_INDEX, unit_of(self)};
        *shared = calendar;
    }
    if (calendar <= EF_BY_WEEK && *shared <= EF_BY_WEEK) {
        *shared = calendar == *shared ? calendar : EF_BY_DATE;
    } else if (calendar != *shared || unit_of(self) != raw->axis.unit) {
        return ef_fail_in(error, self->source, NULL, MSG_mixed_times_files());
    }
    return EPIFIT_OK;
}

epifit_status ef_resolve_time_axis(ef_raw_table *self, epifit_error *error)
{
    epifit_status status = EPIFIT_OK;
    for (size_t i = 0; !status && i < self->source_count; i++) {
        ef_source_table *source = &self->sources[i];
        if (source->label_count == 0)
            continue;
        ef_time_resolver resolver = {.raw = self,
                                     .options = self->options,
                                     .source = source,
                                     .labels = self->labels + source->first_label,
                                     .count = source->label_count};
        status = ef_time_labels(&resolver, error);
        if (!status)
            status = join_axis(&resolver, error);
    }
    return status;
}
