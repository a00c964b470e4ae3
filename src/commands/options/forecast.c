/* What is forecast, how far, and under which scenarios. */
#include "commands/options/options.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

typedef struct {
    epifit_forecast_options options;
    epifit_forecast_layout layout;
    epifit_scenario *scenarios; /* those of `options` */
} forecast_settings;

#define AT(field) .offset = offsetof(forecast_settings, field)

/* Reads a number, or a percentage as a fraction. */
static bool parse_share(ef_call *call, const char *text, double *value, bool *percent)
{
    size_t length = strlen(text);
    *percent = length > 0 && text[length - 1] == '%';
    if (!epifit_number_parse(ef_call_format(call, "%.*s", (int)length - *percent, text), value))
        return false;
    *value /= *percent ? 100 : 1;
    return true;
}

/* A percentage of transmission needs its sign, since "30%" could mean either 0.3 or 0.7. */
static bool parse_change(ef_call *call, const char *text, epifit_scenario *scenario)
{
    const char *name = NULL;
    const char *rest = NULL;
    if (!ef_parse_pair(call, text, &name, &rest))
        return false;
    char *key = ef_call_format(call, "%s", name);
    for (char *at = key; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    if (strcmp(key, "from") == 0 && !scenario->from) {
        scenario->from = rest;
        return true;
    }
    double value = 0;
    bool percent = false;
    if (!parse_share(call, rest, &value, &percent))
        return false;
    bool signed_ = *rest == '-' || *rest == '+';
    if (strcmp(key, "transmission") == 0 && isnan(scenario->transmission) && percent == signed_)
        scenario->transmission = percent ? 1 + value : value;
    else if (strcmp(key, "r0") == 0 && isnan(scenario->r0) && !percent)
        scenario->r0 = value;
    else if (strcmp(key, "vaccinated") == 0 && isnan(scenario->vaccinated))
        scenario->vaccinated = value;
    else
        return false;
    return true;
}

static epifit_status add_scenario(const ef_argument *argument, epifit_error *error)
{
    ef_call *call = argument->call;
    const char *text = argument->text;
    const char *colon = strrchr(text, ':');
    epifit_scenario scenario = {colon ? ef_call_format(call, "%.*s", (int)(colon - text), text)
                                      : text,
                                NULL, NAN, NAN, NAN};
    ef_words changes = ef_call_split(call, colon ? colon + 1 : text, ',');
    for (size_t i = 0; i < changes.count; i++)
        if (!parse_change(call, changes.items[i], &scenario))
            return ef_bad_value(argument, MSG_expected_scenario(), error);

    forecast_settings *self = argument->field;
    size_t count = self->options.scenario_count++;
    self->scenarios = ef_call_extend(call, self->scenarios, count, sizeof scenario);
    self->scenarios[count] = scenario;
    self->options.scenarios = self->scenarios;
    return EPIFIT_OK;
}

static const ef_option options[] = {
    {"horizon", "N",
     EF_MESSAGE("How many periods to forecast: weeks, if the rows are weekly. Default: 4."),
     .apply = ef_set_count, AT(options.horizon)},
    {"target", "SERIES",
     EF_MESSAGE("The series to forecast. Default: the first that the model observes."),
     EF_WORDS("cases", "deaths", "recovered", "active", "hospitalized", "admissions"),
     .apply = ef_set_text, AT(options.target)},
    {"first-origin", EF_MESSAGE("DATE"),
     EF_MESSAGE("The first date to forecast from. Default: the first with five rows up to it."),
     .apply = ef_set_text, AT(options.first_origin)},
    {"layout", "NAME",
     EF_MESSAGE("mosqlimate also writes mosqlimate.csv, and prints it under --format csv. Default: "
                "hubverse."),
     EF_WORDS("hubverse", "mosqlimate"), .apply = ef_set_choice, AT(layout)},
    {"target-name", "NAME",
     EF_MESSAGE("The target's name in forecast.csv, as a hub asks for it. Default: the series'."),
     .apply = ef_set_text, AT(options.target_name)},
    {"location", "NAME",
     EF_MESSAGE("The location in forecast.csv, without --by. Default: the values of --where."),
     .apply = ef_set_text, AT(options.location)},
    {"reference-date", EF_MESSAGE("DATE"),
     EF_MESSAGE("The reference date in forecast.csv, from which its horizons count. Default: the "
                "last row's date."),
     .apply = ef_set_text, AT(options.reference_date)},
    {"scenario", EF_MESSAGE("NAME:CHANGES"),
     EF_MESSAGE("Project the model under a comma list of changes: transmission=-30%, R0=0.8 or "
                "vaccinated=40%, and from=DATE to make them later than the last row. Repeatable."),
     .apply = add_scenario, .after_name = ':', .between = ','},
    {"until", EF_MESSAGE("DATE"),
     EF_MESSAGE("The end of the scenarios. Default: 26 weeks ahead, or the horizon if later."),
     .apply = ef_set_text, AT(options.until)},
    {0}};

static void set_defaults(void *settings)
{
    ((forecast_settings *)settings)->options = epifit_forecast_defaults();
}

const ef_option_group ef_forecast_group = {EF_MESSAGE("Forecast"), options,
                                           sizeof(forecast_settings), set_defaults};

static const forecast_settings *settings_of(ef_call *call)
{
    return ef_settings_of(call, &ef_forecast_group);
}

epifit_forecast_layout ef_given_layout(ef_call *call)
{
    return settings_of(call)->layout;
}

epifit_forecast_options ef_given_forecast_options(ef_call *call)
{
    epifit_forecast_options result = settings_of(call)->options;
    result.fit = ef_given_fit_options(call);
    result.weeks_only = ef_given_layout(call) == EPIFIT_LAYOUT_MOSQLIMATE;
    result.compact = true;
    if (!result.location)
        result.location = ef_chosen_place(call);
    return result;
}
