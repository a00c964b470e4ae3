/* What is reported and what is expected, above the share of a period's reports that is in. */
#include "reporter/nowcast/report.h"

#include "forecast/nowcast/region.h"
#include "forecast/quantiles.h"
#include "reporter/series_plot.h"
#include "reporter/wording.h"

static void draw_reported(ef_chart *chart, const epifit_nowcast_region *region)
{
    ef_chart_layer(
        chart,
        (ef_layer){.geom = EF_BARS, .label = EF_TERM(EF_MESSAGE("Reported")), .color = EF_GREY});
    for (size_t i = region->count; i-- > 0;)
        ef_chart_span(chart, region->periods[i].end - region->period, region->periods[i].end,
                      region->periods[i].reported);
}

static void draw_expected(ef_chart *chart, const epifit_nowcast_region *region)
{
    static const struct {
        size_t lower;
        ef_color color;
        const char *label;
    } layers[] = {{EF_LOWER_95, EF_SKY, EF_MESSAGE("95% interval")},
                  {EF_LOWER_50, EF_BLUE, EF_MESSAGE("50% interval")},
                  {EF_MEDIAN, EF_BLUE, EF_MESSAGE("Expected")}};
    for (size_t k = 0; k < EF_COUNT_OF(layers); k++) {
        size_t lower = layers[k].lower;
        ef_chart_layer(chart, (ef_layer){.geom = lower == EF_MEDIAN ? EF_LINE : EF_BAND,
                                         .label = EF_TERM(layers[k].label),
                                         .color = layers[k].color,
                                         .strong = lower == EF_LOWER_50});
        for (size_t i = ef_nowcast_reach(region); i-- > 0;) {
            const epifit_nowcast_period *period = &region->periods[i];
            double middle = period->end - region->period / 2;
            if (lower == EF_MEDIAN)
                ef_chart_point(chart, middle, period->quantiles[lower]);
            else
                ef_chart_range(chart, middle, period->quantiles[lower],
                               period->quantiles[EPIFIT_QUANTILE_COUNT - 1 - lower]);
        }
    }
}

static void draw_delays(ef_chart *chart, const epifit_nowcast_region *region)
{
    static const ef_geom geoms[] = {EF_LINE, EF_POINTS};
    ef_chart_panel(chart, (ef_panel){.x_label = EF_TERM(EF_MESSAGE("Days since the period ended")),
                                     .y_label = EF_TERM(EF_MESSAGE("Reports received (%)")),
                                     .from_zero = true,
                                     .own_x = true});
    for (size_t k = 0; k < EF_COUNT_OF(geoms); k++) {
        ef_chart_layer(chart, (ef_layer){.geom = geoms[k], .color = EF_BLACK, .thin = true});
        for (size_t i = 0; i < ef_nowcast_reach(region); i++)
            ef_chart_point(chart, region->as_of - region->periods[i].end,
                           100 * region->periods[i].completeness);
    }
}

ef_chart *ef_nowcast_chart(epifit_output *output, const epifit_nowcast *nowcast,
                           const epifit_nowcast_region *region)
{
    ef_chart *chart = ef_chart_new(
        output, region->name, EF_TERM(EF_MESSAGE("Nowcast")),
        EF_SAY(EF_MESSAGE("From the reports up to {0}"), EF_TIME(region->axis, region->as_of)));
    double days = region->period * (double)nowcast->rolling;
    ef_chart_panel(chart, (ef_panel){.axis = region->axis,
                                     .x_label = ef_time_label(region->axis),
                                     .y_label = EF_PER_PERIOD(nowcast->target, days),
                                     .people = true});
    draw_reported(chart, region);
    draw_expected(chart, region);
    draw_delays(chart, region);
    return chart;
}
