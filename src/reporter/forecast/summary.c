/* A forecast or a backtest for people: a few short tables and the notes. */
#include "reporter/forecast/report.h"

#include "reporter/wording.h"

#include <math.h>

/* The first column is the region's, which a single series goes without. */
static ef_tabular *begin(ef_document *document, ef_value heading, const ef_tabular_column *columns,
                         size_t count, bool regions)
{
    ef_document_add(document, EF_HEADING, heading);
    return ef_document_table(document, columns + !regions, count - !regions);
}

static void put_prediction(ef_tabular *table, epifit_axis axis, const epifit_prediction *prediction)
{
    const double *quantiles = prediction->quantiles;
    ef_tabular_fixed(table, (double)prediction->horizon, 0);
    ef_tabular_time(table, axis, prediction->end);
    ef_tabular_value(table, ef_people(quantiles[EF_MEDIAN]));
    ef_tabular_range(table, quantiles[EF_LOWER_50], quantiles[EF_UPPER_50]);
    ef_tabular_range(table, quantiles[EF_LOWER_95], quantiles[EF_UPPER_95]);
}

/* Every horizon of one series, or the farthest of each region. */
static void add_predictions(ef_document *document, const epifit_forecast *forecast)
{
    static const ef_tabular_column columns[] = {{"region", EF_MESSAGE("Region"), false},
                                                {"horizon", EF_MESSAGE("Horizon"), true},
                                                {"date", EF_MESSAGE("Date"), false},
                                                {"median", EF_MESSAGE("Median"), true},
                                                {"interval_50", EF_MESSAGE("50% interval"), true},
                                                {"interval_95", EF_MESSAGE("95% interval"), true},
                                                {"skill", EF_MESSAGE("Recent relative WIS"), true}};
    const epifit_outlook *first = &forecast->outlooks[0];
    ef_value target = EF_TERM(ef_series_label(forecast->target));
    ef_value heading =
        forecast->by_region
            ? EF_SAY(EF_MESSAGE("{0}: forecast at the farthest horizon"), target)
            : EF_SAY(ef_incomplete_counts(first)
                         ? EF_MESSAGE("{0}: forecast from {1}, which has {2} so far")
                         : EF_MESSAGE("{0}: forecast from {1}, when the value was {2}"),
                     target, EF_TIME(first->axis, epifit_outlook_prediction(first, 0).origin),
                     ef_people(first->rows.points[first->rows.count - 1].value));
    ef_tabular *table =
        begin(document, heading, columns, EF_COUNT_OF(columns), forecast->by_region);
    for (size_t r = 0; r < ef_regions_shown(document, forecast->count); r++) {
        const epifit_outlook *outlook = &forecast->outlooks[r];
        for (size_t h = forecast->by_region ? forecast->horizon - 1 : 0;
             h < forecast->horizon && outlook->status == EPIFIT_REGION_OK; h++) {
            if (forecast->by_region)
                ef_tabular_text(table, outlook->name);
            epifit_prediction prediction = epifit_outlook_prediction(outlook, h);
            put_prediction(table, outlook->axis, &prediction);
            ef_tabular_fixed(table, ef_known_skill(outlook, h + 1), 2);
        }
    }
    ef_document_end_table(document, table);
}

static void put_projection(ef_tabular *table, const epifit_outlook *outlook,
                           const epifit_projection *projection)
{
    ef_value date = EF_TIME(outlook->axis, projection->peak_time);
    ef_tabular_value(table, *projection->name ? EF_TEXT(projection->name)
                                              : EF_TERM(EF_MESSAGE("No change")));
    ef_tabular_fixed(table, projection->r0, 2);
    ef_tabular_value(table, ef_people(projection->peak));
    ef_tabular_range(table, projection->peak_range.lower, projection->peak_range.upper);
    ef_tabular_value(table, projection->rising ? EF_SAY(EF_MESSAGE("after {0}"), date) : date);
    ef_tabular_value(table, ef_people(projection->cases));
    ef_tabular_value(table, ef_people(projection->averted));
    ef_tabular_range(table, *projection->name ? projection->averted_range.lower : NAN,
                     projection->averted_range.upper);
}

