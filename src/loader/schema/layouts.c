/* The tables of R's packages for incidence. Their headers say little, but the packages take and
 * give only counts per period. */
#include "loader/schema/recognise.h"

#include "loader/messages.h"
#include "loader/schema/label.h"

typedef struct {
    const char *package;
    const char *time;
    const char *counts; /* the headers, each ended by a bar */
    size_t count;
    ef_word_set meaning; /* that the headers leave unsaid */
    const char *others;  /* columns of numbers that it may have too */
} table_layout;

static const table_layout layouts[] = {
    {"EpiEstim", "dates|date|", "I|", 1, EF_WORD_NEW | EF_WORD_CASES, ""},
    {"EpiEstim", "dates|", "local|imported|", 2, EF_WORD_NEW, ""},
    {"EpiNow2", "date|", "confirm|", 1, EF_WORD_NEW | EF_WORD_CASES, "breakpoint|"},
    {"incidence2", "date_index|", "count|", 1, EF_WORD_NEW, ""}};

/* Any other numbers rule a layout out: I beside S and R is a compartment. */
static bool fits(const ef_schema *self, const table_layout *layout)
{
    const ef_input_columns *columns = &self->columns;
    size_t found = 0;
    for (size_t i = 0; i < columns->count; i++) {
        const char *header = columns->headers[i];
        if (ef_text_is_listed(header, layout->counts) && !columns->items[i].taken)
            found++;
        else if (ef_columns_is_measure(columns, i) && !ef_text_is_listed(header, layout->others))
            return false;
    }
    return found == layout->count &&
           (self->source->rows_alone
                ? layout->meaning & EF_WORD_CASES
                : self->time_column != EF_NOWHERE &&
                      ef_text_is_listed(columns->headers[self->time_column], layout->time));
}

/* Whether --observe, if it is given, asks for cases and leaves their column open. */
static bool is_left_open(const ef_raw_table *raw)
{
    const ef_observe_option *cases = &raw->requests[EPIFIT_CASES];
    return ef_raw_observes(raw, EPIFIT_CASES) && !cases->column;
}

/* incidence2 labels counts by the column that held them, or, in a list of cases, that dated them.
 */
static bool is_tallied(const ef_input_columns *columns)
{
    size_t column = ef_columns_find(columns, "count_variable", false);
    return column != EF_NOWHERE && columns->head->sample_count > 0 &&
           ef_header_read(ef_row_cell(columns->head->sample, column).text).words &
               (EF_WORD_DATE | EF_WORD_ONSET);
}

void ef_recognise_layout(ef_schema *self)
{
    self->source->tallied = is_tallied(&self->columns);
    const table_layout *layout = layouts;
    while (layout < layouts + EF_COUNT_OF(layouts) && !fits(self, layout))
        layout++;
    if (layout == layouts + EF_COUNT_OF(layouts) || !is_left_open(self->raw))
        return;
    for (size_t i = 0; i < self->columns.count; i++) {
        ef_header_words *name = &self->columns.items[i].name;
        if (ef_text_is_listed(self->columns.headers[i], layout->counts))
            *name = (ef_header_words){name->words | layout->meaning, true, 1};
    }
    if (!self->raw->requests[EPIFIT_CASES].hint)
        ef_raw_note_once(self->raw, MSG_known_layout(layout->package));
}
