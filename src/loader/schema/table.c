#include "loader/schema/table.h"

#include "loader/formats/limits.h"
#include "loader/messages.h"

#include <stdlib.h>
#include <string.h>

enum {
    HELD_ROWS = 300,
    HELD_CELLS = 100000, /* a wide table needs fewer rows */
    FEWEST_HELD_ROWS = 12
};

/* Holds the first rows back until the header is found among them. */
typedef struct {
    ef_row_sink rows;
    const ef_table_sink *sink;
    ef_table_head head;
    ef_input_row *held;
    size_t held_count;
    size_t held_capacity;
    size_t held_cells;
    size_t row_count;
    bool started;
} table_splitter;

static bool find_head(table_splitter *self)
{
    if (!self->rows.origin.records)
        return ef_head_find(self->held, self->held_count, &self->head);
    if (self->held_count < 2)
        return false;
    /* A table of records may still have its times along the header. */
    bool wide = ef_head_find(self->held, self->held_count, &self->head) && self->head.wide &&
                self->head.title_count == 0;
    self->head = (ef_table_head){.titles = self->held,
                                 .header = self->held[0],
                                 .headerless = ef_row_width(self->held) == 0,
                                 .wide = wide,
                                 .sample = self->held + 1,
                                 .sample_count = self->held_count - 1};
    return true;
}

static epifit_status start(table_splitter *self, epifit_error *error)
{
    if (!find_head(self))
        return EPIFIT_OK;
    self->head.origin = &self->rows.origin;
    epifit_status status = ef_head_complete(&self->head, error);
    if (status)
        return status;
    self->started = true;
    status = self->sink->start(self->sink->context, &self->head, error);
    for (size_t i = 0; !status && i < self->head.sample_count; i++)
        status = self->sink->row(self->sink->context, &self->head.sample[i], error);
    if (self->sink->glance && self->sink->glanced->count > 0)
        self->rows.glanced = self->sink->glanced;
    return status;
}

static bool holds_enough(const table_splitter *self)
{
    return self->held_count >= HELD_ROWS ||
           (self->held_count >= FEWEST_HELD_ROWS && self->held_cells >= HELD_CELLS);
}

static epifit_status hold(table_splitter *self, const ef_input_row *row, epifit_error *error)
{
    if (holds_enough(self))
        return ef_fail_at(error, "", row->line, 0, MSG_no_table(self->held_count));
    if (!EF_RESERVE(self->held, self->held_capacity, self->held_count + 1) ||
        !ef_row_copy(row, &self->held[self->held_count]))
        return ef_out_of_memory(error);
    self->held_count++;
    self->held_cells += row->count;
    return holds_enough(self) ? start(self, error) : EPIFIT_OK;
}

/* A line drawn across the table: "-----" or "|:--|--:|". */
static bool is_rule(const ef_input_row *row)
{
    for (size_t i = 0; i < row->count; i++) {
        ef_input_cell cell = row->cells[i];
        if (cell.length > 0 && (cell.length < 2 || strspn(cell.text, "-=+:_ ") < cell.length))
            return false;
    }
    return true;
}

static epifit_status add_row(ef_row_sink *rows, const ef_input_row *row, epifit_error *error)
{
    table_splitter *self = (table_splitter *)rows;
    if (++self->row_count > EF_MOST_ROWS)
        return ef_fail(error, MSG_too_many_rows(EF_MOST_ROWS));
    if (self->started)
        return ef_row_width(row) > 0 ? self->sink->row(self->sink->context, row, error) : EPIFIT_OK;
    bool header = rows->origin.records && self->held_count == 0;
    return is_rule(row) && !header ? EPIFIT_OK : hold(self, row, error);
}

static epifit_status glance(ef_row_sink *rows, const ef_input_row *row, bool *done,
                            epifit_error *error)
{
    table_splitter *self = (table_splitter *)rows;
    if (self->row_count == EF_MOST_ROWS)
        return EPIFIT_OK;
    epifit_status status = self->sink->glance(self->sink->context, row, done, error);
    self->row_count += *done;
    return status;
}

static void clear(table_splitter *self)
{
    if (self->started)
        free(self->head.header.cells);
    for (size_t i = 0; i < self->held_count; i++)
        free(self->held[i].cells);
    free(self->held);
    *self = (table_splitter){.rows = self->rows, .sink = self->sink};
    self->rows.glanced = NULL;
}

static epifit_status end_table(ef_row_sink *rows, bool *had_data, epifit_error *error)
{
    table_splitter *self = (table_splitter *)rows;
    epifit_status status = self->started ? EPIFIT_OK : start(self, error);
    *had_data = self->started;
    if (!status && self->started && self->sink->finish)
        self->sink->finish(self->sink->context);
    clear(self);
    return status;
}

epifit_status ef_read_tables(const ef_input_file *input, const epifit_load_options *options,
                             const ef_table_sink *sink, uint32_t *checksum, epifit_error *error)
{
    table_splitter self = {.rows = {.add = add_row,
                                    .end = end_table,
                                    .glance = glance,
                                    .every_sheet = sink->every_sheet},
                           .sink = sink};
    epifit_status status = ef_read_rows(input, options, &self.rows, checksum, error);
    clear(&self);
    return status;
}
