#include "loader/series/region.h"

#include "loader/series/steps.h"
#include "platform/portable.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    ef_date_range dates;
    bool used;
} excluded_dates;

typedef struct {
    ef_raw_table *raw;
    ef_series_grid grid;
    excluded_dates *exclusions;
    size_t exclusion_count;
    size_t exclusion_capacity;
} region_builder;

/* Reads "DATE" or "FIRST..LAST", which it cuts in two. */
static epifit_status add_exclusion(region_builder *self, char *text, epifit_error *error)
{
    if (!EF_RESERVE(self->exclusions, self->exclusion_capacity, self->exclusion_count + 1))
        return ef_out_of_memory(error);

    char *dots = strstr(text, "..");
    char *colon = strchr(text, ':');
    const char *last = dots ? dots + 2 : colon ? colon + 1 : text;
    if (dots || colon)
        *(dots ? dots : colon) = '\0';
    ef_date_range dates = {0};
    epifit_status status = epifit_time_parse(self->raw->axis, text, &dates.first, error);
    if (!status)
        status = epifit_time_parse(self->raw->axis, last, &dates.last, error);
    if (!status && dates.last < dates.first)
        return ef_fail(error, MSG_invalid_exclude());
    self->exclusions[self->exclusion_count++] = (excluded_dates){dates, false};
    return status;
}

static epifit_status read_exclusions(region_builder *self, epifit_error *error)
{
    const epifit_load_options *options = self->raw->options;
    epifit_status status = EPIFIT_OK;
    for (size_t i = 0; !status && i < options->exclude_count; i++) {
        char *list = ef_strdup(options->exclude[i]);
        if (!list)
            return ef_out_of_memory(error);
        for (char *rest = list; rest && !status;) {
            char *item = ef_strsep(&rest, ", ");
            status = *item ? add_exclusion(self, item, error) : EPIFIT_OK;
        }
        free(list);
    }
    return status;
}

static epifit_status read_range(const ef_raw_table *raw, ef_date_range *range, epifit_error *error)
{
    const epifit_load_options *options = raw->options;
    *range = (ef_date_range){-INFINITY, INFINITY};
    epifit_status status = EPIFIT_OK;
    if (options->from)
        status = epifit_time_parse(raw->axis, options->from, &range->first, error);
    if (!status && options->to)
        status = epifit_time_parse(raw->axis, options->to, &range->last, error);
    if (status)
        return status;
    if (range->first > range->last)
        return ef_fail(error, MSG_invalid_range());
    for (size_t i = 0; i < raw->time_count; i++)
        if (raw->times[i] >= range->first - EF_INSTANT && raw->times[i] <= range->last + EF_INSTANT)
            return EPIFIT_OK;
    char ends[2][EPIFIT_TIME_SIZE];
    epifit_time_format(raw->axis, raw->times[0], ends[0]);
    epifit_time_format(raw->axis, raw->times[raw->time_count - 1], ends[1]);
    return ef_fail_in(error, raw->sources, NULL, MSG_empty_range(ends[0], ends[1]));
}

/* A count is left out when its period has an excluded day in it. */
static void exclude(region_builder *self, epifit_series *series)
{
    for (size_t i = 0; i < self->exclusion_count; i++) {
        excluded_dates *item = &self->exclusions[i];
        for (size_t j = 0; j < series->count; j++) {
            epifit_point *point = &series->points[j];
            bool reached = point->start < item->dates.last - EF_INSTANT ||
                           point->end <= item->dates.last + EF_INSTANT;
            if (reached && point->end >= item->dates.first - EF_INSTANT)
                item->used = point->excluded = true;
        }
    }
}

static bool has_values(const ef_series_grid *grid, epifit_series_kind kind)
{
    for (size_t i = grid->first; i < grid->end; i++)
        if (!isnan(epifit_series_is_count(kind) ? grid->rows[i].total[kind]
                                                : grid->rows[i].value[kind]))
            return true;
    return false;
}

static epifit_status make_series(region_builder *self, epifit_region *region,
                                 epifit_series_kind kind, epifit_error *error)
{
    const ef_series_grid *grid = &self->grid;
    epifit_series *series = &region->series[kind];
    bool derived = kind == EPIFIT_ACTIVE && grid->derives_active;
    series->observed = self->raw->requests[kind].wanted;
    if (!derived && !has_values(grid, kind))
        return EPIFIT_OK;
    series->points = malloc((grid->end - grid->first + 1) * sizeof *series->points);
    if (!series->points)
        return ef_out_of_memory(error);
    if (derived)
        ef_grid_active(grid, region);
    else if (epifit_series_is_count(kind))
        ef_grid_counts(grid, kind, series);
    else
        ef_grid_levels(grid, kind, series);
    series->observed = series->observed || (!region->chosen && series->count > 0);
    if (series->observed && epifit_series_is_count(kind))
        ef_report_anomalies(&self->grid, region, kind);
    exclude(self, series);
    return EPIFIT_OK;
}

/* The last in range, or else the nearest. */
static double find_population(const ef_series_grid *grid)
{
    double population = NAN;
    for (size_t i = 0; i < grid->count && (i < grid->end || isnan(population)); i++)
        if (grid->rows[i].value[EF_POPULATION] > 0)
            population = grid->rows[i].value[EF_POPULATION];
    return population;
}

