/* What a forecast or a backtest prints and leaves, with its tables for programs: docs/forecasts.md.
 */
#include "reporter/forecast/report.h"

#include "base/week.h"
#include "reporter/hubverse.h"

#include <math.h>

enum {
    SLICES = 16
};

double ef_known_skill(const epifit_outlook *outlook, size_t horizon)
{
    return ef_notes_find(&outlook->notes, "skill_unknown") ? NAN
                                                           : outlook->scores[horizon].relative_wis;
}

const epifit_note *ef_incomplete_counts(const epifit_outlook *outlook)
{
    const epifit_note *measured = ef_notes_find(&outlook->notes, "late_reports");
    return measured ? measured : ef_notes_find(&outlook->notes, "declared_incomplete");
}

bool ef_has_scenarios(const epifit_forecast *forecast)
{
    for (size_t i = 0; i < forecast->count; i++)
        if (forecast->outlooks[i].projection_count > 0)
            return true;
    return false;
}

static const char *location_of(const epifit_forecast *forecast, const epifit_outlook *outlook)
{
    return *outlook->name || !forecast->location ? outlook->name : forecast->location;
}

/* A hub counts horizons from its reference date: the period that ends on it is horizon 0. */
static double periods_before(const epifit_outlook *outlook, double reference)
{
    size_t count = 0;
    while (!isnan(reference) && count < outlook->prediction_count &&
           epifit_outlook_prediction(outlook, count).end <= reference)
        count++;
    return (double)count;
}

/* A table holds some dozens of items in memory at once, so each is a slice of a region. */
static void add_quantiles(ef_tabular *table, size_t slice, const void *context)
{
    const epifit_forecast *forecast = context;
    const epifit_outlook *outlook = &forecast->outlooks[slice / SLICES];
    size_t first = outlook->prediction_count * (slice % SLICES) / SLICES;
    size_t end = outlook->prediction_count * (slice % SLICES + 1) / SLICES;
    const char *target =
        forecast->target_name ? forecast->target_name : epifit_series_name(forecast->target);
    double reference = NAN;
    if (forecast->reference_date &&
        epifit_time_parse(outlook->axis, forecast->reference_date, &reference, NULL) != EPIFIT_OK)
        reference = NAN;
    double passed = periods_before(outlook, reference);
    for (size_t i = first; i < end; i++) {
        epifit_prediction prediction = epifit_outlook_prediction(outlook, i);
        ef_hubverse_task task = {.axis = outlook->axis,
                                 .reference_date = isnan(reference) ? prediction.origin : reference,
                                 .target = target,
                                 .horizon = (double)prediction.horizon - passed,
                                 .target_end_date = prediction.end,
                                 .location = location_of(forecast, outlook)};
        ef_tabular_quantiles(table, task, prediction.quantiles);
    }
}

static ef_result_table hubverse_table(const epifit_forecast *forecast)
{
    return (ef_result_table){"forecast.csv", EF_HUBVERSE_COLUMNS, add_quantiles,
                             SLICES * forecast->count, forecast};
}

/* The first day of the epidemiological week that holds most of the seven days up to `end`. */
static double sunday_of(double end)
{
    return ef_week_end((int)end - 3, EF_WEEK_EPI) - 6;
}

static void add_intervals(ef_tabular *table, size_t region, const void *context)
{
    static const size_t quantiles[] = {EF_LOWER_95, EF_LOWER_90, EF_LOWER_80,
                                       EF_LOWER_50, EF_MEDIAN,   EF_UPPER_50,
                                       EF_UPPER_80, EF_UPPER_90, EF_UPPER_95};
    const epifit_forecast *forecast = context;
    const epifit_outlook *outlook = &forecast->outlooks[region];
    for (size_t i = 0; i < outlook->prediction_count; i++) {
        epifit_prediction prediction = epifit_outlook_prediction(outlook, i);
        ef_tabular_time(table, outlook->axis, sunday_of(prediction.end));
        for (size_t q = 0; q < EF_COUNT_OF(quantiles); q++)
            ef_tabular_number(table, prediction.quantiles[quantiles[q]]);
        if (forecast->by_region)
            ef_tabular_text(table, outlook->name);
    }
}

#define INTERVALS                                                                                  \
    "date,lower_95,lower_90,lower_80,lower_50,pred,upper_50,upper_80,upper_90,upper_95"

static ef_result_table mosqlimate_table(const epifit_forecast *forecast)
{
    return (ef_result_table){"mosqlimate.csv",
                             forecast->by_region ? INTERVALS ",location" : INTERVALS, add_intervals,
                             forecast->count, forecast};
}

/* A horizon of NaN is all of a forecast's. */
static void add_score(ef_tabular *table, const char *region, double horizon,
                      const epifit_score *score)
{
    ef_tabular_text(table, region);
    if (isnan(horizon))
        ef_tabular_text(table, "all");
    else
        ef_tabular_number(table, horizon);
    ef_tabular_number(table, (double)score->count);
    ef_tabular_number(table, score->wis);
    ef_tabular_number(table, score->baseline_wis);
    ef_tabular_number(table, score->relative_wis);
    ef_tabular_number(table, score->coverage_50);
    ef_tabular_number(table, score->coverage_95);
}

