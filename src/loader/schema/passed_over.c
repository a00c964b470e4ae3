/* One note on the columns that were not used and that the user might have wanted. */
#include "loader/schema/recognise.h"

enum {
    MOST_NAMED = 4
};

typedef struct {
    const char *headers[MOST_NAMED];
    size_t count;
} header_list;

/* Whole numbers under a header that speaks of a series: not a rate, nor an average. */
static bool is_likely_series(const ef_schema *self, size_t column)
{
    const ef_input_column *item = &self->columns.items[column];
    const epifit_load_options *options = self->raw->options;
    return options->observe_count == 0 && !options->line_list && !self->regions_across &&
           !self->source->wide && !item->taken && item->numbers > item->words &&
           item->fractions == 0 && item->name.words & (EF_WORDS_SERIES | EF_WORD_CONFIRMED) &&
           !(item->name.words & EF_WORD_CODE) &&
           (item->name.known || !(item->name.words & EF_WORD_NOWCAST));
}

static bool is_other_date(const ef_schema *self, size_t column)
{
    const ef_input_column *item = &self->columns.items[column];
    ef_word_set idle = EF_WORD_EDITION | EF_WORD_BIRTH | EF_WORD_WEEK;
    if (self->raw->options->time || self->time_column == EF_NOWHERE || item->taken ||
        !item->varies || item->name.words & idle || !*self->columns.headers[column] ||
        (item->name.words & EF_WORD_START && !(item->name.words & EF_WORD_ONSET)))
        return false;
    return ef_timestamp_is_date(item->stamp) && item->stamp.year >= 0 &&
           !ef_columns_agree(&self->columns, column, self->time_column);
}

/* Places that are taken together unasked: those of a list of cases, and those whose header is only
 * partly understood. */
static bool is_other_place(const ef_schema *self, size_t column)
{
    const ef_input_column *item = &self->columns.items[column];
    const epifit_load_options *options = self->raw->options;
    return !self->raw->place_chosen && !options->by && !options->sum && !item->taken &&
           item->varies && item->name.words & EF_WORD_PLACE && item->fractions == 0 &&
           !(item->name.words & (EF_WORDS_SERIES | EF_WORD_POPULATION)) &&
           (options->line_list || (!item->name.known && !item->counts_up));
}

static header_list list(const ef_schema *self, bool (*is_wanted)(const ef_schema *, size_t))
{
    header_list found = {0};
    for (size_t i = 0; i < self->columns.count; i++)
        if (is_wanted(self, i) && found.count++ < MOST_NAMED)
            found.headers[found.count - 1] = self->columns.headers[i];
    return found;
}

void ef_note_passed_over(const ef_schema *self)
{
    header_list lists[] = {list(self, is_likely_series), list(self, is_other_date),
                           list(self, is_other_place)};
    ef_value parts[] = {
        MSG_passed_over_series(EF_NAMES(lists[0].headers, lists[0].count, MOST_NAMED)),
        MSG_passed_over_dates(EF_NAMES(lists[1].headers, lists[1].count, MOST_NAMED)),
        MSG_passed_over_places(EF_NAMES(lists[2].headers, lists[2].count, MOST_NAMED))};
    if (ef_notes_find(&self->raw->notes, "unread_cases"))
        lists[0].count = 0;
    size_t count = 0;
    for (size_t i = 0; i < EF_COUNT_OF(lists); i++)
        if (lists[i].count > 0)
            parts[count++] = parts[i];
    static const char *const in_turn[] = {"", "{0}", "{0}; {1}", "{0}; {1}; {2}"};
    if (count > 0)
        ef_note(&self->raw->notes, MSG_passed_over(EF_PHRASE(in_turn[count], parts, count)));
}
