/* Tics and their labels. They are written out one by one because gnuplot's own follow the machine's
 * locale, repeat themselves on short spans of dates, and collide. */
#include "reporter/chart/chart_state.h"

#include "base/date.h"
#include "base/number.h"

#include <math.h>
#include <string.h>

/* The least room for a tic, in pixels. */
enum {
    NUMBER_ROOM = 36,
    DATE_ROOM = 56
};

static void add_number(ef_scale *self, double at, double step, epifit_language language)
{
    if (self->tic_count == EF_MOST_TICS)
        return;
    char *label = self->tics[self->tic_count].label;
    self->tics[self->tic_count++].at = at;
    if (step >= 1e-6 && fabs(at) < 1e12)
        ef_number_display(at, (int)ceil(-log10(step) - 1e-9), language, label);
    else
        ef_number_format_in(at, language, label);
}

/* The first of 1, 2, 5, 10, 20... times a power of ten that is at least `least`. */
static double round_step(double least)
{
    double power = pow(10, floor(log10(least)));
    double share = least / power;
    return power * (share <= 1 ? 1 : share <= 2 ? 2 : share <= 5 ? 5 : 10);
}

void ef_tics_linear(ef_scale *self, epifit_language language, double length, double least_step,
                    bool widen)
{
    double room = fmin(fmax(length / NUMBER_ROOM, 5), 10);
    double step = round_step(fmax((self->upper - self->lower) / room, least_step));
    /* A range that nearly reaches a tic takes it in. */
    double reach = widen ? 0.4 : 1e-9;
    double first = ceil(self->lower / step - reach);
    double last = floor(self->upper / step + reach);
    for (int i = 0; first + i <= last && i < EF_MOST_TICS; i++)
        add_number(self, (first + i) * step, step, language);
    self->lower = fmin(self->lower, first * step);
    self->upper = fmax(self->upper, last * step);
}

/* Side by side, labels need more room than one above another, and the longer the more. */
void ef_tics_across(ef_scale *self, epifit_language language, double length, double least_step)
{
    ef_tics_linear(self, language, length / 2, least_step, false);
    while (self->tic_count > 2) {
        double step = self->tics[1].at - self->tics[0].at;
        size_t longest = 0;
        for (size_t i = 0; i < self->tic_count; i++)
            longest = strlen(self->tics[i].label) > longest ? strlen(self->tics[i].label) : longest;
        if (step / (self->upper - self->lower) * length > 0.65 * EF_FONT * ((double)longest + 1))
            return;
        self->tic_count = 0;
        ef_tics_linear(self, language, length / 2, 1.5 * step, false);
    }
}

void ef_tics_log(ef_scale *self, epifit_language language, double length)
{
    static const double multiples[] = {1, 2, 5};
    double decades = log10(self->upper) - log10(self->lower);
    if (decades < 1) {
        ef_tics_linear(self, language, length * 0.7, 0, false);
        return;
    }
    double decade = fmax(length, NUMBER_ROOM) / decades;
    size_t per_decade = decade > 2 * NUMBER_ROOM ? EF_COUNT_OF(multiples) : 1;
    int every = (int)ceil(0.7 * NUMBER_ROOM / decade);
    for (int power = (int)floor(log10(self->lower)); power <= log10(self->upper); power++) {
        for (size_t i = 0; i < per_decade && power % every == 0; i++) {
            double at = multiples[i] * pow(10, power);
            if (at >= self->lower && at <= self->upper)
                add_number(self, at, at, language);
        }
    }
}

typedef struct {
    int days; /* one of these two is 0 */
    int months;
} date_step;

static date_step choose_step(double least_days)
{
    static const date_step steps[] = {{1, 0}, {2, 0}, {4, 0}, {7, 0}, {14, 0},
                                      {0, 1}, {0, 2}, {0, 3}, {0, 4}, {0, 6}};
    for (size_t i = 0; i < EF_COUNT_OF(steps); i++)
        if (steps[i].days + 30 * steps[i].months >= least_days)
            return steps[i];
    return (date_step){0, 12 * (int)round_step(fmax(least_days / 365, 1))};
}

/* Weekly tics fall on Saturdays, which date epidemiological weeks. */
static bool is_tic(date_step step, int day, ef_date date)
{
    static const int first_saturday = 2;
    if (step.days > 0)
        return (day - first_saturday) % step.days == 0;
    return date.day == 1 && (12 * date.year + date.month - 1) % step.months == 0;
}

static void add_date(ef_scale *self, date_step step, int day, epifit_language language)
{
    static const char *const months[] = {EF_MESSAGE("Jan"), EF_MESSAGE("Feb"), EF_MESSAGE("Mar"),
                                         EF_MESSAGE("Apr"), EF_MESSAGE("May"), EF_MESSAGE("Jun"),
                                         EF_MESSAGE("Jul"), EF_MESSAGE("Aug"), EF_MESSAGE("Sep"),
                                         EF_MESSAGE("Oct"), EF_MESSAGE("Nov"), EF_MESSAGE("Dec")};
    ef_date date = ef_date_from_days(day);
    const char *month = ef_translate(months[date.month - 1], language);
    size_t index = self->tic_count++;
    bool new_year = index == 0 || ef_date_from_days((int)self->tics[index - 1].at).year < date.year;
    self->tics[index].at = day;
    if (step.days > 0)
        (void)snprintf(self->tics[index].label, EF_TIC_SIZE, "%d %s", date.day, month);
    else if (step.months < 12)
        (void)snprintf(self->tics[index].label, EF_TIC_SIZE, "%s", month);
    if (new_year)
        (void)snprintf(step.months < 12 ? self->tics[index].below : self->tics[index].label,
                       EF_TIC_SIZE, "%d", date.year);
}

void ef_tics_dates(ef_scale *self, epifit_language language, double length)
{
    date_step step =
        choose_step((self->upper - self->lower) / fmin(fmax(length / DATE_ROOM, 3), 14));
    for (int day = (int)self->lower; day <= self->upper && self->tic_count < EF_MOST_TICS;) {
        ef_date date = ef_date_from_days(day);
        if (is_tic(step, day, date))
            add_date(self, step, day, language);
        day += step.months > 0 && date.day < 28 ? 29 - date.day : 1; /* no month is shorter */
    }
}
