#include "reporter/format/table_state.h"

#include "base/date.h"
#include "base/error.h"
#include "base/number.h"
#include "platform/threads.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Rows for people are held back until their widths are known, but only so many: after that,
 * columns keep their widths and widen when they must. */
enum {
    HELD_BYTES = 4 << 20,
    BLOCK_BYTES = 64 << 10,
    ITEMS_PER_PART = 32,
    HUMAN_DIGITS = 6
};

static void send(ef_tabular *self)
{
    if (self->failure.status == EPIFIT_OK)
        self->failure.status = ef_send(&self->out, self->sink.stream, &self->failure);
    ef_buffer_clear(&self->out);
}

static void release_rows(ef_tabular *self)
{
    if (self->held.failed)
        return;
    const char *cells = ef_buffer_text(&self->held);
    const char *end = cells + self->held.length;
    if (!self->headed)
        self->style->head(self, &cells);
    self->headed = true;
    while (cells < end) {
        ef_tabular_put_row(self, &cells);
        if (self->out.length > BLOCK_BYTES)
            send(self);
    }
    ef_buffer_clear(&self->held);
}

static void add_for_people(ef_tabular *self, const char *text, bool number)
{
    ef_column_shape *shape = &self->shapes[self->column];
    size_t start = self->held.length;
    self->style->escape(&self->held, text);
    size_t width = ef_text_width(ef_buffer_text(&self->held) + start, self->held.length - start);
    ef_buffer_putc(&self->held, '\0');
    shape->width = width > shape->width ? width : shape->width;
    shape->right |= number;
    self->column = (self->column + 1) % self->column_count;
    if (self->column == 0 && self->held.length > HELD_BYTES)
        release_rows(self);
}

static void add_json(ef_tabular *self, const char *text, bool number)
{
    const char *opening = self->row_count > 0 ? ",\n  {" : "\n  {";
    ef_buffer_puts(&self->out, self->column > 0 ? ", " : opening);
    ef_put_json(&self->out, ef_buffer_text(&self->headers) + self->shapes[self->column].header);
    ef_buffer_puts(&self->out, ": ");
    if (number || !*text)
        ef_buffer_puts(&self->out, *text ? text : "null");
    else
        ef_put_json(&self->out, text);
    if (self->column + 1 == self->column_count)
        ef_buffer_putc(&self->out, '}');
}

static void add_csv(ef_tabular *self, const char *text, bool number)
{
    if (number)
        ef_buffer_puts(&self->out, text);
    else
        ef_put_csv(&self->out, text);
    ef_buffer_putc(&self->out, self->column + 1 == self->column_count ? '\n' : ',');
}

void ef_put_tagged(ef_buffer *out, ef_cell_tag tag, const char *text)
{
    ef_buffer_putc(out, (char)tag);
    ef_buffer_add(out, text, strlen(text) + 1);
}

static void next_cell(ef_tabular *self)
{
    if (++self->column < self->column_count)
        return;
    self->column = 0;
    self->row_count++;
    if (self->out.length > BLOCK_BYTES && self->sink.stream)
        send(self);
}

/* Most of the time of a large batch's report goes to short CSV cells, so these are written in
 * place. Returns room for EF_NUMBER_SIZE bytes, or NULL when the cell must go the general way. */
static char *open_short_cell(const ef_tabular *self)
{
    bool room = self->out.capacity - self->out.length > EF_NUMBER_SIZE + 2; /* so it is open */
    return room && !self->style && self->sink.format == EPIFIT_FORMAT_CSV
               ? self->out.data + self->out.length
               : NULL;
}

static void close_short_cell(ef_tabular *self, size_t length)
{
    char *end = self->out.data + self->out.length + length;
    end[0] = self->column + 1 == self->column_count ? '\n' : ',';
    end[1] = '\0';
    self->out.length += length + 1;
    next_cell(self);
}

/* Takes text of letters, digits and the marks between them in ASCII, none of which needs care. */
static bool add_short_word(ef_tabular *self, const char *text)
{
    char *cell = open_short_cell(self);
    if (!cell)
        return false;
    size_t length = 0;
    for (; length < EF_NUMBER_SIZE; length++) {
        char byte = text[length];
        if (!(byte >= 'A' && byte <= 'z') && !(byte >= '0' && byte <= '9'))
            break;
    }
    if (text[length])
        return false;
    memcpy(cell, text, length);
    close_short_cell(self, length);
    return true;
}

