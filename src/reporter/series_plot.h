/* Reported and fitted series on a chart.
 *
 * A count over a long period would look like a surge beside counts over short ones. So when periods
 * differ, each count is drawn over its whole period as a rate, and the axis says so. */
#ifndef EPIFIT_REPORTER_SERIES_PLOT_H
#define EPIFIT_REPORTER_SERIES_PLOT_H

#include <epifit/fit.h>

#include "reporter/chart/chart.h"

typedef struct {
    ef_chart *chart;
    const epifit_fitted_series *series;
    bool count;    /* and not a level */
    bool centred;  /* a count's curve goes through the middle of its bar */
    double period; /* the days that a drawn count stands for */
} ef_series_plot;

/* Whether the series is drawn as bars over its periods. */
bool ef_is_centred(const epifit_output *output, epifit_series_kind kind);
/* What a bare index counts. Dates need no label. */
ef_value ef_time_label(epifit_axis axis);

enum {
    EF_DISTINCT_LINES = 6
};

/* One of so many lines that differ in their stroke too, for those who print in grey. */
ef_layer ef_distinct_line(size_t index, ef_value label);

/* Starts a panel for a series that has points. Residuals get a plain axis. */
ef_series_plot ef_series_panel(ef_chart *chart, const epifit_output *output, const epifit_fit *fit,
                               epifit_series_kind kind, bool residuals);
/* The same for a series that is not a fit's. */
ef_series_plot ef_series_panel_of(ef_chart *chart, const epifit_output *output, epifit_axis axis,
                                  const epifit_fitted_series *series, epifit_series_kind kind,
                                  bool residuals);
/* Each adds layers. With `residuals`, values are less the fitted ones. */
void ef_plot_reported(const ef_series_plot *self, bool residuals);
void ef_plot_interval(const ef_series_plot *self, bool residuals);
void ef_plot_curve(const ef_series_plot *self, ef_layer layer);
/* Stretches the axis to the end of a loose curve. */
void ef_keep_last_in_view(const ef_series_plot *self);

#endif
