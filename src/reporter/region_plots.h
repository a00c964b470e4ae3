/* Which regions get plots of their own, and under what names. */
#ifndef EPIFIT_REPORTER_REGION_PLOTS_H
#define EPIFIT_REPORTER_REGION_PLOTS_H

#include "reporter/regions.h"

enum {
    EF_REGIONS_ON_PAGE = 30 /* with pictures and sections of their own */
};

/* Whether so many regions get plots of their own. If not, a note says how to have them. */
bool ef_regions_get_plots(epifit_output *output, size_t count);
/* Adds a distinct stem, "regions/NAME", for each of the `count` regions of `run`. */
void ef_name_region_plots(ef_string_list *stems, size_t count, ef_region_getter *region_at,
                          const void *run);

/* "STEM-KIND", or for the NULL stem of a single series "KIND". It lasts to the end of the block. */
#define EF_PLOT_NAME(stem, kind) ef_plot_name((char[EF_FILE_NAME_SIZE]){0}, stem, kind)
const char *ef_plot_name(char name[EF_FILE_NAME_SIZE], const char *stem, const char *kind);

#endif
