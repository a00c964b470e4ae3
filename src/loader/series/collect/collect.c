#include "loader/series/collect/collect.h"

#include "loader/formats/limits.h"
#include "loader/schema/label.h"
#include "loader/schema/recognise.h"
#include "loader/schema/survey.h"
#include "loader/schema/table.h"
#include "loader/series/collect/merged_cells.h"
#include "loader/series/collect/people.h"
#include "loader/series/collect/reports.h"
#include "loader/series/collect/row_checks.h"
#include "loader/series/collect/table_notes.h"
#include "loader/series/collect/tally.h"
#include "loader/series/collect/time_labels.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_KEY_VALUES = 20000,
    LONGEST_KEY_VALUE = 200,
    MOST_INDICATORS = 5000
};

typedef struct {
    ef_raw_table *raw;
    ef_schema schema;
    ef_row_checks checks;
    ef_merged_cells merged;
    ef_time_labeller labeller;
    ef_string_set indicators;
    size_t indicator_variables[MOST_INDICATORS];
    ef_buffer region_name;
    size_t rows;
    ef_glanced_columns glanced;
    ef_case_tally tally;
} row_collector;

/* What a row says about all of its cells. */
typedef struct {
    size_t label;
    size_t variable;
    size_t region;
    uint32_t keys;
    unsigned totals;
    unsigned depth;
} row_facts;

static void clear(row_collector *self)
{
    ef_schema_free(&self->schema);
    ef_merged_free(&self->merged);
    ef_time_labeller_free(&self->labeller);
    ef_string_set_free(&self->indicators);
    ef_buffer_free(&self->region_name);
    ef_tally_free(&self->tally);
    self->rows = 0;
}

/* Whether a row can be dealt with only if this cell is known. Of a line list no other is read. */
static bool is_needed(const ef_schema *schema, size_t column)
{
    const ef_raw_table *raw = schema->raw;
    bool needed = column == 0; /* which tells a comment or a total */
    for (size_t i = 0; i < raw->options->where_count; i++)
        needed = needed || raw->filters[i].column == column;
    if (!raw->options->line_list)
        return needed;
    for (size_t i = 0; i < schema->by_count; i++)
        needed = needed || schema->by_columns[i] == column;
    for (size_t i = 0; i < schema->field_count; i++)
        needed = needed || schema->fields[i].column == column;
    for (size_t i = 0; i < EF_MOST_KEYS; i++)
        needed = needed || schema->key_columns[i] == column;
    return needed || column == schema->time_column || column == schema->month_column ||
           column == schema->year_column || column == schema->start_column ||
           column == schema->report_column;
}

static void choose_glanced(row_collector *self)
{
    const epifit_load_options *options = self->raw->options;
    size_t count = 0;
    for (size_t i = 0; i < self->schema.columns.count; i++)
        if (is_needed(&self->schema, i) && count++ < EF_MOST_GLANCED)
            self->glanced.columns[count - 1] = i;
    bool useful = (options->line_list || (options->where_count > 0 && !options->as_of)) &&
                  self->merged.count == 0;
    self->glanced.count = useful && count <= EF_MOST_GLANCED ? count : 0;
    self->glanced.width = self->schema.columns.count;
}

/* Sets `*variable` to EF_NOWHERE when the row's indicator is not a series. */
static epifit_status find_variable(row_collector *self, ef_input_cell label, size_t *variable,
                                   epifit_error *error)
{
    size_t known = ef_string_set_find(&self->indicators, label.text, label.length);
    *variable = known == EF_NOWHERE ? EF_NOWHERE : self->indicator_variables[known];
    if (known != EF_NOWHERE)
        return EPIFIT_OK;
    if (self->indicators.count == MOST_INDICATORS)
        return ef_fail(error, MSG_too_many_indicators(MOST_INDICATORS));
    ef_column_role role = ef_indicator_role(&self->schema, label.text);
    epifit_status status = EPIFIT_OK;
    if (role.kind != EF_KINDS)
        status = ef_raw_add_variable(self->raw, role, label.text, variable, error);
    self->indicator_variables[self->indicators.count] = *variable;
    char form[EF_EXAMPLE_SIZE];
    const char *shown = ef_people_mask(&self->schema, label.text, form);
    if (ef_string_set_add(&self->indicators, label.text, label.length) == EF_NOWHERE ||
        ef_string_set_add(&self->raw->indicators, shown, strlen(shown)) == EF_NOWHERE)
        return ef_out_of_memory(error);
    return status;
}

