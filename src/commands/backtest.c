/* epifit backtest */
#include "commands/steps/forecasts.h"

static const ef_command_example examples[] = {
    {EF_MESSAGE("Score forecasts of Brazil's cases from August 2020 on."),
     "backtest datasets/brazil-covid19-weekly.csv --population "
     "200000000 --first-origin 2020-08-01"},
    {EF_MESSAGE("Score each region of a file, two weeks ahead."),
     "backtest examples/regions.csv --by region --horizon 2"},
    {0}};

const ef_command ef_command_backtest = {
    .name = "backtest",
    .rank = 40,
    .summary = EF_MESSAGE("Forecast from past dates, and score against what followed"),
    .description = EF_MESSAGE(
        "Makes from each past row the forecast that 'epifit forecast --to DATE' would make, and "
        "scores it by the weighted interval score (WIS) and by how often its intervals held the "
        "outcome. A relative WIS below 1 beats the baseline, a random walk around the last value. "
        "It writes the scores to scores.csv and every forecast to forecast.csv."),
    .operands = EF_MESSAGE("FILE..."),
    .uses =
        (const ef_option_use[]){
            {&ef_forecast_group,
             .only = EF_WORDS("horizon", "target", "first-origin", "target-name", "location")},
            {.group = &ef_data_group},
            {.group = &ef_model_group},
            {&ef_fit_group, .except = EF_WORDS("intervals", "replicates", "min-window",
                                               "window-sensitivity", "day-of-week")},
            {&ef_output_group, .except = EF_WORDS("data-style")},
            {.group = &ef_run_group},
            {0}},
    .examples = examples,
    .run = ef_run_steps,
    .steps = &ef_backtest_steps};
