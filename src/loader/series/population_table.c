#include "loader/series/population_table.h"

#include "base/text.h"
#include "loader/formats/limits.h"
#include "loader/messages.h"
#include "loader/schema/columns.h"
#include "loader/schema/filter.h"
#include "loader/schema/label.h"
#include "loader/schema/states.h"
#include "loader/schema/table.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_NUMBER = 64
};

/* IBGE's codes of municipalities come with and without their seventh digit. */
static const char *normalise(ef_population_table *self, const char *text, size_t length,
                             bool of_states)
{
    size_t digits = strspn(text, "0123456789");
    if (digits > 0 && (digits == length || strcmp(text + digits, ".0") == 0))
        length = digits == EF_TOWN_CODE + 1 ? EF_TOWN_CODE : digits;
    ef_buffer_clear(&self->folded);
    ef_text_fold(&self->folded, text, length);
    for (size_t i = 0; i < self->folded.length; i++) /* Biritiba-Mirim is Biritiba Mirim */
        if (self->folded.data[i] == '-')
            self->folded.data[i] = ' ';
    const char *word = ef_buffer_text(&self->folded);
    const ef_brazilian_state *state = of_states || digits == 0 ? ef_state_of(word) : NULL;
    return state ? state->abbreviation : word;
}

static bool add_word(ef_population_table *self, const char *text, size_t length, size_t column)
{
    ef_population_row *row = &self->rows[self->count];
    bool town = self->towns[column];
    const char *word = normalise(self, text, length, self->states[column]);
    size_t known = self->words.count;
    bool room = EF_RESERVE(self->latest, self->latest_capacity, known + 1) &&
                EF_RESERVE(self->mentions, self->mention_capacity, self->mention_count + 1);
    size_t id = room ? ef_string_set_add(&self->words, word, strlen(word)) : EF_NOWHERE;
    if (id == EF_NOWHERE)
        return false;
    size_t before = id == known ? EF_NOWHERE : self->latest[id];
    if (before != EF_NOWHERE && self->mentions[before].row == self->count &&
        self->mentions[before].town == town)
        return true; /* as when a state is given twice, by its code and its name */
    bool state = !town && !ef_is_digit(*word) && ef_state_of(word);
    self->mentions[self->mention_count] = (ef_place_mention){self->count, before, town, state};
    self->latest[id] = self->mention_count++;
    row->words[row->word_count++] = id;
    row->coded = row->coded || strspn(word, "0123456789") == EF_TOWN_CODE;
    if (town && row->town == EF_NOWHERE && !ef_label_is_total(text))
        row->town = id;
    return true;
}

/* IBGE's workbook has a sheet of states and one of towns. Later sheets of the same level are of
 * other years or ages. */
static bool is_wanted_sheet(ef_population_table *self)
{
    bool towns = false;
    for (size_t i = 0; i < EF_PLACE_CELLS; i++)
        towns = towns || self->towns[i];
    bool wanted = !self->levels_read[towns];
    self->levels_read[towns] = true;
    return wanted;
}

static epifit_status on_start(void *context, const ef_table_head *head, epifit_error *error)
{
    ef_population_table *self = context;
    ef_input_columns columns;
    epifit_status status = ef_columns_init(&columns, head, error);
    self->column = status ? EF_NOWHERE : ef_columns_population(&columns);
    self->width = columns.count;
    self->first = !status && columns.count > 2 && columns.items->nameless &&
                  columns.items->counts_up && columns.items->words == 0;
    for (size_t i = 0; !status && i < EF_PLACE_CELLS; i++) {
        ef_word_set words = i < columns.count ? columns.items[i].name.words : 0;
        self->towns[i] = words & EF_WORD_TOWN;
        self->states[i] = words & EF_WORD_STATE && !self->towns[i];
    }
    size_t last = EF_NOWHERE;
    if (!status && self->column == EF_NOWHERE && (self->count == 0 || !head->origin->sheet) &&
        ef_columns_count_measures(&columns, 1, &last) == 1)
        self->column = last;
    else if (!status && self->column == EF_NOWHERE && !head->origin->sheet)
        status = ef_fail(error, MSG_no_population_column());
    if (self->column != EF_NOWHERE && head->origin->sheet && !is_wanted_sheet(self))
        self->column = EF_NOWHERE;
    ef_columns_free(&columns);
    return status;
}

