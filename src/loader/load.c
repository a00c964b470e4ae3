/* The steps of loading, in order. */
#include "loader/load.h"

#include "loader/schema/label.h"
#include "loader/schema/second_date.h"
#include "loader/schema/survey.h"
#include "loader/series/checks.h"
#include "loader/series/collect/collect.h"
#include "loader/series/population.h"
#include "loader/series/region.h"
#include "loader/series/resolve/reports.h"
#include "loader/series/resolve/resolve.h"
#include "loader/series/triangles.h"
#include "platform/portable.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

epifit_load_options epifit_load_defaults(void)
{
    return (epifit_load_options){0};
}

static void free_region(epifit_region *region)
{
    for (size_t kind = 0; kind < EPIFIT_SERIES_COUNT; kind++)
        free(region->series[kind].points);
    ef_triangles_free(region->triangles);
    free(region->name);
    free(region->problem);
    ef_note_free(region->reason);
    ef_notes_free(&region->notes);
}

void epifit_data_free(epifit_data *data)
{
    if (!data)
        return;
    for (size_t i = 0; i < data->region_count; i++)
        free_region(&data->regions[i]);
    free(data->regions);
    ef_triangles_free(data->pools);
    free(data->by);
    ef_notes_free(&data->notes);
    free(data);
}

/* A row called "Total" among other regions is their sum. */
static void drop_totals(ef_raw_table *raw, epifit_data *data)
{
    size_t places = 0;
    for (size_t i = 0; i < data->region_count; i++)
        places += !ef_label_is_total(data->regions[i].name);
    size_t kept = 0;
    for (size_t i = 0; i < data->region_count; i++) {
        epifit_region *region = &data->regions[i];
        bool asked = places == 0;
        for (size_t j = 0; j < raw->options->where_count; j++)
            asked = asked || (!raw->filters[j].excludes &&
                              ef_strcasecmp(raw->filters[j].value, region->name) == 0);
        if (asked || !ef_label_is_total(region->name)) {
            data->regions[kept++] = *region;
            continue;
        }
        ef_note(&raw->notes, MSG_total_region(region->name));
        free_region(region);
    }
    data->region_count = kept;
}

static epifit_status resolve(ef_raw_table *raw, epifit_error *error)
{
    static epifit_status (*const steps[])(ef_raw_table *, epifit_error *) = {
        ef_resolve_time_axis, ef_resolve_repeated_weeks, ef_resolve_decimal_separators,
        ef_resolve_reports,   ef_resolve_strays,         ef_resolve_values,
        ef_resolve_duplicates};
    if (raw->reports.kind != EF_ONE_DATE && raw->rows_kept == 0 && raw->options->where_count == 0)
        return ef_fail_in(error, raw->sources, NULL, MSG_no_reports());
    epifit_status status = ef_check_selection(raw, error);
    ef_describe_selection(raw);
    for (size_t i = 0; !status && i < EF_COUNT_OF(steps); i++)
        status = steps[i](raw, error);
    if (!status)
        status = ef_check_series(raw, error);
    if (status)
        return status;
    ef_resolve_combinations(raw);
    status = ef_resolve_cumulative(raw, error);
    if (status)
        return status;
    ef_resolve_spacing(raw);
    ef_describe_series(raw);
    ef_describe_reports(raw);
    return ef_resolve_aggregates(raw, error);
}

static epifit_status deliver(ef_raw_table *raw, const ef_data_frame *populations, epifit_data *data,
                             uint32_t checksum, epifit_error *error)
{
    const char *path = raw->options->population_file;
    ef_input_file table = {.name = path, .path = path, .frame = populations};
    epifit_status status = ef_build_regions(raw, data, error);
    checksum = raw->options->as_of ? ef_reports_checksum(raw) : checksum;
    if (!status)
        status = ef_attach_triangles(raw, data, error);
    if (!status && path && raw->options->population == 0)
        status = ef_read_populations(raw, &table, data, &checksum, error);
    if (status)
        return status;
    drop_totals(raw, data);
    if (raw->options->population > 0 && data->region_count > 1)
        ef_note(&raw->notes, MSG_population_shared(raw->options->population, data->region_count));
    (void)snprintf(data->checksum, sizeof data->checksum, "%s:%08x",
                   raw->options->as_of ? "reports-crc32" : "crc32", checksum);
    data->notes = raw->notes;
    data->by = raw->by.data;
    bool failed = data->notes.incomplete || raw->by.failed;
    raw->notes = (epifit_notes){0};
    raw->by = (ef_buffer){0};
    status = failed ? ef_out_of_memory(error) : ef_check_points(raw, data, error);
    return status ? status : ef_pool_triangles(data, error);
}

/* Reads FILE, or FILE@DATE. */
static epifit_status collect_path(ef_raw_table *raw, const char *given, const atomic_bool *stop,
                                  uint32_t *checksum, epifit_error *error)
{
    const char *at = ef_find_file_date(given);
    char *path = ef_strndup(given, at ? (size_t)(at - given) : strlen(given));
    if (!path)
        return ef_out_of_memory(error);
    ef_input_file input = {
        .name = strcmp(path, "-") == 0 ? EF_STANDARD_INPUT : path, .path = path, .stop = stop};
    raw->reports.file_date = at ? at + 1 : NULL;
    epifit_status status = ef_collect(raw, &input, checksum, error);
    raw->input_name = NULL;
    free(path);
    return status;
}

epifit_status ef_load(const ef_load_sources *sources, const epifit_load_options *options,
                      epifit_data **data, epifit_error *error)
{
    epifit_load_options defaults = epifit_load_defaults();
    ef_raw_table raw;
    uint32_t checksum = 0;
    epifit_status status = ef_raw_table_init(&raw, options ? options : &defaults, error);
    raw.surveyor = sources->surveyor;
    raw.several_inputs = sources->count > 1;
    if (!status)
        status = ef_report_table_init(&raw, error);
    for (size_t i = 0; i < sources->count; i++)
        raw.reports.kind = ef_find_file_date(sources->paths[i]) ? EF_RELEASES : raw.reports.kind;
    for (size_t i = 0; !status && i < sources->count; i++)
        status = collect_path(&raw, sources->paths[i], sources->input.stop, &checksum, error);
    if (!status && sources->count == 0)
        status = ef_collect(&raw, &sources->input, &checksum, error);
    ef_survey_rows(&raw);
    if (!status)
        status = resolve(&raw, error);
    *data = status ? NULL : calloc(1, sizeof **data);
    if (!status)
        status = *data ? deliver(&raw, sources->populations, *data, checksum, error)
                       : ef_out_of_memory(error);
    if (status) {
        epifit_data_free(*data);
        *data = NULL;
    }
    ef_report_table_free(&raw.reports);
    ef_raw_table_free(&raw);
    return status;
}

epifit_status epifit_load(const char *const *paths, size_t count,
                          const epifit_load_options *options, epifit_data **data,
                          epifit_error *error)
{
    *data = NULL;
    if (count == 0)
        return ef_fail(error, MSG_no_input());
    return ef_load(&(ef_load_sources){.paths = paths, .count = count}, options, data, error);
}

epifit_status epifit_load_memory(const void *bytes, size_t size, const char *name,
                                 const epifit_load_options *options, epifit_data **data,
                                 epifit_error *error)
{
    ef_input_file input = {.name = name ? name : EF_UNNAMED_INPUT, .bytes = bytes, .size = size};
    return ef_load(&(ef_load_sources){.input = input}, options, data, error);
}
