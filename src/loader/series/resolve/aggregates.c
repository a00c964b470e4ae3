/* Regions of --by that are made of others: a health region or a state, listed among its towns. Its
 * name may say so, its code be shorter than a town's, or its values be their sum. */
#include "loader/series/resolve/resolve.h"

#include "base/text.h"
#include "loader/schema/label.h"
#include "loader/series/resolve/totals.h"

#include <stdlib.h>
#include <string.h>

enum {
    FEWEST_PARTS = 3
};

static const char *own_name(const ef_raw_table *self, size_t region)
{
    const char *name = self->regions.texts[region];
    const char *slash = strrchr(name, '/');
    return slash && strchr(self->options->by, ',') ? slash + 1 : name;
}

static size_t code_length(const char *name)
{
    size_t digits = strspn(name, "0123456789");
    return name[digits] == '\0' || name[digits] == ' ' ? digits : 0;
}

/* "Região de Saúde de Ilhéus", "DRS VII", "3ª Regional". */
static bool names_a_district(const char *name)
{
    static const char words[] =
        "regiao|regional|region|macrorregiao|microrregiao|drs|gve|nrs|crs|geres|";
    for (const char *word = name; *word; word += strspn(word, " -")) {
        size_t length = strcspn(word, " -");
        char lower[32] = "";
        ef_buffer folded = ef_buffer_over(lower, sizeof lower);
        ef_text_fold(&folded, word, length < 15 ? length : 0);
        if (folded.length > 0 && ef_is_listed(lower, folded.length, words))
            return true;
        word += length;
    }
    return false;
}

/* A name or a short code marks a region only when the others are not so. */
static void mark_by_label(ef_raw_table *self)
{
    size_t count = self->regions.count;
    size_t towns = 0;
    size_t districts = 0;
    for (size_t i = 0; i < count; i++) {
        towns += code_length(own_name(self, i)) >= EF_TOWN_CODE;
        districts += names_a_district(own_name(self, i));
    }
    ef_word_set words = ef_header_read(ef_buffer_text(&self->by)).words;
    bool of_towns = words & EF_WORD_TOWN;
    for (size_t i = 0; i < count; i++) {
        size_t code = code_length(own_name(self, i));
        self->region_rows[i].aggregate =
            (of_towns && 2 * districts < count && names_a_district(own_name(self, i))) ||
            (2 * towns > count && code > 0 && code < EF_TOWN_CODE);
    }
}

epifit_status ef_resolve_aggregates(ef_raw_table *self, epifit_error *error)
{
    size_t count = self->regions.count;
    if (!self->options->by || count < 2)
        return EPIFIT_OK;
    mark_by_label(self);
    ef_row_profile *profiles = calloc(count, sizeof *profiles);
    if (!profiles)
        return ef_out_of_memory(error);
    size_t variable = ef_raw_main_variable(self);
    for (size_t i = 0; i < count; i++) {
        const ef_region_rows *rows = &self->region_rows[i];
        profiles[i].is_total = rows->aggregate || ef_label_is_total(self->regions.texts[i]);
        for (const ef_raw_entry *entry = rows->entries; entry < rows->entries + rows->count;
             entry++)
            if (self->variables[entry->variable].primary == variable)
                ef_profile_add(&profiles[i], self, entry);
    }
    ef_mark_totals(profiles, self->options->line_list ? 0 : count, FEWEST_PARTS);
    for (size_t i = 0; i < count; i++)
        self->region_rows[i].aggregate = profiles[i].is_total;
    free(profiles);
    return EPIFIT_OK;
}
