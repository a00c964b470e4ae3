/* Several regions on shared axes: their incidence above their Rt. */
#include "reporter/rt/report.h"

#include "observation/weeks.h"
#include "reporter/page.h"
#include "reporter/series_plot.h"
#include "rt/weeks.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_MAPPED = 30,
    PERIODS_MAPPED = 104,
    AMOUNT_CLASSES = 5,
    RT_CLASSES = 4
};

typedef struct {
    const epifit_outcome *region;
    double size; /* its recent cases; NaN when the series is not of cases */
    epifit_series weeks;
} drawn_region;

typedef struct {
    ef_chart *chart;
    size_t count;
    size_t total; /* that have a curve */
    drawn_region items[MOST_MAPPED];
    const epifit_rt *first;
    bool rates;    /* every one has a population */
    double period; /* the days that a drawn count stands for */
    double since;
} curves_plot;

/* Keeps those with the most recent cases, in the order of the ranking. A total would dwarf them. */
static void choose(curves_plot *self, const epifit_batch *batch, const ef_ranking *ranking)
{
    size_t candidates = ranking->ranked ? ranking->ranked : ranking->count;
    for (const ef_verdict *at = ranking->verdicts; at < ranking->verdicts + candidates; at++) {
        if (!at->curve)
            continue;
        self->total++;
        if (self->count == MOST_MAPPED) {
            size_t least = 0;
            for (size_t i = 1; i < self->count; i++)
                least = self->items[i].size <= self->items[least].size ? i : least;
            if (!(at->recent_cases > self->items[least].size))
                continue;
            for (self->count--; least < self->count; least++)
                self->items[least] = self->items[least + 1];
        }
        self->items[self->count++] =
            (drawn_region){.region = &batch->outcomes[at->region], .size = at->recent_cases};
    }
}

static bool measure(curves_plot *self)
{
    double until = -INFINITY;
    self->first = self->items->region->rt;
    self->rates = true;
    for (drawn_region *at = self->items; at < self->items + self->count; at++) {
        at->weeks = ef_weeks_of_curve(at->region->rt);
        if (!at->weeks.points)
            return false;
        self->rates = self->rates && at->region->population > 1;
        if (at->weeks.count == 0)
            continue;
        const epifit_point *last = &at->weeks.points[at->weeks.count - 1];
        self->period = self->period > 0 ? self->period : last->end - last->start;
        until = fmax(until, last->end);
    }
    self->since = until - PERIODS_MAPPED * fmax(self->period, 7);
    return true;
}

static double amount(const curves_plot *self, const drawn_region *item, const epifit_point *week)
{
    double days = week->end - week->start;
    double value = days > 0 && self->period > 0 ? week->value * self->period / days : week->value;
    return self->rates ? ef_per_100k(value, item->region->population) : value;
}

#define AMOUNT_LABEL(self)                                                                         \
    EF_SAY((self)->rates ? EF_MESSAGE("{0}, per 100,000") : "{0}",                                 \
           EF_PER_PERIOD((self)->first->series, (self)->period))

static void overlay(const curves_plot *self)
{
    epifit_axis axis = self->first->axis;
    ef_chart_panel(self->chart,
                   (ef_panel){.axis = axis, .y_label = AMOUNT_LABEL(self), .people = true});
    for (size_t i = 0; i < self->count; i++) {
        const drawn_region *item = &self->items[i];
        ef_chart_layer(self->chart, ef_distinct_line(i, EF_TEXT(item->region->name)));
        for (size_t j = 0; j < item->weeks.count; j++)
            ef_chart_point(self->chart, item->weeks.points[j].end,
                           amount(self, item, &item->weeks.points[j]));
    }
    ef_chart_panel(
        self->chart,
        (ef_panel){.axis = axis, .x_label = ef_time_label(axis), .y_label = EF_TEXT("Rt")});
    ef_chart_reference(self->chart, (ef_layer){.geom = EF_HORIZONTAL, .color = EF_GREY}, 1);
    for (size_t i = 0; i < self->count; i++) {
        const epifit_rt *curve = self->items[i].region->rt;
        ef_chart_layer(self->chart, ef_distinct_line(i, EF_NOTHING));
        for (const epifit_rt_point *at = curve->points; at < curve->points + curve->count; at++)
            ef_chart_point(self->chart, at->time, at->status == EPIFIT_RT_ESTIMATED ? at->rt : NAN);
    }
}

static void begin_map(const curves_plot *self, ef_value title)
{
    epifit_axis axis = self->first->axis;
    ef_chart_panel(self->chart,
                   (ef_panel){.title = title, .axis = axis, .x_label = ef_time_label(axis)});
    for (size_t i = 0; i < self->count; i++)
        ef_chart_category(self->chart, self->items[i].region->name, EF_NOTHING);
}

/* Starts the layer of the values from `edges[0]` up to `edges[1]`. */
static void begin_class(const curves_plot *self, size_t shade, const double *edges)
{
    const char *form = isinf(edges[0]) ? "< {1}" : isinf(edges[1]) ? "≥ {0}" : "{0}–{1}";
    ef_chart_layer(self->chart, (ef_layer){.geom = EF_CELLS,
                                           .color = shade,
                                           .label = EF_SAY(form, EF_NUMBER(edges[0], 3),
                                                           EF_NUMBER(edges[1], 3))});
}

