/* Collecting what a chart shows, and staging its script. */
#include "reporter/chart/chart_state.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_TEXT = 600, /* in characters */
    LONGEST_CATEGORY = 28
};

/* Appends safe text, cut to `width` characters. */
static void put_short(ef_buffer *out, const char *text, size_t width)
{
    size_t start = out->length;
    ef_put_plain(out, text);
    const char *added = ef_buffer_text(out) + start;
    if (out->failed || !added[ef_text_fit(added, width)])
        return;
    out->length = start + ef_text_fit(added, width - 1);
    ef_buffer_puts(out, "…");
}

static size_t keep(ef_chart *self, ef_value value)
{
    ef_buffer text = {0};
    size_t start = self->texts.length;
    ef_put_value(&text, self->language, value);
    put_short(&self->texts, ef_buffer_text(&text), LONGEST_TEXT);
    ef_buffer_putc(&self->texts, '\0');
    self->texts.failed |= text.failed;
    ef_buffer_free(&text);
    return start;
}

ef_chart *ef_chart_new(epifit_output *output, const char *region, ef_value title, ef_value subtitle)
{
    ef_chart *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    *self = (ef_chart){.output = output, .language = output->options.language, .columns = 1};
    keep(self, EF_NOTHING);
    const ef_value parts[] = {EF_TEXT(output->title ? "" : ef_buffer_text(&output->subject)),
                              EF_TEXT(region), output->title ? EF_TEXT(output->title) : title};
    self->title = keep(self, EF_PHRASE(*region ? "{0}{1}: {2}" : "{0}{2}", parts, 3));
    self->subtitle = keep(self, subtitle);
    self->region = keep(self, EF_TEXT(region));
    return self;
}

ef_chart *ef_chart_new_with(epifit_output *output, const char *region, ef_value title,
                            ef_buffer *subtitle)
{
    while (subtitle->length > 0 && subtitle->data[subtitle->length - 1] == ' ')
        subtitle->data[--subtitle->length] = '\0';
    ef_chart *self = subtitle->failed
                         ? NULL
                         : ef_chart_new(output, region, title, EF_TEXT(ef_buffer_text(subtitle)));
    ef_buffer_free(subtitle);
    return self;
}

static void chart_free(ef_chart *self)
{
    for (size_t i = 0; i < self->panel_count; i++)
        ef_string_list_free(&self->panels[i].categories);
    ef_buffer_free(&self->texts);
    free(self->panels);
    free(self->layers);
    free(self->data);
    free(self);
}

static bool is_intact(const ef_chart *self)
{
    return self && !self->texts.failed;
}

void ef_chart_columns(ef_chart *self, size_t columns)
{
    if (self && columns > 0)
        self->columns = columns;
}

void ef_chart_panel(ef_chart *self, ef_panel panel)
{
    if (!is_intact(self))
        return;
    self->texts.failed = !EF_RESERVE(self->panels, self->panel_capacity, self->panel_count + 1);
    if (self->texts.failed)
        return;
    ef_stored_panel *added = &self->panels[self->panel_count++];
    *added = (ef_stored_panel){.style = panel, .first = self->layer_count};
    added->title = keep(self, panel.title);
    added->x_label = keep(self, panel.x_label);
    added->y_label = keep(self, panel.y_label);
}

/* Data takes the geom that the user chose; its bars are pale, so that a line shows over them. */
static ef_layer resolve(ef_layer layer, epifit_data_style choice)
{
    if (layer.geom != EF_COUNTS && layer.geom != EF_LEVELS)
        return layer;
    bool bars = choice == EPIFIT_DATA_AUTO ? layer.geom == EF_COUNTS : choice == EPIFIT_DATA_BARS;
    layer.geom = bars ? EF_COUNTS : EF_POINTS;
    return layer;
}

void ef_chart_layer(ef_chart *self, ef_layer layer)
{
    if (is_intact(self) && self->panel_count == 0)
        ef_chart_panel(self, (ef_panel){0});
    if (!is_intact(self))
        return;
    self->texts.failed = !EF_RESERVE(self->layers, self->layer_capacity, self->layer_count + 1);
    if (self->texts.failed)
        return;
    self->layers[self->layer_count++] =
        (ef_stored_layer){.style = resolve(layer, self->output->options.data_style),
                          .label = keep(self, layer.label),
                          .first = self->data_count};
    self->panels[self->panel_count - 1].count++;
}

void ef_chart_box(ef_chart *self, double start, double end, double lower, double upper)
{
    if (!is_intact(self) || self->layer_count == 0)
        return;
    self->texts.failed = !EF_RESERVE(self->data, self->data_capacity, self->data_count + 1);
    if (self->texts.failed)
        return;
    ef_stored_layer *layer = &self->layers[self->layer_count - 1];
    /* The sum of the sizes also leaves out what would overflow when an axis is padded. */
    bool finite = isfinite(1e6 * (fabs(start) + fabs(end) + fabs(lower) + fabs(upper)));
    start = layer->style.geom == EF_POINTS ? end : start;
    self->data[self->data_count++] =
        finite ? (ef_datum){start, end, lower, upper} : (ef_datum){NAN, NAN, NAN, NAN};
    layer->count++;
}

void ef_chart_point(ef_chart *self, double x, double y)
{
    ef_chart_box(self, x, x, y, y);
}

