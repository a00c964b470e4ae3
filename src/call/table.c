#include "call/table.h"

#include "base/arena.h"
#include "base/error.h"
#include "base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *name;
    epifit_type type;
    bool filled; /* with a value, which settles the type */
    const char **texts;
    double *numbers;
} result_column;

struct epifit_table {
    epifit_table *next;
    const char *name;
    size_t rows;
    size_t count;
    result_column *columns;
    ef_buffer cells; /* which the texts point into */
    ef_arena memory;
};

static const char *next_cell(const char *cell)
{
    return cell + strlen(cell) + 1;
}

/* One value that is text makes a column text. A column with no value has the type of its cells,
 * among which text counts least. */
static void infer_type(result_column *column, const char *cell)
{
    epifit_type type = *cell == EF_TAG_NUMBER ? EPIFIT_NUMBERS
                       : *cell == EF_TAG_DATE ? EPIFIT_DATES
                       : *cell == EF_TAG_FLAG ? EPIFIT_FLAGS
                                              : EPIFIT_TEXTS;
    if (cell[1])
        column->type = column->filled && column->type != type ? EPIFIT_TEXTS : type;
    else if (!column->filled && type > column->type)
        column->type = type;
    column->filled = column->filled || cell[1];
}

static double number_in(epifit_type type, const char *text)
{
    double value = NAN;
    const char *end = NULL;
    if (!*text)
        return NAN;
    if (type == EPIFIT_DATES)
        return epifit_time_parse((epifit_axis){true, 1}, text, &value, NULL) ? NAN : value;
    return type == EPIFIT_FLAGS ? *text == 't' : ef_number_read(text, &end);
}

static void store(result_column *column, size_t row, const char *text)
{
    if (column->numbers) {
        column->numbers[row] = number_in(column->type, text);
        return;
    }
    const char *above = row > 0 ? column->texts[row - 1] : NULL;
    column->texts[row] = !*text ? NULL : above && strcmp(above, text) == 0 ? above : text;
}

static bool fill(epifit_table *self)
{
    const char *cell = ef_buffer_text(&self->cells);
    const char *end = cell + self->cells.length;
    for (const char *at = cell; at < end && *at == EF_TAG_HEADER; at = next_cell(at))
        self->count++;
    self->columns = EF_TAKE(&self->memory, result_column, self->count + 1);
    if (!self->columns || self->count == 0)
        return self->columns != NULL;
    for (size_t i = 0; i < self->count; i++, cell = next_cell(cell))
        self->columns[i] = (result_column){.name = cell + 1, .type = EPIFIT_TEXTS};
    size_t total = 0;
    for (const char *at = cell; at < end; at = next_cell(at))
        infer_type(&self->columns[total++ % self->count], at);
    self->rows = total / self->count;
    for (result_column *column = self->columns; column < self->columns + self->count; column++) {
        if (column->type == EPIFIT_TEXTS)
            column->texts = EF_TAKE(&self->memory, const char *, self->rows + 1);
        else
            column->numbers = EF_TAKE(&self->memory, double, self->rows + 1);
    }
    for (size_t row = 0; row < self->rows && !self->memory.failed; row++)
        for (size_t i = 0; i < self->count; i++, cell = next_cell(cell))
            store(&self->columns[i], row, cell + 1);
    return !self->memory.failed;
}

epifit_status ef_tables_add(epifit_table **tables, const char *name, size_t length,
                            ef_buffer *cells, epifit_error *error)
{
    while (*tables)
        tables = &(*tables)->next;
    epifit_table *self = *tables = cells->failed ? NULL : calloc(1, sizeof *self);
    if (!self) {
        ef_buffer_free(cells);
        return ef_out_of_memory(error);
    }
    self->cells = *cells;
    *cells = (ef_buffer){0};
    self->name = ef_arena_string(&self->memory, name, length);
    return fill(self) && self->name ? EPIFIT_OK : ef_out_of_memory(error);
}

const epifit_table *ef_table_at(const epifit_table *tables, size_t index)
{
    for (; tables && index > 0; index--)
        tables = tables->next;
    return tables;
}

void ef_tables_free(epifit_table **tables)
{
    while (*tables) {
        epifit_table *self = *tables;
        *tables = self->next;
        ef_buffer_free(&self->cells);
        ef_arena_free(&self->memory);
        free(self);
    }
}

void ef_put_tagged_header(ef_buffer *cells, const char *header)
{
    for (; *header; header += *header == ',') {
        size_t length = strcspn(header, ",");
        ef_buffer_putc(cells, EF_TAG_HEADER);
        ef_buffer_add(cells, header, length);
        ef_buffer_putc(cells, '\0');
        header += length;
    }
}

const char *epifit_table_name(const epifit_table *table)
{
    return table ? table->name : NULL;
}

size_t epifit_table_rows(const epifit_table *table)
{
    return table ? table->rows : 0;
}

const char *epifit_table_column(const epifit_table *table, size_t index, epifit_type *type,
                                const void **values)
{
    if (!table || index >= table->count)
        return NULL;
    const result_column *column = &table->columns[index];
    if (type)
        *type = column->type;
    if (values)
        *values = column->numbers ? (const void *)column->numbers : (const void *)column->texts;
    return column->name;
}
