/* How a model is fitted. */
#include "commands/options/options.h"

typedef struct {
    epifit_fit_options options;
    ef_words fit;
    ef_words shared;
    epifit_bounds *bounds; /* those of `options` */
} fit_settings;

#define AT(field) .offset = offsetof(fit_settings, field)

static epifit_status add_bounds(const ef_argument *argument, epifit_error *error)
{
    epifit_bounds bounds = {0};
    const char *range = NULL;
    ef_words ends = {0};
    if (ef_parse_pair(argument->call, argument->text, &bounds.name, &range))
        ends = ef_call_split(argument->call, range, ':');
    if (ends.count != 2 || !epifit_number_parse(ends.items[0], &bounds.lower) ||
        !epifit_number_parse(ends.items[1], &bounds.upper) || bounds.lower >= bounds.upper)
        return ef_bad_value(argument, MSG_expected_bounds(), error);

    fit_settings *self = argument->field;
    size_t count = self->options.bounds_count++;
    self->bounds = ef_call_extend(argument->call, self->bounds, count, sizeof bounds);
    self->bounds[count] = bounds;
    self->options.bounds = self->bounds;
    return EPIFIT_OK;
}

static const ef_option options[] = {
    {"windows", EF_MESSAGE("SPEC"),
     EF_MESSAGE(
         "When rates change: auto finds the dates and their number, auto:K finds K windows, 1 is "
         "a single window, every:8w and every:28d are regular, and a comma list gives the "
         "dates. Default: auto."),
     .apply = ef_set_text, AT(options.windows), .between = ','},
    {"min-window", EF_MESSAGE("ROWS"),
     EF_MESSAGE(
         "The shortest automatic window, in periods. Default: suited to the spacing of the rows."),
     .apply = ef_set_count, AT(options.min_window)},
    {"window-sensitivity", "X",
     EF_MESSAGE("Above 1 finds more automatic windows, and below 1 fewer. Default: 1."),
     .apply = ef_set_positive, AT(options.window_sensitivity)},
    {"fit", EF_MESSAGE("NAME"), EF_MESSAGE("Estimate this parameter in each window. Repeatable."),
     .apply = ef_add_names, AT(fit), .between = ','},
    {"shared", EF_MESSAGE("NAME"),
     EF_MESSAGE("Estimate this parameter once for all windows. Repeatable."), .apply = ef_add_names,
     AT(shared), .between = ','},
    {"bounds", EF_MESSAGE("NAME=LO:HI"),
     EF_MESSAGE("Limits for an estimate, such as gamma=1/21:1/3. Repeatable."), .apply = add_bounds,
     .after_name = '=', .between = ':'},
    {"disease", "NAME",
     EF_MESSAGE("Take the generation time from a preset. --generation-time and --set override it."),
     EF_WORDS("covid", "dengue", "influenza", "measles"), .apply = ef_set_text,
     AT(options.disease)},
    {"importation", EF_MESSAGE("RATE"),
     EF_MESSAGE(
         "Infections a day that come from outside, so that zeros between seasons do not force a "
         "wild R0. Default: 0."),
     .apply = ef_set_amount, AT(options.importation)},
    {"loss", "NAME",
     EF_MESSAGE(
         "What the fit minimises: squared errors, squared errors of logarithms, or a Poisson or "
         "negative binomial deviance. Default: sse."),
     EF_WORDS("sse", "log", "poisson", "negbin"), .apply = ef_set_choice, AT(options.loss)},
    {"day-of-week", NULL, EF_MESSAGE("Estimate how daily counts depend on the day of the week."),
     .apply = ef_set_flag, AT(options.day_of_week)},
    {"robust", NULL, EF_MESSAGE("Give backlog spikes and other outliers less weight."),
     .apply = ef_set_flag, AT(options.robust)},
    {"starts", "N",
     EF_MESSAGE("Search again from N seeded starting points, and keep the best fit."),
     .apply = ef_set_whole, AT(options.starts)},
    {"intervals", "METHOD",
     EF_MESSAGE(
         "How the 95% intervals are found. profile and bootstrap are slower and more thorough. "
         "Default: fast."),
     EF_WORDS("fast", "profile", "bootstrap", "none"), .apply = ef_set_choice,
     AT(options.intervals)},
    {"replicates", "N",
     EF_MESSAGE("The number of fits behind --intervals bootstrap. Default: 200."),
     .apply = ef_set_count, AT(options.replicates)},
    {"seed", "N",
     EF_MESSAGE("Seeds every random choice: the same seed gives the same results. Default: 1."),
     .apply = ef_set_seed, AT(options.seed)},
    {0}};

static void set_defaults(void *settings)
{
    ((fit_settings *)settings)->options = epifit_fit_defaults();
}

const ef_option_group ef_fit_group = {EF_MESSAGE("Fit"), options, sizeof(fit_settings),
                                      set_defaults};

epifit_fit_options ef_given_fit_options(ef_call *call)
{
    const fit_settings *settings = ef_settings_of(call, &ef_fit_group);
    const ef_model_settings *model = ef_given_model(call);
    epifit_fit_options result = settings->options;
    result.fit_count = settings->fit.count;
    result.fit = settings->fit.items;
    result.shared_count = settings->shared.count;
    result.shared = settings->shared.items;
    result.set_count = model->set.count;
    result.set = model->set.items;
    result.init_count = model->init.count;
    result.init = model->init.items;
    result.method = model->method;
    result.step = model->step;
    result.generation_time = ef_given_rt(call)->generation_time;
    result.delay = ef_given_rt(call)->delay;
    return result;
}
