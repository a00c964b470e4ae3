/* What the lines above the header say of the time. */
#include "loader/schema/recognise.h"

#include "loader/schema/label.h"

#include <stdlib.h>
#include <string.h>

/* Adds the years in a title that are not part of a date. */
static void find_years(const char *text, int *year)
{
    for (const char *at = text; *at; at++) {
        size_t digits = strspn(at, "0123456789");
        if (digits == 0)
            continue;
        int value = digits == 4 ? (int)strtol(at, NULL, 10) : 0;
        bool after_day = at - text >= 3 && strchr("/.-", at[-1]) && ef_is_digit(at[-2]) &&
                         (at - text < 5 || strspn(at - 5, "0123456789") != 4);
        at += digits - 1;
        bool before_month = at[1] == '-' && strspn(at + 2, "0123456789") == 2;
        if (value >= 1900 && value < 2100 && !after_day && !before_month)
            *year = *year == 0 || *year == value ? value : -1;
    }
}

/* A title that starts with a word for "year" or "period" is believed before the others. */
void ef_read_titles(ef_schema *self)
{
    const ef_table_head *head = self->columns.head;
    int years[2] = {0, 0};
    for (size_t i = 0; i < head->title_count; i++) {
        const ef_input_row *title = &head->titles[i];
        char opening[32] = "";
        size_t length = strcspn(title->cells[0].text, ": ");
        memcpy(opening, title->cells[0].text, length < sizeof opening ? length : 0);
        ef_word_set words = ef_header_read(opening).words;
        for (size_t j = 0; j < title->count; j++) {
            ef_word_set mentioned = ef_header_read(title->cells[j].text).words;
            if (words & (EF_WORD_YEAR | EF_WORD_TIME))
                find_years(title->cells[j].text, &years[0]);
            else if (!(mentioned & EF_WORD_EDITION) && !ef_label_is_footnote(title->cells[0].text))
                find_years(title->cells[j].text, &years[1]);
            if (head->wide)
                self->source->time_words |=
                    mentioned & (EF_WORD_WEEK | EF_WORD_EPI | EF_WORD_ISO | EF_WORD_ONSET);
        }
    }
    self->source->title_year = years[0] ? years[0] : years[1];
}
