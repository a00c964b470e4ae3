/* The defaults of a fit's options, and the checks that need no data. */
#include "base/validate.h"
#include "model/disease.h"
#include "model/initial_values.h"
#include "optimizer/messages.h"
#include "optimizer/problem/parameter_map.h"
#include "optimizer/problem/windows.h"

#include <math.h>
#include <string.h>

enum {
    MOST_STARTS = 1000,
    FEWEST_REPLICATES = 40,
    MOST_REPLICATES = 100000
};

epifit_fit_options epifit_fit_defaults(void)
{
    return (epifit_fit_options){
        .windows = "auto", .window_sensitivity = 1, .replicates = 200, .seed = 1};
}

/* What the model file allows a parameter, or R0, to be. */
static epifit_status check_range(const epifit_model *model, const char *name, double value,
                                 epifit_error *error)
{
    int index = ef_parameter_index(model, name);
    bool own = index != EF_NONE && index < model->parameter_count && !ef_names_r0(name);
    double lower = own ? model->parameters[index].lower : 0;
    double upper = own ? model->parameters[index].upper : HUGE_VAL;
    if (value >= lower && value <= upper)
        return EPIFIT_OK;
    return ef_fail(error, isfinite(upper) ? MSG_value_out_of_range(name, value, lower, upper)
                                          : MSG_value_out_of_range_low(name, value, lower));
}

static epifit_status check_setting(const epifit_model *model, const epifit_setting *setting,
                                   const ef_window_spec *spec, epifit_error *error)
{
    if (setting->count == 0)
        return ef_fail(error, MSG_setting_without_value(setting->name));
    if (setting->count == 2 && setting->values[0] == 0 && setting->values[1] >= 1 &&
        setting->values[1] == floor(setting->values[1]) && !ef_names_r0(setting->name))
        return ef_fail(error, MSG_comma_in_value(setting->name, setting->values[1]));
    if (setting->count > 1 && spec->kind == EF_WINDOWS_AUTOMATIC)
        return ef_fail(error, MSG_values_per_window_automatic(setting->name));
    epifit_status status = EPIFIT_OK;
    for (size_t i = 0; status == EPIFIT_OK && i < setting->count; i++)
        status = check_range(model, setting->name,
                             isfinite(setting->values[i]) ? setting->values[i] : NAN, error);
    return status;
}

/* The k-th name among those that are held, fitted or shared. */
static const char *treated_name(const epifit_fit_options *options, size_t k)
{
    if (k < options->set_count)
        return options->set[k].name;
    k -= options->set_count;
    return k < options->fit_count ? options->fit[k] : options->shared[k - options->fit_count];
}

static epifit_status check_treatments(const epifit_model *model, const epifit_fit_options *options,
                                      epifit_error *error)
{
    size_t count = options->set_count + options->fit_count + options->shared_count;
    for (size_t k = 0; k < count; k++) {
        const char *name = treated_name(options, k);
        int index = ef_parameter_index(model, name);
        if (index == EF_NONE)
            return ef_refuse_name(model, name, true, error);
        bool by_window = k < options->set_count ? options->set[k].count > 1
                                                : k < options->set_count + options->fit_count;
        if (index == model->parameter_count && by_window)
            return ef_fail(error, MSG_importation_per_window());
        for (size_t earlier = 0; earlier < k; earlier++) {
            const char *other = treated_name(options, earlier);
            if (ef_parameter_index(model, other) != index)
                continue;
            if (strcmp(name, other) != 0)
                return ef_fail(error, MSG_named_twice_synonym(other, name));
            return ef_fail(error, MSG_named_twice(name));
        }
    }
    return EPIFIT_OK;
}

static bool names_i0(const epifit_model *model, const char *name)
{
    size_t length = strlen(model->seed_name);
    return strncmp(name, model->seed_name, length) == 0 && strcmp(name + length, "(0)") == 0;
}

/* Whether the options call the transmission rate R0 in one place and by its own name in another. */
static bool mixes_r0(const epifit_model *model, const epifit_fit_options *options, const char *name)
{
    size_t treated = options->set_count + options->fit_count + options->shared_count;
    for (size_t k = 0; k < treated + options->bounds_count; k++) {
        const char *other =
            k < treated ? treated_name(options, k) : options->bounds[k - treated].name;
        if (ef_parameter_index(model, other) == ef_parameter_index(model, name) &&
            strcmp(other, name) != 0)
            return true;
    }
    return false;
}

