/* Which days a dated row covers, where that is not simply those up to its date: the header, or the
 * pattern of the dates, may tell otherwise. */
#include "loader/series/resolve/resolve.h"

#include "base/date.h"

#include <math.h>

static bool counts_per_period(const ef_raw_table *self, size_t variable)
{
    const ef_raw_variable *item = &self->variables[variable];
    return ef_role_is_count(item->role) && !item->dropped &&
           !self->variables[item->primary].cumulative;
}

/* The first variable that does, or EF_NOWHERE. */
static size_t find_period_counts(const ef_raw_table *self)
{
    for (size_t i = 0; i < self->variable_count; i++)
        if (counts_per_period(self, i) && ef_raw_numbers_in(&self->variables[i]) > 0)
            return self->variables[i].primary;
    return EF_NOWHERE;
}

static int month_of(double time)
{
    ef_date date = ef_date_from_days((int)time);
    return 12 * date.year + date.month - 1;
}

static double month_start(int month)
{
    return ef_date_to_days((ef_date){month / 12, month % 12 + 1, 1});
}

/* The months from one row to the next, if that is so for most rows and no month has two; else 0. */
static int months_apart(const ef_raw_table *self)
{
    int fewest = 12;
    size_t votes = 0;
    for (size_t i = 1; i < self->time_count; i++) {
        int step = month_of(self->times[i]) - month_of(self->times[i - 1]);
        votes = step < fewest ? 1 : votes + (step == fewest);
        fewest = step < fewest ? step : fewest;
    }
    return 2 * votes >= self->time_count - 1 && votes > 0 ? fewest : 0;
}

static bool all_on_first(const ef_raw_table *self, int days_later)
{
    for (size_t i = 0; i < self->time_count; i++)
        if (ef_date_from_days((int)self->times[i] + days_later).day != 1)
            return false;
    return true;
}

/* A month, a quarter or a year that is dated on its first day, or on any under a header that names
 * it. Running totals and levels on the 1st are otherwise those of that day. */
static bool read_months(ef_raw_table *self)
{
    ef_word_set words = self->sources[0].time_words;
    epifit_time_unit unit = self->options->time_unit;
    int months = months_apart(self);
    bool named = words & (EF_WORD_MONTH | EF_WORD_YEAR) || unit == EPIFIT_UNIT_MONTH ||
                 unit == EPIFIT_UNIT_YEAR;
    bool counted = find_period_counts(self) != EF_NOWHERE && self->time_count > 2;
    bool opening = all_on_first(self, 0) && (named || counted) && !(words & EF_WORD_END);
    if (months == 0 || unit == EPIFIT_UNIT_DAY ||
        month_of(self->times[self->time_count - 1]) > 12 * 9998 ||
        !(opening || (named && months == 1) || (counted && all_on_first(self, 1))))
        return false;
    for (size_t i = 0; i < self->time_count; i++) {
        int next = month_of(self->times[i]) + (opening ? months : 1);
        self->times[i] = month_start(next) - 1;
        self->days[i] = month_start(next) - month_start(next - months);
    }
    if (months == 1 || (months == 12 && month_of(self->times[0]) % 12 == 11))
        self->spacing = (ef_row_spacing){.calendar = months == 1 ? EF_BY_MONTH : EF_BY_YEAR,
                                         .step = months == 1 ? 31 : 366,
                                         .regular = true};
    if (opening)
        ef_note(&self->notes, MSG_month_start());
    return true;
}

/* Sundays in a table by epidemiological week are the days on which those weeks start. */
bool ef_dates_are_starts(const ef_raw_table *self, bool weekly_sundays)
{
    const ef_source_table *source = self->sources;
    return source->time_words & EF_WORD_START ||
           (weekly_sundays && source->epi_weeks && !(source->time_words & EF_WORD_END) &&
            self->options->week_system != EPIFIT_WEEKS_ISO);
}

static bool counts_on_sundays(const ef_raw_table *self)
{
    bool sundays = self->spacing.step == 7 && find_period_counts(self) != EF_NOWHERE;
    for (size_t i = 0; i < self->time_count; i++)
        sundays = sundays && ef_weekday((int)self->times[i]) == 0;
    return sundays;
}