static void add_scenarios(ef_document *document, const epifit_forecast *forecast)
{
    static const ef_tabular_column columns[] = {{"region", EF_MESSAGE("Region"), false},
                                                {"scenario", EF_MESSAGE("Scenario"), false},
                                                {"R0", NULL, true},
                                                {"peak", EF_MESSAGE("Peak"), true},
                                                {"peak_95", EF_MESSAGE("95% interval"), true},
                                                {"peak_date", EF_MESSAGE("Peak date"), false},
                                                {"cases", EF_MESSAGE("Cases"), true},
                                                {"averted", EF_MESSAGE("Cases averted"), true},
                                                {"averted_95", EF_MESSAGE("95% interval"), true}};
    const epifit_outlook *first = &forecast->outlooks[0];
    const epifit_projection *base = first->projections;
    ef_value heading =
        forecast->by_region
            ? EF_TERM(EF_MESSAGE("Scenarios: projections of the model, not forecasts"))
            : EF_SAY(EF_MESSAGE("Scenarios up to {0}: projections of the model, not forecasts"),
                     EF_TIME(first->axis, base->start + (double)base->count * first->period));
    ef_tabular *table =
        begin(document, heading, columns, EF_COUNT_OF(columns), forecast->by_region);
    for (size_t r = 0; r < ef_regions_shown(document, forecast->count); r++) {
        const epifit_outlook *outlook = &forecast->outlooks[r];
        for (size_t s = 0; s < outlook->projection_count; s++) {
            if (forecast->by_region)
                ef_tabular_text(table, outlook->name);
            put_projection(table, outlook, &outlook->projections[s]);
        }
    }
    ef_document_end_table(document, table);
}

static const ef_tabular_column score_columns[] = {
    {"region", EF_MESSAGE("Region"), false},
    {"horizon", EF_MESSAGE("Horizon"), true},
    {"n", EF_MESSAGE("Forecasts"), true},
    {"wis", EF_MESSAGE("WIS"), true},
    {"baseline_wis", EF_MESSAGE("Baseline WIS"), true},
    {"relative_wis", EF_MESSAGE("Relative WIS"), true},
    {"coverage_50", EF_MESSAGE("50% coverage"), true},
    {"coverage_95", EF_MESSAGE("95% coverage"), true}};

static void put_score(ef_tabular *table, const epifit_score *score, ef_value horizon)
{
    ef_tabular_value(table, horizon);
    ef_tabular_fixed(table, (double)score->count, 0);
    ef_tabular_value(table, ef_people(score->wis));
    ef_tabular_value(table, ef_people(score->baseline_wis));
    ef_tabular_fixed(table, score->relative_wis, 2);
    ef_tabular_percent(table, score->coverage_50);
    ef_tabular_percent(table, score->coverage_95);
}

static void add_nowcast_scores(ef_document *document, const epifit_forecast *forecast)
{
    ef_value heading =
        EF_TERM(EF_MESSAGE("Scores of past nowcasts, beside the counts as they stood"));
    ef_tabular *table = begin(document, heading, score_columns, EF_COUNT_OF(score_columns), false);
    for (int back = EPIFIT_SCORED_NOWCASTS - 1; back >= 0; back--)
        put_score(table, &forecast->nowcast_scores[back], EF_WHOLE(-back));
    ef_document_end_table(document, table);
}

static void add_scores(ef_document *document, const epifit_forecast *forecast)
{
    ef_value heading = EF_SAY(EF_MESSAGE("{0}: scores of past forecasts"),
                              EF_TERM(ef_series_label(forecast->target)));
    ef_tabular *table = begin(document, heading, score_columns, EF_COUNT_OF(score_columns), false);
    for (size_t h = 1; h <= forecast->horizon; h++)
        put_score(table, &forecast->scores[h], EF_WHOLE(h));
    put_score(table, forecast->scores, EF_TERM(EF_MESSAGE("all")));
    ef_document_end_table(document, table);
    if (forecast->nowcast_scores->count > 0)
        add_nowcast_scores(document, forecast);
    if (!forecast->by_region)
        return;

    table = begin(document, EF_TERM(EF_MESSAGE("Scores by region")), score_columns,
                  EF_COUNT_OF(score_columns), true);
    for (size_t r = 0; r < ef_regions_shown(document, forecast->count); r++) {
        if (forecast->outlooks[r].status != EPIFIT_REGION_OK)
            continue;
        ef_tabular_text(table, forecast->outlooks[r].name);
        put_score(table, forecast->outlooks[r].scores, EF_TERM(EF_MESSAGE("all")));
    }
    ef_document_end_table(document, table);
}

void ef_add_forecast(ef_document *document, const epifit_forecast *forecast)
{
    (forecast->backtest ? add_scores : add_predictions)(document, forecast);
    if (ef_has_scenarios(forecast))
        add_scenarios(document, forecast);
    ef_explain_regions_shown(document, forecast->count);
}

/* The run's notes already speak for its regions. */
void ef_add_forecast_notes(ef_document *document, const epifit_forecast *forecast)
{
    ef_add_notes_of(document, &forecast->notes, 0, NULL, NULL, NULL);
}

epifit_status ef_forecast_summary(const epifit_forecast *forecast, const epifit_sink *sink,
                                  epifit_error *error)
{
    ef_document document = {.sink = *sink};
    ef_add_forecast(&document, forecast);
    if (sink->format == EPIFIT_FORMAT_TABLE)
        ef_add_forecast_notes(&document, forecast);
    return ef_document_end(&document, error);
}
