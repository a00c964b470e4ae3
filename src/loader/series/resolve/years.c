/* Years that are short, absent, or those of the calendar where a week has another. */
#include "loader/series/resolve/time_axis.h"

#include <stdlib.h>

enum {
    TELLING_GAP = 4 /* times the longest other gap between the weeks of a table */
};

/* How far into its year a label is, from 0 to 1. */
static double position(ef_timestamp stamp)
{
    switch (stamp.kind) {
    case EF_STAMP_DATE:
        return (stamp.first - 1 + stamp.second / 32.0) / 12;
    case EF_STAMP_MONTH:
        return (stamp.first - 0.5) / 12;
    case EF_STAMP_WEEK:
        return stamp.first / 53.0;
    default:
        return stamp.number / 53;
    }
}

/* The label just past the one turn of the year, in a file that otherwise runs one way; else 0. */
static size_t find_turn(const ef_time_resolver *self, double direction)
{
    size_t turn = 0;
    for (size_t i = 1; i < self->count; i++) {
        double step =
            direction * (position(self->labels[i].stamp) - position(self->labels[i - 1].stamp));
        if (step < 0 && (turn > 0 || step > -0.8 || step < -1))
            return 0;
        turn = step < 0 ? i : turn;
    }
    return turn;
}

bool ef_crosses_new_year(const ef_time_resolver *self)
{
    return find_turn(self, 1) > 0 || find_turn(self, -1) > 0;
}

static epifit_status fail_yearless(const ef_time_resolver *self, const ef_time_label *label,
                                   epifit_error *error)
{
    int titled = self->source->title_year;
    const char *text = label->seen.text;
    return ef_fail_in(error, self->source, &label->seen,
                      titled < 0   ? MSG_no_year_several(text)
                      : titled > 0 ? MSG_no_year_turning(text)
                                   : MSG_no_year(text));
}

static epifit_status supply_years(ef_time_resolver *self, const ef_time_label *example,
                                  epifit_error *error)
{
    int year = self->options->year ? self->options->year : self->source->title_year;
    size_t forward = find_turn(self, 1);
    size_t backward = forward > 0 ? 0 : find_turn(self, -1);
    if (year <= 0 || (forward + backward > 0 && !self->options->year))
        return fail_yearless(self, example, error);
    for (size_t i = 0; i < self->count; i++)
        if (self->labels[i].stamp.year < 0)
            self->labels[i].stamp.year = year + ((forward > 0 && i >= forward) || i < backward);
    self->one_year = forward + backward == 0;
    if (forward + backward > 0)
        ef_raw_note_once(self->raw, MSG_year_turns(year));
    else if (!self->options->year)
        ef_raw_note_once(self->raw, MSG_year_from_title(year));
    return EPIFIT_OK;
}

epifit_status ef_complete_years(ef_time_resolver *self, epifit_error *error)
{
    const ef_time_label *yearless = NULL;
    for (size_t i = self->count; i-- > 0;) {
        int *year = &self->labels[i].stamp.year;
        if (*year < 0)
            yearless = &self->labels[i];
        else
            *year = ef_full_year(*year, self->options->year);
    }
    return yearless ? supply_years(self, yearless, error) : EPIFIT_OK;
}

static int week_end(const ef_time_resolver *self, size_t i, int shift, ef_week_system system)
{
    ef_timestamp stamp = self->labels[i].stamp;
    return ef_week_last_day((ef_week){stamp.year + shift, stamp.first}, system);
}

/* Whether label `i`, moved by `shift` years, makes three weeks in a row with those beside it. */
static bool completes_a_run(const ef_time_resolver *self, size_t i, int shift,
                            ef_week_system system)
{
    size_t first = i == 0 ? 0 : i + 1 == self->count ? i - 2 : i - 1;
    int ends[3];
    for (size_t j = 0; j < 3; j++)
        ends[j] = week_end(self, first + j, first + j == i ? shift : 0, system);
    return abs(ends[1] - ends[0]) == 7 && ends[2] - ends[1] == ends[1] - ends[0];
}

/* TabNet files January's cases of the old year's last week under that week's number, in the last
 * column. That shows when this year has no such week, or when the table stops long before it. */
static bool is_left_over(const ef_time_resolver *self, ef_week_system system)
{
    const ef_source_table *source = self->source;
    ef_timestamp last = self->labels[self->count - 1].stamp;
    if (self->labels[0].stamp.first > 2 || last.first != ef_weeks_in_year(last.year - 1, system) ||
        !self->labels[self->count - 1].counted)
        return false;
    bool tabulated = source->total_column || source->total_row;
    if (last.first > ef_weeks_in_year(last.year, system))
        return source->title_year == last.year || tabulated;
    int longest = 1;
    for (size_t i = 1; i + 1 < self->count; i++) {
        int gap = abs(self->labels[i].stamp.first - self->labels[i - 1].stamp.first);
        longest = gap > longest ? gap : longest;
    }
    bool overruled = self->options->year && source->title_year;
    return (source->title_year || tabulated) && !overruled &&
           last.first - self->labels[self->count - 2].stamp.first > TELLING_GAP * longest;
}

/* A misfiled week, or one that an earlier region lacked, is a step the wrong way now and then. In a
 * shuffled table half of the steps are. */
static bool is_unsorted(const ef_time_resolver *self, ef_week_system system)
{
    size_t steps[2] = {0, 0}; /* back and forth */
    for (size_t i = 1; i < self->count; i++)
        steps[week_end(self, i, 0, system) > week_end(self, i - 1, 0, system)]++;
    return (steps[0] < steps[1] ? steps[0] : steps[1]) > 1 + self->count / 4;
}

void ef_place_new_year_weeks(ef_time_resolver *self, ef_week_system system)
{
    self->source->unsorted = is_unsorted(self, system);
    if (self->options->line_list || self->count < 2 || self->source->unsorted)
        return;
    ef_timestamp *last = &self->labels[self->count - 1].stamp;
    if (self->one_year && is_left_over(self, system)) {
        last->year--;
        ef_raw_note_once(self->raw, MSG_week_of_other_year_last(last->first, last->year));
    }
    for (size_t i = 0; !self->one_year && self->count >= 3 && i < self->count; i++) {
        ef_timestamp *stamp = &self->labels[i].stamp;
        int shift = stamp->first == 1 ? 1 : stamp->first >= 52 ? -1 : 0;
        if (shift == 0 || !completes_a_run(self, i, shift, system) ||
            stamp->first > ef_weeks_in_year(stamp->year + shift, system))
            continue;
        stamp->year += shift;
        ef_raw_note_once(self->raw,
                         MSG_week_of_other_year(stamp->first, stamp->year,
                                                EF_LINE(self->raw, self->labels[i].seen.line)));
    }
}
