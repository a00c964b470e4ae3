/* The inside of a chart, shared by the files that turn it into a script. */
#ifndef EPIFIT_REPORTER_CHART_CHART_STATE_H
#define EPIFIT_REPORTER_CHART_CHART_STATE_H

#include "reporter/chart/chart.h"
#include "reporter/folder/output.h"
#include "reporter/format/text.h"

/* Every datum is a box; a point is one with no width and no height. */
typedef struct {
    double start;
    double end;
    double lower;
    double upper;
} ef_datum;

/* Texts are offsets into the chart's `texts`, where 0 is the empty one. */
typedef struct {
    ef_layer style; /* its label is not kept */
    size_t label;
    size_t first; /* of the chart's data */
    size_t count;
} ef_stored_layer;

typedef struct {
    ef_panel style; /* its texts are not kept */
    size_t title;
    size_t x_label;
    size_t y_label;
    size_t first; /* of the chart's layers */
    size_t count;
    ef_string_list categories;
} ef_stored_panel;

struct ef_chart {
    epifit_output *output;
    epifit_language language;
    ef_buffer texts; /* safe, each ending in NUL; `failed` stands for the whole chart */
    size_t title;
    size_t subtitle;
    size_t region;
    size_t columns;
    ef_stored_panel *panels;
    size_t panel_count;
    size_t panel_capacity;
    ef_stored_layer *layers;
    size_t layer_count;
    size_t layer_capacity;
    ef_datum *data;
    size_t data_count;
    size_t data_capacity;
};

/* Lengths are in pixels of a plot at its natural size. */
enum {
    EF_FONT = 13,
    EF_LINE_HEIGHT = 18,
    EF_MARGIN = 12,
    EF_TITLE_FONT = 16,
    EF_TITLE_LINE = 22,
    EF_SAMPLE_WIDTH = 36, /* of the stroke before a legend's text */
    EF_MOST_TICS = 40,
    EF_TIC_SIZE = 64
};

/* An axis. A dated one is in days, and any other in the units that it shows. */
typedef struct {
    double lower;
    double upper;
    double unit; /* of the data, per unit shown */
    bool log;
    bool dated;
    bool hours; /* dated, and some of its data falls within a day */
    size_t tic_count;
    struct {
        double at;
        char label[EF_TIC_SIZE];
        char below[EF_TIC_SIZE]; /* a second line */
    } tics[EF_MOST_TICS];
} ef_scale;

/* Each fits an axis of about `length` pixels to the panel's data. */
void ef_scale_x(ef_scale *self, const ef_chart *chart, const ef_stored_panel *panel, double length);
void ef_scale_y(ef_scale *self, const ef_chart *chart, const ef_stored_panel *panel, double length);

/* Each chooses the tics of a scale whose range is set. `widen` lets the range grow to end on one.
 */
void ef_tics_linear(ef_scale *self, epifit_language language, double length, double least_step,
                    bool widen);
void ef_tics_across(ef_scale *self, epifit_language language, double length, double least_step);
void ef_tics_log(ef_scale *self, epifit_language language, double length);
void ef_tics_dates(ef_scale *self, epifit_language language, double length);

/* A panel in its place. */
typedef struct {
    ef_scale x;
    ef_scale y;
    double left; /* the box of the data, from the plot's top left corner */
    double right;
    double top;
    double bottom;
} ef_frame;

/* Whether the layer has anything to draw, on a linear or a logarithmic axis. */
bool ef_layer_shows(const ef_chart *chart, const ef_stored_layer *layer, bool log);
bool ef_panel_is_log(const ef_chart *chart, const ef_stored_panel *panel);
/* Appends a position on the x axis, as gnuplot reads it in a data block. */
void ef_put_x(ef_buffer *out, const ef_scale *x, double shown);
/* Appends the rows of the layer's data block, and what follows the block's name in "plot". */
void ef_put_layer_data(ef_buffer *out, const ef_chart *chart, const ef_stored_layer *layer,
                       const ef_frame *frame);
void ef_put_layer_style(ef_buffer *out, const ef_chart *chart, const ef_stored_layer *layer,
                        const ef_frame *frame);

/* A size of 0 suits the chart. */
typedef struct {
    const char *stem; /* of the pictures' names */
    unsigned formats;
    size_t width;
    size_t height;
} ef_canvas;

void ef_put_script(ef_buffer *out, const ef_chart *chart, const ef_canvas *canvas);

/* Lengths are pixels before the zoom, from the top left corner. */
typedef struct {
    double width;
    double height;
    double zoom;
    size_t columns;
    double heading;    /* the height of the title and subtitle */
    double cell_width; /* a panel with all that surrounds it */
    double cell_height;
    ef_frame *frames; /* one per panel; owned */
} ef_layout;

/* False when memory runs out. */
bool ef_layout_make(ef_layout *self, const ef_chart *chart, const ef_canvas *canvas);

/* The characters of a font of that size that are sure to fit in `pixels`. */
size_t ef_characters_in(double pixels, int font);
/* The length of the line that starts at `*text`, which is moved to the next one. */
size_t ef_next_line(const char **text, size_t characters);
size_t ef_count_lines(const char *text, size_t characters);

/* A legend is filled row by row. Start with zeros but for the width. */
typedef struct {
    double width;
    size_t rows;
    double used; /* of the last row */
} ef_legend;

/* Adds an entry, and returns how far along the last row it starts. */
double ef_legend_add(ef_legend *self, const char *label);
/* The layer's entry, which is empty when it has none. */
const char *ef_legend_label(const ef_chart *chart, const ef_stored_panel *panel, size_t layer);
size_t ef_legend_rows(const ef_chart *chart, const ef_stored_panel *panel, double width);

#endif
