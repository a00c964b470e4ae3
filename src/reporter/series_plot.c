#include "reporter/series_plot.h"

#include "reporter/folder/output.h"
#include "reporter/wording.h"

#include <math.h>

/* A curve is not drawn across a gap of more than this many mean spacings. */
static const double long_gap = 6;

ef_value ef_time_label(epifit_axis axis)
{
    if (axis.dated)
        return EF_NOTHING;
    return EF_TERM(axis.unit == 7   ? EF_MESSAGE("Week")
                   : axis.unit == 1 ? EF_MESSAGE("Day")
                                    : EF_MESSAGE("Period"));
}

bool ef_is_centred(const epifit_output *output, epifit_series_kind kind)
{
    return epifit_series_is_count(kind) && output->options.data_style != EPIFIT_DATA_POINTS;
}

ef_series_plot ef_series_panel(ef_chart *chart, const epifit_output *output, const epifit_fit *fit,
                               epifit_series_kind kind, bool residuals)
{
    return ef_series_panel_of(chart, output, fit->axis, &fit->series[kind], kind, residuals);
}

ef_series_plot ef_series_panel_of(ef_chart *chart, const epifit_output *output, epifit_axis axis,
                                  const epifit_fitted_series *series, epifit_series_kind kind,
                                  bool residuals)
{
    ef_series_plot self = {.chart = chart, .series = series, .count = epifit_series_is_count(kind)};
    self.centred = ef_is_centred(output, kind);
    self.period = series->points->end - series->points->start;
    bool regular = true;
    double days = 0;
    for (size_t i = 0; i < series->count; i++) {
        regular = regular && series->points[i].end - series->points[i].start == self.period;
        days += series->points[i].end - series->points[i].start;
    }
    if (!regular)
        self.period = days > 4 * (double)series->count ? 7 : 1;
    ef_value what = EF_PER_PERIOD(kind, self.period);
    ef_chart_panel(
        chart,
        (ef_panel){.axis = axis,
                   .people = !residuals,
                   .x_label = ef_time_label(axis),
                   .y_label =
                       regular ? what : EF_SAY(EF_MESSAGE("{0} (mean of each period)"), what)});
    return self;
}

static double drawn(const ef_series_plot *self, const epifit_fitted_point *point, double value)
{
    return self->count ? value * self->period / (point->end - point->start) : value;
}

static double position(const ef_series_plot *self, const epifit_fitted_point *point)
{
    return self->centred ? (point->start + point->end) / 2 : point->end;
}

static void break_at_gap(const ef_series_plot *self, size_t index)
{
    const epifit_fitted_point *points = self->series->points;
    size_t count = self->series->count;
    double spacing = (points[count - 1].end - points->end) / (double)count;
    if (index > 0 && points[index].start - points[index - 1].end > long_gap * spacing)
        ef_chart_point(self->chart, NAN, NAN);
}

void ef_plot_reported(const ef_series_plot *self, bool residuals)
{
    const char *label = residuals ? EF_MESSAGE("Reported minus fitted") : EF_MESSAGE("Reported");
    for (int excluded = 0; excluded <= 1; excluded++) {
        ef_color color = self->centred ? EF_GREY : EF_BLACK;
        ef_chart_layer(self->chart,
                       (ef_layer){.geom = self->count ? EF_COUNTS : EF_LEVELS,
                                  .label = EF_TERM(excluded ? EF_MESSAGE("Left out") : label),
                                  .color = excluded ? EF_VERMILION : color,
                                  .dashed = excluded,
                                  .loose = excluded});
        for (size_t i = 0; i < self->series->count; i++) {
            const epifit_fitted_point *point = &self->series->points[i];
            if (point->excluded == excluded)
                ef_chart_span(
                    self->chart, point->start, point->end,
                    drawn(self, point, point->observed - (residuals ? point->fitted : 0)));
        }
    }
}

void ef_plot_interval(const ef_series_plot *self, bool residuals)
{
    ef_chart_layer(self->chart, (ef_layer){.geom = EF_BAND,
                                           .label = EF_TERM(EF_MESSAGE("95% interval of the fit")),
                                           .loose = true});
    for (size_t i = 0; i < self->series->count; i++) {
        const epifit_fitted_point *point = &self->series->points[i];
        double base = residuals ? point->fitted : 0;
        break_at_gap(self, i);
        ef_chart_range(self->chart, position(self, point), drawn(self, point, point->lower - base),
                       drawn(self, point, point->upper - base));
    }
}

void ef_plot_curve(const ef_series_plot *self, ef_layer layer)
{
    ef_chart_layer(self->chart, layer);
    for (size_t i = 0; i < self->series->count; i++) {
        const epifit_fitted_point *point = &self->series->points[i];
        break_at_gap(self, i);
        ef_chart_point(self->chart, position(self, point), drawn(self, point, point->fitted));
    }
}

void ef_keep_last_in_view(const ef_series_plot *self)
{
    const epifit_fitted_point *last = &self->series->points[self->series->count - 1];
    ef_chart_layer(self->chart, (ef_layer){.geom = EF_BLANK});
    ef_chart_point(self->chart, position(self, last), drawn(self, last, last->fitted));
}

ef_layer ef_distinct_line(size_t index, ef_value label)
{
    static const ef_color colors[EF_DISTINCT_LINES] = {EF_BLACK, EF_VERMILION, EF_BLUE,
                                                       EF_GREEN, EF_ORANGE,    EF_PURPLE};
    return (ef_layer){.geom = EF_LINE,
                      .label = label,
                      .color = colors[index] + index % 3 * (EF_GREY + 1),
                      .thin = index >= 3};
}
