/* The plots of one curve. */
#include "reporter/rt/report.h"

#include "reporter/series_plot.h"

#include <math.h>
#include <stdlib.h>

/* A partial stretch starts from the estimated row before it, so that the two join. */
static bool is_drawn_as(const epifit_rt *curve, size_t row, epifit_rt_status status)
{
    epifit_rt_status own = curve->points[row].status;
    return own == status || (own == EPIFIT_RT_ESTIMATED && row + 1 < curve->count &&
                             curve->points[row + 1].status == status);
}

static void plot_rows(ef_chart *chart, const epifit_rt *curve, epifit_rt_status status,
                      ef_layer layer)
{
    ef_chart_layer(chart, layer);
    for (size_t i = 0; i < curve->count; i++) {
        const epifit_rt_point *point = &curve->points[i];
        double shown = is_drawn_as(curve, i, status) ? 1 : NAN;
        if (layer.geom == EF_BAND)
            ef_chart_range(chart, point->time, shown * point->lower, shown * point->upper);
        else
            ef_chart_point(chart, point->time, shown * point->rt);
    }
}

/* The band may run off the plot, but not the interval that the verdict quotes. */
static void keep_verdict_in_view(ef_chart *chart, const epifit_rt *curve)
{
    ef_verdict verdict = ef_verdict_of_curve(curve);
    ef_chart_layer(chart, (ef_layer){.geom = EF_BLANK});
    if (isnan(verdict.quiet_since))
        ef_chart_range(chart, verdict.time, verdict.rt.lower, verdict.rt.upper);
}

void ef_plot_rt(ef_chart *chart, const epifit_rt *curve, ef_color color)
{
    plot_rows(chart, curve, EPIFIT_RT_ESTIMATED,
              (ef_layer){.geom = EF_BAND,
                         .label = EF_TERM(EF_MESSAGE("95% interval of Rt")),
                         .color = color,
                         .strong = true,
                         .loose = true});
    plot_rows(chart, curve, EPIFIT_RT_PARTIAL,
              (ef_layer){.geom = EF_BAND, .color = EF_GREY, .loose = true});
    plot_rows(chart, curve, EPIFIT_RT_ESTIMATED,
              (ef_layer){.geom = EF_LINE, .label = EF_TEXT("Rt"), .color = color});
    plot_rows(chart, curve, EPIFIT_RT_PARTIAL,
              (ef_layer){.geom = EF_LINE,
                         .label = EF_TERM(EF_MESSAGE("Rt, partial")),
                         .color = color,
                         .dashed = true,
                         .loose = true});
    keep_verdict_in_view(chart, curve);
}

static void fill_series(epifit_fitted_series *series, const epifit_rt *curve)
{
    for (const epifit_rt_point *at = curve->points; at < curve->points + curve->count; at++)
        series->points[series->count++] = (epifit_fitted_point){
            .start = at->start, .end = at->time, .observed = at->observed, .fitted = at->expected};
}

static ef_chart *begin(epifit_output *output, const char *name, const epifit_rt *curve)
{
    ef_buffer subtitle = {0};

    ef_put_generation_time(&subtitle, output->options.language, curve);
    return ef_chart_new_with(output, name, EF_TERM(EF_MESSAGE("Rt over time")), &subtitle);
}

ef_chart *ef_rt_chart(epifit_output *output, const char *name, const epifit_rt *curve)
{
    epifit_fitted_series series = {.points = calloc(curve->count, sizeof *series.points)};
    if (!series.points)
        return NULL;
    fill_series(&series, curve);
    ef_chart *chart = begin(output, name, curve);
    ef_series_plot plot =
        ef_series_panel_of(chart, output, curve->axis, &series, curve->series, false);
    ef_plot_reported(&plot, false);
    ef_plot_curve(&plot, (ef_layer){.geom = EF_LINE,
                                    .label = EF_TERM(EF_MESSAGE("Expected")),
                                    .color = EF_BLACK,
                                    .thin = true,
                                    .loose = true});
    ef_keep_last_in_view(&plot); /* late reports put it far above the bars */
    free(series.points);
    ef_chart_panel(chart, (ef_panel){.axis = curve->axis,
                                     .x_label = ef_time_label(curve->axis),
                                     .y_label = EF_TEXT("Rt")});
    ef_chart_reference(chart, (ef_layer){.geom = EF_HORIZONTAL, .color = EF_BLACK}, 1);
    ef_plot_rt(chart, curve, EF_BLUE);
    return chart;
}
