#include "loader/series/collect/time_labels.h"

#include "loader/formats/limits.h"
#include "loader/series/collect/people.h"

#include <math.h>
#include <string.h>

void ef_count_date_order(ef_source_table *source, ef_timestamp stamp, size_t line, size_t column,
                         const char *text)
{
    if (stamp.kind == EF_STAMP_EITHER && (stamp.first > 12) != (stamp.second > 12))
        ef_count_occurrence(stamp.first > 12 ? &source->day_first : &source->month_first, line,
                            column + 1, text);
}

void ef_learn_date_order(ef_schema *schema, const ef_input_row *row)
{
    const char *text = ef_row_cell(row, schema->time_column).text;
    ef_count_date_order(schema->source, ef_timestamp_read(text), row->line, schema->time_column,
                        text);
    schema->order_in_doubt =
        schema->source->day_first.count + schema->source->month_first.count == 0;
}

/* Adds a part of a time; a number as a whole one, whatever "2020.0" or "2.020" was made of it.
 * `options` is given for a year, which is written in full. */
static void add_part(ef_buffer *joined, const char *text, const epifit_load_options *options)
{
    double value = ef_numeral_read(ef_text_cell(text)).value;
    if (value == floor(value) && value >= 0 && value < 10000)
        ef_buffer_printf(joined, "%d ",
                         options ? ef_full_year((int)value, options->year) : (int)value);
    else
        ef_buffer_printf(joined, "%s ", *text ? text : "?");
}

/* The text of a time that is spread over columns, in an order that leaves no doubt. */
static const char *join(ef_time_labeller *self, const ef_schema *schema, const ef_input_row *row,
                        const char *main, const char *year)
{
    ef_buffer *joined = &self->joined;
    ef_buffer_clear(joined);
    bool year_last = strpbrk(main, "/-") != NULL; /* 15/03 */
    if (year && !year_last)
        add_part(joined, year, schema->raw->options);
    if (schema->month_column != EF_NOWHERE && year)
        add_part(joined, ef_row_cell(row, schema->month_column).text, NULL);
    add_part(joined, main, NULL);
    if (schema->month_column != EF_NOWHERE && !year) {
        ef_buffer_putc(joined, '.'); /* which says that the day is first */
        add_part(joined, ef_row_cell(row, schema->month_column).text, NULL);
    }
    if (year && year_last)
        add_part(joined, year, schema->raw->options);
    return ef_buffer_text(joined);
}

static const char *time_text(ef_time_labeller *self, const ef_schema *schema,
                             const ef_input_row *row, const char *header)
{
    if (schema->source->rows_alone) {
        ef_buffer_clear(&self->joined);
        /* A frame's row of missing values never gets here, but keeps its place. */
        ef_buffer_printf(&self->joined, "%zu",
                         schema->raw->of_frame ? row->line : schema->raw->label_count + 1);
        return ef_buffer_text(&self->joined);
    }
    bool across = schema->time_column == EF_NOWHERE;
    const char *main = across ? header : ef_row_cell(row, schema->time_column).text;
    const char *year = across ? NULL : header;
    const char *start = ef_row_cell(row, schema->start_column).text;
    if (ef_is_digit(*start) && ef_is_digit(*main) && schema->year_column == EF_NOWHERE) {
        ef_buffer_clear(&self->joined);
        ef_buffer_printf(&self->joined, "%s to %s", start, main);
        return ef_buffer_text(&self->joined);
    }
    if (schema->year_column != EF_NOWHERE)
        year = ef_row_cell(row, schema->year_column).text;
    return year || schema->month_column != EF_NOWHERE ? join(self, schema, row, main, year) : main;
}

static epifit_status add_label(ef_time_labeller *self, ef_schema *schema, ef_time_label label,
                               const char *text, epifit_error *error)
{
    ef_raw_table *raw = schema->raw;
    if (raw->label_count == EF_MOST_TIMES)
        return ef_fail(error, MSG_too_many_times(EF_MOST_TIMES));
    if (!EF_RESERVE(raw->labels, raw->label_capacity, raw->label_count + 1) ||
        self->joined.failed || ef_string_set_add(&self->texts, text, strlen(text)) == EF_NOWHERE)
        return ef_out_of_memory(error);
    raw->labels[raw->label_count++] = label;
    schema->source->label_count++;
    ef_count_date_order(schema->source, label.stamp, label.seen.line, label.seen.column - 1, text);
    return EPIFIT_OK;
}

epifit_status ef_time_label_of_row(ef_time_labeller *self, ef_schema *schema,
                                   const ef_input_row *row, const char *header, size_t column,
                                   size_t *label, epifit_error *error)
{
    const char *text = time_text(self, schema, row, header);
    size_t known = ef_string_set_find(&self->texts, text, strlen(text));
    if (known != EF_NOWHERE) {
        *label = schema->source->first_label + known;
        return EPIFIT_OK;
    }
    ef_time_label fresh = {.stamp = ef_timestamp_read(text)};
    if (ef_row_cell(row, schema->time_column).typed && fresh.stamp.kind == EF_STAMP_NUMBER)
        fresh.stamp.dotted = false; /* its 1.234 is no thousand */
    *label = fresh.stamp.kind == EF_STAMP_NONE ? EF_NOWHERE : schema->raw->label_count;
    if (*label == EF_NOWHERE)
        return EPIFIT_OK;
    char form[EF_EXAMPLE_SIZE];
    const char *shown =
        fresh.stamp.kind == EF_STAMP_NUMBER ? ef_people_mask(schema, text, form) : text;
    if (schema->source->wide)
        ef_count_occurrence(&fresh.seen, schema->columns.head->header.line, column + 1, text);
    else
        ef_count_occurrence(&fresh.seen, row->line, schema->time_column + 1, shown);
    return add_label(self, schema, fresh, text, error);
}

void ef_time_labeller_free(ef_time_labeller *self)
{
    ef_string_set_free(&self->texts);
    ef_buffer_free(&self->joined);
}
