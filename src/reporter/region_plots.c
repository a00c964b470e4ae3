#include "reporter/region_plots.h"

#include "reporter/messages.h"

bool ef_regions_get_plots(epifit_output *output, size_t count)
{
    if (count > output->options.region_plots && output->options.plots &&
        !ef_notes_find(&output->notes, "no_region_plots"))
        ef_note(&output->notes, MSG_no_region_plots(output->options.region_plots, count));
    return count <= output->options.region_plots;
}

/* Names that fold to the same stem are told apart by their place in the data, after an underscore,
 * which no stem has. */
void ef_name_region_plots(ef_string_list *stems, size_t count, ef_region_getter *region_at,
                          const void *run)
{
    for (size_t i = 0; i < count; i++) {
        ef_region_result region = region_at(run, i);
        char stem[EF_STEM_SIZE];
        char name[EF_FILE_NAME_SIZE];
        char suffix[32] = "";
        stems->failed |= !ef_file_stem(region.name, stem);
        (void)snprintf(name, sizeof name, "regions/%s", stem);
        if (ef_string_list_has(stems, name))
            (void)snprintf(suffix, sizeof suffix, "_%zu", region.index + 1);
        ef_string_list_add(stems, name, suffix);
    }
}

const char *ef_plot_name(char name[EF_FILE_NAME_SIZE], const char *stem, const char *kind)
{
    (void)snprintf(name, EF_FILE_NAME_SIZE, "%s%s%s", stem ? stem : "", stem ? "-" : "", kind);
    return name;
}