static epifit_status check_bounds(const epifit_model *model, const epifit_fit_options *options,
                                  const epifit_bounds *bounds, epifit_error *error)
{
    if (ef_parameter_index(model, bounds->name) == EF_NONE && !names_i0(model, bounds->name))
        return ef_refuse_name(model, bounds->name, true, error);
    if (!(bounds->lower < bounds->upper))
        return ef_fail(error, MSG_empty_bounds(bounds->name));
    if (mixes_r0(model, options, bounds->name))
        return ef_fail(error, MSG_named_twice_r0());
    epifit_status status = check_range(model, bounds->name, bounds->lower, error);
    return status == EPIFIT_OK ? check_range(model, bounds->name, bounds->upper, error) : status;
}

static epifit_status check_initial(const epifit_model *model, const epifit_setting *setting,
                                   epifit_error *error)
{
    if (ef_model_find_compartment(model, setting->name) == EF_NONE)
        return ef_refuse_name(model, setting->name, false, error);
    if (setting->count != 1 || !(setting->values[0] >= 0) || !isfinite(setting->values[0]))
        return ef_fail(error, MSG_bad_initial_value(setting->name));
    return EPIFIT_OK;
}

static epifit_status check_numbers(const epifit_fit_options *options, epifit_error *error)
{
    if ((unsigned)options->loss > EPIFIT_LOSS_NEGBIN ||
        (unsigned)options->intervals > EPIFIT_INTERVALS_NONE ||
        (unsigned)options->method > EPIFIT_ADAPTIVE)
        return ef_fail(error, MSG_bad_fit_options());
    if (!(options->window_sensitivity >= 0.01 && options->window_sensitivity <= 100))
        return ef_fail(error, MSG_bad_sensitivity());
    if (options->min_window > 0 &&
        (options->min_window < EF_FEWEST_PERIODS || options->min_window > INT32_MAX / 4096))
        return ef_fail(error, MSG_bad_min_window(options->min_window));
    if (!(options->importation >= 0) || !isfinite(options->importation))
        return ef_fail(error, MSG_bad_importation());
    if (!(options->step == 0 || (options->step >= 1e-3 && isfinite(options->step))))
        return ef_fail(error, MSG_step_too_short());
    if (options->starts > MOST_STARTS)
        return ef_fail(error, MSG_too_many_starts(MOST_STARTS));
    if (options->intervals == EPIFIT_INTERVALS_BOOTSTRAP &&
        (options->replicates < FEWEST_REPLICATES || options->replicates > MOST_REPLICATES))
        return ef_fail(error, MSG_bad_replicates(FEWEST_REPLICATES, MOST_REPLICATES));
    return EPIFIT_OK;
}

static epifit_status check_durations(const epifit_fit_options *options, epifit_error *error)
{
    epifit_duration generation = options->generation_time;
    epifit_status status = ef_validate_delay(options->delay, error);
    if (status == EPIFIT_OK && (generation.mean != 0 || generation.sd != 0))
        status = ef_validate_generation_time(generation, error);
    return status;
}

static epifit_status check_disease(const epifit_model *model, const char *name, epifit_error *error)
{
    if (name && !ef_disease_find(name))
        return ef_fail(error, MSG_unknown_disease(name));
    bool paced = model->recovery != EF_NONE;
    for (int i = 0; i < model->parameter_count; i++)
        paced = paced || model->parameters[i].phase == EF_PHASE_INFECTIOUS;
    if (name && !paced)
        return ef_fail(error, MSG_disease_without_recovery(model->name));
    return EPIFIT_OK;
}

epifit_status epifit_fit_check(const epifit_model *model, const epifit_fit_options *options,
                               epifit_error *error)
{
    ef_window_spec spec;
    epifit_status status = ef_window_spec_parse(options->windows, &spec, error);
    if (status == EPIFIT_OK)
        status = check_numbers(options, error);
    if (status == EPIFIT_OK)
        status = check_durations(options, error);
    if (status == EPIFIT_OK)
        status = check_disease(model, options->disease, error);
    if (status == EPIFIT_OK)
        status = check_treatments(model, options, error);
    for (size_t i = 0; status == EPIFIT_OK && i < options->set_count; i++)
        status = check_setting(model, &options->set[i], &spec, error);
    for (size_t i = 0; status == EPIFIT_OK && i < options->bounds_count; i++)
        status = check_bounds(model, options, &options->bounds[i], error);
    for (size_t i = 0; status == EPIFIT_OK && i < options->init_count; i++)
        status = check_initial(model, &options->init[i], error);
    return status;
}
