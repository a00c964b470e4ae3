#include "support/forecasting.h"

#include <math.h>

void trial_begin(trial *self, epifit_series_kind kind, double period, double population)
{
    static char no_name[] = "";
    *self = (trial){.region = {no_name, {true, 1}, population},
                    .data = {1, &self->region},
                    .series = &self->region.series[kind],
                    .kind = kind,
                    .period = period,
                    .model = "sir",
                    .options = epifit_forecast_defaults()};
    *self->series = (epifit_series){0, self->points, .observed = true};
}

void trial_add(trial *self, double value)
{
    size_t i = self->series->count++;
    double end = FIRST_SATURDAY + (double)i * self->period;
    bool counts = epifit_series_is_count(self->kind);
    double total = counts ? value + (i > 0 ? self->points[i - 1].total : 0) : NAN;
    self->points[i] = (epifit_point){end - (counts ? self->period : 0), end, value, total, false};
}

epifit_forecast *trial_run(const trial *self, bool backtest)
{
    epifit_error error;
    epifit_model *model = NULL;
    epifit_forecast *forecast = NULL;
    assert_ok(epifit_model_load(self->model, &model, &error), &error);
    assert_ok((backtest ? epifit_backtest_run : epifit_forecast_run)(
                  &self->data, model, &self->options, NULL, &forecast, &error),
              &error);
    epifit_model_free(model);
    return forecast;
}

/* By small Euler steps. */
void trial_add_epidemic(trial *self, int weeks)
{
    double population = self->region.population;
    double infected = 100;
    double susceptible = population - infected;
    for (int week = 0; week < weeks; week++) {
        double before = susceptible;
        for (int step = 0; step < 2000; step++) {
            double infections = 1.5 * susceptible * infected / population / 2000;
            susceptible -= infections;
            infected += infections - infected / 2000;
        }
        trial_add(self, round(before - susceptible));
    }
}
