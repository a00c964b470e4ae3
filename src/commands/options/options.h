/* The groups of options that commands share, and what they say. All of it borrows from the call. */
#ifndef EPIFIT_COMMANDS_OPTIONS_H
#define EPIFIT_COMMANDS_OPTIONS_H

#include "commands/framework/values.h"

/* How to read the files, and which rows to take. */
extern const ef_option_group ef_data_group;
epifit_load_options ef_given_load_options(ef_call *call);

/* --model, --set, --init, --method and --step. */
extern const ef_option_group ef_model_group;

typedef struct {
    const char *name; /* NULL when --model was not given */
    ef_setting_list set;
    ef_setting_list init;
    epifit_method method;
    double step; /* 0 when not given */
} ef_model_settings;

const ef_model_settings *ef_given_model(ef_call *call);

/* --population, for a command that reads no data; with --set and --init, what it starts from. */
extern const ef_option_group ef_population_group;
epifit_inputs ef_given_inputs(ef_call *call);

/* Windows, estimates, loss and intervals; with the model's options, how a model is fitted. */
extern const ef_option_group ef_fit_group;
epifit_fit_options ef_given_fit_options(ef_call *call);

/* --generation-time, --delay and --no-rt. The options of the fit and of the batch include them. */
extern const ef_option_group ef_rt_group;

typedef struct {
    epifit_duration generation_time; /* zeros when not given */
    epifit_duration delay;
    bool no_rt;
} ef_rt_settings;

const ef_rt_settings *ef_given_rt(ef_call *call);

/* What is forecast, how far, and under which scenarios; with the options of the fit. */
extern const ef_option_group ef_forecast_group;
epifit_forecast_options ef_given_forecast_options(ef_call *call);
epifit_forecast_layout ef_given_layout(ef_call *call);

/* --verbose, for the commands whose summary has a brief form. */
extern const ef_option_group ef_summary_group;

/* --threads, --shard and --quiet. */
extern const ef_option_group ef_run_group;
epifit_batch_options ef_given_batch_options(ef_call *call);

/* --format, --out, --plots, --lang and the look of plots. */
extern const ef_option_group ef_output_group;
/* The console, in the format of --format, or else in `usual`. */
epifit_sink ef_given_sink(ef_call *call, ef_console console, epifit_format usual);
/* The first few values of --where, or NULL. */
const char *ef_chosen_place(ef_call *call);
/* With --threads, and the files that the call reads. */
epifit_output_options ef_given_output_options(ef_call *call);

#endif
