/* The model that a fit takes when the user names none. */
#include "base/validate.h"
#include "model/renewal.h"
#include "optimizer/problem/lag.h"
#include "optimizer/problem/periods.h"
#include "solver/stepper.h"

static unsigned observed_series(const epifit_data *data)
{
    unsigned series = 0;
    for (size_t i = 0; data && i < data->region_count; i++)
        for (int kind = 0; kind < EPIFIT_SERIES_COUNT; kind++)
            if (data->regions[i].series[kind].observed && data->regions[i].series[kind].count > 0)
                series |= 1U << kind;
    return series;
}

static const char *default_model(epifit_series_kind kind, bool timed)
{
    if (kind == EPIFIT_DEATHS)
        return "sird";
    if (kind == EPIFIT_ADMISSIONS || kind == EPIFIT_HOSPITALIZED)
        return "seihr";
    return timed ? "seir" : "sir";
}

static bool suits_step(const epifit_model *staged, const epifit_fit_options *options)
{
    int stages = staged->compartments[ef_model_find_compartment(staged, "E")].stages;
    double fastest = fmax(stages * staged->parameters[EF_RENEWAL_SIGMA].value,
                          staged->parameters[EF_RENEWAL_GAMMA].value);
    return ef_is_stable_in_chain(options->method, options->step, fastest);
}

/* Replaces the model with the staged one, unless a fixed step would blow that up. */
static epifit_status add_stages(const epifit_fit_options *options, epifit_series_kind kind,
                                epifit_model **model, epifit_error *error)
{
    epifit_duration wanted = ef_wanted_generation_time(options);
    epifit_model *staged = NULL;
    epifit_status status = ef_validate_generation_time(wanted, error);
    if (status == EPIFIT_OK)
        status = ef_renewal_model(wanted, kind, &staged, error);
    if (status == EPIFIT_OK && !suits_step(staged, options)) {
        epifit_model_free(staged);
        return EPIFIT_OK;
    }
    epifit_model_free(*model);
    *model = staged;
    return status;
}

epifit_status epifit_fit_model(const char *name, const epifit_data *data,
                               const epifit_fit_options *options, epifit_model **model,
                               epifit_error *error)
{
    epifit_duration wanted = ef_wanted_generation_time(options);
    epifit_series_kind kind = name ? EPIFIT_CASES : ef_leading_series(observed_series(data));
    bool timed = wanted.mean != 0 || wanted.sd != 0;
    epifit_status status =
        epifit_model_load(name ? name : default_model(kind, timed), model, error);
    if (status != EPIFIT_OK || !timed || kind == EPIFIT_HOSPITALIZED ||
        (name && ef_strcasecmp(name, "seir") != 0) || ef_overrides_periods(*model, options))
        return status;
    return add_stages(options, kind, model, error);
}
