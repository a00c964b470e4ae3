#include "loader/schema/raw_table.h"

#include "base/text.h"
#include "loader/formats/limits.h"
#include "platform/portable.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_VARIABLES = UINT16_MAX /* that an entry can tell apart */
};

static bool skip_prefix(const char **text, const char *prefix)
{
    bool found = ef_strncasecmp(*text, prefix, strlen(prefix)) == 0;
    *text += found ? strlen(prefix) : 0;
    return found;
}

static epifit_status split_terms(ef_observe_option *request, const char *text, epifit_error *error)
{
    char *rest = request->term_text = ef_strdup(request->column);
    if (!rest)
        return ef_out_of_memory(error);
    while (rest) {
        char *term = ef_strsep(&rest, "+");
        const char *trimmed = term;
        size_t length = strlen(term);
        ef_trim(&trimmed, &length);
        term[(size_t)(trimmed - term) + length] = '\0';
        if (length == 0 && request->term_count > 0) { /* "60+ + 40-59": the sign ends a name */
            char *last = strchr(request->terms[request->term_count - 1], '\0');
            if (last + 1 == term)
                memcpy(last, "+", 2);
            continue;
        }
        if (request->term_count == EF_MOST_TERMS)
            return ef_fail(error, MSG_invalid_observe(text));
        for (size_t i = 0; i < request->term_count; i++)
            if (ef_text_same(request->terms[i], trimmed))
                return ef_fail(error, MSG_invalid_observe_twice(trimmed));
        request->terms[request->term_count++] = trimmed;
    }
    return EPIFIT_OK;
}

static epifit_status add_request(ef_raw_table *self, const char *text, epifit_error *error)
{
    const char *name = text;
    ef_cumulative_hint hint = skip_prefix(&name, "cumulative_") ? EF_HINT_CUMULATIVE
                              : skip_prefix(&name, "new_")      ? EF_HINT_PERIOD
                                                                : EF_HINT_NONE;
    epifit_series_kind kind = 0;
    while (kind < EPIFIT_SERIES_COUNT && !skip_prefix(&name, epifit_series_name(kind)))
        kind++;
    if (kind == EPIFIT_SERIES_COUNT || (*name && (*name != '=' || !name[1])) ||
        (hint && !epifit_series_is_count(kind)))
        return ef_fail(error, MSG_invalid_observe(text));
    if (self->requests[kind].wanted)
        return ef_fail(error, MSG_invalid_observe_twice(epifit_series_name(kind)));
    const char *column = *name ? name + 1 : NULL;
    if (column && !hint && epifit_series_is_count(kind))
        hint = EF_HINT_PERIOD;
    self->requests[kind] = (ef_observe_option){.wanted = true, .hint = hint, .column = column};
    return column && strchr(column, '+') ? split_terms(&self->requests[kind], text, error)
                                         : EPIFIT_OK;
}

static epifit_status check_options(const epifit_load_options *options, epifit_error *error)
{
    if (options->year != 0 && (options->year < 1000 || options->year > 2999))
        return ef_fail(error, MSG_invalid_year(options->year));
    if (options->time_unit == EPIFIT_UNIT_DAYS &&
        !(options->time_step >= 1e-3 && options->time_step <= 1e4))
        return ef_fail(error, MSG_invalid_time_step());
    if (!(options->population >= 0) || !isfinite(options->population))
        return ef_fail(error, MSG_invalid_population_negative());
    if (options->decimal_mark && !strchr(".,", options->decimal_mark))
        return ef_fail(error, MSG_invalid_decimal_mark());
    if (options->delimiter && strchr("\"\r\n", options->delimiter))
        return ef_fail(error, MSG_invalid_delimiter());
    return EPIFIT_OK;
}

