#include "loader/schema/filter.h"

#include "base/text.h"
#include "loader/messages.h"
#include "loader/schema/label.h"
#include "loader/schema/numeral.h"
#include "loader/schema/states.h"
#include "platform/portable.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_REMEMBERED = 50000,
    LONGEST_REMEMBERED = 200
};

epifit_status ef_filter_init(ef_row_filter *self, const char *text, epifit_error *error)
{
    const char *equals = strchr(text, '=');
    self->excludes = equals && equals > text && equals[-1] == '!';
    if (!equals || equals == text + self->excludes)
        return ef_fail(error, MSG_invalid_where(text));
    self->name = ef_strndup(text, (size_t)(equals - text) - self->excludes);
    self->value = equals + 1;
    ef_text_fold(&self->folded, self->value, strlen(self->value));
    return self->name && !self->folded.failed ? EPIFIT_OK : ef_out_of_memory(error);
}

void ef_filter_free(ef_row_filter *self)
{
    free(self->name);
    ef_buffer_free(&self->folded);
    ef_buffer_free(&self->folded_cell);
    ef_string_set_free(&self->seen);
    ef_buffer_free(&self->verdicts);
}

static bool judge(ef_row_filter *self, ef_input_cell cell)
{
    const char *wanted = ef_buffer_text(&self->folded);
    ef_buffer_clear(&self->folded_cell);
    ef_text_fold(&self->folded_cell, cell.text, cell.length);
    const char *text = ef_buffer_text(&self->folded_cell);
    wanted += ef_indent_length(wanted);
    text += ef_indent_length(text);
    size_t code = ef_code_length(text);
    bool same = strcmp(text, wanted) == 0;
    if (!same && code > 0)
        same = strcmp(text + code + strspn(text + code, " -"), wanted) == 0 ||
               (code == self->folded.length && strncmp(text, wanted, code) == 0);
    else if (!same && *wanted && strspn(wanted, "0123456789") == self->folded.length)
        same = ef_numeral_read(cell).value == /* a code that came out as 292740.0 */
               ef_numeral_read((ef_input_cell){wanted, (uint32_t)self->folded.length, false}).value;
    return same;
}

/* After `judge`, which has folded the cell. */
static bool is_same_state(const ef_row_filter *self)
{
    const ef_brazilian_state *state =
        self->of_states ? ef_state_of(ef_buffer_text(&self->folded)) : NULL;
    const char *text = ef_buffer_text(&self->folded_cell);
    text += ef_indent_length(text);
    size_t code = ef_code_length(text);
    return state && state == ef_state_of(code > 0 ? text + code + strspn(text + code, " -") : text);
}

bool ef_filter_accepts(ef_row_filter *self, ef_input_cell cell)
{
    size_t known = ef_string_set_find(&self->seen, cell.text, cell.length);
    if (known < self->verdicts.length)
        return (bool)self->verdicts.data[known] != self->excludes;
    bool same = judge(self, cell);
    bool synonym = !same && is_same_state(self);
    same = same || synonym;
    self->matched = self->matched || same;
    if (self->seen.count < MOST_REMEMBERED && cell.length <= LONGEST_REMEMBERED &&
        ef_string_set_add(&self->seen, cell.text, cell.length) == self->verdicts.length) {
        ef_buffer_putc(&self->verdicts, (char)same);
        self->synonym = synonym ? self->seen.count : self->synonym;
    }
    return same != self->excludes;
}

static bool any_value_matches(ef_row_filter *filters, size_t count, size_t column,
                              const ef_input_row *row)
{
    for (size_t i = 0; i < count; i++)
        if (filters[i].column == column && !filters[i].excludes &&
            ef_filter_accepts(&filters[i], ef_row_cell(row, column)))
            return true;
    return false;
}

bool ef_filters_accept(ef_row_filter *filters, size_t count, const ef_input_row *row)
{
    bool all = true;
    size_t matched = EF_NOWHERE; /* a column whose alternatives need not be searched again */
    for (size_t i = 0; i < count; i++) { /* every filter sees every row, for its suggestions */
        size_t column = filters[i].column;
        if (column == EF_NOWHERE || ef_filter_accepts(&filters[i], ef_row_cell(row, column)))
            continue;
        all = all && !filters[i].excludes &&
              (column == matched || (count > 1 && any_value_matches(filters, count, column, row)));
        matched = column;
    }
    return all;
}

epifit_status ef_filter_check(const ef_row_filter *self, const char *file, epifit_notes *notes,
                              epifit_error *error)
{
    if (self->folded_cell.failed || self->seen.failed || self->verdicts.failed)
        return ef_out_of_memory(error);
    const char *const *values = ef_string_set_texts(&self->seen);
    if (self->synonym > 0)
        ef_note(notes, MSG_state_synonym(self->value, values[self->synonym - 1]));
    if (self->matched)
        return EPIFIT_OK;
    ef_value all = MSG_values_are(EF_NAMES(values, self->seen.count, 20));
    ef_value advice = self->discreet ? MSG_values_not_shown()
                                     : EF_SUGGESTION(self->value, values, self->seen.count, all);
    if (!self->excludes)
        return ef_fail_at(error, file, 0, 0, MSG_no_match(self->value, self->name, advice));
    ef_note(notes, MSG_nothing_filtered(self->value, self->name));
    return EPIFIT_OK;
}
