/* The columns that complete the time: its month and year, the start of its period, its week. */
#include "loader/schema/recognise.h"

#include "base/date.h"
#include "base/week.h"
#include "loader/schema/label.h"
#include "platform/portable.h"

#include <math.h>

static size_t claim(ef_schema *self, size_t column)
{
    if (column != EF_NOWHERE) {
        self->columns.items[column].taken = true;
        const char *header = self->columns.headers[column];
        self->source->time_names[self->source->time_name_count++] =
            *header ? ef_strdup(header) : ef_format("%zu", column + 1);
    }
    return column;
}

/* Whether a number is the week of a time. */
static bool is_week_of(double number, ef_timestamp time)
{
    double week = fmod(number, 100); /* 202105, or 105 for the second year's fifth */
    if (!ef_timestamp_is_date(time))
        return week == (time.kind == EF_STAMP_NUMBER ? fmod(time.number, 100) : time.first);
    int year = ef_full_year(time.year, 0);
    for (int swapped = 0; swapped <= (time.kind == EF_STAMP_EITHER); swapped++) {
        ef_date date = {year, swapped ? time.second : time.first,
                        swapped ? time.first : time.second};
        int day = ef_date_valid(date) ? ef_date_to_days(date) : 0;
        if (day != 0 && (week == ef_week_of(day, EF_WEEK_EPI).number ||
                         week == ef_week_of(day, EF_WEEK_ISO).number))
            return true;
    }
    return false;
}

/* Whether a column that is called a week does number the weeks of the time column, or of an
 * outbreak. */
static bool numbers_weeks(const ef_schema *self, size_t column)
{
    const ef_table_head *head = self->columns.head;
    size_t votes[2] = {0, 0};
    for (size_t i = 0; i < head->sample_count; i++) {
        ef_timestamp own = ef_timestamp_read(ef_row_cell(&head->sample[i], column).text);
        ef_timestamp time =
            ef_timestamp_read(ef_row_cell(&head->sample[i], self->time_column).text);
        if (own.kind != EF_STAMP_NONE && time.kind != EF_STAMP_NONE)
            votes[own.kind != EF_STAMP_NUMBER || is_week_of(own.number, time)]++;
    }
    return votes[true] > 3 * votes[false] ||
           (self->columns.items[column].counts_up && votes[false] > 3);
}

static void find_week_numbers(ef_schema *self)
{
    for (size_t i = 0; i < self->columns.count; i++) {
        ef_input_column *column = &self->columns.items[i];
        column->week_numbers = ef_header_is_time(column->name) &&
                               column->name.words & EF_WORD_WEEK &&
                               (i == self->time_column || numbers_weeks(self, i));
        self->source->epi_weeks |= ef_header_is_time(column->name) &&
                                   column->name.words & EF_WORD_EPI &&
                                   (column->week_numbers || !(column->name.words & EF_WORD_WEEK));
    }
}

/* A free column of dates whose header has `word`. */
static size_t find_date(const ef_schema *self, ef_word_set word)
{
    for (size_t i = 0; i < self->columns.count; i++) {
        const ef_input_column *column = &self->columns.items[i];
        if (!column->taken && column->name.words & word && !(column->name.words & EF_WORD_ONSET) &&
            ef_timestamp_is_date(column->stamp))
            return i;
    }
    return EF_NOWHERE;
}

static void find_other_dates(ef_schema *self, ef_timestamp stamp)
{
    self->report_column = find_date(self, EF_WORD_ENTRY);
    if (!(self->source->time_words & EF_WORD_END) || self->raw->options->line_list)
        return;
    size_t start = find_date(self, EF_WORD_START);
    if (start != EF_NOWHERE && self->columns.items[start].stamp.kind == stamp.kind) {
        self->start_column = start;
        self->columns.items[start].taken = true;
    }
}

/* Finds the columns that complete a day or a week. */
static void complete(ef_schema *self)
{
    ef_timestamp stamp = self->columns.items[self->time_column].stamp;
    ef_word_set words = self->columns.items[self->time_column].name.words;
    if (words & EF_WORD_ONSET && !(words & EF_WORD_WEEK)) /* "início dos sintomas" */
        words &= ~(ef_word_set)EF_WORD_START;
    self->source->time_words = words;
    self->first_is_figures = self->columns.items[0].stamp.kind != EF_STAMP_NONE &&
                             !(self->columns.items[0].name.words & (EF_WORD_PLACE | EF_WORD_GROUP));
    const ef_table_head *head = self->columns.head;
    self->indented_times =
        head->sample_count > 1 &&
        ef_indent_length(ef_row_cell(&head->sample[1], self->time_column).text) > 0;
    self->order_in_doubt = stamp.kind == EF_STAMP_EITHER;
    find_week_numbers(self);
    claim(self, self->time_column);
    find_other_dates(self, stamp);
    if (stamp.kind == EF_STAMP_NUMBER && words & EF_WORD_DAY)
        self->month_column = claim(self, ef_find_time_part(self, EF_WORD_MONTH));
    bool calendar = stamp.kind != EF_STAMP_NUMBER || self->month_column != EF_NOWHERE ||
                    words & (EF_WORD_WEEK | EF_WORD_MONTH) ||
                    self->raw->options->time_unit == EPIFIT_UNIT_WEEK ||
                    self->raw->options->time_unit == EPIFIT_UNIT_MONTH;
    bool biweeks = words & EF_WORD_14_DAYS && self->columns.items[self->time_column].largest <= 27;
    if ((calendar || biweeks) && ef_timestamp_lacks_year(stamp))
        self->year_column = claim(self, ef_find_time_part(self, EF_WORD_YEAR));
}

static void complete_wide(ef_schema *self)
{
    const ef_input_columns *columns = &self->columns;
    size_t first = 0;
    while (first < columns->count && !columns->items[first].timed)
        first++;
    if (first < columns->count &&
        ef_timestamp_lacks_year(ef_timestamp_read(columns->headers[first])))
        self->year_column = claim(self, ef_find_time_part(self, EF_WORD_YEAR));
    if (ef_header_is_time(columns->items[0].name) && self->year_column != 0)
        self->source->time_words |= columns->items[0].name.words;
}

epifit_status ef_recognise_time(ef_schema *self, epifit_error *error)
{
    const char *wanted = self->raw->options->time;
    const ef_input_columns *columns = &self->columns;
    epifit_status status = EPIFIT_OK;
    ef_read_titles(self);
    self->source->rows_alone = columns->count == 1 && columns->items[0].numbers > 0 && !wanted &&
                               !self->raw->options->line_list;
    if (self->source->wide) {
        complete_wide(self);
    } else if (wanted) {
        self->time_column = ef_columns_find(columns, wanted, false);
        if (self->time_column == EF_NOWHERE)
            status = ef_columns_fail(columns, wanted, "time", error);
    } else if (!self->source->rows_alone) {
        status = ef_choose_time(self, error);
    }
    if (!status && self->time_column != EF_NOWHERE)
        complete(self);
    for (size_t i = 0; i < self->source->time_name_count; i++)
        if (!self->source->time_names[i])
            return ef_out_of_memory(error);
    return status;
}