/* The item after the last region is their total. */
static void add_scores(ef_tabular *table, size_t region, const void *context)
{
    const epifit_forecast *forecast = context;
    const epifit_outlook *outlook = region < forecast->count ? &forecast->outlooks[region] : NULL;
    if (outlook && outlook->status != EPIFIT_REGION_OK)
        return;
    const char *name = outlook ? outlook->name : "all";
    const epifit_score *nowcasts = outlook ? outlook->nowcast_scores : forecast->nowcast_scores;
    const epifit_score *scores = outlook ? outlook->scores : forecast->scores;
    for (int back = EPIFIT_SCORED_NOWCASTS - 1; back >= 0; back--)
        if (nowcasts[back].count > 0)
            add_score(table, name, -back, &nowcasts[back]);
    for (size_t h = 1; h <= forecast->horizon; h++)
        add_score(table, name, (double)h, &scores[h]);
    add_score(table, name, NAN, scores);
}

static ef_result_table scores_table(const epifit_forecast *forecast)
{
    return (ef_result_table){
        "scores.csv", "region,horizon,n,wis,baseline_wis,relative_wis,coverage_50,coverage_95",
        add_scores, forecast->count + 1, forecast};
}

static void name_scenario(ef_tabular *table, const epifit_forecast *forecast,
                          const epifit_outlook *outlook, const epifit_projection *projection)
{
    ef_tabular_text(table, outlook->name);
    ef_tabular_text(table, *projection->name ? projection->name : "no change");
    ef_tabular_text(table, epifit_series_name(forecast->target));
}

static void add_range(ef_tabular *table, epifit_range range)
{
    ef_tabular_number(table, range.lower);
    ef_tabular_number(table, range.upper);
}

static void add_scenarios(ef_tabular *table, size_t region, const void *context)
{
    const epifit_outlook *outlook = &((const epifit_forecast *)context)->outlooks[region];
    for (size_t s = 0; s < outlook->projection_count; s++) {
        const epifit_projection *projection = &outlook->projections[s];
        name_scenario(table, context, outlook, projection);
        ef_tabular_number(table, projection->r0);
        ef_tabular_number(table, projection->peak);
        ef_tabular_time(table, outlook->axis, projection->peak_time);
        ef_tabular_number(table, projection->rising);
        ef_tabular_number(table, projection->cases);
        ef_tabular_number(table, projection->averted);
        add_range(table, projection->peak_range);
        add_range(table, projection->cases_range);
        add_range(table, projection->averted_range);
    }
}

static void add_projections(ef_tabular *table, size_t region, const void *context)
{
    const epifit_outlook *outlook = &((const epifit_forecast *)context)->outlooks[region];
    for (size_t s = 0; s < outlook->projection_count; s++) {
        const epifit_projection *projection = &outlook->projections[s];
        for (size_t k = 0; k < projection->count; k++) {
            name_scenario(table, context, outlook, projection);
            ef_tabular_time(table, outlook->axis,
                            projection->start + (double)(k + 1) * outlook->period);
            ef_tabular_number(table, projection->values[k]);
            add_range(table, projection->value_ranges ? projection->value_ranges[k]
                                                      : (epifit_range){NAN, NAN});
        }
    }
}

static void add_region(ef_tabular *table, size_t index, const void *context)
{
    const epifit_outlook *outlook = &((const epifit_forecast *)context)->outlooks[index];
    ef_region_result region = {outlook->name,    index,           outlook->status,
                               outlook->message, outlook->reason, {&outlook->notes}};
    ef_tabular_region(table, &region);
    ef_tabular_warnings(table, &region, false);
}

epifit_status epifit_forecast_print(const epifit_forecast *forecast, epifit_forecast_layout layout,
                                    const epifit_sink *sink, epifit_error *error)
{
    if (!ef_sink_for_programs(sink))
        return ef_forecast_summary(forecast, sink, error);
    return ef_print_table(forecast->backtest                   ? scores_table(forecast)
                          : layout == EPIFIT_LAYOUT_MOSQLIMATE ? mosqlimate_table(forecast)
                                                               : hubverse_table(forecast),
                          sink, 1, error);
}

epifit_status epifit_forecast_write(const epifit_forecast *forecast, epifit_forecast_layout layout,
                                    epifit_output *output, epifit_error *error)
{
    bool scenarios = ef_has_scenarios(forecast);
    const ef_result_table tables[] = {
        hubverse_table(forecast),
        layout == EPIFIT_LAYOUT_MOSQLIMATE ? mosqlimate_table(forecast) : (ef_result_table){0},
        scores_table(forecast),
        {scenarios ? "scenarios.csv" : NULL,
         "region,scenario,series,R0,peak,peak_date,still_rising,cases,cases_averted,"
         "peak_lower,peak_upper,cases_lower,cases_upper,cases_averted_lower,cases_averted_upper",
         add_scenarios, forecast->count, forecast},
        {scenarios ? "projections.csv" : NULL, "region,scenario,series,date,projected,lower,upper",
         add_projections, forecast->count, forecast},
        {forecast->by_region ? "forecast-regions.csv" : NULL, "region,status,message,warnings",
         add_region, forecast->count, forecast}};
    epifit_sink sink;
    epifit_status status = ef_write_tables(tables, EF_COUNT_OF(tables), output, error);
    if (status == EPIFIT_OK)
        status = epifit_output_file(output, "forecast.txt", &sink, error);
    if (status == EPIFIT_OK)
        status = ef_forecast_summary(forecast, &sink, error);
    if (status == EPIFIT_OK)
        status = ef_forecast_plots(forecast, output, error);
    return status == EPIFIT_OK && !forecast->backtest && !ef_output_in_memory(output)
               ? ef_forecast_page(forecast, output, error)
               : status;
}
