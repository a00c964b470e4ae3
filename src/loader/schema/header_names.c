/* The name of each column, where the file has none or spreads it over two rows. */
#include "loader/schema/header.h"

#include "loader/schema/header_words.h"

#include <string.h>

enum {
    WIDEST_TIERED = 200 /* in columns */
};

/* R writes the names of its rows with no header above them: numbers from 1, or times. */
static bool has_row_names(const ef_table_head *head)
{
    bool numbered = true;
    bool timed = head->origin->delimiter == ' ' || head->origin->delimiter == '\t';
    timed = timed && !ef_header_is_time(ef_header_read(head->header.cells[0].text));
    for (size_t i = 0; i < 2; i++) {
        const ef_input_row *row = &head->sample[i];
        if (i == head->sample_count || row->sparse || ef_row_width(row) != head->header.count + 1)
            return false;
        numbered = numbered && strcmp(row->cells[0].text, i == 0 ? "1" : "2") == 0;
        timed = timed && ef_head_is_time_label(row->cells[0], false);
    }
    return numbered || timed;
}

/* A row of words that divides a merged header: "Casos,," above "Homens,Mulheres,Total". */
static bool divides(const ef_input_row *upper, const ef_input_row *lower)
{
    bool divided = false;
    for (size_t i = 0; i < lower->count; i++) {
        ef_input_cell cell = lower->cells[i];
        if (ef_cell_is_value(cell))
            return false;
        divided =
            divided || (i > 0 && cell.length > 0 && lower->cells[i - 1].length > 0 &&
                        ef_row_cell(upper, i).length == 0 && ef_row_cell(upper, i - 1).length > 0);
    }
    return divided;
}

static bool repeats_a_name(const ef_input_row *header)
{
    for (size_t i = 0; i < header->count; i++)
        for (size_t j = 0; j < i && header->cells[i].length > 0; j++)
            if (strcmp(header->cells[i].text, header->cells[j].text) == 0)
                return true;
    return false;
}

/* The upper row of a header of two, or an empty row. Leaves the lower one as the header. */
static ef_input_row take_upper_tier(ef_table_head *head)
{
    ef_input_row header = head->header;
    if (head->headerless || head->wide || head->origin->frame || header.count > WIDEST_TIERED)
        return (ef_input_row){0};
    if (head->sample_count > 1 && divides(&header, head->sample)) {
        head->header = *head->sample++;
        head->sample_count--;
        return header;
    }
    const ef_input_row *above = head->title_count > 0 ? &head->titles[head->title_count - 1] : NULL;
    return above && ef_row_filled(above) >= 2 && repeats_a_name(&header) ? *above
                                                                         : (ef_input_row){0};
}

/* An upper cell spans the empty ones to its right. */
static void name_column(const ef_table_head *head, const ef_input_row *upper, size_t column,
                        ef_buffer *name)
{
    const char *own = ef_row_cell(&head->header, column).text;
    size_t over = column;
    while (*own && over > 0 && upper->count > 0 && ef_row_cell(upper, over).length == 0)
        over--;
    const char *group = ef_row_cell(upper, over).text;
    if (*group && ef_header_is_time(ef_header_read(own)))
        group = "";
    ef_buffer_clear(name);
    if (head->headerless)
        ef_buffer_printf(name, "%zu", column + 1);
    else
        ef_buffer_printf(name, "%s%s%s", group, *group && *own ? " " : "", own);
}

epifit_status ef_head_complete(ef_table_head *head, epifit_error *error)
{
    ef_input_row_builder builder;
    ef_buffer name = {0};
    ef_input_row upper = take_upper_tier(head);
    epifit_status status = ef_row_builder_init(&builder, error);
    if (!status) {
        ef_row_start(&builder, head->header.line);
        ef_row_pad(&builder, !head->headerless && has_row_names(head));
        for (size_t i = 0; i < head->header.count || i < upper.count; i++) {
            name_column(head, &upper, i, &name);
            ef_row_add(&builder, ef_buffer_text(&name), name.length);
        }
        status = ef_row_check(&builder, error);
    }
    if (!status && (name.failed || !ef_row_copy(&builder.row, &head->header)))
        status = ef_out_of_memory(error);
    ef_buffer_free(&name);
    ef_row_builder_free(&builder);
    return status;
}
