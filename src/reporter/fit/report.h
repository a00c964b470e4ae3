/* The parts of a fit's report. */
#ifndef EPIFIT_REPORTER_FIT_REPORT_H
#define EPIFIT_REPORTER_FIT_REPORT_H

#include <epifit/report.h>

#include "reporter/rt/report.h"

/* A batch with what several parts of its report need. */
typedef struct {
    const epifit_report *run;
    const epifit_batch *batch;
    const epifit_model *model;
    bool by_region;        /* it is of named regions, however many, and not of one series */
    const epifit_fit *fit; /* the first, which stands for all in what they share; or NULL */
    ef_region_results regions;
    ef_ranking ranking;   /* of the regions that have a fit */
    ef_string_list stems; /* of the regions' own plots, when they have any */
    epifit_language language;
    ef_buffer headline;
    ef_buffer finding;
    ef_buffer methods;
    bool part; /* of a bulletin, which writes the curves' files and the page itself */
} ef_fit_report;

/* report.c. It must be freed after a failure too. */
EPIFIT_CHECKED epifit_status ef_fit_report_init(ef_fit_report *self, const epifit_report *run,
                                                epifit_language language, epifit_error *error);
void ef_fit_report_free(ef_fit_report *self);
/* Stages all but the page. */
EPIFIT_CHECKED epifit_status ef_write_fit_files(ef_fit_report *self, epifit_output *output,
                                                epifit_error *error);

/* finding.c: fills the report's three texts. False when memory runs out. */
bool ef_word_fit(ef_fit_report *report);

/* result_tables.c and result_json.c: the files for programs. */
ef_result_table ef_parameters_table(const epifit_report *run);
EPIFIT_CHECKED epifit_status ef_write_fit_tables(const ef_fit_report *report, epifit_output *output,
                                                 epifit_error *error);
EPIFIT_CHECKED epifit_status ef_write_fit_json(const ef_fit_report *report, epifit_output *output,
                                               epifit_error *error);

/* window_tables.c: every window of `count` regions with its intervals. A terminal takes just one.
 */
void ef_add_windows(ef_document *document, const epifit_model *model,
                    const epifit_outcome *outcomes, size_t count, bool named);

/* One table of the last `limit` windows, with no rates. */
void ef_add_brief_windows(ef_document *document, const epifit_model *model,
                          const epifit_outcome *outcome, size_t limit);
/* The cell of a window's doubling time. On a terminal or a page, a trend in doubt has none. */
void ef_tabular_window_trend(ef_tabular *table, const ef_document *document,
                             const epifit_window *window, ef_footnotes *footnotes);

/* summary.c: the sections that the terminal and the page share. */
void ef_add_edges(ef_document *document, const epifit_fit *fit);
void ef_add_details(ef_document *document, const epifit_model *model, const epifit_fit *fit);
/* At most `limit` ranked regions. With `all`, those that have no fit follow. */
void ef_add_ranking(ef_document *document, const ef_fit_report *report, size_t limit, bool all);

/* fit_plots.c */
typedef struct {
    const char *name;  /* of the script */
    const char *about; /* a message, for those who cannot see the picture */
    bool needs_profiles;
    ef_chart *(*make)(epifit_output *output, const ef_fit_report *report,
                      const epifit_outcome *region);
} ef_fit_plot;

enum {
    EF_FIT_PLOT_COUNT = 4
};

extern const ef_fit_plot ef_fit_plots[EF_FIT_PLOT_COUNT];

/* page.c. The first is all that a page holds of one fit, and the second its methods. */
void ef_add_whole_fit(ef_document *page, const ef_fit_report *report, const epifit_output *output);
void ef_add_fit_methods(ef_document *page, const ef_fit_report *report);
void ef_add_repetition(ef_document *page, const epifit_report *run, const char *checksum);
EPIFIT_CHECKED epifit_status ef_write_fit_page(const ef_fit_report *report, epifit_output *output,
                                               epifit_error *error);

#endif
