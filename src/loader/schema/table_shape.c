/* Which cells hold which series, in each shape of table. */
#include "loader/schema/recognise.h"

#include "base/text.h"
#include "loader/schema/label.h"
#include "platform/files.h"

#include <string.h>

enum {
    PROFILED_ROWS = 40
};

/* The words of the first title that speaks of a series, or else of the file's name. */
static ef_word_set words_about(const ef_table_head *head)
{
    const ef_word_set series = EF_WORDS_SERIES | EF_WORD_CONFIRMED;
    ef_word_set words = 0;
    for (size_t i = 0; i < head->title_count && !(words & series); i++)
        words = ef_header_read(head->titles[i].cells[0].text).words;
    if (!(words & series))
        words = ef_header_read(ef_path_name(head->origin->name)).words;
    bool both = words & EF_WORD_CASES && words & EF_WORD_OF(EPIFIT_DEATHS); /* "casos e óbitos" */
    return both ? 0 : words & (series | EF_WORD_CUMULATIVE);
}

/* The series of cells whose headers do not tell. */
static ef_column_role unnamed_role(const ef_schema *self, ef_word_set words)
{
    const ef_raw_table *raw = self->raw;
    words |= words_about(self->columns.head);
    epifit_series_kind told = ef_words_series(words);
    epifit_series_kind asked = ef_raw_sole_request(raw);
    bool one_of_many = raw->several_inputs || strcmp(self->source->name, raw->input_name) != 0;
    if (asked != EPIFIT_SERIES_COUNT && (told == EPIFIT_SERIES_COUNT || !one_of_many))
        return ef_schema_role(self, asked, words);
    ef_column_role role =
        ef_schema_role(self, told == EPIFIT_SERIES_COUNT ? EPIFIT_CASES : told, words);
    role.assumed = told != EPIFIT_CASES;
    return role;
}

static bool is_own_output(const ef_input_columns *columns)
{
    static const char *const headers[] = {"region", "date", "series", "value"};
    bool same = columns->count == EF_COUNT_OF(headers);
    for (size_t i = 0; same && i < columns->count; i++)
        same = strcmp(columns->headers[i], headers[i]) == 0;
    return same;
}

/* incidence2 labels counts by the column of a list of cases that dated them: "date_of_death". */
static ef_header_words read_label(const ef_schema *self, const char *label)
{
    ef_header_words name = ef_header_read(label);
    if (ef_columns_find(&self->columns, "count_variable", false) == EF_NOWHERE)
        return name;
    name.words &= ~(ef_word_set)EF_WORD_DATE;
    name.words |= name.words == EF_WORD_ONSET ? EF_WORD_CASES : 0;
    return name;
}

ef_column_role ef_indicator_role(const ef_schema *self, const char *label)
{
    const ef_observe_option *requests = self->raw->requests;
    for (epifit_series_kind kind = 0; kind < EPIFIT_SERIES_COUNT; kind++) {
        ef_column_role role = ef_schema_role(self, kind, 0);
        if (requests[kind].column && ef_text_same(requests[kind].column, label))
            return role;
        role.terms = requests[kind].term_count;
        for (size_t i = 0; i < role.terms; i++)
            if (ef_text_same(requests[kind].terms[i], label))
                return role;
    }
    ef_header_words name = read_label(self, label);
    epifit_series_kind kind = ef_header_series(name);
    if (kind == EPIFIT_SERIES_COUNT)
        return (ef_column_role){.kind = ef_header_is_population(name) ? EF_POPULATION : EF_KINDS};
    ef_cumulative_hint asked = requests[kind].hint;
    ef_cumulative_hint hint = ef_hint_of(name.words);
    if (requests[kind].column || (asked && hint >= EF_HINT_PERIOD && hint != asked))
        return (ef_column_role){.kind = EF_KINDS};
    ef_column_role role = ef_schema_role(self, kind, name.words | self->value_words);
    if (is_own_output(&self->columns) && hint == EF_HINT_NONE && !asked)
        role.hint = EF_HINT_PERIOD;
    return role;
}

static bool lists_series(const ef_schema *self, size_t column)
{
    const ef_table_head *head = self->columns.head;
    for (size_t i = 0; i < head->sample_count && i < PROFILED_ROWS; i++) {
        const ef_input_row *row = &head->sample[i];
        if (ef_row_filled(row) >= 2 &&
            ef_indicator_role(self, ef_row_cell(row, column).text).kind < EF_POPULATION)
            return true;
    }
    return false;
}

