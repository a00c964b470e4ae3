/* Where weeks are filed under the calendar year, one label may stand for a week in January and for
 * another in December. years.c gives a label one time; the rows that belong to the other show by
 * where they stand in the file. */
#include "loader/series/resolve/resolve.h"

#include "base/date.h"
#include "base/week.h"

#include <math.h>
#include <stdlib.h>

/* Entries of one group of rows that follow one another with the same label. */
typedef struct {
    ef_raw_entry **first;
    ef_raw_entry **end;
    double time; /* NaN past either end of the group */
} week_rows;

enum {
    OWN = 2, /* the middle of a window, with two neighbours on each side */
    WINDOW = 2 * OWN + 1
};

static week_rows rows_from(const ef_raw_table *self, ef_raw_entry **first, ef_raw_entry **limit)
{
    week_rows rows = {first, first, first < limit ? self->labels[(*first)->when].time : NAN};
    while (rows.end < limit && (*rows.end)->when == (*first)->when)
        rows.end++;
    return rows;
}

/* The week that comes next after two neighbours, if the rows' own time breaks their order; else
 * NaN. */
static double week_due(double own, double closer, double farther)
{
    double step = closer - farther;
    return fabs(step) == 7 && (own - closer) * step < 0 ? closer + step : NAN;
}

/* The label for the middle of a window in the year before or after, if that is where it belongs. */
static bool belongs_elsewhere(const week_rows window[WINDOW], ef_time_label *label)
{
    week_rows own = window[OWN];
    int week = label->stamp.first;
    if (isnan(own.time) || (week > 1 && week < 52) || fabs(own.time - window[OWN - 1].time) == 7 ||
        fabs(own.time - window[OWN + 1].time) == 7)
        return false;
    ef_week_system system = ef_weekday((int)own.time) == 0 ? EF_WEEK_ISO : EF_WEEK_EPI;
    for (int side = -1; side <= 1; side += 2) {
        double due = week_due(own.time, window[OWN + side].time, window[OWN + 2 * side].time);
        int year = label->stamp.year + (due > own.time ? 1 : -1);
        if (week <= ef_weeks_in_year(year, system) &&
            due == ef_week_last_day((ef_week){year, week}, system)) {
            label->stamp.year = year;
            label->time = due;
            return true;
        }
    }
    return false;
}

static bool relabel(ef_raw_table *self, week_rows *rows, ef_time_label label)
{
    size_t found = 0;
    while (found < self->label_count && self->labels[found].time != label.time)
        found++;
    if (found == self->label_count) {
        if (!EF_RESERVE(self->labels, self->label_capacity, found + 1))
            return false;
        self->labels[self->label_count++] = label;
    }
    for (ef_raw_entry **entry = rows->first; entry < rows->end; entry++)
        (*entry)->when = (uint32_t)found;
    rows->time = label.time;
    ef_raw_note_once(self, MSG_week_of_other_year(label.stamp.first, label.stamp.year,
                                                  EF_LINE(self, (*rows->first)->line)));
    return true;
}

static bool place_group(ef_raw_table *self, ef_raw_entry **first, ef_raw_entry **limit, bool *moved)
{
    week_rows window[WINDOW];
    for (size_t i = 0; i < WINDOW; i++)
        window[i] = (week_rows){first, first, NAN};
    while (window[OWN].end < limit) {
        for (size_t i = 1; i < WINDOW; i++)
            window[i - 1] = window[i];
        window[WINDOW - 1] = rows_from(self, window[WINDOW - 1].end, limit);
        ef_time_label label = self->labels[(*window[OWN].first)->when];
        size_t source = self->variables[(*window[OWN].first)->variable].source;
        if (self->sources[source].unsorted || !belongs_elsewhere(window, &label))
            continue;
        *moved = true;
        if (!relabel(self, &window[OWN], label))
            return false;
    }
    return true;
}

/* By their keys, and then as in the file. */
static int compare_entries(const void *left, const void *right)
{
    const ef_raw_entry *a = *(ef_raw_entry *const *)left;
    const ef_raw_entry *b = *(ef_raw_entry *const *)right;
    if (a->keys != b->keys)
        return a->keys < b->keys ? -1 : 1;
    return (a > b) - (a < b);
}

static bool place_region(ef_raw_table *self, const ef_region_rows *rows, bool *moved)
{
    ef_raw_entry **order = calloc(rows->count + 1, sizeof(ef_raw_entry *));
    if (!order)
        return false;
    for (size_t i = 0; i < rows->count; i++)
        order[i] = &rows->entries[i];
    if (rows->varied)
        qsort(order, rows->count, sizeof(ef_raw_entry *), compare_entries);
    bool done = true;
    for (size_t first = 0, end = 0; done && first < rows->count; first = end) {
        while (end < rows->count && order[end]->keys == order[first]->keys)
            end++;
        done = place_group(self, order + first, order + end, moved);
    }
    free(order);
    return done;
}

static bool drop_vacant_labels(ef_raw_table *self)
{
    bool *used = calloc(self->label_count, sizeof *used);
    if (!used)
        return false;
    for (size_t region = 0; region < self->regions.count; region++)
        for (size_t i = 0; i < self->region_rows[region].count; i++)
            used[self->region_rows[region].entries[i].when] = true;
    for (size_t i = 0; i < self->label_count; i++)
        if (!used[i])
            self->labels[i].time = NAN;
    free(used);
    return true;
}

epifit_status ef_resolve_repeated_weeks(ef_raw_table *self, epifit_error *error)
{
    if (self->spacing.calendar != EF_BY_WEEK || self->options->line_list)
        return EPIFIT_OK;
    bool moved = false;
    for (size_t i = 0; i < self->regions.count; i++)
        if (!place_region(self, &self->region_rows[i], &moved))
            return ef_out_of_memory(error);
    return !moved || drop_vacant_labels(self) ? EPIFIT_OK : ef_out_of_memory(error);
}
