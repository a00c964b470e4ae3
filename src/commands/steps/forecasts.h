/* The steps of forecast and backtest. */
#ifndef EPIFIT_COMMANDS_FORECASTS_H
#define EPIFIT_COMMANDS_FORECASTS_H

#include "commands/steps/job.h"

extern const ef_job_steps ef_forecast_steps;
extern const ef_job_steps ef_backtest_steps;

#endif