epifit_status ef_raw_table_init(ef_raw_table *self, const epifit_load_options *options,
                                epifit_error *error)
{
    *self = (ef_raw_table){.options = &self->settled,
                           .settled = *options,
                           .filters = calloc(options->where_count + 1, sizeof(ef_row_filter))};
    if (!self->filters)
        return ef_out_of_memory(error);
    epifit_status status = check_options(options, error);
    for (size_t i = 0; !status && i < options->observe_count; i++)
        status = add_request(self, options->observe[i], error);
    for (size_t i = 0; !status && i < options->where_count; i++)
        status = ef_filter_init(&self->filters[i], options->where[i], error);
    return status;
}

void ef_raw_table_free(ef_raw_table *self)
{
    for (size_t i = 0; self->filters && i < self->options->where_count; i++)
        ef_filter_free(&self->filters[i]);
    for (size_t i = 0; i < self->source_count; i++) {
        free(self->sources[i].name);
        for (size_t j = 0; j < self->sources[i].time_name_count; j++)
            free(self->sources[i].time_names[j]);
    }
    for (size_t i = 0; i < self->variable_count; i++)
        free(self->variables[i].name);
    for (size_t i = 0; i < self->key_count; i++) {
        free(self->keys[i].name);
        ef_string_set_free(&self->keys[i].values);
    }
    for (size_t i = 0; i < self->regions.count; i++) {
        free(self->region_rows[i].entries);
        free(self->region_rows[i].problem);
        ef_note_free(self->region_rows[i].reason);
    }
    for (size_t kind = 0; kind < EPIFIT_SERIES_COUNT; kind++)
        free(self->requests[kind].term_text);
    free(self->filters);
    free(self->sources);
    free(self->variables);
    free(self->labels);
    free(self->region_rows);
    free(self->times);
    free(self->days);
    ef_string_set_free(&self->regions);
    ef_string_set_free(&self->indicators);
    ef_buffer_free(&self->by);
    ef_notes_free(&self->notes);
}

static size_t find_primary(const ef_raw_table *self, ef_column_role role, const char *name)
{
    for (size_t i = 0; i < self->variable_count; i++) {
        const ef_raw_variable *other = &self->variables[i];
        if (other->primary == i && other->role.kind == role.kind && other->role.hint == role.hint &&
            ef_text_same(other->name, name))
            return i;
    }
    return self->variable_count;
}

epifit_status ef_raw_add_variable(ef_raw_table *self, ef_column_role role, const char *name,
                                  size_t *variable, epifit_error *error)
{
    if (self->variable_count == MOST_VARIABLES)
        return ef_fail(error, MSG_too_many_columns(MOST_VARIABLES));
    bool room = EF_RESERVE(self->variables, self->variable_capacity, self->variable_count + 1);
    char *copy = room ? ef_strdup(name) : NULL;
    if (!copy)
        return ef_out_of_memory(error);
    *variable = self->variable_count;
    self->variables[*variable] = (ef_raw_variable){.role = role,
                                                   .name = copy,
                                                   .source = self->source_count - 1,
                                                   .primary = find_primary(self, role, name),
                                                   .unsure_are_round = true};
    self->variable_count++;
    return EPIFIT_OK;
}

epifit_status ef_raw_add_region(ef_raw_table *self, const char *name, size_t *region,
                                epifit_error *error)
{
    size_t count = self->regions.count;
    *region = ef_string_set_find(&self->regions, name, strlen(name));
    if (*region != EF_NOWHERE)
        return EPIFIT_OK;
    if (count == EF_MOST_REGIONS)
        return ef_fail(error, MSG_too_many_regions(EF_MOST_REGIONS));
    if (!EF_RESERVE(self->region_rows, self->region_capacity, count + 1))
        return ef_out_of_memory(error);
    ef_region_rows *rows = &self->region_rows[count];
    *rows = (ef_region_rows){0};
    *region = ef_string_set_add(&self->regions, name, strlen(name));
    bool added = *region != EF_NOWHERE && EF_RESERVE(rows->entries, rows->capacity, 1);
    return added ? EPIFIT_OK : ef_out_of_memory(error);
}

