#include "loader/series/collect/row_checks.h"

#include "loader/schema/label.h"
#include "loader/series/collect/people.h"

#include <math.h>
#include <string.h>

static bool has_counts(const ef_schema *schema, const ef_input_row *row)
{
    for (size_t i = 0; i < schema->field_count; i++)
        if (schema->fields[i].column == EF_NOWHERE ||
            ef_numeral_read(ef_row_cell(row, schema->fields[i].column)).shape <= EF_NUMERAL_DASH)
            return true;
    return false;
}

static bool repeats_header(const ef_schema *schema, const ef_input_row *row)
{
    const ef_table_head *head = schema->columns.head;
    if (head->headerless || row->count != head->header.count)
        return false;
    for (size_t i = 0; i < row->count; i++)
        if (row->cells[i].length != head->header.cells[i].length ||
            strcmp(row->cells[i].text, head->header.cells[i].text) != 0)
            return false;
    return true;
}

/* Whether a row with too few or too many cells is data at all. */
static bool is_data(const ef_schema *schema, const ef_input_row *row)
{
    if (schema->time_column != EF_NOWHERE && schema->time_column < row->count)
        return ef_schema_has_time(schema, row) &&
               (has_counts(schema, row) ||
                ef_timestamp_read(row->cells[schema->time_column].text).kind != EF_STAMP_NUMBER);
    return has_counts(schema, row);
}

/* Whether the last row of a file, short and with no line end, began as the others do. */
static bool began_as_data(const ef_schema *schema, const ef_input_row *row)
{
    const char *first = row->cells[0].text;
    if (is_data(schema, row) || (schema->time_column == 0 && row->count == 1 &&
                                 strspn(first, "0123456789-/.") == strlen(first)))
        return true;
    bool alike = row->count > 1 && schema->time_column != 0;
    for (size_t i = 0; alike && i + 1 < row->count; i++) {
        const ef_input_column *column = &schema->columns.items[i];
        alike = row->cells[i].length <= 48 &&
                (column->numbers <= column->words ||
                 ef_numeral_read(row->cells[i]).shape != EF_NUMERAL_UNREADABLE);
    }
    return alike;
}

static epifit_status check_ragged(ef_row_checks *self, const ef_schema *schema,
                                  const ef_input_row *row, bool *skip, epifit_error *error)
{
    bool too_few = row->count < self->width;
    if (too_few && row->unterminated && self->short_rows.count == 0 && began_as_data(schema, row))
        return ef_fail_at(error, "", row->line, 0, MSG_cut_off(row->count, self->width));
    *skip = !is_data(schema, row);
    if (*skip && (too_few || !has_counts(schema, row) || ef_row_width(row) > 2 * self->width + 2))
        return EPIFIT_OK;
    if (*skip && schema->time_column == 0)
        return EPIFIT_OK;
    if (too_few) {
        ef_count_occurrence(&self->short_rows, row->line, 0, "");
        return EPIFIT_OK;
    }
    return ef_fail_at(error, "", row->line, schema->columns.count + 1,
                      MSG_extra_cells(ef_row_width(row), schema->columns.count));
}

/* "Total" at the head of a column of dates or numbers, whatever the other cells add up to; or a
 * year above its months. */
static bool is_sum_of_columns(const ef_schema *schema, const ef_input_row *row)
{
    if (schema->indented_times && ef_cell_is_number(ef_row_cell(row, schema->time_column)))
        return true;
    return schema->time_column != EF_NOWHERE && schema->first_is_figures &&
           ef_label_is_total(row->cells[0].text);
}

