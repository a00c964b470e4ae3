#include "loader/series/collect/reports.h"

#include "base/date.h"
#include "base/week.h"
#include "loader/formats/limits.h"
#include "loader/series/collect/people.h"
#include "loader/series/collect/time_labels.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    ISO_SIZE = sizeof "2024-03-08",
    FIRST_SLOTS = 1024,
    IDENTITY = offsetof(ef_report_cell, totals) + 1 /* bytes */
};

/* Copies the digits of 2024-03-08, 2024_03_08 or 20240308, if the text starts so. */
static bool copy_date(const char *text, char iso[ISO_SIZE])
{
    size_t run = strspn(text, "0123456789");
    size_t gap = run == 4 && text[4] && strchr("-_.", text[4]);
    if (run != 8 && !(gap && strspn(text + 5, "0123456789") == 2 && text[7] == text[4] &&
                      strspn(text + 8, "0123456789") == 2))
        return false;
    memcpy(iso, "0000-00-00", ISO_SIZE);
    memcpy(iso, text, 4);
    memcpy(iso + 5, text + 4 + gap, 2);
    memcpy(iso + 8, text + 6 + 2 * gap, 2);
    double day = 0;
    return *iso <= '2' && epifit_time_parse((epifit_axis){true, 1}, iso, &day, NULL) == EPIFIT_OK &&
           day > 0;
}

/* The last date in a path. */
static const char *date_in_name(const char *name, char iso[ISO_SIZE])
{
    for (size_t i = strlen(name); i-- > 0;)
        if ((i == 0 || !ef_is_digit(name[i - 1])) && copy_date(name + i, iso))
            return iso;
    return NULL;
}

/* A time of day would give nearly every row a label of its own. */
static const char *without_hour(const char *text, char room[EF_EXAMPLE_SIZE])
{
    size_t end = strcspn(text, ":");
    if (!text[end] || end >= EF_EXAMPLE_SIZE)
        return text;
    while (end > 0 && ef_is_digit(text[end - 1]))
        end--;
    if (end < 2 || !strchr(" T", text[end - 1]))
        return text;
    memcpy(room, text, end - 1);
    room[end - 1] = '\0';
    return room;
}

static double day_of(int year, int month, int day)
{
    ef_date date = {year < 100 ? 2000 + year : year, month, day};
    return year < 0 ? -INFINITY : ef_date_valid(date) ? (double)ef_date_to_days(date) : NAN;
}

/* The earliest that a stamp can mean, by what is known so far. NaN when it can mean no day. */
static double earliest_reading(const ef_schema *schema, ef_timestamp stamp)
{
    const ef_source_table *source = schema->source;
    epifit_date_order order = schema->raw->options->date_order;
    bool day_first = order ? order == EPIFIT_ORDER_DMY : source->day_first.count > 0;
    bool month_first = order ? order == EPIFIT_ORDER_MDY : source->month_first.count > 0;
    double as_written = day_of(stamp.year, stamp.first, stamp.second);
    double swapped = day_of(stamp.year, stamp.second, stamp.first);
    double day = stamp.kind == EF_STAMP_DATE ? as_written : fmin(as_written, swapped);
    if (stamp.kind == EF_STAMP_EITHER && day_first != month_first && !isnan(as_written + swapped))
        day = day_first ? swapped : as_written;
    if (ef_timestamp_is_date(stamp))
        return stamp.year < 100 && !isnan(day) ? -INFINITY : day;
    if (stamp.kind == EF_STAMP_NUMBER && stamp.number < 1000)
        return schema->raw->reports.limit < 1000 ? stamp.number : -INFINITY;
    return stamp.kind == EF_STAMP_NONE ? NAN : -INFINITY;
}

static epifit_status add_label(ef_schema *schema, const char *text, size_t line,
                               epifit_error *error)
{
    ef_report_table *self = &schema->raw->reports;
    if (self->label_count == EF_MOST_TIMES)
        return ef_fail(error, MSG_too_many_times(EF_MOST_TIMES));
    if (!EF_RESERVE(self->labels, self->label_capacity, self->label_count + 1) ||
        ef_string_set_add(&self->texts, text, strlen(text)) == EF_NOWHERE)
        return ef_out_of_memory(error);
    ef_time_label *label = &self->labels[self->label_count++];
    *label = (ef_time_label){.stamp = ef_timestamp_read(text)};
    char form[EF_EXAMPLE_SIZE];
    ef_count_occurrence(&label->seen, line, schema->report_column + 1,
                        ef_timestamp_is_date(label->stamp) ? text
                                                           : ef_people_mask(schema, text, form));
    if (!isnan(earliest_reading(schema, label->stamp)))
        ef_count_date_order(schema->source, label->stamp, line, schema->report_column, text);
    label->time = earliest_reading(schema, label->stamp);
    return EPIFIT_OK;
}

