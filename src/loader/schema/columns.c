#include "loader/schema/columns.h"

#include "base/text.h"
#include "loader/formats/frame.h"
#include "loader/messages.h"
#include "loader/schema/label.h"
#include "loader/schema/numeral.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    PROFILED_ROWS = 60,
    STAMPED_ROWS = 24
};

static void count_cell(ef_input_column *self, ef_input_cell cell)
{
    ef_numeral numeral = ef_numeral_read(cell);
    self->numbers += numeral.shape <= EF_NUMERAL_DASH;
    self->words += numeral.shape == EF_NUMERAL_UNREADABLE;
    self->fractions += numeral.value > floor(numeral.value);
    self->largest = fmax(self->largest, numeral.value);
}

static void profile(ef_input_column *self, const ef_table_head *head, size_t column)
{
    size_t stride = head->sample_count / PROFILED_ROWS + 1;
    for (size_t i = 0; i < head->sample_count; i += stride) {
        const ef_input_row *row = &head->sample[i];
        if (row->count < 2 && head->header.count >= 2)
            continue; /* a footnote */
        count_cell(self, ef_row_cell(row, column));
    }
}

/* How a column moves from row to row. A return to its first value, as with each new region, is
 * no step. */
static void follow(ef_input_column *self, const ef_table_head *head, size_t column)
{
    size_t steps[2] = {0, 0}; /* down and up */
    size_t ones[2] = {0, 0};
    const char *text = NULL;
    double first = NAN;
    double previous = NAN;
    for (size_t i = 0; i < head->sample_count; i++) {
        ef_input_cell cell = ef_row_cell(&head->sample[i], column);
        if (cell.length == 0 || (text && strcmp(text, cell.text) == 0))
            continue;
        self->varies = self->varies || text;
        text = cell.text;
        double value = ef_numeral_read(cell).value;
        if (fabs(value - previous) > 0 && value != first) {
            steps[value > previous]++;
            ones[value > previous] += fabs(value - previous) == 1;
        }
        first = isnan(first) ? value : first;
        previous = value;
    }
    size_t all = steps[0] + steps[1];
    bool up = steps[1] >= steps[0];
    self->counts_up = 3 * ones[up] >= 2 * all;
    self->runs_on = 3 * steps[up] >= 2 * all;
}

static ef_timestamp usual_stamp(const ef_table_head *head, size_t column)
{
    size_t votes[EF_STAMP_PERIOD + 1] = {0};
    ef_timestamp examples[EF_STAMP_PERIOD + 1] = {{0}};
    ef_timestamp_kind best = EF_STAMP_NONE;
    for (size_t i = 0, seen = 0; i < head->sample_count && seen < STAMPED_ROWS; i++) {
        const ef_input_row *row = &head->sample[i];
        ef_input_cell cell = ef_row_cell(row, column);
        if (ef_numeral_read(cell).shape == EF_NUMERAL_MISSING ||
            (ef_row_filled(row) < 2 && head->header.count >= 2 && seen > 0) ||
            ef_label_is_total(cell.text) || ef_label_is_footnote(row->cells[0].text))
            continue;
        ef_timestamp stamp = ef_timestamp_read(cell.text);
        examples[stamp.kind] = stamp;
        votes[stamp.kind] += stamp.kind == EF_STAMP_NONE ? 1 : 2;
        best = votes[stamp.kind] > votes[best] ? stamp.kind : best;
        seen++;
    }
    return examples[best];
}

/* A frame's column may start with more missing values than the sample has rows, as when the frame
 * is sorted by it. Its first value then stands for it. */
static void look_ahead(ef_input_column *self, const ef_data_frame *frame, size_t column)
{
    char room[EF_NUMBER_SIZE];
    const char *text = NULL;
    for (size_t row = 0; !(text && *text) && row < frame->rows; row++)
        text = ef_frame_text(frame->columns[column], row, room);
    if (!text || !*text)
        return;
    count_cell(self, ef_text_cell(text));
    self->stamp = ef_timestamp_read(text);
    self->varies = true;
}

/* The first column of a table that R or pandas saved with its row names, under the header that they
 * give it when they read it again. */
static bool numbers_rows(const ef_input_column *self, const char *header)
{
    return self->varies && self->counts_up && self->words + self->fractions == 0 &&
           ef_text_is_listed(header, "X|...1|V1|Unnamed: 0|index|level_0|");
}

