#include "loader/schema/survey.h"

void ef_survey_columns(const ef_schema *schema)
{
    ef_surveyor *tell = schema->raw->surveyor;
    const ef_input_columns *columns = &schema->columns;
    if (!tell || !columns->headers || !columns->items)
        return;
    for (size_t i = 0; i < columns->count; i++) {
        const ef_input_column *column = &columns->items[i];
        if (!*columns->headers[i])
            continue;
        tell("column", "", columns->headers[i]);
        if (column->numbers > column->words && i != schema->time_column)
            tell("measure", "", columns->headers[i]);
    }
    const ef_value *sheets = &columns->head->origin->other_sheets;
    for (size_t i = 0; i < sheets->count; i++)
        if (sheets->items[i].kind == EF_VALUE_QUOTED)
            tell("sheet", "", sheets->items[i].text);
}

void ef_survey_rows(const ef_raw_table *raw)
{
    if (!raw->surveyor)
        return;
    for (size_t i = 0; i < raw->indicators.count; i++)
        raw->surveyor("indicator", "", raw->indicators.texts[i]);
    for (const ef_key_column *key = raw->keys; key < raw->keys + raw->key_count; key++)
        for (size_t i = 0; key->several && !key->discreet && i < key->values.count; i++)
            raw->surveyor(key->place ? "place" : "key", key->name, key->values.texts[i]);
}
