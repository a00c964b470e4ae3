/* What shapes the Rt curve. */
#include "commands/options/options.h"

#define AT(field) .offset = offsetof(ef_rt_settings, field)

static epifit_status set_generation_time(const ef_argument *argument, epifit_error *error)
{
    size_t count = 0;
    const double *days = ef_parse_numbers(argument->call, argument->text, &count);
    if (!days || count != 2)
        return ef_bad_value(argument, MSG_expected_generation_time(), error);
    epifit_rt_options options = epifit_rt_defaults();
    options.generation_time = (epifit_duration){days[0], days[1]};
    *(epifit_duration *)argument->field = options.generation_time;
    return epifit_rt_check(&options, error);
}

static epifit_status set_delay(const ef_argument *argument, epifit_error *error)
{
    size_t count = 0;
    const double *days = ef_parse_numbers(argument->call, argument->text, &count);
    if (!days || count < 1 || count > 2)
        return ef_bad_value(argument, MSG_expected_delay(), error);
    epifit_rt_options options = epifit_rt_defaults();
    options.delay = (epifit_duration){days[0], count == 2 ? days[1] : days[0] / 2};
    *(epifit_duration *)argument->field = options.delay;
    return epifit_rt_check(&options, error);
}

static const ef_option options[] = {
    {"generation-time", EF_MESSAGE("MEAN,SD"),
     EF_MESSAGE("The days from one infection to those that it causes. Default: that of --disease, "
                "or else of the model."),
     .apply = set_generation_time, AT(generation_time), .between = ','},
    {"delay", EF_MESSAGE("MEAN[,SD]"),
     EF_MESSAGE(
         "The days from infection to the date on a row, by which Rt is moved back. SD is half "
         "the mean unless given. Default: none, so Rt lags."),
     .apply = set_delay, AT(delay), .between = ','},
    {"no-rt", NULL, EF_MESSAGE("Make no Rt curve, and take the finding from the last window."),
     .apply = ef_set_flag, AT(no_rt)},
    {0}};

const ef_option_group ef_rt_group = {"Rt", options, sizeof(ef_rt_settings), NULL};

const ef_rt_settings *ef_given_rt(ef_call *call)
{
    return ef_settings_of(call, &ef_rt_group);
}
