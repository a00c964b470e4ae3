/* The ranges of a panel's axes. */
#include "reporter/chart/chart_state.h"

#include <math.h>

/* How far a loose layer may stretch an axis, as a share of the range of the others. */
static const double stretch = 0.35;
/* Below this share of its top, a logarithmic axis would show only rounding. */
static const double log_depth = 1e-12;

typedef struct {
    double lower;
    double upper;
} extent;

static const extent empty = {INFINITY, -INFINITY};

static void include(extent *self, double value)
{
    self->lower = fmin(self->lower, value);
    self->upper = fmax(self->upper, value);
}

static extent combine(extent firm, extent loose)
{
    if (firm.lower > firm.upper)
        return loose;
    double room = stretch * (firm.upper > firm.lower ? firm.upper - firm.lower : fabs(firm.upper));
    return (extent){fmin(firm.lower, fmax(loose.lower, firm.lower - room)),
                    fmax(firm.upper, fmin(loose.upper, firm.upper + room))};
}

/* Gives some width to a range that has none. */
static extent open_up(extent range)
{
    if (range.lower > range.upper)
        return (extent){0, 1};
    double size = fmax(fabs(range.lower), fabs(range.upper));
    if (size < 1e-290)
        return (extent){0, 1};
    if (range.upper - range.lower > 1e-7 * size)
        return range;
    return (extent){range.lower - size / 10, range.upper + size / 10};
}

bool ef_layer_shows(const ef_chart *chart, const ef_stored_layer *layer, bool log)
{
    bool any_height = !log || layer->style.geom == EF_VERTICAL;
    for (size_t i = 0; i < layer->count && layer->style.geom != EF_BLANK; i++) {
        double top = chart->data[layer->first + i].upper;
        if (any_height ? !isnan(top) : top > 0)
            return true;
    }
    return false;
}

bool ef_panel_is_log(const ef_chart *chart, const ef_stored_panel *panel)
{
    if (!panel->style.people || !chart->output->options.log_scale)
        return false;
    for (size_t i = 0; i < panel->count; i++) {
        const ef_stored_layer *layer = &chart->layers[panel->first + i];
        if (layer->style.geom != EF_VERTICAL && ef_layer_shows(chart, layer, true))
            return true;
    }
    return false;
}

/* Adds a panel's x to the firm and the loose extent. Returns whether all of it is whole numbers. */
static bool measure_x(const ef_chart *chart, const ef_stored_panel *panel, extent extents[2])
{
    bool whole = true;
    bool named = panel->categories.count > 0; /* only then is x the measured quantity */
    for (size_t i = 0; i < panel->count; i++) {
        const ef_stored_layer *layer = &chart->layers[panel->first + i];
        for (size_t j = 0; j < layer->count && layer->style.geom != EF_HORIZONTAL; j++) {
            const ef_datum *datum = &chart->data[layer->first + j];
            include(&extents[named && layer->style.loose], datum->start);
            include(&extents[named && layer->style.loose], datum->end);
            whole =
                whole && !(datum->start > floor(datum->start) || datum->end > floor(datum->end));
        }
    }
    return whole;
}

void ef_scale_x(ef_scale *self, const ef_chart *chart, const ef_stored_panel *panel, double length)
{
    static const double last_day = 2900000; /* short of the year 10000 */
    static const double first_day = -700000;
    extent extents[2] = {empty, empty};
    bool whole = true;
    for (const ef_stored_panel *other = chart->panels; other < chart->panels + chart->panel_count;
         other++)
        if (other == panel || (!other->style.own_x && !panel->style.own_x))
            whole = measure_x(chart, other, extents) && whole;
    epifit_axis axis = panel->style.axis;
    extent range = combine(extents[0], extents[1]);
    *self = (ef_scale){.unit = axis.unit > 0 && !axis.dated ? axis.unit : 1, .hours = !whole};
    self->dated = axis.dated && range.lower <= range.upper && range.lower > first_day &&
                  range.upper < last_day;
    range = self->dated ? range : open_up(range);
    double padding = (range.upper - range.lower) / 70;
    self->lower = (range.lower - padding) / self->unit;
    self->upper = (range.upper + padding) / self->unit;
    if (!self->dated) {
        bool index = whole && axis.unit > 0 && self->upper - self->lower > 2;
        ef_tics_across(self, chart->language, length, index);
        return;
    }
    self->lower = ceil(self->lower) - 1;
    self->upper = floor(self->upper) + 1;
    ef_tics_dates(self, chart->language, length);
}

/* On a logarithmic axis the extent is of the logarithms. */
static extent measure_y(const ef_chart *chart, const ef_stored_panel *panel, bool log)
{
    extent extents[2] = {empty, empty};
    for (size_t i = 0; i < panel->count; i++) {
        const ef_stored_layer *layer = &chart->layers[panel->first + i];
        ef_geom geom = layer->style.geom;
        extent *range = &extents[layer->style.loose];
        for (size_t j = 0; j < layer->count && geom != EF_VERTICAL; j++) {
            const ef_datum *datum = &chart->data[layer->first + j];
            if (!log || datum->lower > 0)
                include(range, log ? log10(datum->lower) : datum->lower);
            if (!log || datum->upper > 0)
                include(range, log ? log10(datum->upper) : datum->upper);
            if (!log && (geom == EF_BARS || geom == EF_COUNTS))
                include(range, 0);
        }
    }
    if (!log && (panel->style.people || panel->style.from_zero)) {
        include(&extents[extents[0].lower > extents[0].upper], 0);
        if (extents[0].lower == 0)
            extents[1].lower = fmax(extents[1].lower, 0);
    }
    return combine(extents[0], extents[1]);
}

static void scale_log(ef_scale *self, extent range, bool people)
{
    double lower = fmax(range.lower, range.upper + log10(log_depth));
    if (people && range.upper > 1)
        lower = fmax(lower, -1); /* a tenth of a person */
    double padding = fmax((range.upper - lower) / 25, 0.05);
    self->lower = pow(10, fmax(lower - padding, -300));
    self->upper = pow(10, fmax(range.upper + padding, -299));
}

void ef_scale_y(ef_scale *self, const ef_chart *chart, const ef_stored_panel *panel, double length)
{
    *self = (ef_scale){.unit = 1, .log = ef_panel_is_log(chart, panel)};
    if (panel->categories.count > 0) {
        self->lower = -(double)panel->categories.count - 0.7;
        self->upper = -0.3;
        return;
    }
    extent range = measure_y(chart, panel, self->log);
    if (self->log) {
        scale_log(self, range, panel->style.people);
        ef_tics_log(self, chart->language, length);
        return;
    }
    range = open_up(range);
    double padding = (range.upper - range.lower) / 40;
    self->lower = range.lower - (range.lower >= 0 ? fmin(padding, range.lower) : padding);
    self->upper = range.upper + padding;
    ef_tics_linear(self, chart->language, length, 0, true);
}