/* "week_start" dates a period by its first day. Uneven ones last until the next, and the last of
 * them as long as the one before. */
static bool read_starts(ef_raw_table *self)
{
    ef_row_spacing spacing = self->spacing;
    bool uneven = !spacing.regular && find_period_counts(self) != EF_NOWHERE;
    if (!(uneven || (spacing.regular && spacing.step > 1)) ||
        !ef_dates_are_starts(self, counts_on_sundays(self)))
        return false;
    double days = spacing.step;
    for (size_t i = 0; i < self->time_count; i++) {
        if (uneven && i + 1 < self->time_count)
            days = self->times[i + 1] - self->times[i];
        self->times[i] += days - 1;
        self->days[i] = uneven ? days : 0;
    }
    ef_note(&self->notes,
            spacing.step == 7 && !uneven ? MSG_week_start() : MSG_week_start_period());
    return true;
}

/* The days of the week that have a row in most weeks, if they hold nearly all rows; else 0. */
static unsigned reporting_days(const ef_raw_table *self)
{
    size_t rows[7] = {0};
    for (size_t i = 0; i < self->time_count; i++)
        rows[ef_weekday((int)self->times[i])]++;
    double weeks = (self->times[self->time_count - 1] - self->times[0]) / 7;
    unsigned days = 0;
    size_t held = 0;
    for (int day = 0; day < 7; day++)
        if (rows[day] >= 2 && (double)rows[day] > 0.6 * weeks) {
            days |= 1U << day;
            held += rows[day];
        }
    bool several = days & (days - 1);
    return several && days != 0x7F && 10 * held >= 9 * self->time_count ? days : 0;
}

/* Whether the counts after a break are nearer to those of all its days than to those of one. */
static bool counts_span_breaks(const ef_raw_table *self, size_t variable)
{
    double after = 0;
    double usual = 0;
    double spanning = 0;
    for (size_t region = 0; region < self->regions.count; region++) {
        const ef_region_rows *rows = &self->region_rows[region];
        const ef_raw_entry *near[3] = {0};
        for (const ef_raw_entry *entry = rows->entries; entry < rows->entries + rows->count;
             entry++) {
            if (self->variables[entry->variable].primary != variable || isnan(entry->value))
                continue;
            near[0] = near[1];
            near[1] = near[2];
            near[2] = entry;
            if (!near[0] || !near[1])
                continue;
            double days = self->times[near[1]->when] - self->times[near[0]->when];
            if (days < 2 || days > 6)
                continue;
            double level = (near[0]->value + near[2]->value) / 2;
            after += near[1]->value;
            usual += level;
            spanning += level * days;
        }
    }
    return after * after > usual * spanning;
}

/* Reports on Mondays, Wednesdays and Fridays each cover the days since the last. Those on weekdays
 * alone may instead leave the weekend out, which the size of Monday's count shows. No week is then
 * whole, and --weekly has only the listed days to add up. */
static void read_reporting_days(ef_raw_table *self)
{
    size_t variable = find_period_counts(self);
    unsigned days = variable == EF_NOWHERE ? 0 : reporting_days(self);
    if (days == 0)
        return;
    bool left_out =
        self->spacing.step == 1 && self->spacing.regular && !counts_span_breaks(self, variable);
    if (left_out && !self->options->weekly)
        return;
    self->spacing.weekdays = days;
    self->spacing.daily = false;
    ef_note(&self->notes, left_out ? MSG_weeks_of_listed_days() : MSG_reporting_days());
}

void ef_resolve_periods(ef_raw_table *self)
{
    bool stated = false;
    for (size_t i = 0; i < self->time_count; i++)
        stated = stated || self->days[i] > 0;
    if (self->spacing.calendar == EF_BY_DATE && !stated && !self->options->line_list &&
        !read_months(self) && !read_starts(self) && self->reports.kind != EF_REPORTS)
        read_reporting_days(self);
}