/* The row's region; empty without --by. */
static const char *name_region(row_collector *self, const ef_input_row *row)
{
    ef_buffer *name = &self->region_name;
    ef_buffer_clear(name);
    for (size_t i = 0; i < self->schema.by_count; i++) {
        ef_input_cell cell = ef_row_cell(row, self->schema.by_columns[i]);
        /* The apostrophe that keeps a spreadsheet from taking a name for a formula. */
        size_t guard = cell.length > 1 && cell.text[0] == '\'' && strchr("=+-@", cell.text[1]);
        guard += ef_indent_length(cell.text);
        if (name->length > 0 && cell.length > 0)
            ef_buffer_putc(name, '/');
        ef_buffer_add(name, cell.text + guard, cell.length - guard);
    }
    return ef_buffer_text(name);
}

static uint32_t number_key(ef_key_column *key, ef_input_cell cell)
{
    size_t count = key->values.count;
    size_t known = count < MOST_KEY_VALUES && cell.length <= LONGEST_KEY_VALUE
                       ? ef_string_set_add(&key->values, cell.text, cell.length)
                       : ef_string_set_find(&key->values, cell.text, cell.length);
    if (known == count && count > 0 && !key->several)
        key->several = !ef_same_letters(key->values.texts[0], cell.text, cell.length);
    return known == EF_NOWHERE ? ef_hash(cell.text, cell.length) | 1U << 31 : (uint32_t)known + 1;
}

static void read_keys(row_collector *self, const ef_input_row *row, row_facts *facts)
{
    ef_raw_table *raw = self->raw;
    for (size_t i = 0; i < raw->key_count; i++) {
        if (self->schema.key_columns[i] == EF_NOWHERE)
            continue;
        ef_input_cell cell = ef_row_cell(row, self->schema.key_columns[i]);
        uint32_t number = number_key(&raw->keys[i], cell);
        facts->keys = (facts->keys + number) * 2654435761U;
        if (raw->options->sum) {
            facts->totals += ef_label_is_total(cell.text);
            facts->depth +=
                (cell.length > 0 ? 1U : 0U) + (ef_indent_length(cell.text) > 0 ? 1U : 0U);
        }
        if (facts->region == EF_NOWHERE)
            continue;
        ef_region_rows *rows = &raw->region_rows[facts->region];
        if (rows->keys[i] == 0)
            rows->keys[i] = number;
        rows->varied |= (unsigned)(rows->keys[i] != number) << i;
    }
}

static void observe_numeral(const ef_schema *schema, ef_raw_variable *variable, ef_numeral numeral,
                            const ef_input_row *row, size_t column)
{
    ef_input_cell cell = ef_row_cell(row, column);
    char form[EF_EXAMPLE_SIZE];
    ef_count_occurrence(&variable->shapes[numeral.shape], row->line, column + 1,
                        ef_people_mask(schema, cell.text, form));
    variable->has_zero = variable->has_zero || numeral.value == 0;
    if (numeral.shape == EF_NUMERAL_PLAIN)
        variable->has_ungrouped = variable->has_ungrouped || (numeral.value >= 1000 && !cell.typed);
    else if (ef_numeral_is_unsure(numeral.shape))
        variable->unsure_are_round = variable->unsure_are_round && fmod(numeral.value, 1000) == 0;
}

static epifit_status store(ef_raw_table *raw, size_t region, ef_raw_entry entry,
                           epifit_error *error)
{
    if (raw->reports.kind != EF_ONE_DATE)
        return ef_add_report(raw, region, entry, error);
    if (++raw->value_count > EF_MOST_VALUES)
        return ef_fail(error, MSG_too_many_values(EF_MOST_VALUES));
    ef_region_rows *rows = &raw->region_rows[region];
    if (!EF_RESERVE(rows->entries, rows->capacity, rows->count + 1))
        return ef_out_of_memory(error);
    rows->entries[rows->count++] = entry;
    if (entry.value != 0 && !isnan(entry.value))
        raw->labels[entry.when].counted = true;
    return EPIFIT_OK;
}