size_t ef_same_time_end(const ef_raw_table *self, const ef_region_rows *rows, size_t first)
{
    const ef_raw_entry *entries = rows->entries;
    size_t primary = self->variables[entries[first].variable].primary;
    size_t end = first + 1;
    while (end < rows->count && entries[end].when == entries[first].when &&
           self->variables[entries[end].variable].primary == primary)
        end++;
    return end;
}

size_t ef_raw_numbers_in(const ef_raw_variable *self)
{
    size_t count = 0;
    for (ef_numeral_shape shape = 0; shape < EF_NUMERAL_DASH; shape++)
        count += self->shapes[shape].count;
    return count;
}

void ef_raw_note_once(ef_raw_table *self, ef_value message)
{
    if (!ef_notes_find(&self->notes, message.code))
        ef_note(&self->notes, message);
}

bool ef_raw_has(const ef_raw_table *self, int kind)
{
    for (size_t i = 0; i < self->variable_count; i++) {
        const ef_raw_variable *variable = &self->variables[i];
        if (variable->role.kind == kind && !variable->dropped &&
            (ef_raw_numbers_in(variable) > 0 || variable->dash_is_zero))
            return true;
    }
    return false;
}

bool ef_raw_observes(const ef_raw_table *self, int kind)
{
    return kind < EF_POPULATION &&
           (self->options->observe_count == 0 || self->requests[kind].wanted);
}

bool ef_raw_derives_active(const ef_raw_table *self)
{
    const ef_observe_option *request = &self->requests[EPIFIT_ACTIVE];
    return request->wanted && !request->column && !ef_raw_has(self, EPIFIT_ACTIVE);
}

epifit_series_kind ef_raw_sole_request(const ef_raw_table *self)
{
    epifit_series_kind kind = 0;
    while (kind < EPIFIT_SERIES_COUNT && !self->requests[kind].wanted)
        kind++;
    return self->options->observe_count == 1 ? kind : EPIFIT_SERIES_COUNT;
}

bool ef_raw_needs(const ef_raw_table *self, int kind)
{
    bool part_of_active = kind == EPIFIT_CASES || kind == EPIFIT_DEATHS || kind == EPIFIT_RECOVERED;
    return ef_raw_observes(self, kind) || (part_of_active && ef_raw_derives_active(self));
}

size_t ef_raw_main_variable(const ef_raw_table *self)
{
    for (size_t i = 0; i < self->variable_count; i++) {
        const ef_raw_variable *variable = &self->variables[i];
        if (ef_raw_needs(self, variable->role.kind) && !variable->dropped &&
            ef_raw_numbers_in(variable) > 0)
            return variable->primary;
    }
    return 0;
}

bool ef_raw_is_mixed(const ef_raw_table *self)
{
    const epifit_load_options *options = self->options;
    if (self->place_chosen || options->by || options->sum || options->line_list)
        return false;
    for (size_t i = 0; i < self->key_count; i++)
        if (self->keys[i].place && self->keys[i].several)
            return true;
    return false;
}

void ef_count_occurrence(ef_first_occurrence *self, size_t line, size_t column, const char *text)
{
    if (self->count++ > 0)
        return;
    self->line = line;
    self->column = column;
    size_t length = ef_text_valid_length(text, ef_strnlen(text, sizeof self->text - 1));
    memcpy(self->text, text, length);
    self->text[length] = '\0';
}

ef_cumulative_hint ef_hint_of(ef_word_set words)
{
    if (words & EF_WORD_CUMULATIVE)
        return EF_HINT_CUMULATIVE;
    if (words & (EF_WORD_NEW | EF_WORD_DAY | EF_WORD_WEEK | EF_WORD_MONTH))
        return EF_HINT_PERIOD;
    return words & (EF_WORD_TOTAL | EF_WORD_CONFIRMED) ? EF_HINT_LIKELY_CUMULATIVE : EF_HINT_NONE;
}