void ef_chart_span(ef_chart *self, double start, double end, double y)
{
    ef_chart_box(self, start, end, y, y);
}

void ef_chart_range(ef_chart *self, double x, double lower, double upper)
{
    ef_chart_box(self, x, x, lower, upper);
}

void ef_chart_rule(ef_chart *self, double at)
{
    ef_chart_box(self, at, at, at, at);
}

void ef_chart_reference(ef_chart *self, ef_layer layer, double at)
{
    ef_chart_layer(self, layer);
    ef_chart_rule(self, at);
}

double ef_chart_category(ef_chart *self, const char *name, ef_value suffix)
{
    if (!is_intact(self) || self->panel_count == 0)
        return NAN;
    ef_string_list *categories = &self->panels[self->panel_count - 1].categories;
    ef_buffer text = {0};
    put_short(&text, name, LONGEST_CATEGORY);
    ef_put_value(&text, self->language, suffix);
    ef_string_list_add(categories, ef_buffer_text(&text), "");
    self->texts.failed = text.failed || categories->failed;
    ef_buffer_free(&text);
    return -(double)categories->count;
}

/* Bars given as points become as wide as the closest two are apart. */
static void widen_bars(ef_chart *self, const ef_stored_layer *layer)
{
    if (layer->count == 0 || (layer->style.geom != EF_BARS && layer->style.geom != EF_COUNTS))
        return;
    ef_datum *data = self->data + layer->first;
    double width = INFINITY;
    for (size_t i = 1; i < layer->count; i++)
        if (data[i].end != data[i - 1].end)
            width = fmin(width, fabs(data[i].end - data[i - 1].end));
    width = isfinite(width) ? width : 1;
    for (size_t i = 0; i < layer->count; i++) {
        if (data[i].start == data[i].end) {
            data[i].start -= width / 2;
            data[i].end += width / 2;
        }
    }
}

static epifit_status stage(const ef_chart *self, const char *name, ef_canvas canvas,
                           epifit_error *error)
{
    char file[EF_FILE_NAME_SIZE + sizeof ".gp"];
    ef_buffer script = {0};
    (void)snprintf(file, sizeof file, "%s.gp", name);
    canvas.stem = strchr(name, '/') ? strchr(name, '/') + 1 : name;
    ef_put_script(&script, self, &canvas);
    epifit_status status = ef_output_put(self->output, file, &script, error);
    if (status == EPIFIT_OK)
        ef_string_list_add(&self->output->scripts, name, "");
    ef_buffer_free(&script);
    return status;
}

static epifit_status stage_text(const ef_chart *self, const char *name, const char *part,
                                size_t start, epifit_error *error)
{
    char file[EF_FILE_NAME_SIZE + sizeof ".gp:subtitle"];
    ef_buffer text = {0};
    (void)snprintf(file, sizeof file, "%s.gp:%s", name, part);
    ef_buffer_puts(&text, self->texts.data + start);
    epifit_status status = ef_output_put(self->output, file, &text, error);
    ef_buffer_free(&text);
    return status;
}

/* For a caller in process: what the plot assumes, and whose it is, which its name cannot tell. */
static epifit_status stage_texts(const ef_chart *self, const char *name, epifit_error *error)
{
    epifit_status status = stage_text(self, name, "subtitle", self->subtitle, error);
    if (status == EPIFIT_OK && self->texts.data[self->region])
        return stage_text(self, name, "region", self->region, error);
    return status;
}

static epifit_status write_scripts(ef_chart *self, const char *name, bool page, epifit_error *error)
{
    static const struct {
        const char *suffix;
        size_t width;
    } screens[] = {{"wide", 900}, {"narrow", 400}};
    const epifit_output_options *options = &self->output->options;
    for (size_t i = 0; i < self->layer_count; i++)
        widen_bars(self, &self->layers[i]);
    ef_canvas canvas = {.formats = options->plots ? options->plots : EPIFIT_PLOT_SVG,
                        .width = options->width,
                        .height = options->height};
    epifit_status status = self->output->no_scripts ? EPIFIT_OK : stage(self, name, canvas, error);
    if (status == EPIFIT_OK && ef_output_in_memory(self->output))
        return stage_texts(self, name, error);
    for (size_t i = 0; i < EF_COUNT_OF(screens) && page && options->plots && status == EPIFIT_OK;
         i++) {
        char scratch[EF_FILE_NAME_SIZE];
        (void)snprintf(scratch, sizeof scratch, EF_SCRATCH "%s-%s", name, screens[i].suffix);
        status = stage(self, scratch,
                       (ef_canvas){.formats = EPIFIT_PLOT_SVG, .width = screens[i].width}, error);
    }
    return status;
}

static epifit_status finish(ef_chart *self, const char *name, bool page, epifit_error *error)
{
    if (!self)
        return ef_out_of_memory(error);
    if (self->panel_count == 0)
        ef_chart_panel(self, (ef_panel){0});
    epifit_status status =
        is_intact(self) ? write_scripts(self, name, page, error) : ef_out_of_memory(error);
    chart_free(self);
    return status;
}

epifit_status ef_chart_write(ef_chart *self, const char *name, epifit_error *error)
{
    return finish(self, name, false, error);
}

epifit_status ef_chart_write_for_page(ef_chart *self, const char *name, epifit_error *error)
{
    return finish(self, name, true, error);
}
