#include "forecast/scenario.h"

#include "forecast/messages.h"
#include "forecast/projection.h"
#include "forecast/store.h"
#include "forecast/warnings.h"
#include "model/model.h"
#include "observation/vintage.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_SCENARIOS = 12,
    USUAL_DAYS = 182,
    MOST_DAYS = 3653
};

static const epifit_scenario no_change = {"", NULL, NAN, NAN, NAN};

static const char *fault_of(const epifit_scenario *scenario, const epifit_model *model)
{
    if (isnan(scenario->transmission) && isnan(scenario->r0) && isnan(scenario->vaccinated))
        return EF_MESSAGE("changes nothing");
    if (strcmp(scenario->name, "no change") == 0)
        return EF_MESSAGE("has the name that the results give to the projection without one");
    if (!isnan(scenario->transmission) && !isnan(scenario->r0))
        return EF_MESSAGE("sets both the transmission and R0");
    if (scenario->transmission < 0 || scenario->transmission > 100)
        return EF_MESSAGE("has a transmission that is not from 0 to 100 times the present one");
    if (scenario->r0 < 0 || scenario->r0 > 100)
        return EF_MESSAGE("has an R0 that is not from 0 to 100");
    if (scenario->vaccinated < 0 || scenario->vaccinated > 1)
        return EF_MESSAGE("vaccinates a share that is not from 0% to 100%");
    if (!isnan(scenario->vaccinated) && !model->uses_population)
        return EF_MESSAGE("vaccinates, but the model has no susceptible population");
    if (!(isnan(scenario->transmission) && isnan(scenario->r0)) && model->transmission == EF_NONE)
        return EF_MESSAGE("changes the transmission rate, but the model has none");
    return NULL;
}

epifit_status ef_scenarios_check(const epifit_model *model, const epifit_forecast_options *options,
                                 epifit_error *error)
{
    if (options->scenario_count > MOST_SCENARIOS)
        return ef_fail(error, MSG_too_many_scenarios(MOST_SCENARIOS));
    if (options->until && options->scenario_count == 0)
        return ef_fail(error, MSG_until_without_scenario());
    for (size_t s = 0; s < options->scenario_count; s++) {
        const char *name = options->scenarios[s].name;
        if (!name || !*name)
            return ef_fail(error, MSG_unnamed_scenario(s + 1));
        const char *fault = fault_of(&options->scenarios[s], model);
        for (size_t other = 0; other < s; other++)
            if (strcmp(name, options->scenarios[other].name) == 0)
                fault = EF_MESSAGE("is named twice");
        if (fault)
            return ef_fail(error, MSG_bad_scenario(name, fault));
    }
    return EPIFIT_OK;
}

/* Reads a time from `earliest` to `latest`. */
static epifit_status read_time(epifit_axis axis, const char *text, double earliest, double latest,
                               double *time, epifit_error *error)
{
    epifit_status status = epifit_time_parse(axis, text, time, error);
    if (status != EPIFIT_OK || (*time >= earliest && *time <= latest))
        return status;
    return ef_fail(error, MSG_scenario_date(text, axis, earliest, axis, latest));
}

static epifit_status count_periods(ef_scenario_setup *self, const epifit_forecast_options *options,
                                   epifit_error *error)
{
    double until = self->start + fmax(USUAL_DAYS, (double)options->horizon * self->period);
    epifit_status status = EPIFIT_OK;
    if (options->until)
        status = read_time(self->fit->axis, options->until, self->start + self->period,
                           self->start + MOST_DAYS, &until, error);
    if (status == EPIFIT_OK)
        self->count = (size_t)fmax(1, floor((until - self->start) / self->period + 1e-6));
    return status;
}

static epifit_status project_all(ef_scenario_setup *self, const epifit_forecast_options *options,
                                 epifit_outlook *outlook, epifit_error *error)
{
    outlook->projections = calloc(options->scenario_count + 1, sizeof *outlook->projections);
    if (!outlook->projections)
        return ef_out_of_memory(error);
    epifit_status status = count_periods(self, options, error);
    double last = self->start + (double)self->count * self->period - fmin(self->period, 1);
    for (size_t s = 0; s <= options->scenario_count && status == EPIFIT_OK; s++) {
        const epifit_scenario *scenario = s == 0 ? &no_change : &options->scenarios[s - 1];
        double from = self->start;
        if (scenario->from)
            status = read_time(self->fit->axis, scenario->from, self->start, last, &from, error);
        if (status == EPIFIT_OK)
            status = ef_project(self, scenario, from,
                                &outlook->projections[outlook->projection_count++], error);
    }
    return status;
}

/* The forecast's own present, in the series' units and in days. */
static ef_scenario_setup setup_of(const epifit_outlook *outlook)
{
    const epifit_prediction_store *store = outlook->store;
    const ef_present *present = &store->present;
    double block = store->origins[store->count - 1].block;
    return (ef_scenario_setup){.target = store->kind,
                               .start = outlook->rows.points[outlook->rows.count - 1].end,
                               .period = outlook->period,
                               .block = block,
                               .level = exp((double)present->level) * present->count_share,
                               .level_sd = sqrt((double)present->level_variance),
                               .growth = present->growth / block,
                               .growth_sd = sqrt((double)present->growth_variance) / block};
}

epifit_status ef_scenarios_project(epifit_outlook *outlook, const epifit_region *region,
                                   const epifit_model *model,
                                   const epifit_forecast_options *options, epifit_error *error)
{
    ef_scenario_setup setup = setup_of(outlook);
    epifit_region known = ef_region_until(region, setup.start);
    epifit_status status =
        ef_projector_create(&known, model, &options->fit, &setup.projector, error);
    if (status != EPIFIT_OK)
        return status;
    bool boundless = ef_projector_is_boundless(setup.projector);
    setup.fit = ef_projector_fit(setup.projector);
    setup.has_cases = epifit_model_observes(model, EPIFIT_CASES);
    status = project_all(&setup, options, outlook, error);
    for (size_t s = 0; boundless && s < outlook->projection_count; s++)
        outlook->projections[s].r0 = NAN;
    if (boundless)
        ef_note(&outlook->notes, MSG_no_population_scenarios());
    if (setup.falls_short)
        ef_note(&outlook->notes, MSG_growth_out_of_reach());
    if (status == EPIFIT_OK)
        ef_explain_scenarios(outlook, model, setup.fit);
    ef_projector_free(setup.projector);
    return status;
}
