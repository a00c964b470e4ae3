/* One column per region: "BA,SE,AL", or "Guinea_Cases,Guinea_Death,Liberia_Cases". */
#include "loader/schema/recognise.h"

#include <string.h>

enum {
    LONGEST_HEADER = 120,
    MOST_ROLES = EPIFIT_SERIES_COUNT * (EF_HINT_CUMULATIVE + 1)
};

typedef struct {
    char region[LONGEST_HEADER + 1];
    ef_column_role role;
} region_header;

static const char separators[] = " _-.:/()";

static void copy_trimmed(char *to, const char *from, size_t length)
{
    while (length > 0 && strchr(separators, from[length - 1]))
        length--;
    size_t skipped = strspn(from, separators);
    skipped = skipped < length ? skipped : length;
    memcpy(to, from + skipped, length - skipped);
    to[length - skipped] = '\0';
}

static bool try_cut(const ef_schema *self, const char *series, size_t series_length,
                    const char *region, size_t region_length, region_header *found)
{
    char part[LONGEST_HEADER + 1];
    copy_trimmed(part, series, series_length);
    ef_header_words name = ef_header_read(part);
    found->role = ef_schema_role(self, ef_header_series(name), name.words);
    copy_trimmed(found->region, region, region_length);
    return found->role.kind != EF_KINDS && *found->region;
}

/* Parts a header into a series, at either end and as long as can be, and a region. */
static bool split_header(const ef_schema *self, const char *header, region_header *found)
{
    size_t length = strlen(header);
    if (length > LONGEST_HEADER)
        return false;
    for (size_t kept = 1; kept < length; kept++) {
        size_t rest = length - kept;
        if ((strchr(separators, header[kept]) &&
             try_cut(self, header + kept, rest, header, kept, found)) ||
            (strchr(separators, header[rest - 1]) &&
             try_cut(self, header, rest, header + rest, kept, found)))
            return true;
    }
    return false;
}

static bool is_chosen(ef_schema *self, const char *region)
{
    bool any = false;
    bool chosen = false;
    bool excluded = false;
    for (size_t i = 0; i < self->raw->options->where_count; i++) {
        ef_row_filter *filter = &self->raw->filters[i];
        if (filter->column != EF_NOWHERE)
            continue;
        bool accepted = ef_filter_accepts(filter, ef_text_cell(region));
        any = any || !filter->excludes;
        chosen = chosen || (accepted && !filter->excludes);
        excluded = excluded || (!accepted && filter->excludes);
    }
    return (chosen || !any) && !excluded;
}

static epifit_status add_region_field(ef_schema *self, size_t column, const region_header *found,
                                      size_t *variables, epifit_error *error)
{
    size_t *variable =
        &variables[found->role.kind * (EF_HINT_CUMULATIVE + 1) + (int)found->role.hint];
    epifit_status status = EPIFIT_OK;
    if (*variable == EF_NOWHERE)
        status = ef_raw_add_variable(self->raw, found->role, "", variable, error);
    if (!status)
        status = ef_schema_add_field(self, column, *variable, error);
    if (!status && self->raw->options->by && self->by_count == 0)
        status = ef_raw_add_region(self->raw, found->region,
                                   &self->fields[self->field_count - 1].region, error);
    return status;
}

/* Whether any header speaks of a series, so that one without a series is not a region. */
static bool headers_name_series(const ef_schema *self)
{
    region_header found;
    for (size_t i = 0; i < self->columns.count; i++)
        if (ef_header_series(self->columns.items[i].name) != EPIFIT_SERIES_COUNT ||
            split_header(self, self->columns.headers[i], &found))
            return true;
    return false;
}

epifit_status ef_recognise_region_columns(ef_schema *self, ef_column_role unnamed,
                                          epifit_error *error)
{
    const ef_input_columns *columns = &self->columns;
    bool compound = headers_name_series(self);
    size_t variables[MOST_ROLES];
    for (size_t i = 0; i < MOST_ROLES; i++)
        variables[i] = EF_NOWHERE;
    size_t regions = 0;
    epifit_status status = EPIFIT_OK;
    for (size_t i = 0; !status && i < columns->count; i++) {
        const ef_input_column *column = &columns->items[i];
        region_header found = {.role = unnamed};
        strncat(found.region, columns->headers[i], LONGEST_HEADER);
        bool calendar =
            column->week_numbers || (ef_header_is_time(column->name) && strlen(found.region) > 2);
        if (column->taken || column->words > column->numbers || column->nameless || calendar ||
            ef_header_is_population(column->name) ||
            ef_header_series(column->name) != EPIFIT_SERIES_COUNT ||
            (compound ? !split_header(self, columns->headers[i], &found) : column->numbers == 0))
            continue;
        regions++;
        if (is_chosen(self, found.region))
            status = add_region_field(self, i, &found, variables, error);
    }
    const epifit_load_options *options = self->raw->options;
    if (status || regions > 0)
        return status;
    if (options->by && self->by_count == 0)
        return ef_columns_fail(columns, options->by, "by", error);
    const ef_row_filter *filter = self->raw->filters;
    while (filter->column != EF_NOWHERE)
        filter++;
    return ef_columns_fail(columns, filter->name, "where", error);
}
