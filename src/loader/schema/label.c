#include "loader/schema/label.h"

#include "loader/formats/row.h"
#include "platform/portable.h"

#include <string.h>

enum {
    LONGEST_LABEL = 96
};

bool ef_is_listed(const char *text, size_t length, const char *list)
{
    for (const char *bar = strchr(list, '|'); bar; list = bar + 1, bar = strchr(list, '|'))
        if ((size_t)(bar - list) == length && ef_strncasecmp(text, list, length) == 0)
            return true;
    return false;
}

bool ef_text_is_listed(const char *text, const char *list)
{
    return ef_is_listed(text, strlen(text), list);
}

bool ef_has_listed_word(const char *header, const char *list)
{
    for (size_t length = 0; *header; header += length + (header[length] != '\0')) {
        length = strcspn(header, " _.-()/");
        if (ef_is_listed(header, length, list))
            return true;
    }
    return false;
}

bool ef_label_is_total(const char *text)
{
    static const char labels[] =
        "total|totals|totais|totale|totales|total geral|total general|grand total|subtotal|"
        "soma|sum|all|todos|todas|";
    size_t length = ef_strnlen(text, LONGEST_LABEL);
    while (length > 0 && (text[length - 1] == ':' || text[length - 1] == '*'))
        length--;
    return length >= 3 && strchr("tgsaTGSA", text[0]) && ef_is_listed(text, length, labels);
}

bool ef_label_is_footnote(const char *text)
{
    static const char openings[] =
        "fonte|fontes|source|sources|fuente|nota|notas|note|notes|obs|legenda|";
    if (*text == '*' || *text == '#')
        return true;
    if (!*text || !strchr("fsnolFSNOL", *text))
        return false;
    size_t length = strcspn(text, ":.");
    return text[length] && ef_is_listed(text, length, openings);
}

size_t ef_code_length(const char *label)
{
    size_t length = strspn(label, "0123456789");
    return length >= 2 && label[length] == ' ' && !ef_is_digit(label[length + 1]) ? length : 0;
}

size_t ef_indent_length(const char *label)
{
    size_t length = label[0] == '.' && label[1] == '.' ? strspn(label, ". ") : 0;
    return label[length] ? length : 0;
}