static epifit_status count_case(row_collector *self, const ef_input_row *row,
                                const row_facts *facts, epifit_error *error)
{
    if (self->tally.used > EF_MOST_VALUES)
        return ef_fail(error, MSG_too_many_values(EF_MOST_VALUES));
    ef_tally_cell cases = {facts->region & EF_TALLY_MASK, facts->label & EF_TALLY_MASK,
                           self->raw->reports.label & EF_TALLY_MASK, (uint32_t)row->line, 1};
    return ef_tally_add(&self->tally, cases) ? EPIFIT_OK : ef_out_of_memory(error);
}

/* Once a line list has ended, its counts become values like those of any other table. */
static epifit_status store_tally(row_collector *self, epifit_error *error)
{
    ef_case_tally *tally = &self->tally;
    epifit_status status = EPIFIT_OK;
    ef_tally_finish(tally);
    for (size_t i = 0; !status && i < tally->size; i++) {
        ef_tally_cell cell = tally->cells[i];
        if (cell.count == 0)
            continue;
        size_t variable = self->schema.fields->variable;
        ef_count_occurrence(&self->raw->variables[variable].shapes[EF_NUMERAL_PLAIN], cell.line, 0,
                            "");
        ef_raw_entry entry = {cell.count, cell.label, cell.line, .variable = (uint16_t)variable,
                              .shape = EF_NUMERAL_PLAIN};
        self->raw->reports.label = cell.report;
        status = store(self->raw, cell.region, entry, error);
    }
    return status;
}

static epifit_status label_field(row_collector *self, ef_schema_field *field,
                                 const ef_input_row *row, size_t *label, epifit_error *error)
{
    ef_schema *schema = &self->schema;
    *label = field->label;
    if (*label != EF_NOWHERE)
        return EPIFIT_OK;
    epifit_status status = ef_time_label_of_row(&self->labeller, schema, row, field->time,
                                                field->column, label, error);
    if (schema->time_column == EF_NOWHERE && schema->year_column == EF_NOWHERE)
        field->label = *label;
    return status;
}

static epifit_status take_cell(row_collector *self, ef_schema_field *field, const ef_input_row *row,
                               row_facts facts, epifit_error *error)
{
    size_t variable = field->variable == EF_NOWHERE ? facts.variable : field->variable;
    epifit_status status =
        field->time ? label_field(self, field, row, &facts.label, error) : EPIFIT_OK;
    if (status || facts.label == EF_NOWHERE)
        return status;
    ef_numeral numeral = ef_numeral_read(ef_row_cell(row, field->column));
    observe_numeral(&self->schema, &self->raw->variables[variable], numeral, row, field->column);
    /* One missing value is kept, to show that the row was there. */
    if (numeral.shape > EF_NUMERAL_DASH && field != self->schema.fields && !field->time)
        return EPIFIT_OK;
    ef_raw_entry entry = {numeral.value,
                          (uint32_t)facts.label,
                          (uint32_t)row->line,
                          facts.keys,
                          (uint16_t)variable,
                          (uint8_t)numeral.shape,
                          facts.totals & EF_DEEPEST,
                          (facts.depth < EF_DEEPEST ? facts.depth : EF_DEEPEST) & EF_DEEPEST};
    return store(self->raw, field->region == EF_NOWHERE ? facts.region : field->region, entry,
                 error);
}

static epifit_status take_row(row_collector *self, const ef_input_row *row, row_facts facts,
                              epifit_error *error)
{
    ef_raw_table *raw = self->raw;
    ef_schema *schema = &self->schema;
    const char *region = name_region(self, row);
    if (self->region_name.failed)
        return ef_out_of_memory(error);
    if (schema->by_count > 0 && !*region) {
        raw->rows_unnamed++;
        return EPIFIT_OK;
    }
    epifit_status status = EPIFIT_OK;
    if (schema->fields[0].region == EF_NOWHERE)
        status = ef_raw_add_region(raw, region, &facts.region, error);
    if (status)
        return status;
    read_keys(self, row, &facts);
    raw->rows_kept++;
    if (raw->options->line_list)
        return count_case(self, row, &facts, error);
    if (ef_raw_is_mixed(raw)) /* the run will fail: go on only to list the places */
        return EPIFIT_OK;
    if (schema->total_column != EF_NOWHERE)
        ef_check_row_total(&self->checks, schema, row);
    for (size_t i = 0; !status && i < schema->field_count; i++)
        status = take_cell(self, &schema->fields[i], row, facts, error);
    return status;
}

