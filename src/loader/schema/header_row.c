/* Telling the header from the titles above it and the data below it. */
#include "loader/schema/header.h"

#include "loader/schema/header_words.h"
#include "loader/schema/label.h"
#include "loader/schema/numeral.h"
#include "loader/schema/timestamp.h"

#include <math.h>
#include <string.h>

enum {
    EXAMINED_CELLS = 64,
    MOST_TITLES = 20, /* above a header that has numbers in it */
    FEWEST_NUMBERED_COLUMNS = 3,
    WIDE_MERIT = 1000
};

bool ef_head_is_time_label(ef_input_cell cell, bool numbers)
{
    ef_timestamp stamp = ef_timestamp_read(cell.text);
    if (stamp.kind == EF_STAMP_NUMBER)
        return numbers && stamp.number == floor(stamp.number);
    return stamp.kind != EF_STAMP_NONE;
}

bool ef_cell_is_value(ef_input_cell cell)
{
    return cell.length > 0 &&
           (ef_numeral_read(cell).shape <= EF_NUMERAL_DASH || ef_head_is_time_label(cell, false));
}

static size_t count_values(const ef_input_row *row)
{
    size_t values = 0;
    for (size_t i = 0; i < row->count && i < EXAMINED_CELLS; i++)
        values += ef_cell_is_value(row->cells[i]);
    return values;
}

static size_t count_labels(const ef_input_row *row)
{
    size_t labels = 0;
    for (size_t i = 0; i < row->count && i < EXAMINED_CELLS; i++)
        labels += ef_head_is_time_label(row->cells[i], false);
    return labels;
}

/* Whether a row heads a column of times within the year, and has no whole date of its own. What
 * else in it looks like a time is then a name: Morocco's MAR, the town of Marco, ages 10-19. */
static bool heads_times(const ef_input_row *row, const ef_input_row *below)
{
    bool heads = false;
    for (size_t i = 0; i < row->count && i < EXAMINED_CELLS; i++) {
        if (ef_head_is_time_label(row->cells[i], false) &&
            ef_timestamp_read(row->cells[i].text).year >= 0)
            return false;
        ef_header_words name = ef_header_read(row->cells[i].text);
        ef_timestamp stamp = ef_timestamp_read(ef_row_cell(below, i).text);
        bool year = stamp.kind == EF_STAMP_NUMBER && stamp.number >= 1900 && stamp.number < 2100;
        heads = heads || (ef_header_is_time(name) && stamp.kind != EF_STAMP_NONE && !year &&
                          !(name.words & EF_WORD_YEAR));
    }
    return heads;
}

/* Whether each time in a row has a name of its own above it, as a person's dates do. */
static bool has_names_above(const ef_input_row *row, const ef_input_row *above)
{
    for (size_t i = 0; i < row->count && i < EXAMINED_CELLS; i++) {
        ef_input_cell name = ef_row_cell(above, i);
        if (ef_head_is_time_label(row->cells[i], false) &&
            (name.length == 0 || (i > 0 && strcmp(name.text, ef_row_cell(above, i - 1).text) == 0)))
            return false;
    }
    return true;
}

/* Dates, weeks or months side by side, with none in the row below. */
static bool is_labelled_across(const ef_input_row *row, const ef_input_row *below)
{
    size_t labels = count_labels(row);
    return labels >= 2 && count_labels(below) + 2 <= labels && count_values(row) <= labels + 1;
}

/* Names, then whole numbers that mostly rise by one step: 1, 2, 3 or 202301, 202302... */
bool ef_head_is_numbered(const ef_input_row *header)
{
    size_t numbers = 0;
    size_t steps = 0;
    size_t years = 0;
    double previous = NAN;
    for (size_t i = 0; i < header->count; i++) {
        double value = ef_numeral_read(header->cells[i]).value;
        if (isnan(value))
            continue;
        if (i == 0)
            return false;
        numbers++;
        steps += value == previous + 1 || (value > 20000 && value == previous + 7);
        years += value >= 1900 && value < 2100 && !(value <= previous) ? 1 : 0;
        previous = value;
    }
    bool counting = numbers >= FEWEST_NUMBERED_COLUMNS && 4 * steps >= 3 * (numbers - 1);
    return (counting || (years == numbers && steps > 0)) && count_labels(header) == 0;
}

/* How well a row would serve as the header of a table with a time column; 0 when it names none. */
static size_t merit_of_names(const ef_input_row *row)
{
    size_t known = 0;
    bool timed = false;
    for (size_t i = 0; i < row->count && i < EXAMINED_CELLS; i++) {
        ef_header_words name = ef_header_read(row->cells[i].text);
        known += name.known;
        timed = timed || ef_header_is_time(name);
    }
    return timed ? known : 0;
}

