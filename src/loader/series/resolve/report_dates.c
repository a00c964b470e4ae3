/* Second dates as days, and which reports they leave to be used. */
#include "loader/series/resolve/reports.h"

#include "base/date.h"
#include "loader/schema/second_date.h"
#include "loader/series/resolve/resolve.h"
#include "loader/series/resolve/time_axis.h"

#include <math.h>
#include <stdlib.h>

enum {
    FEWEST_TIMES = 4, /* whose distances tell a step */
    QUIET_DAYS = 60,  /* without any report, before a date that is taken for mistyped */
    FEW_STRAYS = 2,   /* rows, or one in a thousand */
    SILENT_DAYS = 14,
    FARTHEST_AS_OF = 366
};

/* The labels of one table's second dates go through the rules for its first. */
static epifit_status time_source(ef_raw_table *self, size_t index, epifit_error *error)
{
    const ef_report_table *reports = &self->reports;
    const ef_report_source *own = &reports->sources[index];
    size_t count = (index + 1 < reports->source_count ? own[1].first_label : reports->label_count) -
                   own->first_label;
    ef_time_label *labels = reports->labels + own->first_label;
    ef_time_label *kept = calloc(count + 1, sizeof *kept);
    if (!kept)
        return ef_out_of_memory(error);
    ef_source_table source = self->sources[index];
    source.time_words = self->axis.dated
                            ? own->words | (source.time_words & (EF_WORD_EPI | EF_WORD_ISO))
                            : source.time_words;
    ef_time_resolver resolver = {self, self->options, &source, .labels = kept};
    for (size_t i = 0; i < count; i++) {
        labels[i].time = labels[i].time > reports->limit ? NAN : labels[i].time;
        if (!isnan(labels[i].time))
            kept[resolver.count++] = labels[i];
    }
    epifit_status status = resolver.count > 0 ? ef_time_labels(&resolver, error) : EPIFIT_OK;
    if (!status && resolver.count > 0 && (source.calendar != EF_BY_INDEX) != self->axis.dated)
        status = ef_fail_in(error, &source, &kept->seen, MSG_unlike_dates(kept->seen.text));
    for (size_t i = 0, k = 0; i < count; i++)
        labels[i].time = isnan(labels[i].time) ? NAN : kept[k++].time;
    free(kept);
    return status;
}

/* What some times have in common. */
typedef struct {
    double first;
    double step; /* the longest that divides all their distances */
    size_t count;
    bool firsts; /* of their months */
} time_pattern;

static void add_time(time_pattern *self, double time, bool dated)
{
    if (isnan(time))
        return;
    if (self->count++ == 0)
        *self = (time_pattern){time, 0, 1, dated};
    self->firsts = self->firsts && ef_date_from_days((int)time).day == 1;
    for (double other = fabs(time - self->first); other > 1e-3;) {
        double rest = fabs(remainder(self->step, other));
        self->step = other;
        other = rest;
    }
}

static double step_of(const ef_raw_table *self, time_pattern periods)
{
    ef_calendar calendar = self->spacing.calendar;
    if (ef_calendar_names_periods(calendar))
        return ef_calendar_step(calendar);
    bool weeks = self->sources[0].time_words & EF_WORD_WEEK && fmod(periods.step, 7) == 0;
    if (periods.step > 0 && (periods.count >= FEWEST_TIMES || periods.step == 7) && !weeks)
        return periods.step;
    return weeks && self->axis.dated ? 7 : self->axis.unit;
}

/* Reports that are dated as the periods are, by the first day of a week or month, came in during
 * that week or month. Returns how long before its date a period starts. */
static double move_to_ends(ef_raw_table *self)
{
    ef_report_table *reports = &self->reports;
    time_pattern periods = {0};
    for (size_t i = 0; i < self->label_count; i++)
        add_time(&periods, self->labels[i].time, self->spacing.calendar == EF_BY_DATE);
    reports->step = step_of(self, periods);
    time_pattern both = periods;
    for (size_t i = 0; i < reports->label_count; i++)
        add_time(&both, reports->labels[i].time, true);
    bool sundays = reports->step == 7 && ef_weekday((int)periods.first) == 0;
    bool starts = periods.count > 0 && self->spacing.calendar == EF_BY_DATE &&
                  !self->options->line_list && reports->step >= 7 &&
                  ef_dates_are_starts(self, sundays);
    bool months = both.firsts && periods.count >= FEWEST_TIMES && !self->options->line_list;
    for (size_t i = 0; i < reports->label_count && reports->kind == EF_REPORTS; i++) {
        double *time = &reports->labels[i].time;
        if (months && !isnan(*time))
            *time += 31 - ef_date_from_days((int)*time + 31).day;
        else if (starts && both.step >= reports->step)
            *time += reports->step - 1;
    }
    return starts ? 0 : reports->step - self->axis.unit;
}

