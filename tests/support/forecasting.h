/* Forecasts of a series that a test builds row by row. */
#ifndef EPIFIT_TESTS_FORECASTING_H
#define EPIFIT_TESTS_FORECASTING_H

#include "support/check.h"

enum {
    MOST_ROWS = 200,
    MEDIAN = 11,
    FIRST_SATURDAY = 18636 /* 2021-01-09 */
};

/* One region with one series, and a model. */
typedef struct {
    epifit_point points[MOST_ROWS];
    epifit_region region;
    epifit_data data;
    epifit_series *series;
    epifit_series_kind kind;
    double period;
    const char *model;
    epifit_forecast_options options;
} trial;

/* With no rows yet, SIR and the default options. */
void trial_begin(trial *self, epifit_series_kind kind, double period, double population);
void trial_add(trial *self, double value);
/* Weekly cases of SIR with R0 = 1.5 and gamma = 1/7, from 100 infected. */
void trial_add_epidemic(trial *self, int weeks);

/* Asserts that it succeeds. The caller frees the result. */
epifit_forecast *trial_run(const trial *self, bool backtest);

#endif