epifit_status ef_read_second_date(ef_schema *schema, const ef_input_row *row, bool *later,
                                  epifit_error *error)
{
    ef_report_table *self = &schema->raw->reports;
    char iso[ISO_SIZE];
    const char *text =
        schema->report_column != EF_NOWHERE  ? ef_row_cell(row, schema->report_column).text
        : self->file_date                    ? self->file_date
        : schema->raw->options->release_date ? date_in_name(schema->raw->input_name, iso)
                                             : NULL;
    if (!text)
        return ef_fail(error, MSG_no_file_date());
    char day[EF_EXAMPLE_SIZE];
    text = without_hour(text, day);
    size_t known = ef_string_set_find(&self->texts, text, strlen(text));
    epifit_status status =
        known == EF_NOWHERE ? add_label(schema, text, row->line, error) : EPIFIT_OK;
    if (status)
        return status;
    self->label = known == EF_NOWHERE ? self->label_count - 1
                                      : self->sources[self->source_count - 1].first_label + known;
    *later = self->labels[self->label].time > self->limit;
    if (isnan(self->labels[self->label].time))
        self->label = EF_NOWHERE;
    return EPIFIT_OK;
}

static uint32_t *find_slot(const ef_report_table *self, const ef_report_cell *cell)
{
    size_t at = ef_hash((const char *)cell, IDENTITY) & (self->slot_count - 1);
    while (self->slots[at] && memcmp(&self->cells[self->slots[at] - 1], cell, IDENTITY) != 0)
        at = (at + 1) & (self->slot_count - 1);
    return &self->slots[at];
}

static bool make_room(ef_report_table *self)
{
    if (!EF_RESERVE(self->cells, self->capacity, self->count + 1))
        return false;
    if (2 * self->count < self->slot_count)
        return true;
    free(self->slots);
    self->slot_count = self->slot_count ? 2 * self->slot_count : FIRST_SLOTS;
    self->slots = calloc(self->slot_count, sizeof *self->slots);
    for (size_t i = 0; self->slots && i < self->count; i++)
        *find_slot(self, &self->cells[i]) = (uint32_t)i + 1;
    return self->slots;
}

/* An entry of a line list is a count of its rows. */
static uint32_t rows_in(const ef_raw_table *raw, ef_raw_entry entry)
{
    return raw->options->line_list ? (uint32_t)entry.value : 1;
}

/* A release gives a period one value, and a report of any kind gives one population. */
static epifit_status add_to(const ef_raw_table *raw, ef_report_cell *cell, ef_raw_entry entry,
                            epifit_error *error)
{
    int kind = raw->variables[entry.variable].role.kind;
    cell->rows += rows_in(raw, entry);
    if (kind == EF_POPULATION)
        return EPIFIT_OK;
    if (raw->reports.kind == EF_REPORTS || raw->options->sum || raw->options->line_list) {
        cell->value += entry.value;
        return EPIFIT_OK;
    }
    if ((cell->value == entry.value && cell->first_keys == entry.keys) || !ef_raw_needs(raw, kind))
        return EPIFIT_OK;
    return ef_fail_at(error, "", entry.line, 0, MSG_repeated_release(EF_LINE(raw, cell->line)));
}

epifit_status ef_add_report(ef_raw_table *raw, size_t region, ef_raw_entry entry,
                            epifit_error *error)
{
    ef_report_table *self = &raw->reports;
    bool keyed = !raw->options->line_list && (raw->options->sum || self->kind == EF_REPORTS);
    ef_report_cell cell = {(uint32_t)region,         entry.when,
                           (uint32_t)self->label,    keyed ? entry.keys : 0,
                           entry.variable,           entry.shape,
                           keyed ? entry.totals : 0, entry.value,
                           .line = entry.line,       .rows = rows_in(raw, entry),
                           .first_keys = entry.keys, .depth = entry.depth};
    if (entry.shape > EF_NUMERAL_DASH)
        return EPIFIT_OK;
    if (!make_room(self))
        return ef_out_of_memory(error);
    if (entry.value != 0 && !isnan(entry.value))
        raw->labels[entry.when].counted = self->labels[self->label].counted = true;
    uint32_t *slot = find_slot(self, &cell);
    if (*slot)
        return isnan(entry.value) ? EPIFIT_OK : add_to(raw, &self->cells[*slot - 1], entry, error);
    if (self->count == EF_MOST_VALUES)
        return ef_fail(error, MSG_too_many_values(EF_MOST_VALUES));
    self->cells[self->count++] = cell;
    *slot = (uint32_t)self->count;
    return EPIFIT_OK;
}
