/* The situation: the last months' counts with their nowcast and forecast, above Rt. */
#include "reporter/bulletin/report.h"

#include "forecast/nowcast/region.h"
#include "forecast/quantiles.h"
#include "reporter/nowcast/report.h"
#include "reporter/series_plot.h"

#include <math.h>

enum {
    ROWS_SHOWN = 52,
    FEWEST_DAYS_SHOWN = 119
};

typedef struct {
    ef_chart *chart;
    epifit_axis axis;
    epifit_series_kind kind;
    double period;      /* the days that a drawn count stands for */
    bool centred;       /* as in ef_series_plot */
    epifit_series rows; /* the forecast's, or else the weeks */
} situation;

bool ef_has_situation(const epifit_bulletin *bulletin, size_t place)
{
    return bulletin->places[place].weeks.count > 0 || ef_outlook_at(bulletin, place);
}

static double middle(const situation *self, double end)
{
    return self->centred ? end - self->period / 2 : end;
}

static void draw_rows(const situation *self, double since)
{
    ef_chart_layer(self->chart,
                   (ef_layer){.geom = epifit_series_is_count(self->kind) ? EF_COUNTS : EF_LEVELS,
                              .label = EF_TERM(EF_MESSAGE("Reported")),
                              .color = EF_GREY});
    for (const epifit_point *at = self->rows.points; at < self->rows.points + self->rows.count;
         at++)
        if (at->end > since)
            ef_chart_span(self->chart, at->start, at->end,
                          at->end > at->start ? at->value * self->period / (at->end - at->start)
                                              : at->value);
}

static void trace(const situation *self, double end, const double *quantiles, size_t lower)
{
    ef_chart_range(self->chart, middle(self, end), quantiles[lower],
                   quantiles[EPIFIT_QUANTILE_COUNT - 1 - lower]);
}

static void draw_nowcast(const situation *self, const epifit_nowcast_region *nowcast)
{
    const ef_layer layers[] = {{.geom = EF_BAND, .color = EF_VERMILION},
                               {.geom = EF_LINE,
                                .color = EF_VERMILION,
                                .label = EF_TERM(EF_MESSAGE("With late reports (nowcast)"))}};
    for (size_t k = 0; k < EF_COUNT_OF(layers); k++) {
        ef_chart_layer(self->chart, layers[k]);
        for (size_t i = ef_nowcast_reach(nowcast); i-- > 0;)
            trace(self, nowcast->periods[i].end, nowcast->periods[i].quantiles,
                  k ? EF_MEDIAN : EF_LOWER_95);
    }
}

static void draw_forecast(const situation *self, const epifit_outlook *outlook)
{
    static const size_t lowers[] = {EF_LOWER_95, EF_LOWER_50, EF_MEDIAN};
    const ef_layer layers[] = {
        {.geom = EF_BOXES, .label = EF_TERM(EF_MESSAGE("95% interval"))},
        {.geom = EF_BOXES, .label = EF_TERM(EF_MESSAGE("50% interval")), .strong = true},
        {.geom = EF_POINTS,
         .label = EF_TERM(EF_MESSAGE("Forecast")),
         .color = EF_BLACK,
         .thin = outlook->period < 7}};
    for (size_t k = 0; k < EF_COUNT_OF(layers); k++) {
        ef_chart_layer(self->chart, layers[k]);
        for (size_t h = 0; h < outlook->prediction_count; h++) {
            epifit_prediction ahead = epifit_outlook_prediction(outlook, h);
            double at = middle(self, ahead.end);
            double half = layers[k].geom == EF_BOXES ? self->period / 2 : 0;
            ef_chart_box(self->chart, at - half, at + half, ahead.quantiles[lowers[k]],
                         ahead.quantiles[EPIFIT_QUANTILE_COUNT - 1 - lowers[k]]);
        }
    }
}

static void draw_rt(const situation *self, const epifit_rt *curve, double since)
{
    epifit_rt recent = *curve;
    for (; recent.count > 1 && recent.points->time <= since; recent.count--)
        recent.points++;
    ef_chart_panel(self->chart, (ef_panel){.axis = self->axis,
                                           .x_label = ef_time_label(self->axis),
                                           .y_label = EF_TEXT("Rt")});
    ef_chart_reference(self->chart, (ef_layer){.geom = EF_HORIZONTAL, .color = EF_BLACK}, 1);
    ef_plot_rt(self->chart, &recent, EF_BLUE);
}

ef_chart *ef_situation_chart(epifit_output *output, const epifit_bulletin *bulletin, size_t place)
{
    const ef_place *at = &bulletin->places[place];
    const epifit_outlook *outlook = ef_outlook_at(bulletin, place);
    const epifit_nowcast_region *nowcast = ef_nowcast_at(bulletin, place);
    const epifit_rt *curve = ef_curve_at(bulletin, place);
    situation self = {.axis = at->axis,
                      .kind = outlook ? bulletin->forecast->target : at->kind,
                      .rows = outlook ? outlook->rows : at->weeks};
    const epifit_point *last = &self.rows.points[self.rows.count - 1];
    self.centred = ef_is_centred(output, self.kind);
    self.period = outlook ? outlook->period : last->end - last->start;
    double since = last->end - fmax(ROWS_SHOWN * self.period, FEWEST_DAYS_SHOWN);
    ef_buffer subtitle = {0};
    if (curve)
        ef_put_generation_time(&subtitle, output->options.language, curve);
    self.chart =
        ef_chart_new_with(output, at->name, EF_TERM(EF_MESSAGE("The recent course")), &subtitle);
    ef_chart_panel(self.chart, (ef_panel){.axis = at->axis,
                                          .people = true,
                                          .compact = true,
                                          .y_label = EF_PER_PERIOD(self.kind, self.period)});
    draw_rows(&self, since);
    if (nowcast && bulletin->nowcast->target == self.kind && nowcast->period == self.period)
        draw_nowcast(&self, nowcast);
    if (outlook) {
        draw_forecast(&self, outlook);
        ef_chart_reference(self.chart,
                           (ef_layer){.geom = EF_VERTICAL, .color = EF_BLACK, .dashed = true},
                           last->end);
    }
    if (curve)
        draw_rt(&self, curve, since);
    return self.chart;
}
