/* The model, its parameters and where it starts from. */
#include "commands/options/options.h"

#define AT(field) .offset = offsetof(ef_model_settings, field)

static const ef_option options[] = {
    {"model", EF_MESSAGE("NAME|FILE"),
     EF_MESSAGE(
         "A built-in model ('epifit models' lists them) or a model file of your own. Default: "
         "sir, unless a fit's generation time or series call for another."),
     .completions = epifit_model_builtin, .apply = ef_set_text, AT(name)},
    {"set", EF_MESSAGE("NAME=VALUE"),
     EF_MESSAGE("Hold a parameter at a value, such as gamma=1/14, or at one value per window, with "
                "commas between them. R0 can stand in for beta. Repeatable."),
     .apply = ef_add_setting, AT(set), .after_name = '=', .between = ','},
    {"init", EF_MESSAGE("X=VALUE"),
     EF_MESSAGE("Hold a compartment's initial value, such as I=3. Repeatable."),
     .apply = ef_add_setting, AT(init), .after_name = '='},
    {"method", "NAME",
     EF_MESSAGE(
         "The integrator. A discrete-time model is euler with --step 1. Default: rk4 for a fit "
         "or with --step, and adaptive otherwise."),
     EF_WORDS("rk4", "euler", "heun", "adaptive"), .apply = ef_set_choice, AT(method)},
    {"step", "H", EF_MESSAGE("The integrator's step. Default: as fine as the rates need."),
     .apply = ef_set_positive, AT(step)},
    {0}};

const ef_option_group ef_model_group = {EF_MESSAGE("Model"), options, sizeof(ef_model_settings),
                                        NULL};

const ef_model_settings *ef_given_model(ef_call *call)
{
    return ef_settings_of(call, &ef_model_group);
}

static const ef_option population_options[] = {
    {"population", "N",
     EF_MESSAGE(
         "The population. Default: 1, which gives fractions, or the sum of --init when that "
         "includes the susceptible. Without --init, one person is infectious (a millionth, in "
         "fractions) and the rest are susceptible."),
     .apply = ef_set_positive},
    {0}};

const ef_option_group ef_population_group = {EF_MESSAGE("Population"), population_options,
                                             sizeof(double), NULL};

epifit_inputs ef_given_inputs(ef_call *call)
{
    const ef_model_settings *model = ef_given_model(call);
    const double *population = ef_settings_of(call, &ef_population_group);
    return (epifit_inputs){*population, model->set.count, model->set.items, model->init.count,
                           model->init.items};
}