static double last_date_before(const ef_report_table *self, double end, double *rows_since)
{
    double last = -INFINITY;
    *rows_since = 0;
    for (const ef_report_cell *cell = self->cells; cell < self->cells + self->count; cell++) {
        last = cell->date < end ? fmax(last, cell->date) : last;
        *rows_since += cell->date >= end ? cell->rows : 0;
    }
    return last;
}

/* A few reports long after all the others have a mistyped date, which must not become the present.
 */
static double last_sound_date(ef_raw_table *self)
{
    const ef_report_table *reports = &self->reports;
    double all = 0;
    double strays = 0;
    last_date_before(reports, -INFINITY, &all);
    double sound = last_date_before(reports, INFINITY, &strays);
    bool suspect = reports->kind == EF_REPORTS && self->options->line_list && !self->options->as_of;
    double set_aside = 0;
    double last = sound;
    while (suspect) {
        double before = last_date_before(reports, last, &strays);
        if (isinf(before) || strays > fmax(FEW_STRAYS, all / 1000))
            break;
        if (last - before > fmax(QUIET_DAYS, 4 * reports->step)) {
            sound = before;
            set_aside = strays;
        }
        last = before;
    }
    if (set_aside > 0)
        ef_note(&self->notes, MSG_stray_reports(set_aside, self->axis, sound));
    return sound;
}

static void keep_until(ef_report_table *self, double date)
{
    size_t kept = 0;
    for (size_t i = 0; i < self->count; i++)
        if (self->cells[i].date <= date + EF_INSTANT)
            self->cells[kept++] = self->cells[i];
    self->count = kept;
}

static void set_aside_early(ef_raw_table *self, double lead)
{
    ef_report_table *reports = &self->reports;
    size_t rows = 0;
    const ef_report_cell *first = NULL;
    for (ef_report_cell *cell = reports->cells; cell < reports->cells + reports->count; cell++) {
        cell->time = self->labels[cell->when].time;
        cell->date = isnan(cell->time) ? NAN : reports->labels[cell->report].time;
        if (cell->date < cell->time - lead - EF_INSTANT) {
            first = first ? first : cell;
            rows +=
                self->variables[cell->variable].primary == self->variables[first->variable].primary
                    ? cell->rows
                    : 0;
            cell->date = NAN;
        }
    }
    if (first)
        ef_note(&self->notes, MSG_early_reports(rows, EF_LINE(self, first->line)));
    if (reports->undated > 0)
        ef_note(&self->notes, reports->recognised ? MSG_undated_reports_recognised(
                                                        reports->undated, reports->sources->name)
                                                  : MSG_undated_reports(reports->undated));
}

/* Releases are known as of the last one; reports also for the days on which none came. */
static epifit_status settle_as_of(ef_raw_table *self, double limit, epifit_error *error)
{
    ef_report_table *reports = &self->reports;
    keep_until(reports, limit);
    if (reports->count == 0)
        return ef_fail_in(error, self->sources, NULL, MSG_no_reports());
    double last = last_sound_date(self);
    keep_until(reports, last);
    reports->as_of = reports->kind == EF_REPORTS && isfinite(limit) ? limit : last;
    if (reports->as_of - last > fmax(FARTHEST_AS_OF, 4 * reports->step))
        return ef_fail_in(error, self->sources, NULL, MSG_late_as_of(self->axis, last));
    if (reports->as_of - last > fmax(SILENT_DAYS, 2 * reports->step))
        ef_note(&self->notes, MSG_no_recent_reports(self->axis, last));
    return EPIFIT_OK;
}

epifit_status ef_resolve_report_dates(ef_raw_table *self, epifit_error *error)
{
    double limit = INFINITY;
    epifit_status status = self->options->as_of
                               ? epifit_time_parse(self->axis, self->options->as_of, &limit, error)
                               : EPIFIT_OK;
    for (size_t i = 0; !status && i < self->reports.source_count; i++)
        status = time_source(self, i, error);
    if (status)
        return status;
    set_aside_early(self, move_to_ends(self));
    return settle_as_of(self, limit, error);
}