/* Whether the user chose rows by a label of this column that is not a series. */
static bool is_filtered_otherwise(const ef_schema *self, size_t column)
{
    for (size_t i = 0; i < self->raw->options->where_count; i++) {
        const ef_row_filter *filter = &self->raw->filters[i];
        if (filter->column == column && !filter->excludes &&
            ef_indicator_role(self, filter->value).kind == EF_KINDS)
            return true;
    }
    return false;
}

/* A column that lists series; with `by_name`, one that is only called "indicator" will do. */
static size_t find_indicator(const ef_schema *self, bool by_name)
{
    size_t named = EF_NOWHERE;
    for (size_t i = 0; i < self->columns.count; i++) {
        const ef_input_column *column = &self->columns.items[i];
        if (column->taken || column->words <= column->numbers ||
            column->name.words & EF_WORD_PLACE || is_filtered_otherwise(self, i))
            continue;
        if (lists_series(self, i))
            return i;
        if (by_name && column->name.known && column->name.words == EF_WORD_INDICATOR)
            named = i;
    }
    return named;
}

/* The column called "value" or "count"; one of counts per period before one of running totals. */
static size_t find_value_column(const ef_input_columns *columns)
{
    size_t found = EF_NOWHERE;
    for (size_t i = 0; i < columns->count; i++) {
        const ef_input_column *column = &columns->items[i];
        if (!column->taken && ef_header_is_value(column->name) &&
            column->words <= column->numbers &&
            (found == EF_NOWHERE || !(columns->items[found].name.words & EF_WORD_VALUE) ||
             columns->items[found].name.words & EF_WORD_CUMULATIVE))
            found = i;
    }
    return found;
}

static bool requests_a_column(const ef_schema *self)
{
    for (epifit_series_kind kind = 0; kind < EPIFIT_SERIES_COUNT; kind++) {
        const ef_observe_option *request = &self->raw->requests[kind];
        if (request->column &&
            (ef_columns_find(&self->columns, request->column, false) != EF_NOWHERE ||
             (request->term_count > 0 &&
              ef_columns_find(&self->columns, request->terms[0], false) != EF_NOWHERE)))
            return true;
    }
    return false;
}

static size_t count_named_series(const ef_input_columns *columns, size_t *last)
{
    size_t count = 0;
    for (size_t i = 0; i < columns->count; i++)
        if (!columns->items[i].taken &&
            ef_header_series(columns->items[i].name) != EPIFIT_SERIES_COUNT) {
            *last = i;
            count++;
        }
    return count;
}

/* Long form: one column of values, and another that says what each is. */
static epifit_status try_long_form(ef_schema *self, epifit_error *error)
{
    ef_input_columns *columns = &self->columns;
    size_t only = EF_NOWHERE;
    size_t named = count_named_series(columns, &only);
    size_t value = named == 0 ? find_value_column(columns) : only;
    bool by_name = named == 0 && value != EF_NOWHERE;
    if (value == EF_NOWHERE && ef_columns_count_measures(columns, 0, &only) == 1)
        value = only;
    if (named > 1 || value == EF_NOWHERE || requests_a_column(self))
        return EPIFIT_OK;
    size_t indicator = find_indicator(self, by_name);
    if (indicator == EF_NOWHERE ||
        (named > 0 && !(columns->items[indicator].name.words & EF_WORD_INDICATOR)))
        return EPIFIT_OK;
    self->indicator_column = indicator;
    self->value_words = columns->items[value].name.words & (EF_WORD_NEW | EF_WORD_CUMULATIVE);
    columns->items[indicator].taken = true;
    return ef_schema_add_field(self, value, EF_NOWHERE, error);
}

static void find_total_column(ef_schema *self)
{
    for (size_t i = 0; i < self->columns.count; i++)
        if (ef_label_is_total(self->columns.headers[i]) && !self->columns.items[i].taken) {
            self->total_column = i;
            self->source->total_column = self->columns.items[i].taken = true;
        }
}