/* The number may have a footnote's mark, as in "529.544(1)". */
static double population_in(ef_input_cell cell)
{
    char number[LONGEST_NUMBER];
    size_t length = strcspn(cell.text, "(");
    if (length == cell.length || length >= sizeof number || cell.text[cell.length - 1] != ')')
        return ef_numeral_read(cell).value;
    ef_trim(&cell.text, &length);
    memcpy(number, cell.text, length);
    number[length] = '\0';
    return ef_numeral_read((ef_input_cell){number, (uint32_t)length, false}).value;
}

static bool is_figures(ef_input_cell cell, size_t most)
{
    return cell.length > 0 && cell.length <= most && strspn(cell.text, "0123456789") == cell.length;
}

static bool add_cell(ef_population_table *self, const ef_input_row *row, size_t column)
{
    ef_input_cell cell = row->cells[column];
    /* IBGE writes a town's code in two columns, of which the first is its state's. */
    if (column > 0 && self->towns[column] && self->states[column - 1] &&
        is_figures(cell, EF_TOWN_CODE - 1) && is_figures(row->cells[column - 1], 2)) {
        char whole[LONGEST_NUMBER];
        (void)snprintf(whole, sizeof whole, "%s%05lu", row->cells[column - 1].text,
                       strtoul(cell.text, NULL, 10));
        return add_word(self, whole, strlen(whole), column);
    }
    size_t code = ef_code_length(cell.text);
    size_t name = code > 0 ? code + 1 : 0;
    return (code == 0 || add_word(self, cell.text, code, column)) &&
           add_word(self, cell.text + name, cell.length - name, column);
}

static epifit_status on_row(void *context, const ef_input_row *row, epifit_error *error)
{
    ef_population_table *self = context;
    if (self->column == EF_NOWHERE)
        return EPIFIT_OK;
    if (ef_row_width(row) > self->width && !row->sparse &&
        !ef_label_is_footnote(row->cells[0].text) &&
        ef_cell_is_number(ef_row_cell(row, self->column)))
        return ef_fail_at(error, "", row->line, 0, MSG_extra_cells_population());
    if (self->count == EF_MOST_REGIONS)
        return ef_fail(error, MSG_too_many_regions_population(EF_MOST_REGIONS));
    if (!EF_RESERVE(self->rows, self->capacity, self->count + 1))
        return ef_out_of_memory(error);
    self->rows[self->count] =
        (ef_population_row){.population = population_in(ef_row_cell(row, self->column)),
                            .town = EF_NOWHERE,
                            .line = row->line};
    for (size_t i = self->first; i < row->count && i < EF_PLACE_CELLS; i++)
        if (i != self->column && row->cells[i].length > 0 && !add_cell(self, row, i))
            return ef_out_of_memory(error);
    self->count++;
    return EPIFIT_OK;
}

epifit_status ef_population_table_read(ef_population_table *self, const ef_input_file *input,
                                       uint32_t *checksum, epifit_error *error)
{
    ef_table_sink sink = {on_start, on_row, .context = self, .every_sheet = true};
    epifit_load_options plain = epifit_load_defaults();
    epifit_status status = ef_read_tables(input, &plain, &sink, checksum, error);
    if (!status && self->count == 0)
        return ef_fail_at(error, input->name, 0, 0, MSG_no_population_column());
    if (status == EPIFIT_ERROR_IO)
        ef_error_advise(error, MSG_population_number_or_file());
    return status;
}

size_t ef_population_table_word(ef_population_table *self, const char *text, size_t length,
                                bool of_states)
{
    const char *word = normalise(self, text, length, of_states);
    return ef_string_set_find(&self->words, word, strlen(word));
}

void ef_population_table_free(ef_population_table *self)
{
    free(self->rows);
    free(self->latest);
    free(self->mentions);
    ef_string_set_free(&self->words);
    ef_buffer_free(&self->folded);
}
