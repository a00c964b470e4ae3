/* epifit forecast */
#include "commands/steps/forecasts.h"

static const ef_command_example examples[] = {
    {EF_MESSAGE("Forecast Brazil's cases four weeks ahead."),
     "forecast datasets/brazil-covid19-weekly.csv --population 200000000"},
    {EF_MESSAGE("Ask what less transmission, or vaccination, would have done in December 2020."),
     "forecast datasets/brazil-covid19-weekly.csv --population 200000000 --to 2020-12-02 "
     "--observe cases --scenario distancing:transmission=-30% "
     "--scenario campaign:vaccinated=20%,from=2021-01-20"},
    {0}};

const ef_command ef_command_forecast = {
    .name = "forecast",
    .rank = 30,
    .summary = EF_MESSAGE("Forecast the coming periods with intervals, and compare scenarios"),
    .description = EF_MESSAGE(
        "Forecasts from the present level and growth, the seasons of earlier years and, with --by, "
        "the other regions. It writes 23 quantiles to forecast.csv in the hubverse layout, and "
        "draws them as a fan chart. It also says how the same method has lately done on this "
        "series, beside a flat line.\n\n"
        "Each --scenario carries the model on from the same present under a named change, beside "
        "no change. Scenarios are projections of the model, not forecasts."),
    .operands = EF_MESSAGE("FILE..."),
    .uses = (const ef_option_use[]){{&ef_forecast_group, .except = EF_WORDS("first-origin")},
                                    {.group = &ef_data_group},
                                    {.group = &ef_model_group},
                                    {&ef_fit_group, .except = EF_WORDS("intervals", "replicates")},
                                    {&ef_output_group, .except = EF_WORDS("data-style")},
                                    {.group = &ef_run_group},
                                    {0}},
    .examples = examples,
    .run = ef_run_steps,
    .steps = &ef_forecast_steps};
