#include "optimizer/problem/windows.h"

#include "base/number.h"
#include "optimizer/messages.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    MOST_WINDOWS = 2000
};

static bool parse_automatic(const char *text, ef_window_spec *spec)
{
    double count = 0;
    if (*text && (*text != ':' || !epifit_number_parse(text + 1, &count) || count < 1 ||
                  count > MOST_WINDOWS || count != floor(count)))
        return false;
    *spec = (ef_window_spec){.kind = EF_WINDOWS_AUTOMATIC, .count = (int)count};
    return true;
}

static bool parse_regular(const char *text, ef_window_spec *spec)
{
    const char *unit = NULL;
    double length = ef_number_read(text, &unit);
    if (!(length >= 1 && length < 1e6) || length != floor(length) ||
        (strcmp(unit, "d") != 0 && strcmp(unit, "w") != 0))
        return false;
    *spec = (ef_window_spec){.kind = EF_WINDOWS_REGULAR, .length = length * (*unit == 'w' ? 7 : 1)};
    return true;
}

/* Copies the list's next item, without spaces around it. Returns the rest, or NULL at the end. */
static const char *next_item(const char *list, char item[EPIFIT_NAME_SIZE])
{
    list += strspn(list, " ");
    size_t length = strcspn(list, ",");
    const char *rest = list[length] ? list + length + 1 : NULL;
    while (length > 0 && list[length - 1] == ' ')
        length--;
    (void)snprintf(item, EPIFIT_NAME_SIZE, "%.*s", (int)length, list);
    return rest;
}

static bool parse_list(const char *text, ef_window_spec *spec)
{
    *spec = (ef_window_spec){.kind = EF_WINDOWS_LISTED, .count = 1};
    if (strcmp(text, "1") == 0)
        return true;
    spec->list = text;
    for (const char *rest = text; rest; spec->count++) {
        char item[EPIFIT_NAME_SIZE];
        double time = 0;
        rest = next_item(rest, item);
        if (!epifit_number_parse(item, &time) &&
            epifit_time_parse((epifit_axis){true, 1}, item, &time, NULL) != EPIFIT_OK)
            return false;
    }
    return spec->count <= MOST_WINDOWS;
}

epifit_status ef_window_spec_parse(const char *text, ef_window_spec *spec, epifit_error *error)
{
    text = text ? text : "auto";
    bool understood = strncmp(text, "auto", 4) == 0     ? parse_automatic(text + 4, spec)
                      : strncmp(text, "every:", 6) == 0 ? parse_regular(text + 6, spec)
                                                        : parse_list(text, spec);
    if (understood)
        return EPIFIT_OK;
    return ef_fail(error, MSG_bad_windows(text));
}

static epifit_status read_list(const ef_window_spec *spec, epifit_axis axis, const double span[2],
                               double *times, epifit_error *error)
{
    const char *list = spec->list;
    for (int i = 0; list; i++) {
        char item[EPIFIT_NAME_SIZE];
        list = next_item(list, item);
        if (epifit_time_parse(axis, item, &times[i], error) != EPIFIT_OK)
            return axis.dated ? ef_fail(error, MSG_bad_windows_date(ef_error_cause(error)))
                              : EPIFIT_ERROR_USAGE;
        times[i] += spec->shift;
        if (i > 0 && times[i] <= times[i - 1])
            return ef_fail(error, MSG_edges_out_of_order(item));
        if (times[i] <= span[0] || times[i] >= span[1])
            return ef_fail(error, MSG_edge_outside_data(item, axis, span[0] - spec->shift, axis,
                                                        span[1] - spec->shift));
    }
    return EPIFIT_OK;
}

epifit_status ef_window_spec_changes(const ef_window_spec *spec, epifit_axis axis,
                                     const double span[2], ef_arena *arena, double **times,
                                     int *count, epifit_error *error)
{
    double windows = spec->kind == EF_WINDOWS_LISTED    ? spec->count
                     : spec->kind == EF_WINDOWS_REGULAR ? ceil((span[1] - span[0]) / spec->length)
                                                        : 1;
    if (windows > MOST_WINDOWS)
        return ef_fail(error, MSG_too_many_windows(MOST_WINDOWS));
    *count = (int)windows - 1;
    *times = EF_TAKE(arena, double, *count);
    if (!*times)
        return ef_out_of_memory(error);
    if (spec->kind == EF_WINDOWS_LISTED)
        return read_list(spec, axis, span, *times, error);
    for (int i = 0; i < *count; i++)
        (*times)[i] = span[0] + (i + 1) * spec->length;
    return EPIFIT_OK;
}

epifit_status ef_window_spec_edges(const ef_window_spec *spec, const ef_fit_data *data,
                                   const double *times, int count, int *edges, int *window_count,
                                   epifit_error *error)
{
    int last = data->node_count - 1;
    if (data->periods[last] < EF_FEWEST_PERIODS)
        return ef_fail(error, MSG_too_few_rows_only_window(data->axis, data->time[0], data->axis,
                                                           data->time[last], data->periods[last],
                                                           EF_FEWEST_PERIODS));
    int kept = 0;
    edges[0] = 0;
    for (int i = 0; i <= count; i++) {
        int node = i < count ? ef_fit_data_node(data, times[i]) : last;
        int rows = data->periods[node] - data->periods[edges[kept]];
        if (rows >= EF_FEWEST_PERIODS)
            edges[++kept] = node;
        else if (spec->kind == EF_WINDOWS_LISTED)
            return ef_fail(error,
                           MSG_too_few_rows_listed(data->axis, data->time[edges[kept]], data->axis,
                                                   data->time[node], rows, EF_FEWEST_PERIODS));
    }
    /* Gaps and the remainder may cost a few windows, but not the length that was asked for. */
    if (count > 1 && 2 * kept <= count + 2 && data->periods[last] < EF_FEWEST_PERIODS * count)
        return ef_fail(error, MSG_too_few_rows_regular(EF_FEWEST_PERIODS));
    edges[kept] = last;
    *window_count = kept;
    return EPIFIT_OK;
}

/* Two weeks, so that the days of the week cannot pass for windows; less in a short series. */
int ef_default_min_window(const ef_fit_data *data)
{
    int last = data->node_count - 1;
    double periods = data->periods[last];
    double fortnight = ceil(14 * periods / (data->time[last] - data->time[0]));
    return (int)fmax(3, fmin(fortnight, floor(periods / 4)));
}
