/* The windows that the user asked for. */
#ifndef EPIFIT_OPTIMIZER_WINDOWS_H
#define EPIFIT_OPTIMIZER_WINDOWS_H

#include "optimizer/problem/fit_data.h"

enum {
    EF_FEWEST_PERIODS = 2 /* in any window that has something to estimate */
};

typedef struct {
    enum {
        EF_WINDOWS_AUTOMATIC,
        EF_WINDOWS_REGULAR,
        EF_WINDOWS_LISTED
    } kind;
    int count;        /* 0 when the data decides */
    double length;    /* of regular windows, in days */
    const char *list; /* borrowed */
    double shift;     /* days to add to the listed dates, which gives those of the rows */
} ef_window_spec;

epifit_status ef_window_spec_parse(const char *text, ef_window_spec *spec, epifit_error *error);

/* The times inside `span` at which regular or listed windows change. */
epifit_status ef_window_spec_changes(const ef_window_spec *spec, epifit_axis axis,
                                     const double span[2], ef_arena *arena, double **times,
                                     int *count, epifit_error *error);

/* Turns those times into the nodes of `*window_count` + 1 edges. A regular window with too few rows
 * joins its neighbour; a listed one is an error. */
epifit_status ef_window_spec_edges(const ef_window_spec *spec, const ef_fit_data *data,
                                   const double *times, int count, int *edges, int *window_count,
                                   epifit_error *error);

/* The periods in the shortest automatic window, when the user has not said. */
int ef_default_min_window(const ef_fit_data *data);

#endif