/* "day,1,2,3" above "cases,3,8,28". */
static bool is_transposed(const ef_input_row *row, const ef_input_row *below)
{
    return ef_head_is_numbered(row) && ef_header_is_time(ef_header_read(row->cells[0].text)) &&
           !ef_cell_is_value(ef_row_cell(below, 0));
}

static bool is_comment(const ef_input_row *row)
{
    return ef_label_is_footnote(row->cells[0].text);
}

/* Whether a supposed header is a sentence that speaks of time: it does not fit the first row of
 * data, as the line between them does. */
static bool is_prose(const ef_table_head *head, const ef_input_row *data)
{
    const ef_input_row *above = data - 1;
    return !head->wide && !data->sparse && above->line != head->header.line &&
           head->header.count != data->count && count_values(above) == 0 && !is_comment(above) &&
           ef_row_filled(above) >= 2 &&
           (above->count == data->count || above->count + 1 == data->count);
}

/* A header that names the time, in a column or along itself. */
static bool find_timed_header(const ef_input_row *rows, size_t count, ef_table_head *head)
{
    size_t best = 0;
    for (size_t i = 0; i < count; i++) {
        const ef_input_row *row = &rows[i];
        size_t filled = ef_row_filled(row);
        if (filled < 2)
            continue;
        size_t labels = count_labels(row);
        bool named = best == 0 && labels > 0 && i + 1 < count && heads_times(row, &rows[i + 1]);
        bool valued = count_values(row) > (named ? labels : 0);
        bool across = i + 1 < count && !named &&
                      (best == 0 || !has_names_above(row, &head->header)) &&
                      (is_labelled_across(row, &rows[i + 1]) ||
                       (best == 0 && is_transposed(row, &rows[i + 1])));
        if (best > 0 && valued && !is_comment(row) && (!across || head->wide))
            return !is_prose(head, row);
        /* A header may have numbers, as "week,2022,2023"; a title such as "Year,2023" is none. */
        bool other =
            valued && (filled < 3 || i >= MOST_TITLES || (labels > 0 && !named) || is_comment(row));
        size_t merit = across ? WIDE_MERIT : other ? 0 : merit_of_names(row);
        if (merit > 0 && merit >= best) {
            best = merit;
            *head = (ef_table_head){.title_count = i, .header = *row, .wide = across};
        }
    }
    return false;
}

static bool is_data(const ef_input_row *row, size_t fewest)
{
    return ef_row_filled(row) >= fewest && count_values(row) > 0 && !is_comment(row);
}

static size_t typical_count(const ef_input_row *rows, size_t count)
{
    size_t best = 0;
    size_t best_votes = 0;
    for (size_t i = 0; i < count; i++) {
        size_t votes = 0;
        for (size_t j = i; j < count; j++)
            votes += rows[j].count == rows[i].count;
        if (votes > best_votes && is_data(&rows[i], 1)) {
            best = rows[i].count;
            best_votes = votes;
        }
    }
    return best;
}

/* Otherwise the header is the row of words just above the first row of data, if there is one. */
static bool find_any_header(const ef_input_row *rows, size_t count, ef_table_head *head)
{
    size_t typical = typical_count(rows, count);
    size_t fewest = typical > 1 ? 2 : 1;
    size_t first = 0;
    while (first < count &&
           (!is_data(&rows[first], fewest) || (rows[first].count < typical && !rows[first].sparse)))
        first++;
    if (first == count)
        return false;
    const ef_input_row *above = first > 0 ? &rows[first - 1] : NULL;
    bool named = above && count_values(above) == 0 && above->count + 1 >= rows[first].count &&
                 (ef_row_filled(above) >= fewest || (above->count > 1 && !above->cells[0].length));
    if (!named && first + 1 < count && ef_head_is_numbered(&rows[first]))
        *head = (ef_table_head){.title_count = first, .header = rows[first], .wide = true};
    else if (named)
        *head = (ef_table_head){.title_count = first - 1, .header = *above};
    else
        *head = (ef_table_head){.title_count = first, .header = rows[first], .headerless = true};
    return true;
}

bool ef_head_find(const ef_input_row *rows, size_t count, ef_table_head *head)
{
    if (!find_timed_header(rows, count, head) && !find_any_header(rows, count, head))
        return false;
    size_t first = head->title_count + !head->headerless;
    head->titles = rows;
    head->sample = rows + first;
    head->sample_count = count - first;
    return true;
}
