/* The order in which columns are given their parts, and those of places, groups and population. */
#include "loader/schema/recognise.h"

#include "base/text.h"
#include "loader/schema/second_date.h"
#include "platform/portable.h"

#include <stdlib.h>
#include <string.h>

static bool names_places(ef_header_words name)
{
    return name.known && name.words & EF_WORD_PLACE;
}

/* Finds the column of a --where or a --by. A word for "region", in a table that has no column of
 * places, stands for the headers of its columns. */
static epifit_status find_selector(ef_schema *self, const char *wanted, const char *option,
                                   size_t *column, epifit_error *error)
{
    ef_input_columns *columns = &self->columns;
    *column = ef_columns_find(columns, wanted, true);
    if (*column != EF_NOWHERE) {
        ef_input_column *found = &columns->items[*column];
        self->raw->place_chosen = self->raw->place_chosen || found->name.words & EF_WORD_PLACE;
        return EPIFIT_OK;
    }
    bool regions_across = names_places(ef_header_read(wanted)) && !columns->head->wide;
    for (size_t i = 0; i < columns->count; i++)
        regions_across = regions_across && !names_places(columns->items[i].name);
    self->regions_across = self->regions_across || regions_across;
    return regions_across ? EPIFIT_OK : ef_columns_fail(columns, wanted, option, error);
}

static epifit_status add_by_column(ef_schema *self, const char *wanted, epifit_error *error)
{
    if (self->by_count == EF_MOST_BY_COLUMNS)
        return ef_fail(error, MSG_too_many_by_columns(EF_MOST_BY_COLUMNS));
    size_t column = EF_NOWHERE;
    epifit_status status = find_selector(self, wanted, "by", &column, error);
    if (status)
        return status;
    ef_buffer *by = &self->raw->by;
    if (self->raw->source_count == 1)
        ef_buffer_printf(by, "%s%s", by->length > 0 ? "," : "",
                         column == EF_NOWHERE ? wanted : self->columns.headers[column]);
    if (column != EF_NOWHERE) {
        self->by_columns[self->by_count++] = column;
        self->columns.items[column].taken = true;
    }
    return EPIFIT_OK;
}

static epifit_status find_by_columns(ef_schema *self, const char *by, epifit_error *error)
{
    if (!strchr(by, ',') || ef_columns_find(&self->columns, by, false) != EF_NOWHERE)
        return add_by_column(self, by, error);
    char *list = ef_strdup(by);
    epifit_status status = list ? EPIFIT_OK : ef_out_of_memory(error);
    for (char *rest = list; !status && rest && *rest;)
        status = add_by_column(self, ef_strsep(&rest, ","), error);
    free(list);
    if (!status && self->regions_across)
        return ef_columns_fail(&self->columns, self->raw->options->by, "by", error);
    return status;
}

static epifit_status find_selectors(ef_schema *self, epifit_error *error)
{
    const epifit_load_options *options = self->raw->options;
    epifit_status status = options->by ? find_by_columns(self, options->by, error) : EPIFIT_OK;
    for (size_t i = 0; !status && i < options->where_count; i++) {
        ef_row_filter *filter = &self->raw->filters[i];
        bool chosen = self->raw->place_chosen;
        status = find_selector(self, filter->name, "where", &filter->column, error);
        if (filter->excludes) /* which leaves all the other places */
            self->raw->place_chosen = chosen;
        filter->of_states = filter->column == EF_NOWHERE ||
                            self->columns.items[filter->column].name.words & EF_WORD_STATE;
    }
    return status;
}

static epifit_status add_key(ef_schema *self, size_t column, epifit_error *error)
{
    ef_raw_table *raw = self->raw;
    const char *header = self->columns.headers[column];
    char *name = *header ? ef_strdup(header) : ef_format("%zu", column + 1);
    if (!name)
        return ef_out_of_memory(error);
    size_t key = 0;
    while (key < raw->key_count && !ef_text_same(raw->keys[key].name, name))
        key++;
    if (key < EF_MOST_KEYS)
        self->key_columns[key] = column;
    if (key == raw->key_count && key < EF_MOST_KEYS)
        raw->keys[raw->key_count++] =
            (ef_key_column){.name = name, .place = names_places(self->columns.items[column].name)};
    else
        free(name);
    self->columns.items[column].taken = true;
    return EPIFIT_OK;
}

/* Places come first, then the other columns of text or codes. */
static epifit_status find_keys(ef_schema *self, epifit_error *error)
{
    epifit_status status = EPIFIT_OK;
    for (int round = 0; round < 2; round++)
        for (size_t i = 0; !status && i < self->columns.count; i++) {
            const ef_input_column *column = &self->columns.items[i];
            bool coded = column->name.words & (EF_WORD_GROUP | EF_WORD_PLACE) &&
                         !(column->name.words & (EF_WORDS_SERIES | EF_WORD_POPULATION));
            if (!column->taken && (round == 0 ? names_places(column->name)
                                              : coded || column->words > column->numbers))
                status = add_key(self, i, error);
        }
    return status;
}

