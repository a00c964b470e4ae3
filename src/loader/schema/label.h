/* Cells of text: listed words, totals, footnotes, and what stands before a place's name. */
#ifndef EPIFIT_LOADER_LABEL_H
#define EPIFIT_LOADER_LABEL_H

#include <stdbool.h>
#include <stddef.h>

enum {
    EF_TOWN_CODE = 6 /* digits of IBGE's, before the check digit; larger areas have fewer */
};

/* Whether the text is in a list in which a bar ends each item, whatever its case. */
bool ef_is_listed(const char *text, size_t length, const char *list);
/* The same for a whole string. */
bool ef_text_is_listed(const char *text, const char *list);
/* The same for any word of a header. */
bool ef_has_listed_word(const char *header, const char *list);

/* "Total", "Total geral", "All": the label of a row or column that sums the others. */
bool ef_label_is_total(const char *text);
/* "Fonte: ...", "Note", "* provisional": the start of a footnote. */
bool ef_label_is_footnote(const char *text);

/* The length of the dots that set a part under its whole, as in ".. Acre"; else 0. */
size_t ef_indent_length(const char *label);
/* The length of the code that starts a label such as "420910 JOINVILLE"; else 0. */
size_t ef_code_length(const char *label);

#endif
