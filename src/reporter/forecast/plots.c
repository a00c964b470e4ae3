/* The fan chart, the scenarios, and past forecasts over the data. */
#include "reporter/forecast/report.h"

#include "reporter/chart/chart.h"
#include "reporter/region_plots.h"
#include "reporter/series_plot.h"
#include "reporter/wording.h"

#include <math.h>

enum {
    PAST_DAYS = 182, /* shown before the origin */
    PAST_ROWS = 70,
    PAST_HORIZONS = 4, /* so that a year ahead is seen beside earlier seasons */
    MOST_FANS = 30,
    MOST_BANDS = 4
};

static const ef_color scenario_colors[] = {EF_BLUE,   EF_VERMILION, EF_GREEN,
                                           EF_ORANGE, EF_PURPLE,    EF_SKY};

static ef_chart *new_chart(epifit_output *output, const epifit_forecast *forecast,
                           const epifit_outlook *outlook, const char *title, ef_value subtitle)
{
    ef_chart *chart = ef_chart_new(output, outlook->name, EF_TERM(title), subtitle);
    ef_chart_panel(chart, (ef_panel){.axis = outlook->axis,
                                     .x_label = ef_time_label(outlook->axis),
                                     .y_label = EF_PER_PERIOD(forecast->target, outlook->period),
                                     .people = true});
    return chart;
}

static void draw_rows(ef_chart *chart, const epifit_outlook *outlook, double from)
{
    ef_chart_layer(chart, (ef_layer){.geom = EF_POINTS,
                                     .label = EF_TERM(EF_MESSAGE("Reported")),
                                     .color = EF_BLACK,
                                     .thin = outlook->rows.count > PAST_ROWS});
    for (size_t i = 0; i < outlook->rows.count; i++)
        if (outlook->rows.points[i].end >= from)
            ef_chart_point(chart, outlook->rows.points[i].end, outlook->rows.points[i].value);
}

static void draw_recent_rows(ef_chart *chart, const epifit_outlook *outlook)
{
    double origin = epifit_outlook_prediction(outlook, 0).origin;
    double days = fmax(fmin(PAST_DAYS, PAST_ROWS * outlook->period), 12 * outlook->period);
    days = fmax(days, PAST_HORIZONS * (double)outlook->prediction_count * outlook->period);
    draw_rows(chart, outlook, origin - days);
    ef_chart_reference(chart, (ef_layer){.geom = EF_VERTICAL, .color = EF_GREY, .dashed = true},
                       origin);
}

static double value_at(const epifit_outlook *outlook, double time)
{
    for (size_t i = outlook->rows.count; i-- > 0;)
        if (outlook->rows.points[i].end == time)
            return fmax(outlook->rows.points[i].value, 0);
    return NAN;
}

static void trace(ef_chart *chart, size_t lower, double time, double low, double high)
{
    if (lower == EF_MEDIAN)
        ef_chart_point(chart, time, low);
    else
        ef_chart_range(chart, time, low, high);
}

/* Gives a layer the quantiles `lower` and its mirror, for every `stride`th origin. Each fan opens
 * from the value at its origin, unless that is incomplete: the step up would look like a surge. */
static void trace_fans(ef_chart *chart, const epifit_outlook *outlook, size_t horizon,
                       size_t stride, size_t lower)
{
    for (size_t first = 0; first < outlook->prediction_count; first += stride * horizon) {
        epifit_prediction next = epifit_outlook_prediction(outlook, first);
        double origin = next.origin;
        if (ef_incomplete_counts(outlook))
            trace(chart, lower, origin, next.quantiles[lower],
                  next.quantiles[EPIFIT_QUANTILE_COUNT - 1 - lower]);
        else
            trace(chart, lower, origin, value_at(outlook, origin), value_at(outlook, origin));
        for (size_t h = 0; h < horizon; h++) {
            epifit_prediction ahead = epifit_outlook_prediction(outlook, first + h);
            trace(chart, lower, ahead.end, ahead.quantiles[lower],
                  ahead.quantiles[EPIFIT_QUANTILE_COUNT - 1 - lower]);
        }
        trace(chart, lower, origin, NAN, NAN);
    }
}

