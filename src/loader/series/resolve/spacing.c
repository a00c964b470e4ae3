/* How far apart the rows are, over all regions. */
#include "loader/series/resolve/resolve.h"

#include "loader/schema/second_date.h"

#include <math.h>

typedef struct {
    size_t count;
    double shortest;
    bool whole_weeks;
    double candidate; /* of a majority vote */
    size_t lead;
    size_t votes; /* for the step that is being counted */
} spacing_votes;

static void vote(spacing_votes *self, double step)
{
    self->count++;
    self->shortest = fmin(self->shortest, step);
    self->whole_weeks = self->whole_weeks && fmod(step, 7) == 0;
    self->candidate = self->lead == 0 ? step : self->candidate;
    self->lead = ef_same_time(step, self->candidate) ? self->lead + 1 : self->lead - 1;
}

static spacing_votes count_steps(const ef_raw_table *self, double counted)
{
    spacing_votes result = {.shortest = INFINITY, .whole_weeks = true};
    for (size_t region = 0; region < self->regions.count; region++) {
        const ef_region_rows *rows = &self->region_rows[region];
        for (size_t i = 1; i < rows->count; i++) {
            double step =
                self->times[rows->entries[i].when] - self->times[rows->entries[i - 1].when];
            if (step == 0)
                continue;
            vote(&result, step);
            result.votes += ef_same_time(step, counted);
        }
    }
    return result;
}

static void measure(ef_raw_table *self, ef_row_spacing *spacing)
{
    if (ef_raw_counts_reports(self)) {
        spacing->step = self->reports.step;
        spacing->daily = spacing->step == 1;
        return;
    }
    spacing_votes steps = count_steps(self, 0);
    if (steps.count == 0 || self->options->line_list) {
        bool weekly = self->source_count > 0 && self->sources[0].time_words & EF_WORD_WEEK;
        spacing->step =
            weekly || self->options->time_unit == EPIFIT_UNIT_WEEK ? 7 : self->axis.unit;
        spacing->daily = spacing->step == 1;
        return;
    }
    spacing->step = steps.shortest;
    size_t votes = count_steps(self, steps.shortest).votes;
    size_t rival_votes = 2 * votes >= steps.count ? 0 : count_steps(self, steps.candidate).votes;
    bool numbered = self->axis.unit == 7 && steps.whole_weeks;
    if (numbered || (steps.whole_weeks && steps.shortest == 7)) {
        spacing->step = rival_votes == 0 ? steps.shortest : 7;
        return;
    }
    if (2 * rival_votes > steps.count) {
        spacing->step = steps.candidate;
        votes = rival_votes;
    }
    spacing->regular = 2 * votes >= steps.count;
    spacing->daily = spacing->step == 1 && 5 * votes >= 4 * steps.count;
}

/* A first or last date that is most of a year from the rest has, as a rule, a mistyped year. */
static void warn_of_strays(ef_raw_table *self)
{
    size_t last = self->time_count - 1;
    const double *times = self->times;
    double far = fmax(300, 10 * self->spacing.step);
    if (self->spacing.calendar > EF_BY_WEEK || last < 2 || self->days[last] > 0)
        return;
    double stray = times[1] - times[0] > far             ? times[0]
                   : times[last] - times[last - 1] > far ? times[last]
                                                         : NAN;
    if (!isnan(stray))
        ef_note(&self->notes, MSG_stray_date(self->axis, stray));
}

void ef_resolve_spacing(ef_raw_table *self)
{
    ef_row_spacing *spacing = &self->spacing;
    spacing->regular = true;
    if (ef_calendar_names_periods(spacing->calendar))
        spacing->step = ef_calendar_step(spacing->calendar);
    else
        measure(self, spacing);
    ef_resolve_periods(self);
    warn_of_strays(self);
}
