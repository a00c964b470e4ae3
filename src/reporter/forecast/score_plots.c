/* The scores of past forecasts, by horizon and by region. */
#include "reporter/forecast/report.h"

#include "reporter/chart/chart.h"

#include <math.h>

enum {
    MOST_NAMED_REGIONS = 40
};

const char *ef_skill_form(double relative_wis, const epifit_outlook *recent)
{
    if (isnan(relative_wis))
        return "";
    if (!recent)
        return EF_MESSAGE("Relative WIS {0}; below 1 beats a flat line");
    return ef_notes_find(&recent->notes, "no_skill")
               ? EF_MESSAGE("Recent relative WIS {0}: it has not beaten a flat line")
               : EF_MESSAGE("Recent relative WIS {0}: it has beaten a flat line");
}

static ef_chart *new_score_chart(epifit_output *output, const epifit_forecast *forecast,
                                 const char *title)
{
    double wis = forecast->scores->relative_wis;
    return ef_chart_new(output, "", EF_TERM(title),
                        EF_SAY(ef_skill_form(wis, NULL), EF_FIXED(wis, 2)));
}

static void draw_rule(ef_chart *chart, ef_geom geom, ef_color color, double at)
{
    ef_chart_reference(chart,
                       (ef_layer){.geom = geom, .color = color, .dashed = true, .thin = true}, at);
}

/* One figure of the pooled scores, by horizon, beside what it should be. */
static void draw_by_horizon(ef_chart *chart, const epifit_forecast *forecast, size_t offset,
                            double scale, ef_layer layer, double reference)
{
    static const ef_geom geoms[] = {EF_LINE, EF_POINTS};
    draw_rule(chart, EF_HORIZONTAL, layer.color, reference);
    for (size_t m = 0; m < EF_COUNT_OF(geoms); m++) {
        layer.geom = geoms[m];
        ef_chart_layer(chart, layer);
        for (size_t h = 1; h <= forecast->horizon; h++)
            ef_chart_point(chart, (double)h,
                           scale * *(const double *)((const char *)&forecast->scores[h] + offset));
        layer.label = EF_NOTHING;
    }
}

static ef_chart *chart_scores(epifit_output *output, const epifit_forecast *forecast)
{
    ef_chart *chart = new_score_chart(output, forecast, EF_MESSAGE("Scores by horizon"));
    ef_panel panel = {.x_label = EF_TERM(EF_MESSAGE("Horizon")),
                      .y_label = EF_TERM(EF_MESSAGE("Relative WIS")),
                      .from_zero = true};
    ef_chart_columns(chart, 2);
    ef_chart_panel(chart, panel);
    draw_by_horizon(chart, forecast, offsetof(epifit_score, relative_wis), 1,
                    (ef_layer){.color = EF_BLACK}, 1);
    panel.y_label = EF_TERM(EF_MESSAGE("Outcomes within the interval (%)"));
    ef_chart_panel(chart, panel);
    draw_by_horizon(chart, forecast, offsetof(epifit_score, coverage_95), 100,
                    (ef_layer){.label = EF_TERM(EF_MESSAGE("95% interval")), .color = EF_BLUE}, 95);
    draw_by_horizon(chart, forecast, offsetof(epifit_score, coverage_50), 100,
                    (ef_layer){.label = EF_TERM(EF_MESSAGE("50% interval")), .color = EF_VERMILION},
                    50);
    return chart;
}

/* Too many regions to name are placed by their coverage instead. */
static ef_chart *chart_regions(epifit_output *output, const epifit_forecast *forecast)
{
    bool named = forecast->count <= MOST_NAMED_REGIONS;
    ef_chart *chart = new_score_chart(output, forecast, EF_MESSAGE("Scores by region"));
    ef_chart_panel(chart,
                   (ef_panel){.x_label = EF_TERM(EF_MESSAGE("Relative WIS")),
                              .y_label = named ? EF_NOTHING : EF_TERM(EF_MESSAGE("95% coverage"))});
    draw_rule(chart, EF_VERTICAL, EF_BLACK, 1);
    ef_chart_layer(chart, (ef_layer){.geom = EF_POINTS, .color = EF_BLUE, .thin = !named});
    for (size_t r = 0; r < forecast->count; r++) {
        const epifit_outlook *outlook = &forecast->outlooks[r];
        if (outlook->status == EPIFIT_REGION_OK)
            ef_chart_point(chart, ef_known_skill(outlook, 0),
                           named ? ef_chart_category(chart, outlook->name, EF_NOTHING)
                                 : outlook->scores->coverage_95);
    }
    return chart;
}

epifit_status ef_write_score_plots(const epifit_forecast *forecast, epifit_output *output,
                                   epifit_error *error)
{
    epifit_status status = EPIFIT_OK;
    if (forecast->backtest)
        status = ef_chart_write(chart_scores(output, forecast), "scores", error);
    if (status == EPIFIT_OK && forecast->by_region)
        status = ef_chart_write(chart_regions(output, forecast), "scores-by-region", error);
    return status;
}
