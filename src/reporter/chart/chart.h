/* Charts: say what to show, and get a self-contained gnuplot script in the result folder. Ranges,
 * tics, margins and the legend are worked out here, in the output's language and size.
 *
 *   ef_chart *chart = ef_chart_new(output, "", EF_TERM(EF_MESSAGE("Cases")), EF_NOTHING);
 *   ef_chart_panel(chart, (ef_panel){.axis = axis, .y_label = EF_TERM("cases"), .people = true});
 *   ef_chart_layer(chart, (ef_layer){.geom = EF_LINE, .label = EF_TEXT(name), .color = EF_BLUE});
 *   for (...)
 *       ef_chart_point(chart, time, value);
 *   return ef_chart_write(chart, "cases", error);
 *
 * Text is any ef_value of base/message.h; it is copied, and any bytes are safe. */
#ifndef EPIFIT_REPORTER_CHART_CHART_H
#define EPIFIT_REPORTER_CHART_CHART_H

#include <epifit/output.h>

#include "base/message.h"

typedef struct ef_chart ef_chart;

/* All zeros is a panel with plain numeric axes that fit the data. */
typedef struct {
    ef_value title;
    ef_value x_label;
    ef_value y_label;
    epifit_axis axis; /* when x is a time: it is shown as a date, or as the bare index */
    bool people;      /* y counts people: it starts at 0, and follows the log scale option */
    bool from_zero;   /* y starts at 0 */
    bool own_x;       /* x is not the same quantity as in the other panels, so has its own range */
    bool compact;     /* it is lower than usual, to share a sheet of paper */
} ef_panel;

/* Each geom names the function that gives it data. */
typedef enum {
    EF_LINE,       /* ef_chart_point; a NaN breaks the line */
    EF_POINTS,     /* ef_chart_point */
    EF_BARS,       /* ef_chart_span, or ef_chart_point for bars centred on x */
    EF_COUNTS,     /* ef_chart_span: data, as bars unless the user asked for points */
    EF_LEVELS,     /* ef_chart_point: data, as points unless the user asked for bars */
    EF_STEPS,      /* ef_chart_span: level strokes, joined where they touch */
    EF_BAND,       /* ef_chart_range; translucent, so nested bands make a fan; a NaN breaks it */
    EF_BOXES,      /* ef_chart_box: the band that goes with steps */
    EF_CELLS,      /* ef_chart_box: one class of a heat map, whose colour is an ef_shade */
    EF_WHISKERS,   /* ef_chart_box with lower = upper: a thin level stroke, an arrow if cut */
    EF_VERTICAL,   /* ef_chart_rule */
    EF_HORIZONTAL, /* ef_chart_rule */
    EF_BLANK       /* any: it is not drawn, but the axes take it in */
} ef_geom;

/* Okabe and Ito's palette, which colour-blind readers can tell apart. */
typedef enum {
    EF_BLUE,
    EF_VERMILION,
    EF_GREEN,
    EF_ORANGE,
    EF_PURPLE,
    EF_SKY,
    EF_BLACK,
    EF_GREY
} ef_color;

/* Two scales for heat maps. Each gets darker step by step, so that it survives greyscale. */
typedef enum {
    EF_SHADE_AMOUNT = 0,   /* and the next four */
    EF_SHADE_CONTRAST = 5, /* two blues, and then two reds */
    EF_SHADE_COUNT = 9
} ef_shade;

/* Layers are drawn in the order given. One with nothing to show is left out, legend and all. */
typedef struct {
    ef_geom geom;
    ef_value label; /* in the legend; none leaves it out */
    size_t color;   /* an ef_color, or any index: past EF_GREY the colours return with dashes */
    bool dashed;    /* lines are dashed, points are hollow, bars are paler */
    bool thin;      /* lines are thinner, points are smaller */
    bool strong;    /* a band is darker */
    bool loose;     /* may be cut off: it stretches the axes only a little */
    bool rug;       /* upright rules are short marks along the top */
} ef_layer;

/* `region` leads the title, unless it is empty. `subtitle` is for what the reader must know, such
 * as an assumption. The user's title replaces neither. Returns NULL when memory runs out, which the
 * functions below accept and ef_chart_write reports. */
ef_chart *ef_chart_new(epifit_output *output, const char *region, ef_value title,
                       ef_value subtitle);
/* The same with the text of a buffer, which it frees. */
ef_chart *ef_chart_new_with(epifit_output *output, const char *region, ef_value title,
                            ef_buffer *subtitle);

/* Panels are stacked, unless this puts them in a grid, row by row. */
void ef_chart_columns(ef_chart *self, size_t columns);
/* Starts a panel, to which the next layers belong. */
void ef_chart_panel(ef_chart *self, ef_panel panel);
/* Starts a layer, to which the next data belong. What is not finite is not drawn. */
void ef_chart_layer(ef_chart *self, ef_layer layer);

void ef_chart_point(ef_chart *self, double x, double y);
void ef_chart_span(ef_chart *self, double start, double end, double y);
void ef_chart_range(ef_chart *self, double x, double lower, double upper);
void ef_chart_box(ef_chart *self, double start, double end, double lower, double upper);
void ef_chart_rule(ef_chart *self, double at);
/* A layer of one rule. */
void ef_chart_reference(ef_chart *self, ef_layer layer, double at);
/* Makes the panel's y axis a list of names, from the top down. Returns the y of this one. A long
 * name is cut, but not the suffix, which must not be the user's text. */
double ef_chart_category(ef_chart *self, const char *name, ef_value suffix);

/* Stages NAME.gp, whose pictures the commit draws, and frees the chart. `name` is as for
 * epifit_output_file; ef_file_stem in reporter/format/text.h makes one from the user's text. */
EPIFIT_CHECKED epifit_status ef_chart_write(ef_chart *self, const char *name, epifit_error *error);
/* The same, and for a page also the scratch pictures _NAME-wide.svg and _NAME-narrow.svg. */
EPIFIT_CHECKED epifit_status ef_chart_write_for_page(ef_chart *self, const char *name,
                                                     epifit_error *error);

#endif