static epifit_status on_start(void *context, const ef_table_head *head, epifit_error *error)
{
    row_collector *self = context;
    epifit_status status = store_tally(self, error);
    if (status)
        return status;
    clear(self);
    self->checks = (ef_row_checks){.width = ef_row_width(&head->header)};
    if (self->raw->options->line_list && head->wide) /* the header may be someone's row */
        return ef_fail(error, MSG_not_a_line_list());
    status = ef_recognise_columns(&self->schema, self->raw, head, error);
    ef_survey_columns(&self->schema);
    if (status)
        return status;
    ef_people_protect(&self->schema);
    ef_merged_find(&self->merged, &self->schema);
    choose_glanced(self);
    return EPIFIT_OK;
}

static epifit_status on_chosen_row(row_collector *self, const ef_input_row *row,
                                   epifit_error *error)
{
    ef_schema *schema = &self->schema;
    row_facts facts = {.region = EF_NOWHERE};
    epifit_status status = label_field(self, &schema->fields[0], row, &facts.label, error);
    if (status)
        return status;
    if (schema->source->rows_alone) {
        schema->fields[0].label = EF_NOWHERE;
        ef_check_row_position(&self->checks, row);
    }
    if (facts.label == EF_NOWHERE)
        return ef_check_undated_row(&self->checks, schema, row, error);
    if (self->raw->reports.label == EF_NOWHERE) {
        self->raw->reports.undated++;
        return EPIFIT_OK;
    }
    if (schema->indicator_column != EF_NOWHERE)
        status =
            find_variable(self, ef_row_cell(row, schema->indicator_column), &facts.variable, error);
    return status || facts.variable == EF_NOWHERE ? status : take_row(self, row, facts, error);
}

static epifit_status on_row(void *context, const ef_input_row *row, epifit_error *error)
{
    row_collector *self = context;
    ef_raw_table *raw = self->raw;
    bool skip = false;
    epifit_status status = ef_check_row(&self->checks, &self->schema, row, &skip, error);
    if (!status && !skip && raw->reports.kind != EF_ONE_DATE)
        status = ef_read_second_date(&self->schema, row, &skip, error);
    if (status || skip)
        return status;
    self->rows++;
    ef_input_row filled = *row;
    if (!ef_merged_fill(&self->merged, &self->schema, &filled))
        return ef_out_of_memory(error);
    row = &filled;
    if (ef_filters_accept(raw->filters, raw->options->where_count, row))
        return self->schema.field_count > 0 ? on_chosen_row(self, row, error) : EPIFIT_OK;
    if (self->schema.order_in_doubt)
        ef_learn_date_order(&self->schema, row);
    return EPIFIT_OK;
}

/* Settles a case that has a date or an empty cell for it, and any row that the filters reject. */
static epifit_status on_glance(void *context, const ef_input_row *row, bool *done,
                               epifit_error *error)
{
    row_collector *self = context;
    const ef_raw_table *raw = self->raw;
    ef_input_cell first = row->cells[0];
    if (raw->options->line_list) {
        const char *time = ef_row_cell(row, self->schema.time_column).text;
        *done = ef_is_digit(*time) || (!*time && ef_is_digit(*first.text));
        return *done ? on_row(self, row, error) : EPIFIT_OK;
    }
    *done = !self->schema.order_in_doubt && first.length > 0 && *first.text != '#' &&
            !ef_filters_accept(raw->filters, raw->options->where_count, row);
    self->rows += *done;
    return EPIFIT_OK;
}

static void on_finish(void *context)
{
    row_collector *self = context;
    ef_note_table(self->raw, self->schema.columns.head, self->rows);
    ef_row_checks_report(&self->checks, &self->schema);
}

epifit_status ef_collect(ef_raw_table *self, const ef_input_file *input, uint32_t *checksum,
                         epifit_error *error)
{
    row_collector *state = calloc(1, sizeof *state);
    if (!state)
        return ef_out_of_memory(error);
    state->raw = self;
    self->input_name = input->name;
    self->of_frame = input->frame != NULL;
    ef_table_sink sink = {on_start, on_row, on_finish, state, on_glance, &state->glanced, false};
    epifit_status status = ef_read_tables(input, self->options, &sink, checksum, error);
    if (!status)
        status = store_tally(state, error);
    clear(state);
    free(state);
    return status;
}