static void draw_fans(ef_chart *chart, const epifit_forecast *forecast,
                      const epifit_outlook *outlook, size_t stride)
{
    static const struct {
        size_t lower;
        ef_geom geom;
        ef_color color;
        const char *label;
    } layers[] = {{EF_LOWER_95, EF_BAND, EF_SKY, EF_MESSAGE("95% interval")},
                  {EF_LOWER_50, EF_BAND, EF_BLUE, EF_MESSAGE("50% interval")},
                  {EF_MEDIAN, EF_LINE, EF_BLUE, EF_MESSAGE("Median")}};
    for (size_t i = 0; i < EF_COUNT_OF(layers); i++) {
        ef_chart_layer(chart, (ef_layer){.geom = layers[i].geom,
                                         .label = EF_TERM(layers[i].label),
                                         .color = layers[i].color,
                                         .strong = layers[i].lower == EF_LOWER_50,
                                         .loose = forecast->backtest && layers[i].geom == EF_BAND});
        trace_fans(chart, outlook, forecast->horizon, stride, layers[i].lower);
    }
}

/* The region's fan chart, headed by its skill and by what speaks against trusting it. */
static ef_chart *new_fan_chart(epifit_output *output, const epifit_forecast *forecast,
                               const epifit_outlook *outlook, const char *title)
{
    const epifit_note *trend = ef_notes_find(&outlook->notes, "against_trend");
    double wis = ef_known_skill(outlook, 0);
    ef_value skill =
        EF_SAY(ef_skill_form(wis, forecast->backtest ? NULL : outlook), EF_FIXED(wis, 2));
    ef_value coverage =
        EF_SAY(ef_notes_find(&outlook->notes, "poor_coverage")
                   ? EF_MESSAGE("; its 95% intervals held only {0}% of the outcomes")
                   : "",
               EF_WHOLE(100 * outlook->scores->coverage_95));
    ef_value warning = EF_SAY(trend ? "{0}{1} " : "", EF_TERM(EF_MESSAGE("Warning: ")),
                              trend ? ef_note_message(trend) : EF_NOTHING);
    const epifit_note *late = ef_incomplete_counts(outlook);
    return new_chart(output, forecast, outlook, title,
                     EF_SAY(late ? "{0}{3} {1}{2}" : "{0}{1}{2}", warning, skill, coverage,
                            late ? ef_note_message(late) : EF_NOTHING));
}

static ef_chart *chart_forecast(epifit_output *output, const epifit_forecast *forecast,
                                const epifit_outlook *outlook)
{
    ef_chart *chart = new_fan_chart(output, forecast, outlook, EF_MESSAGE("Forecast"));
    draw_fans(chart, forecast, outlook, 1);
    draw_recent_rows(chart, outlook);
    return chart;
}

static ef_chart *chart_backtest(epifit_output *output, const epifit_forecast *forecast,
                                const epifit_outlook *outlook)
{
    ef_chart *chart = new_fan_chart(output, forecast, outlook, EF_MESSAGE("Past forecasts"));
    size_t stride = outlook->prediction_count / forecast->horizon / MOST_FANS;
    draw_fans(chart, forecast, outlook, stride > forecast->horizon ? stride : forecast->horizon);
    draw_rows(chart, outlook, epifit_outlook_prediction(outlook, 0).origin - 8 * outlook->period);
    return chart;
}

/* Many bands would hide one another, and are left to the tables. */
static void draw_projection(ef_chart *chart, const epifit_outlook *outlook, size_t index,
                            ef_geom geom)
{
    const epifit_projection *projection = &outlook->projections[index];
    bool band = geom == EF_BAND;
    if (band && (!projection->value_ranges || outlook->projection_count > MOST_BANDS))
        return;
    ef_value name = index > 0 ? EF_TEXT(projection->name) : EF_TERM(EF_MESSAGE("No change"));
    ef_color color =
        index > 0 ? scenario_colors[(index - 1) % EF_COUNT_OF(scenario_colors)] : EF_GREY;
    ef_chart_layer(chart, (ef_layer){.geom = geom,
                                     .label = band ? EF_NOTHING : name,
                                     .color = color,
                                     .dashed = index > EF_COUNT_OF(scenario_colors),
                                     .loose = band});
    for (size_t k = 0; k < projection->count; k++) {
        double time = projection->start + (double)(k + 1) * outlook->period;
        if (band)
            ef_chart_range(chart, time, projection->value_ranges[k].lower,
                           projection->value_ranges[k].upper);
        else
            ef_chart_point(chart, time, projection->values[k]);
    }
}