/* Says, of the first observed count, where it has gaps and whether its periods differ. */
static void report_spacing(epifit_region *region, ef_row_spacing spacing)
{
    epifit_series_kind kind = 0;
    while (kind < EPIFIT_SERIES_COUNT &&
           !(epifit_series_is_count(kind) && region->series[kind].observed))
        kind++;
    if (kind == EPIFIT_SERIES_COUNT)
        return;
    const epifit_series *series = &region->series[kind];
    ef_date_range lengths = {INFINITY, 0};
    ef_date_list gaps = {0};
    for (size_t i = 0; i < series->count; i++) {
        const epifit_point *point = &series->points[i];
        double length = point->end - point->start;
        lengths = (ef_date_range){fmin(lengths.first, length), fmax(lengths.last, length)};
        if (i > 0 && point->start > point[-1].end + EF_INSTANT)
            ef_date_list_add(&gaps, fmin(point[-1].end + region->axis.unit, point->start),
                             point->start);
    }
    if (!ef_notes_find(&region->notes, "weeks_with_gaps"))
        EF_NOTE_DATES(region, kind, &gaps, MSG_gaps);
    if (lengths.last > lengths.first + EF_INSTANT && spacing.step < 28 && !spacing.weekdays &&
        !ef_notes_find(&region->notes, "long_periods"))
        ef_note(&region->notes, MSG_irregular_spacing(lengths.first, lengths.last));
}

static void shrink(epifit_series *series)
{
    epifit_point *points =
        series->points ? realloc(series->points, (series->count + 1) * sizeof *points) : NULL;
    if (points)
        series->points = points;
}

static epifit_status fill_region(region_builder *self, const ef_region_rows *rows,
                                 epifit_region *region, epifit_error *error)
{
    const ef_raw_table *raw = self->raw;
    epifit_status status = ef_grid_fill(&self->grid, rows, region, error);
    if (!status)
        ef_grid_find_frozen(&self->grid, region);
    for (epifit_series_kind kind = 0; !status && kind < EPIFIT_SERIES_COUNT; kind++)
        status = make_series(self, region, kind, error);
    if (status)
        return status;
    if (isnan(region->population))
        region->population = find_population(&self->grid);
    if (raw->options->weekly && raw->axis.dated && raw->spacing.calendar == EF_BY_DATE) {
        ef_make_weekly(&self->grid, region);
        for (size_t kind = 0; kind < EPIFIT_SERIES_COUNT; kind++)
            shrink(&region->series[kind]);
    }
    report_spacing(region, raw->spacing);
    ef_grid_note_briefs(&self->grid, region);
    if (rows->uneven_sums > 0)
        ef_note(&region->notes, MSG_uneven_sums());
    return EPIFIT_OK;
}

static epifit_status build(region_builder *self, size_t index, epifit_region *region,
                           epifit_error *error)
{
    const epifit_load_options *options = self->raw->options;
    ef_region_rows *rows = &self->raw->region_rows[index];
    *region = (epifit_region){.name = ef_strdup(self->raw->regions.texts[index]),
                              .axis = self->raw->axis,
                              .population = options->population > 0 ? options->population : NAN,
                              .chosen = options->observe_count > 0,
                              .problem = rows->problem,
                              .reason = rows->reason,
                              .by_onset = self->raw->sources[0].time_words & EF_WORD_ONSET};
    rows->problem = NULL;
    rows->reason = NULL;
    if (rows->aggregate)
        ef_note(&region->notes, MSG_aggregate_region());
    if (region->problem)
        ef_note(&region->notes, MSG_unreadable_region(ef_reason(region->problem, region->reason)));
    epifit_status status = region->problem ? EPIFIT_OK : fill_region(self, rows, region, error);
    free(rows->entries);
    rows->entries = NULL;
    rows->count = 0;
    if (!status && (!region->name || region->notes.incomplete))
        return ef_out_of_memory(error);
    return status;
}

static void report_run(region_builder *self)
{
    ef_raw_table *raw = self->raw;
    if (self->grid.filled > 0)
        ef_note(&raw->notes, raw->reports.kind == EF_REPORTS ? MSG_absent_is_zero_reports()
                             : raw->options->line_list || raw->sources->tallied
                                 ? MSG_absent_is_zero_line_list()
                                 : MSG_absent_is_zero_tabnet());
    for (size_t i = 0; i < self->exclusion_count; i++) {
        const excluded_dates *item = &self->exclusions[i];
        ef_value dates = EF_DATE_LIST(&((ef_date_list){1, {item->dates}}), raw->axis, false);
        if (item->used)
            ef_note(&raw->notes, MSG_excluded(dates));
        else
            ef_note(&raw->notes, MSG_nothing_excluded(dates));
    }
}

static epifit_status check_weekly(const ef_raw_table *raw, epifit_error *error)
{
    ef_row_spacing spacing = raw->spacing;
    if (!raw->options->weekly || spacing.step == 7)
        return EPIFIT_OK;
    if (!raw->axis.dated)
        return ef_fail(error, MSG_cannot_make_weeks_index());
    if (spacing.calendar != EF_BY_DATE)
        return ef_fail(error, MSG_cannot_make_weeks());
    return EPIFIT_OK;
}

epifit_status ef_build_regions(ef_raw_table *raw, epifit_data *data, epifit_error *error)
{
    data->regions = calloc(raw->regions.count, sizeof *data->regions);
    if (!data->regions)
        return ef_out_of_memory(error);
    region_builder self = {.raw = raw};
    ef_date_range range = {0};
    epifit_status status = read_range(raw, &range, error);
    ef_grid_init(&self.grid, raw, range);
    if (!status)
        status = check_weekly(raw, error);
    if (!status)
        status = read_exclusions(&self, error);
    for (size_t i = 0; !status && i < raw->regions.count; i++)
        status = build(&self, i, &data->regions[data->region_count++], error);
    report_run(&self);
    free(self.grid.rows);
    ef_buffer_free(&self.grid.briefs);
    free(self.exclusions);
    return status;
}
