#include "observation/completeness.h"

#include "observation/messages.h"

#include <math.h>

/* All is complete but the last `unknown` points. */
static bool start_complete(ef_completeness *self, size_t count, size_t unknown, ef_arena *arena)
{
    *self = (ef_completeness){.points = EF_TAKE(arena, ef_coverage, count + 1),
                              .unknown = unknown < count ? unknown : count};
    for (size_t i = 0; self->points && i + self->unknown < count; i++)
        self->points[i].exposure = 1;
    return self->points;
}

bool ef_completeness_by(ef_completeness *self, const ef_delay *delay, const epifit_series *series,
                        ef_arena *arena)
{
    if (!start_complete(self, series->count, 0, arena))
        return false;
    self->measured = true;
    size_t now = delay->triangle.rows - 1;
    for (size_t age = 0; age < delay->triangle.longest && age <= now; age++) {
        const epifit_point *point = delay->triangle.points[now - age];
        if (point)
            self->points[point - series->points] = ef_delay_coverage(delay, now, age);
    }
    return true;
}

bool ef_completeness_of(ef_completeness *self, const epifit_region *region, epifit_series_kind kind,
                        ef_arena *arena)
{
    const epifit_series *series = &region->series[kind];
    bool counts = epifit_series_is_count(kind) && series->count > 0;
    ef_delay delay;
    if (counts && region->triangles[kind] &&
        ef_delay_learn(&delay, region, kind, arena, NULL) == EPIFIT_OK)
        return ef_completeness_by(self, &delay, series, arena);
    return !arena->failed &&
           start_complete(self, series->count, counts ? region->incomplete : 0, arena);
}

double ef_completed_count(double count, double share)
{
    return count == floor(count) ? round(count / share) : count / share;
}

bool ef_is_all_but_complete(double share)
{
    return fabs(share - 1) <= 0.05;
}

static void note_measured(epifit_notes *notes, const ef_completeness *self,
                          const epifit_series *series, epifit_axis axis)
{
    size_t last = series->count - 1;
    size_t complete = 0;
    while (complete < last && ef_is_all_but_complete(self->points[complete + 1].exposure))
        complete++;
    ef_note(notes, complete == last ? MSG_late_reports_none()
                                    : MSG_late_reports(axis, series->points[last].end,
                                                       100 * self->points[last].exposure, axis,
                                                       series->points[complete].end));
}

void ef_note_completeness(epifit_notes *notes, const ef_completeness *self,
                          const epifit_region *region, epifit_series_kind kind)
{
    const epifit_series *series = &region->series[kind];
    if (!epifit_series_is_count(kind) || series->count == 0)
        return;
    if (self->measured)
        note_measured(notes, self, series, region->axis);
    else if (self->unknown > 0)
        ef_note(notes, MSG_declared_incomplete(region->axis,
                                               series->points[series->count - self->unknown].end));
    else if (region->triangles[kind])
        ef_note(notes, MSG_delay_unknown());
    else
        ef_note(notes, region->by_onset ? MSG_probably_incomplete() : MSG_assumed_complete());
}
