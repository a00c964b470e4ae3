/* What is said and drawn of Rt curves and their verdicts, for every report that has them. */
#ifndef EPIFIT_REPORTER_RT_REPORT_H
#define EPIFIT_REPORTER_RT_REPORT_H

#include <epifit/report.h>

#include "reporter/chart/chart.h"
#include "reporter/regions.h"
#include "reporter/wording.h"

enum {
    EF_RANKED_IN_BRIEF = 12,
    EF_REGIONS_PLOTTED = 40,  /* in the overview */
    EF_REGIONS_IN_PAPER = 100 /* past that, the table for papers is the ranking */
};

/* report.c: a batch's regions, and the report of curves alone. */
ef_region_getter ef_outcome_at;
/* Whether the batch is of named regions, however many, and not of one series. */
bool ef_is_by_region(const epifit_batch *batch);

EPIFIT_CHECKED epifit_status ef_print_curves(const epifit_report *run, const epifit_sink *sink,
                                             epifit_error *error);
EPIFIT_CHECKED epifit_status ef_write_curves(const epifit_report *run, epifit_output *output,
                                             epifit_error *error);

/* finding.c. The word of the result files, and that for people. */
const char *ef_trend_name(ef_trend trend);
const char *ef_trend_label(ef_trend trend);
/* Each appends sentences to a paragraph. The verdict must be a curve's. */
void ef_put_verdict(ef_buffer *out, epifit_language language, const ef_verdict *verdict);
/* A note of the only region, or NULL. It is marked in `regions` as told. */
void ef_tell_note(ef_buffer *out, epifit_language language, const epifit_note *note,
                  ef_region_results *regions);
/* The same for each of the curve's notes that bear on its verdict. */
void ef_put_caveats(ef_buffer *out, epifit_language language, const ef_verdict *verdict,
                    ef_region_results *regions);
void ef_put_regional_verdict(ef_buffer *out, epifit_language language,
                             const ef_region_results *regions, const ef_ranking *ranking);
/* What the verdicts of all the regions assume, as ef_tell_note. */
void ef_put_shared_caveats(ef_buffer *out, epifit_language language, ef_region_results *regions);
/* The caveat of a trend that has too few cases to be ranked by, as a value. */
#define EF_FEW_CASES(verdict)                                                                      \
    EF_SAY(                                                                                        \
        EF_MESSAGE("With {0} cases in four weeks, a few more or fewer would change the verdict."), \
        EF_WHOLE((verdict)->recent_cases))
/* Each appends a sentence and a space; the second only if all the curves have the same. */
void ef_put_generation_time(ef_buffer *out, epifit_language language, const epifit_rt *curve);
void ef_put_shared_generation_time(ef_buffer *out, epifit_language language,
                                   const ef_ranking *ranking);

/* tables.c */
/* "7%", as a value. No estimate is certain, so it is never rounded to 0% or 100%. */
#define EF_CHANCE(chance) EF_SAY(ef_chance_form(chance), EF_WHOLE(100 * (chance)))
const char *ef_chance_form(double chance);
ef_result_table ef_rt_table(const epifit_batch *batch);
/* For programs: the cells of these columns. They are empty for NULL and for a window. */
#define EF_VERDICT_COLUMNS                                                                         \
    "verdict,verdict_date,latest_Rt,latest_lower,latest_upper,probability_growing,quiet_since,recent_cases"
void ef_tabular_verdict(ef_tabular *table, epifit_axis axis, const ef_verdict *verdict);
/* The last `limit` rows of the curve. */
void ef_add_curve_rows(ef_document *document, const epifit_rt *curve, size_t limit);
/* At most `limit` regions of a ranking by curves; `rest` is the message that counts the others.
 * With `all`, as on a page, there are two more columns, and those with no result follow. */
void ef_add_verdicts(ef_document *document, const ef_region_results *regions,
                     const ef_ranking *ranking, size_t limit, const char *rest, bool all);
/* The row of a region that has no result, in a ranking with so many columns. */
void ef_tabular_left_out(ef_tabular *table, const ef_region_result *region, size_t columns);

/* curve_plots.c: adds the curve's layers to a panel. Unidentified rows leave a gap. */
void ef_plot_rt(ef_chart *chart, const epifit_rt *curve, ef_color color);
/* The series above its Rt. `name` may be empty. */
ef_chart *ef_rt_chart(epifit_output *output, const char *name, const epifit_rt *curve);

/* curves.c: the regions' incidence and Rt on shared axes. They are overlaid when they are few, and
 * else make heat maps. It stages curves.gp, also for a page, unless no region has a curve. */
EPIFIT_CHECKED epifit_status ef_write_curves_plot(const epifit_batch *batch,
                                                  const ef_ranking *ranking, epifit_output *output,
                                                  epifit_error *error);
void ef_add_curves_picture(ef_document *page, const epifit_output *output);

/* sparkline.c: a page's cell with the last half year of some periods as a small curve. */
void ef_tabular_sparkline(ef_tabular *table, const epifit_series *periods);

/* ranking_plots.c. They add to `subtitle`, and free it. */
ef_chart *ef_overview_chart(epifit_output *output, const ef_region_results *regions,
                            const ef_ranking *ranking, ef_buffer *subtitle);
ef_chart *ef_histogram_chart(epifit_output *output, const ef_ranking *ranking, ef_buffer *subtitle);

#endif