epifit_status ef_columns_init(ef_input_columns *self, const ef_table_head *head,
                              epifit_error *error)
{
    size_t count = head->header.count;
    *self = (ef_input_columns){head, count, calloc(count + 1, sizeof *self->headers),
                               calloc(count + 1, sizeof *self->items)};
    if (!self->headers || !self->items)
        return ef_out_of_memory(error);
    bool numbered = head->wide && ef_head_is_numbered(&head->header);
    for (size_t i = 0; i < count; i++) {
        ef_input_column *column = &self->items[i];
        self->headers[i] = head->header.cells[i].text;
        column->timed = head->wide && ef_head_is_time_label(head->header.cells[i], numbered);
        column->taken = column->timed;
        if (column->timed)
            continue;
        column->name = ef_header_read(self->headers[i]);
        profile(column, head, i);
        follow(column, head, i);
        column->stamp = usual_stamp(head, i);
        if (head->origin->frame && column->numbers + column->words == 0)
            look_ahead(column, head->origin->frame, i);
        column->nameless = !*self->headers[i] ||
                           (i == 0 && !head->headerless && numbers_rows(column, self->headers[i]));
    }
    return EPIFIT_OK;
}

void ef_columns_free(ef_input_columns *self)
{
    free((void *)self->headers);
    free(self->items);
}

bool ef_columns_agree(const ef_input_columns *self, size_t a, size_t b)
{
    for (size_t i = 0; i < self->head->sample_count; i++) {
        const ef_input_row *row = &self->head->sample[i];
        if (strcmp(ef_row_cell(row, a).text, ef_row_cell(row, b).text) != 0)
            return false;
    }
    return true;
}

bool ef_columns_is_measure(const ef_input_columns *self, size_t column)
{
    const ef_input_column *item = &self->items[column];
    ef_word_set codes = EF_WORDS_TIME | EF_WORD_GROUP | EF_WORD_POPULATION | EF_WORD_PLACE;
    return !item->taken && item->numbers > item->words && !item->nameless &&
           !(item->name.words & (item->name.known ? codes : EF_WORD_CODE));
}

size_t ef_columns_count_measures(const ef_input_columns *self, size_t first, size_t *last)
{
    size_t count = 0;
    for (size_t i = first; i < self->count; i++)
        if (ef_columns_is_measure(self, i)) {
            *last = i;
            count++;
        }
    return count;
}

typedef enum {
    AS_WRITTEN,
    FOLDED,
    SQUASHED,
    FIRST_WORD
} header_likeness;

static bool is_like(const char *wanted, const char *header, header_likeness how)
{
    if (how == AS_WRITTEN || how == FOLDED)
        return how == AS_WRITTEN ? strcmp(wanted, header) == 0 : ef_text_same(wanted, header);
    return ef_same_letters(wanted, header,
                           how == FIRST_WORD ? strcspn(header, " /") : strlen(header));
}

static size_t count_like(const ef_input_columns *self, const char *wanted, header_likeness how,
                         size_t *found)
{
    size_t count = 0;
    for (size_t i = 0; i < self->count; i++)
        if (is_like(wanted, self->headers[i], how)) {
            *found = i;
            count++;
        }
    return count;
}

size_t ef_columns_find(const ef_input_columns *self, const char *wanted, bool loosely)
{
    size_t found = EF_NOWHERE;
    for (header_likeness how = AS_WRITTEN; how <= (loosely ? FIRST_WORD : SQUASHED); how++) {
        size_t count = count_like(self, wanted, how, &found);
        if (count > 0)
            return count == 1 ? found : EF_NOWHERE;
    }
    char *end = NULL;
    size_t position = strtoul(wanted, &end, 10);
    return *end == '\0' && position >= 1 && position <= self->count ? position - 1 : EF_NOWHERE;
}

epifit_status ef_columns_fail(const ef_input_columns *self, const char *wanted, const char *option,
                              epifit_error *error)
{
    size_t last = 0;
    size_t line = self->head->header.line;
    if (count_like(self, wanted, FOLDED, &last) > 1)
        return ef_fail_at(error, "", line, 0, MSG_ambiguous_column(wanted, option, last + 1));
    ef_value all = MSG_columns_are(EF_NAMES(self->headers, self->count, 20));
    ef_value advice = EF_SUGGESTION(wanted, self->headers, self->count, all);
    return ef_fail_at(error, "", line, 0, MSG_no_column(wanted, option, advice));
}

size_t ef_columns_population(const ef_input_columns *self)
{
    size_t best = EF_NOWHERE;
    for (size_t i = 0; i < self->count; i++) {
        const ef_input_column *column = &self->items[i];
        if (column->taken || !ef_header_is_population(column->name) ||
            column->words > column->numbers)
            continue;
        /* An undated one is current; of dated ones, the later is to the right. */
        if (best == EF_NOWHERE || self->items[best].name.words & EF_WORD_DATED)
            best = i;
    }
    return best;
}