static bool add_short_date(ef_tabular *self, epifit_axis axis, double time)
{
    static const double last_day = 2900000; /* short of the year 10000 */
    char *cell = open_short_cell(self);
    if (!cell || !axis.dated || !(time >= 1 && time < last_day) || time != (int)time)
        return false;
    int day = (int)time;
    char *kept = self->dates[day % EF_DATES_KEPT].text;
    if (self->dates[day % EF_DATES_KEPT].day != day) {
        self->dates[day % EF_DATES_KEPT].day = day;
        epifit_time_format(axis, time, cell);
        memcpy(kept, cell, EF_DATE_LENGTH);
    }
    memcpy(cell, kept, EF_DATE_LENGTH);
    close_short_cell(self, EF_DATE_LENGTH);
    return true;
}

static void add_cell(ef_tabular *self, const char *text, ef_cell_tag tag)
{
    bool number = tag == EF_TAG_NUMBER;
    if (self->style) {
        add_for_people(self, text, number);
        return;
    }
    if (self->sink.format == EF_FORMAT_TAGGED)
        ef_put_tagged(&self->out, tag, text);
    else
        (self->sink.format == EPIFIT_FORMAT_JSON ? add_json : add_csv)(self, text, number);
    next_cell(self);
}

/* Writes the header once. False when the table has lost a column, and so takes no cells. */
static bool open_rows(ef_tabular *self)
{
    if (self->opened || self->headers.failed)
        return self->opened;
    self->opened = true;
    if (!self->style && self->sink.format == EPIFIT_FORMAT_JSON)
        ef_buffer_putc(&self->out, '[');
    else
        for (size_t i = 0; i < self->column_count; i++)
            add_cell(self, self->headers.data + self->shapes[i].header, EF_TAG_HEADER);
    return true;
}

static void add(ef_tabular *self, const char *text, ef_cell_tag tag)
{
    if (open_rows(self))
        add_cell(self, text, tag);
}

void ef_tabular_add_column(ef_tabular *table, ef_value header, bool right)
{
    if (!table)
        return;
    table->headers.failed |=
        !EF_RESERVE(table->shapes, table->column_capacity, table->column_count + 1);
    if (table->headers.failed)
        return;
    table->shapes[table->column_count++] =
        (ef_column_shape){.header = table->headers.length, .right = right};
    ef_put_value(&table->headers, table->sink.language, header);
    ef_buffer_putc(&table->headers, '\0');
}

void ef_tabular_add_columns(ef_tabular *table, const char *header)
{
    for (; *header; header += *header == ',') {
        char name[EF_FILE_NAME_SIZE];
        size_t length = strcspn(header, ",");
        (void)snprintf(name, sizeof name, "%.*s", (int)length, header);
        ef_tabular_add_column(table, EF_TERM(name), false);
        header += length;
    }
}

ef_tabular *ef_tabular_begin(const epifit_sink *sink, const ef_tabular_column *columns,
                             size_t count)
{
    static const ef_tabular_style *const styles[] = {[EPIFIT_FORMAT_TABLE] = &ef_style_text,
                                                     [EPIFIT_FORMAT_MARKDOWN] = &ef_style_markdown,
                                                     [EPIFIT_FORMAT_LATEX] = &ef_style_latex};
    const ef_tabular_style *style = ef_sink_for_programs(sink) ? NULL : styles[sink->format];
    ef_tabular *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->sink = *sink;
    self->sink.language = style ? sink->language : EPIFIT_ENGLISH;
    self->style = style;
    for (size_t i = 0; i < count; i++)
        ef_tabular_add_column(
            self, EF_TERM(style && columns[i].label ? columns[i].label : columns[i].name),
            columns[i].right);
    return self;
}

void ef_tabular_text(ef_tabular *table, const char *text)
{
    if (table && !add_short_word(table, text ? text : ""))
        add(table, text ? text : "", EF_TAG_TEXT);
}

void ef_tabular_term(ef_tabular *table, const char *english)
{
    if (table)
        add(table, english ? ef_translate(english, table->sink.language) : "", EF_TAG_TEXT);
}

static void add_value(ef_tabular *self, ef_value value, ef_cell_tag tag)
{
    ef_buffer_clear(&self->scratch);
    ef_put_value(&self->scratch, self->sink.language, value);
    add(self, ef_buffer_text(&self->scratch), tag);
}

void ef_tabular_value(ef_tabular *table, ef_value value)
{
    if (table)
        add_value(table, value, EF_TAG_TEXT);
}

