#include "reporter/years_plot.h"

#include "observation/weeks.h"
#include "reporter/series_plot.h"
#include "reporter/wording.h"

#include <math.h>

enum {
    NAMED_YEARS = 3,
    WEEKS_BACK = 52,
    WEEKS_AHEAD = 8
};

bool ef_has_years(const epifit_series *weeks, epifit_axis axis)
{
    const epifit_point *last = weeks->count ? &weeks->points[weeks->count - 1] : NULL;
    return last && ef_is_week(axis, last) &&
           ef_channel_of(weeks, ef_week_ending(last->end)).years >= EF_CHANNEL_FEWEST_YEARS;
}

/* A line is broken at a gap, and at the turn of a year. */
static void draw_years(ef_chart *chart, const epifit_series *weeks, int first, int last,
                       ef_layer layer)
{
    ef_chart_layer(chart, layer);
    int next = 0;
    for (size_t i = 0; i < weeks->count; i++) {
        ef_week week = ef_week_ending(weeks->points[i].end);
        if (week.year < first || week.year > last)
            continue;
        if (week.number != next)
            ef_chart_point(chart, NAN, NAN);
        ef_chart_point(chart, week.number, weeks->points[i].value);
        next = week.number + 1;
    }
}

static void overlay_years(ef_chart *chart, const epifit_series *weeks, int present)
{
    int first = ef_week_ending(weeks->points->end).year;
    int older = present - NAMED_YEARS;
    first = first > present - EF_CHANNEL_MOST_YEARS ? first : present - EF_CHANNEL_MOST_YEARS;
    draw_years(chart, weeks, first, older,
               (ef_layer){.geom = EF_LINE,
                          .color = EF_GREY,
                          .thin = true,
                          .label = EF_SAY(first < older ? "{0}–{1}" : "{0}", EF_PLAIN(first),
                                          EF_PLAIN(older))});
    draw_years(chart, weeks, present - 2, present - 2,
               (ef_layer){.geom = EF_LINE,
                          .color = EF_VERMILION,
                          .dashed = true,
                          .label = EF_PLAIN(present - 2)});
    draw_years(chart, weeks, present - 1, present - 1,
               (ef_layer){.geom = EF_LINE, .color = EF_BLUE, .label = EF_PLAIN(present - 1)});
    draw_years(chart, weeks, present, present,
               (ef_layer){.geom = EF_LINE, .color = EF_BLACK, .thin = true});
    draw_years(chart, weeks, present, present,
               (ef_layer){.geom = EF_POINTS, .color = EF_BLACK, .label = EF_PLAIN(present)});
}

static void draw_channel(ef_chart *chart, const epifit_series *weeks, double end)
{
    const ef_layer layers[] = {
        {.geom = EF_BAND, .color = EF_GREEN, .label = EF_TERM(EF_MESSAGE("Endemic channel"))},
        {.geom = EF_LINE,
         .color = EF_GREEN,
         .dashed = true,
         .thin = true,
         .label = EF_TERM(EF_MESSAGE("Median"))}};
    for (size_t k = 0; k < EF_COUNT_OF(layers); k++) {
        ef_chart_layer(chart, layers[k]);
        for (int i = 1 - WEEKS_BACK; i <= WEEKS_AHEAD; i++) {
            ef_channel channel = ef_channel_of(weeks, ef_week_ending(end + 7 * i));
            ef_chart_range(chart, end + 7 * i, k ? channel.median : channel.lower,
                           k ? channel.median : channel.upper);
        }
    }
    ef_chart_layer(
        chart,
        (ef_layer){.geom = EF_LINE, .color = EF_BLACK, .label = EF_TERM(EF_MESSAGE("Reported"))});
    for (const epifit_point *at = weeks->points; at < weeks->points + weeks->count; at++) {
        if (at > weeks->points && at->start != at[-1].end)
            ef_chart_point(chart, NAN, NAN);
        if (at->end > end - 7 * WEEKS_BACK)
            ef_chart_point(chart, at->end, at->value);
    }
}

ef_chart *ef_years_chart(epifit_output *output, const char *name, const epifit_series *weeks,
                         epifit_series_kind kind)
{
    double end = weeks->points[weeks->count - 1].end;
    ef_value what = EF_PER_PERIOD(kind, 7);
    ef_chart *chart = ef_chart_new(
        output, name, EF_TERM(EF_MESSAGE("Against earlier years")),
        EF_SAY(
            EF_MESSAGE(
                "The endemic channel runs from the first to the third quartile of the same epidemiological week in up to {0} earlier years, epidemic years included, and never the week's own."),
            EF_WHOLE(EF_CHANNEL_MOST_YEARS)));
    ef_chart_columns(chart, 2);
    ef_chart_panel(chart, (ef_panel){.x_label = EF_TERM(EF_MESSAGE("Epidemiological week")),
                                     .y_label = what,
                                     .people = true,
                                     .own_x = true});
    overlay_years(chart, weeks, ef_week_ending(end).year);
    ef_chart_panel(chart,
                   (ef_panel){.axis = {true, 1}, .y_label = what, .people = true, .own_x = true});
    draw_channel(chart, weeks, end);
    return chart;
}