epifit_status ef_check_row(ef_row_checks *self, const ef_schema *schema, const ef_input_row *row,
                           bool *skip, epifit_error *error)
{
    bool too_few = row->count < self->width && !row->sparse;
    bool too_many = row->count > schema->columns.count && !row->sparse &&
                    ef_row_width(row) > schema->columns.count;
    const char *first = row->cells[0].text;
    bool comment = *first == '#' && !schema->columns.head->origin->records;
    /* A starred name may be a region with a footnote of its own. */
    *skip = (ef_label_is_footnote(first) &&
             (too_few || too_many || comment || !is_data(schema, row))) ||
            repeats_header(schema, row);
    if (!*skip && is_sum_of_columns(schema, row))
        *skip = schema->source->total_row = true;
    if (*skip)
        return EPIFIT_OK;
    if (too_few || too_many)
        return check_ragged(self, schema, row, skip, error);
    /* Unless all rows are padded so, a bare 1,234 may have pushed an empty cell off the end. */
    if (row->count > schema->columns.count && !row->sparse &&
        row->count != schema->columns.head->sample[0].count &&
        ef_row_width(row) == schema->columns.count)
        ef_count_occurrence(&self->long_rows, row->line, 0, "");
    *skip = schema->source->wide && ef_row_filled(row) < 2 && !has_counts(schema, row);
    return EPIFIT_OK;
}

static bool says_total(const ef_input_row *row)
{
    for (size_t i = 0; i < row->count; i++)
        if (ef_label_is_total(row->cells[i].text))
            return true;
    return false;
}

epifit_status ef_check_undated_row(ef_row_checks *self, const ef_schema *schema,
                                   const ef_input_row *row, epifit_error *error)
{
    size_t column = schema->time_column != EF_NOWHERE ? schema->time_column : schema->year_column;
    const char *text = ef_row_cell(row, column).text;
    if (!has_counts(schema, row))
        return EPIFIT_OK;
    if (!ef_is_digit(*text) && says_total(row)) {
        schema->source->total_row = true;
        return EPIFIT_OK;
    }
    bool partial = schema->year_column != EF_NOWHERE || schema->month_column != EF_NOWHERE;
    if (!ef_is_digit(*text) || (partial && says_total(row))) {
        ef_count_occurrence(&self->undated, row->line, 0, text);
        return EPIFIT_OK;
    }
    char form[EF_EXAMPLE_SIZE];
    text = ef_people_mask(schema, text, form);
    return ef_fail_at(error, "", row->line, column + 1,
                      partial ? MSG_not_a_time_parts(text) : MSG_not_a_time(text));
}

void ef_check_row_position(ef_row_checks *self, const ef_input_row *row)
{
    if (self->last_line > 0 && row->line > self->last_line + 1)
        ef_count_occurrence(&self->skipped_lines, self->last_line + 1, 0, "");
    self->last_line = row->line;
}

void ef_check_row_total(ef_row_checks *self, const ef_schema *schema, const ef_input_row *row)
{
    double sum = 0;
    for (size_t i = 0; i < schema->field_count; i++) {
        size_t column = schema->fields[i].column;
        double value = ef_numeral_read(ef_row_cell(row, column)).value;
        sum += schema->columns.items[column].timed && !isnan(value) ? value : 0;
    }
    if (fabs(sum - ef_numeral_read(ef_row_cell(row, schema->total_column)).value) > 0.5)
        ef_count_occurrence(&self->wrong_totals, row->line, 0, "");
}

void ef_row_checks_report(const ef_row_checks *self, const ef_schema *schema)
{
    epifit_notes *notes = &schema->raw->notes;
    ef_value file = EF_INPUT_NAME(schema->source->name);
    if (self->short_rows.count > 0)
        ef_note(notes, MSG_short_rows(self->short_rows.count, self->short_rows.line, file));
    if (self->long_rows.count > 0)
        ef_note(notes, MSG_long_rows(self->long_rows.count, self->long_rows.line, file));
    if (self->skipped_lines.count > 0 && !schema->raw->of_frame)
        ef_note(notes, MSG_skipped_lines(self->skipped_lines.line, file));
    if (self->undated.count > 0)
        ef_note(notes, MSG_undated_rows(self->undated.count,
                                        EF_LINE(schema->raw, self->undated.line), file));
    if (self->wrong_totals.count > 0)
        ef_note(notes, MSG_wrong_totals(self->wrong_totals.count,
                                        EF_LINE(schema->raw, self->wrong_totals.line), file));
}
