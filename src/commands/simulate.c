/* epifit simulate */
#include "commands/steps/job.h"

enum {
    ORBITS = 7
};

typedef struct {
    epifit_simulate_options options;
    bool observed;
    const char *axes[2];
} simulate_settings;

static epifit_status set_changes(const ef_argument *argument, epifit_error *error)
{
    epifit_simulate_options *options = argument->field;
    options->changes = ef_parse_numbers(argument->call, argument->text, &options->change_count);
    return options->changes ? EPIFIT_OK : ef_bad_value(argument, MSG_expected_times(), error);
}

static epifit_status set_axes(const ef_argument *argument, epifit_error *error)
{
    ef_words names = ef_call_split(argument->call, argument->text, ',');
    if (names.count != 2)
        return ef_bad_value(argument, MSG_expected_axes(), error);
    simulate_settings *self = argument->field;
    self->axes[0] = names.items[0];
    self->axes[1] = names.items[1];
    return EPIFIT_OK;
}

static void set_defaults(void *self)
{
    ((simulate_settings *)self)->options = epifit_simulate_defaults();
}

#define AT(field) .offset = offsetof(simulate_settings, field)

static const ef_option options[] = {
    {"until", "T", EF_MESSAGE("The last time; the first is 0. Default: 200."),
     .apply = ef_set_positive, AT(options.until)},
    {"every", "DT", EF_MESSAGE("The time between rows. Default: 1, or the step if that is longer."),
     .apply = ef_set_positive, AT(options.every)},
    {"windows", "T1,T2...",
     EF_MESSAGE("The times at which rates change. Give --set one value more than there are times."),
     .apply = set_changes, AT(options), .between = ','},
    {"observed", NULL,
     EF_MESSAGE("Print the series that the model observes (new_cases, active...) in place of the "
                "compartments. 'epifit fit' reads that table."),
     .apply = ef_set_flag, AT(observed)},
    {"phase", "X,Y", EF_MESSAGE("The compartments of the phase portrait. Default: S,I."),
     .apply = set_axes, .between = ','},
    {0}};

static const ef_option_group group = {EF_MESSAGE("Simulation"), options, sizeof(simulate_settings),
                                      set_defaults};

static epifit_status compute(ef_job *job, epifit_error *error)
{
    ef_call *call = job->call;
    simulate_settings *self = ef_settings_of(call, &group);
    self->options.inputs = ef_given_inputs(call);
    if (ef_call_has(call, "method") || ef_call_has(call, "step"))
        self->options.method = ef_given_model(call)->method;
    self->options.step = ef_given_model(call)->step;
    self->options.orbits = job->output || call->front->keeps_files ? ORBITS : 0;
    job->printed = self->observed ? "observed" : NULL;
    epifit_status status = epifit_simulate(job->model, &self->options, &job->simulation, error);
    if (status == EPIFIT_OK)
        ef_console_notes(call, NULL, &job->simulation->notes);
    return status;
}

static epifit_status write_files(ef_job *job, epifit_output *output, epifit_error *error)
{
    const simulate_settings *self = ef_settings_of(job->call, &group);
    return epifit_simulation_write(job->simulation, job->model, self->axes[0], self->axes[1],
                                   output, error);
}

static epifit_status print(ef_job *job, const epifit_sink *sink, epifit_error *error)
{
    const simulate_settings *self = ef_settings_of(job->call, &group);
    return epifit_simulation_print(job->simulation, job->model, self->observed, sink, error);
}

static const ef_job_steps steps = {.prepare = ef_prepare_model,
                                   .compute = compute,
                                   .write = write_files,
                                   .writes_with = EF_WORDS("out", "plots", "phase"),
                                   .print = print,
                                   .format = EPIFIT_FORMAT_CSV};

static const ef_command_example examples[] = {
    {EF_MESSAGE("An outbreak in a town, with plots."),
     "simulate --model seir --population 50000 --init I=10 --set R0=2.5 --out town"},
    {EF_MESSAGE("Transmission that falls at t = 40 and returns at t = 90."),
     "simulate --population 1e6 --windows 40,90 --set R0=2.5,0.8,1.6 --every 7"},
    {EF_MESSAGE("A model in discrete time."),
     "simulate --model sis --method euler --step 1 --population 1000 --until 20"},
    {0}};

const ef_command ef_command_simulate = {
    .name = "simulate",
    .rank = 70,
    .summary = EF_MESSAGE("Print a model's trajectory"),
    .description = EF_MESSAGE(
        "Solves a model from given parameters and prints its compartments over time, as CSV. Time "
        "has whatever unit the rates have. The values that were assumed are stated. Unless "
        "--method or --step is given, the method is the adaptive one.\n\n"
        "With --out, --plots or --phase it also writes the table, a plot of the compartments and "
        "a phase portrait."),
    .uses = (const ef_option_use[]){{.group = &ef_model_group},
                                    {.group = &ef_population_group},
                                    {.group = &group},
                                    {&ef_run_group, .only = EF_WORDS("quiet")},
                                    {&ef_output_group,
                                     .except = EF_WORDS("data-style", "region-plots")},
                                    {0}},
    .examples = examples,
    .run = ef_run_steps,
    .steps = &steps};