/* Whether a column has the same cell in two rows of one time. */
static bool repeats_at_a_time(const ef_schema *self, size_t column)
{
    const ef_table_head *head = self->columns.head;
    for (size_t i = 0; i < head->sample_count; i++)
        for (const ef_input_row *a = &head->sample[i], *b = head->sample; b < a; b++)
            if (strcmp(ef_row_cell(a, column).text, ef_row_cell(b, column).text) == 0 &&
                strcmp(ef_row_cell(a, self->time_column).text,
                       ef_row_cell(b, self->time_column).text) == 0)
                return true;
    return false;
}

/* Where times recur and no name or text tells the rows apart, a column of whole numbers that does
 * is a code, such as a region's. */
static epifit_status find_code(ef_schema *self, epifit_error *error)
{
    const ef_input_columns *columns = &self->columns;
    if (self->time_column == EF_NOWHERE || self->raw->options->line_list || self->by_count > 0 ||
        self->indicator_column != EF_NOWHERE || self->year_column != EF_NOWHERE ||
        self->month_column != EF_NOWHERE || !repeats_at_a_time(self, self->time_column))
        return EPIFIT_OK;
    size_t code = EF_NOWHERE;
    for (size_t i = 0; i < columns->count; i++) {
        const ef_input_column *column = &columns->items[i];
        if (column->taken || !column->varies)
            continue;
        if (column->words > column->numbers || column->name.words & (EF_WORD_PLACE | EF_WORD_GROUP))
            return EPIFIT_OK;
        if (code == EF_NOWHERE && column->name.words == 0 && column->fractions == 0 &&
            !repeats_at_a_time(self, i))
            code = i;
    }
    return code == EF_NOWHERE ? EPIFIT_OK : add_key(self, code, error);
}

static epifit_status add_source(ef_schema *self, const ef_table_head *head, epifit_error *error)
{
    ef_raw_table *raw = self->raw;
    if (!EF_RESERVE(raw->sources, raw->source_capacity, raw->source_count + 1))
        return ef_out_of_memory(error);
    self->source = &raw->sources[raw->source_count++];
    *self->source = (ef_source_table){.name = ef_strdup(head->origin->name),
                                      .delimiter = head->origin->delimiter,
                                      .wide = head->wide,
                                      .first_label = raw->label_count};
    return self->source->name ? EPIFIT_OK : ef_out_of_memory(error);
}

static epifit_status find_population(ef_schema *self, epifit_error *error)
{
    const epifit_load_options *options = self->raw->options;
    size_t column = ef_columns_population(&self->columns);
    if (column == EF_NOWHERE || options->population > 0 || options->population_file ||
        options->line_list || self->regions_across)
        return EPIFIT_OK;
    epifit_status status =
        ef_schema_add_variable(self, column, (ef_column_role){.kind = EF_POPULATION}, error);
    if (!status)
        self->fields[self->field_count - 1].time = self->fields[0].time;
    return status;
}

epifit_status ef_recognise_columns(ef_schema *self, ef_raw_table *raw, const ef_table_head *head,
                                   epifit_error *error)
{
    *self = (ef_schema){.raw = raw,
                        .time_column = EF_NOWHERE,
                        .month_column = EF_NOWHERE,
                        .year_column = EF_NOWHERE,
                        .start_column = EF_NOWHERE,
                        .report_column = EF_NOWHERE,
                        .indicator_column = EF_NOWHERE,
                        .total_column = EF_NOWHERE};
    for (size_t i = 0; i < EF_MOST_KEYS; i++)
        self->key_columns[i] = EF_NOWHERE;
    epifit_status status = add_source(self, head, error);
    if (!status)
        status = ef_columns_init(&self->columns, head, error);
    if (!status)
        status = find_selectors(self, error);
    if (!status)
        ef_recognise_case_records(self);
    size_t second_date = EF_NOWHERE;
    if (!status)
        status = ef_take_second_date(self, &second_date, error);
    if (!status)
        status = ef_recognise_time(self, error);
    if (!status)
        status = ef_settle_second_date(self, second_date, error);
    if (!status)
        status = ef_recognise_shape(self, error);
    if (!status && self->field_count > 0)
        status = find_population(self, error);
    if (!status)
        status = find_code(self, error);
    if (!status && raw->source_count == 1)
        ef_note_passed_over(self);
    return status ? status : find_keys(self, error);
}