void ef_tabular_number(ef_tabular *table, double value)
{
    if (!table)
        return;
    char *cell = open_short_cell(table);
    if (cell) {
        close_short_cell(table, ef_number_format(value, cell));
        return;
    }
    if (table->style && !(value != 0 && fabs(value) < 1e-6)) {
        add_value(table, EF_NUMBER(value, HUMAN_DIGITS), EF_TAG_NUMBER);
        return;
    }
    char text[EF_NUMBER_SIZE];
    ef_number_format_in(value, table->sink.language, text);
    add(table, text, EF_TAG_NUMBER);
}

void ef_tabular_fixed(ef_tabular *table, double value, int decimals)
{
    if (table && table->style)
        add_value(table, EF_FIXED(value, decimals), EF_TAG_NUMBER);
    else
        ef_tabular_number(table, value);
}

void ef_tabular_time(ef_tabular *table, epifit_axis axis, double time)
{
    if (!table || add_short_date(table, axis, time))
        return;
    char text[EPIFIT_TIME_SIZE] = "";
    if (isfinite(time) && table->style)
        ef_time_display(axis, time, table->sink.language, text);
    else if (isfinite(time))
        epifit_time_format(axis, time, text);
    add(table, text, axis.dated ? EF_TAG_DATE : EF_TAG_NUMBER);
}

void ef_tabular_flag(ef_tabular *table, bool value)
{
    if (table)
        add(table, value ? "true" : "false", EF_TAG_FLAG);
}

void ef_tabular_buffer(ef_tabular *table, ef_buffer *text)
{
    ef_tabular_text(table, text->data);
    if (table)
        table->out.failed |= text->failed;
    ef_buffer_free(text);
}

void ef_tabular_end_row(ef_tabular *table)
{
    while (table && table->column > 0)
        add(table, "", table->style ? EF_TAG_TEXT : EF_TAG_NUMBER);
}

static void free_buffers(ef_tabular *self)
{
    free(self->shapes);
    ef_buffer_free(&self->headers);
    ef_buffer_free(&self->held);
    ef_buffer_free(&self->out);
    ef_buffer_free(&self->scratch);
}

typedef struct {
    ef_tabular *table;
    size_t count;
    ef_row_writer *add_rows;
    const void *context;
} fill_job;

/* Each part fills a table of its own, which has no stream, and they take turns to write. */
static void fill_part(ef_iteration *iteration, size_t index, void *context)
{
    const fill_job *job = context;
    ef_tabular *whole = job->table;
    ef_tabular part = {
        .sink.format = EPIFIT_FORMAT_CSV, .column_count = whole->column_count, .opened = true};
    for (size_t i = index * ITEMS_PER_PART; i < job->count && i / ITEMS_PER_PART == index; i++)
        job->add_rows(&part, i, job->context);
    part.out.failed |= part.scratch.failed;
    ef_continue_in_order(iteration);
    if (whole->failure.status == EPIFIT_OK)
        whole->failure.status = ef_send(&part.out, whole->sink.stream, &whole->failure);
    free_buffers(&part);
}

void ef_tabular_fill(ef_tabular *table, size_t count, ef_row_writer *add_rows, const void *context,
                     size_t threads)
{
    if (!table || !open_rows(table))
        return;
    if (table->style || table->sink.format != EPIFIT_FORMAT_CSV || threads < 2 ||
        count <= ITEMS_PER_PART) {
        for (size_t i = 0; i < count; i++)
            add_rows(table, i, context);
        return;
    }
    send(table);
    ef_parallel_for((count + ITEMS_PER_PART - 1) / ITEMS_PER_PART, threads, fill_part,
                    &(fill_job){table, count, add_rows, context});
}

epifit_status ef_tabular_end(ef_tabular *table, epifit_error *error)
{
    if (!table)
        return ef_out_of_memory(error);
    ef_tabular_end_row(table);
    if (!open_rows(table)) {
        table->out.failed = true;
    } else if (table->style) {
        release_rows(table);
        ef_buffer_puts(&table->out, table->style->foot);
    } else if (table->sink.format == EPIFIT_FORMAT_JSON) {
        ef_buffer_puts(&table->out, table->row_count > 0 ? "\n]\n" : "]\n");
    }
    table->out.failed |= table->held.failed || table->scratch.failed;
    send(table);
    epifit_status status = table->failure.status;
    if (status != EPIFIT_OK && error)
        *error = table->failure;
    free_buffers(table);
    free(table);
    return status;
}
