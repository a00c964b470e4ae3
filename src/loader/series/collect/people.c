#include "loader/series/collect/people.h"

#include "loader/schema/label.h"

#include <string.h>

/* Whether a column that is neither a series nor a place has one of the words in its header. */
static bool has_column(const ef_input_columns *columns, const char *list)
{
    for (size_t i = 0; i < columns->count; i++)
        if (!(columns->items[i].name.words & (EF_WORDS_SERIES | EF_WORD_PLACE)) &&
            ef_has_listed_word(columns->headers[i], list))
            return true;
    return false;
}

/* A list of cases that is read without --line-list still shows in its headers. */
static bool has_personal_column(const ef_input_columns *columns)
{
    for (size_t i = 0; i < columns->count; i++)
        if (columns->items[i].name.words & EF_WORD_BIRTH)
            return true;
    return has_column(
               columns,
               "patient|paciente|pacient|cpf|cns|mae|surname|sobrenome|phone|telefone|email|address|endereco|logradouro|") ||
           (has_column(columns, "name|nome|nombre|") &&
            has_column(columns, "age|idade|edad|sex|sexo|"));
}

static bool is_place(const ef_schema *schema, size_t column)
{
    return column == EF_NOWHERE || schema->columns.items[column].name.words & EF_WORD_PLACE;
}

void ef_people_protect(ef_schema *schema)
{
    ef_raw_table *raw = schema->raw;
    const epifit_load_options *options = raw->options;
    schema->of_people = options->line_list || has_personal_column(&schema->columns);
    if (!schema->of_people)
        return;
    for (size_t i = 0; i < options->where_count; i++)
        raw->filters[i].discreet |= !is_place(schema, raw->filters[i].column);
    for (size_t i = 0; i < schema->by_count; i++)
        raw->by_people |= !is_place(schema, schema->by_columns[i]);
    bool needs_places = options->population_file || raw->surveyor;
    for (size_t i = 0; i < raw->key_count; i++) {
        raw->keys[i].discreet |= !raw->keys[i].place;
        if (options->line_list && (raw->keys[i].discreet || !needs_places))
            schema->key_columns[i] = EF_NOWHERE;
    }
}

const char *ef_people_mask(const ef_schema *schema, const char *text, char form[EF_EXAMPLE_SIZE])
{
    if (!schema->of_people)
        return text;
    size_t length = 0;
    for (; text[length] && length + 1 < EF_EXAMPLE_SIZE; length++) {
        char byte = text[length];
        form[length] = (char)(ef_is_digit(byte) ? '#' : strchr(" -/.:,", byte) ? byte : 'x');
    }
    form[length] = '\0';
    return form;
}