/* Takes each column whose header is a time, or a year of the row's week or month. */
static epifit_status take_wide_form(ef_schema *self, ef_column_role role, epifit_error *error)
{
    ef_input_columns *columns = &self->columns;
    size_t variable = EF_NOWHERE;
    epifit_status status = EPIFIT_OK;
    find_total_column(self);
    if (self->source->total_column && !role.forced && role.hint != EF_HINT_CUMULATIVE)
        role.hint = EF_HINT_PERIOD;
    self->indicator_column = find_indicator(self, false);
    if (self->indicator_column == EF_NOWHERE)
        status = ef_raw_add_variable(self->raw, role, "", &variable, error);
    else
        columns->items[self->indicator_column].taken = true;
    for (size_t i = 0; !status && i < columns->count; i++) {
        if (!columns->items[i].timed)
            continue;
        status = ef_schema_add_field(self, i, variable, error);
        if (!status)
            self->fields[self->field_count - 1].time = columns->headers[i];
    }
    return status;
}

/* Marks the columns of a table of weeks or months by years. */
static bool mark_years_across(ef_schema *self)
{
    ef_input_columns *columns = &self->columns;
    if (self->year_column != EF_NOWHERE || self->time_column == EF_NOWHERE ||
        !(self->source->time_words & (EF_WORD_WEEK | EF_WORD_MONTH)) || requests_a_column(self))
        return false;
    bool any = false;
    for (size_t i = 0; i < columns->count; i++) {
        ef_input_column *column = &columns->items[i];
        column->timed = !column->taken && column->name.words == EF_WORD_DATED &&
                        strlen(columns->headers[i]) == 4;
        any = any || column->timed;
    }
    return any;
}

static epifit_status fail_unrecognised(const ef_schema *self, epifit_error *error)
{
    const ef_input_columns *columns = &self->columns;
    const char *measures[20] = {0};
    size_t count = 0;
    for (size_t i = 0; i < columns->count; i++)
        if (ef_columns_is_measure(columns, i) && count++ < EF_COUNT_OF(measures))
            measures[count - 1] = columns->headers[i];
    ef_value names = EF_NAMES(measures, count, EF_COUNT_OF(measures));
    return ef_fail_at(error, "", columns->head->header.line, 0,
                      count == 0   ? MSG_no_series_column_no_numbers()
                      : count == 1 ? MSG_no_series_column_one(names)
                                   : MSG_no_series_column(names));
}

/* No header names a series: a lone column of numbers may still be taken for one. */
static epifit_status take_unnamed(ef_schema *self, epifit_error *error)
{
    const ef_input_columns *columns = &self->columns;
    size_t only = EF_NOWHERE;
    size_t measures = ef_columns_count_measures(columns, 0, &only);
    size_t column = find_value_column(columns);
    if (column != EF_NOWHERE && measures > 1 &&
        !(columns->items[column].name.words & EF_WORD_VALUE))
        column = EF_NOWHERE; /* the total of columns that the user may want one by one */
    if (column == EF_NOWHERE && measures == 1 &&
        (self->columns.head->headerless || ef_raw_sole_request(self->raw) != EPIFIT_SERIES_COUNT))
        column = only;
    if (column == EF_NOWHERE)
        return fail_unrecognised(self, error);
    ef_word_set words = columns->items[column].name.words & (EF_WORD_NEW | EF_WORD_CUMULATIVE);
    return ef_schema_add_variable(self, column, unnamed_role(self, words), error);
}

static epifit_status choose_shape(ef_schema *self, epifit_error *error)
{
    if (self->raw->options->line_list)
        return ef_recognise_line_list(self, error);
    if (self->regions_across)
        return ef_recognise_region_columns(self, unnamed_role(self, 0), error);
    if (self->source->wide || mark_years_across(self))
        return take_wide_form(self, unnamed_role(self, 0), error);
    ef_recognise_layout(self);
    epifit_status status = try_long_form(self, error);
    if (!status && self->field_count == 0)
        status = ef_recognise_series_columns(self, error);
    return status || self->field_count > 0 ? status : take_unnamed(self, error);
}

epifit_status ef_recognise_shape(ef_schema *self, epifit_error *error)
{
    epifit_status status = choose_shape(self, error);
    bool columnless = self->raw->options->line_list || self->regions_across || self->source->wide;
    if (status || !columnless || self->indicator_column != EF_NOWHERE)
        return status;
    for (epifit_series_kind kind = 0; kind < EPIFIT_SERIES_COUNT; kind++)
        if (self->raw->requests[kind].column)
            return ef_fail(error, MSG_series_has_no_column(epifit_series_name(kind)));
    return EPIFIT_OK;
}