/* Neighbouring cells of one class make one box, which keeps the picture small. */
typedef struct {
    size_t row;
    double start;
    double end; /* NaN while there is no cell */
} cell_run;

static void extend(const curves_plot *self, cell_run *run, double start, double end)
{
    if (start != run->end) {
        double y = -(double)run->row - 1;
        if (run->end > self->since)
            ef_chart_box(self->chart, fmax(run->start, self->since), run->end, y - 0.46, y + 0.46);
        run->start = start;
    }
    run->end = end;
}

/* The classes step by 1, 3, 10, 30..., down from the highest value. */
static void choose_edges(const curves_plot *self, double edges[AMOUNT_CLASSES + 1])
{
    double top = 0;
    for (const drawn_region *item = self->items; item < self->items + self->count; item++)
        for (size_t j = 0; j < item->weeks.count; j++)
            if (item->weeks.points[j].end > self->since)
                top = fmax(top, amount(self, item, &item->weeks.points[j]));
    double highest = top > 0 ? floor(2 * log10(top) - 0.5) : 0;
    for (int k = 1; k < AMOUNT_CLASSES; k++) {
        double step = highest - (AMOUNT_CLASSES - 1 - k);
        edges[k] = pow(10, floor(step / 2)) * (step / 2 == floor(step / 2) ? 1 : 3);
    }
    edges[0] = -INFINITY;
    edges[AMOUNT_CLASSES] = INFINITY;
}

static void map_amounts(const curves_plot *self)
{
    double edges[AMOUNT_CLASSES + 1];
    choose_edges(self, edges);
    begin_map(self, AMOUNT_LABEL(self));
    for (size_t k = 0; k < AMOUNT_CLASSES; k++) {
        begin_class(self, EF_SHADE_AMOUNT + k, edges + k);
        for (size_t i = 0; i < self->count; i++) {
            const drawn_region *item = &self->items[i];
            cell_run run = {i, NAN, NAN};
            for (size_t j = 0; j < item->weeks.count; j++) {
                const epifit_point *at = &item->weeks.points[j];
                double value = amount(self, item, at);
                if (value >= edges[k] && value < edges[k + 1])
                    extend(self, &run, at->start < at->end || j == 0 ? at->start : at[-1].end,
                           at->end);
            }
            extend(self, &run, NAN, NAN);
        }
    }
}

static void map_rt(const curves_plot *self)
{
    static const double edges[RT_CLASSES + 1] = {-INFINITY, 0.8, 1, 1.25, INFINITY};
    begin_map(self, EF_TERM(EF_MESSAGE("Rt (blank where it is not estimated)")));
    for (size_t k = 0; k < RT_CLASSES; k++) {
        begin_class(self, EF_SHADE_CONTRAST + k, edges + k);
        for (size_t i = 0; i < self->count; i++) {
            const epifit_rt *curve = self->items[i].region->rt;
            cell_run run = {i, NAN, NAN};
            for (size_t j = 0; j < curve->count; j++) {
                const epifit_rt_point *at = &curve->points[j];
                if (at->status == EPIFIT_RT_ESTIMATED && at->rt >= edges[k] &&
                    at->rt < edges[k + 1])
                    extend(self, &run, at->start < at->time || j == 0 ? at->start : at[-1].time,
                           at->time);
            }
            extend(self, &run, NAN, NAN);
        }
    }
}

static void draw(curves_plot *self, const ef_ranking *ranking, epifit_output *output)
{
    ef_buffer subtitle = {0};
    ef_put_shared_generation_time(&subtitle, output->options.language, ranking);
    const char *title =
        self->count == self->total ? EF_MESSAGE("The regions over time")
        : isnan(self->items->size)
            ? EF_MESSAGE("The first {0} of {1} regions by Rt, over time")
            : EF_MESSAGE(
                  "The {0} of {1} regions with most cases in the last four weeks, over time");
    self->chart = ef_chart_new_with(
        output, "", EF_SAY(title, EF_WHOLE(self->count), EF_WHOLE(self->total)), &subtitle);
    if (self->count <= EF_DISTINCT_LINES) {
        overlay(self);
        return;
    }
    ef_chart_columns(self->chart, 2);
    map_amounts(self);
    map_rt(self);
}

epifit_status ef_write_curves_plot(const epifit_batch *batch, const ef_ranking *ranking,
                                   epifit_output *output, epifit_error *error)
{
    curves_plot self = {0};
    choose(&self, batch, ranking);
    if (self.count == 0)
        return EPIFIT_OK;
    if (measure(&self))
        draw(&self, ranking, output);
    for (size_t i = 0; i < self.count; i++)
        free(self.items[i].weeks.points);
    return ef_chart_write_for_page(self.chart, "curves", error);
}

void ef_add_curves_picture(ef_document *page, const epifit_output *output)
{
    ef_page_picture(page, output, "curves",
                    EF_MESSAGE("The incidence and the Rt of the regions over time"));
}