static ef_chart *chart_scenarios(epifit_output *output, const epifit_forecast *forecast,
                                 const epifit_outlook *outlook)
{
    double days = outlook->projections->assumed_period;
    const epifit_note *generation = ef_notes_find(&outlook->notes, "generation_time");
    ef_value subtitle = EF_SAY(
        generation || isnan(days)
            ? EF_MESSAGE("Projections of the model, not forecasts")
            : EF_MESSAGE("Projections of the model, not forecasts, with an assumed infectious "
                         "period of {0} days"),
        EF_NUMBER(days, 3));
    ef_chart *chart = new_chart(
        output, forecast, outlook, EF_MESSAGE("Scenarios"),
        generation ? EF_SAY("{0}. {1}", subtitle, ef_note_message(generation)) : subtitle);
    for (size_t s = 0; s < outlook->projection_count; s++)
        draw_projection(chart, outlook, s, EF_BAND);
    draw_recent_rows(chart, outlook);
    for (size_t s = 0; s < outlook->projection_count; s++)
        draw_projection(chart, outlook, s, EF_LINE);
    return chart;
}

/* Each kind of plot has a folder, in which the region's number keeps names apart. */
bool ef_name_forecast_plot(char name[EF_FILE_NAME_SIZE], const char *kind,
                           const epifit_forecast *forecast, size_t region)
{
    char stem[EF_STEM_SIZE] = "";
    bool named = ef_file_stem(forecast->outlooks[region].name, stem);
    if (forecast->by_region)
        (void)snprintf(name, EF_FILE_NAME_SIZE, "%s/%zu-%s", kind, region + 1, stem);
    else
        (void)snprintf(name, EF_FILE_NAME_SIZE, "%s", kind);
    return named;
}

static epifit_status plot_region(const epifit_forecast *forecast, size_t region,
                                 epifit_output *output, epifit_error *error)
{
    const epifit_outlook *outlook = &forecast->outlooks[region];
    const struct {
        const char *kind;
        bool wanted;
        ef_chart *(*make)(epifit_output *, const epifit_forecast *, const epifit_outlook *);
    } plots[] = {{"backtest", forecast->backtest, chart_backtest},
                 {"forecast", !forecast->backtest, chart_forecast},
                 {"scenarios", outlook->projection_count > 0, chart_scenarios}};
    epifit_status status = EPIFIT_OK;
    bool on_page = !forecast->backtest && forecast->count <= EF_REGIONS_ON_PAGE;
    for (size_t i = 0; i < EF_COUNT_OF(plots) && status == EPIFIT_OK; i++) {
        char name[EF_FILE_NAME_SIZE];
        if (!ef_name_forecast_plot(name, plots[i].kind, forecast, region))
            status = ef_out_of_memory(error);
        else if (plots[i].wanted)
            status = (on_page ? ef_chart_write_for_page : ef_chart_write)(
                plots[i].make(output, forecast, outlook), name, error);
    }
    return status;
}

epifit_status ef_forecast_plots(const epifit_forecast *forecast, epifit_output *output,
                                epifit_error *error)
{
    epifit_status status = ef_write_score_plots(forecast, output, error);
    if (forecast->by_region && !ef_regions_get_plots(output, forecast->count))
        return status;
    for (size_t r = 0; r < forecast->count && status == EPIFIT_OK; r++)
        if (forecast->outlooks[r].status == EPIFIT_REGION_OK)
            status = plot_region(forecast, r, output, error);
    return status;
}
