/* Notes on what a fit assumed and how it was reached. */
#include "optimizer/inference/inference.h"

#include "model/disease.h"
#include "model/renewal.h"
#include "optimizer/messages.h"
#include "optimizer/problem/lag.h"
#include "optimizer/problem/periods.h"

enum {
    MOST_NAMED = 12
};

/* A difference in the generation time's mean or SD that is worth a warning, over the mean. */
#define NOTABLE 0.02

static void check_generation_time(const ef_inference *self, epifit_duration wanted)
{
    const ef_conditions at = ef_dynamics_conditions(self->dynamics, &self->optimum->solution, 0);
    ef_periods own = ef_next_generation_periods(self->dynamics->next_generation, &at, NULL);
    if (fmax(fabs(own.generation - wanted.mean), fabs(own.generation_sd - wanted.sd)) >
            NOTABLE * wanted.mean &&
        isfinite(own.generation))
        ef_note(&self->fit->notes, MSG_other_generation_time(own.generation, own.generation_sd,
                                                             wanted.mean, wanted.sd));
}

/* False when the options want no generation time, or override their preset's. */
static bool explain_generation_time(const ef_inference *self)
{
    const epifit_model *model = self->problem->model;
    const epifit_fit_options *options = self->problem->options;
    const ef_disease *disease = ef_disease_find(options->disease);
    epifit_duration wanted = ef_wanted_generation_time(options);
    epifit_notes *notes = &self->fit->notes;
    if (options->generation_time.mean > 0)
        ef_note(notes, MSG_assumed_gamma_given(wanted.mean, wanted.sd));
    else if (!disease || ef_overrides_periods(model, options))
        return false;
    else if (disease->published_sd)
        ef_note(notes,
                MSG_assumed_gamma_preset(disease->name, wanted.mean, disease->source, wanted.sd));
    else
        ef_note(notes, MSG_assumed_gamma_preset_mean(disease->name, wanted.mean, disease->source,
                                                     wanted.sd));
    if (ef_is_renewal_model(model))
        ef_note(notes, MSG_staged_model());
    check_generation_time(self, wanted);
    return true;
}

static void explain_recovery(const ef_inference *self)
{
    const ef_fit_problem *problem = self->problem;
    const epifit_model *model = problem->model;
    if (model->recovery == EF_NONE)
        return;
    const ef_parameter_role *role = &problem->map.roles[model->recovery];
    const char *name = model->parameters[model->recovery].name;
    epifit_notes *notes = &self->fit->notes;
    if (role->status == EPIFIT_ASSUMED && role->value > 0)
        ef_note(notes, MSG_assumed_gamma(name, self->fit->windows[0].infectious_period.value,
                                         ef_number_shown(self)));
    else if (role->variable != EF_NONE && ef_fit_data_has(&problem->data, EPIFIT_ACTIVE))
        ef_note(notes, MSG_recorded_duration(name, ef_number_shown(self)));
}

/* Names the parameters that are at the model file's values, but those that switch nothing on. */
static void explain_defaults(const ef_inference *self)
{
    const epifit_model *model = self->problem->model;
    ef_value pairs[MOST_NAMED][2];
    ef_value items[MOST_NAMED];
    size_t count = 0;
    for (int i = 0; i < model->parameter_count; i++) {
        const ef_parameter_role *role = &self->problem->map.roles[i];
        if (role->status != EPIFIT_ASSUMED || i == model->recovery ||
            (i == model->latency && ef_is_renewal_model(model)) ||
            role->value == (i == model->reporting))
            continue;
        if (count < MOST_NAMED) {
            pairs[count][0] = EF_TEXT(model->parameters[i].name);
            pairs[count][1] = EF_NUMBER(role->value, 4);
            items[count] = EF_PHRASE("{0} = {1}", pairs[count], 2);
        }
        count++;
    }
    size_t shown = count > MOST_NAMED ? MOST_NAMED - 1 : count;
    ef_value rest;
    if (count > 0)
        ef_note(&self->fit->notes,
                MSG_assumed_parameters(ef_list_of_first(items, shown, count, &rest)));
}

static void explain_start(const ef_inference *self)
{
    const epifit_model *model = self->problem->model;
    epifit_fit *fit = self->fit;
    double susceptible = 0;
    double others = 0;
    for (int i = 0; i < model->compartment_count; i++) {
        if (model->compartments[i].susceptible_share > 0)
            susceptible += fit->initial_state[i];
        else if (!model->compartments[i].infected)
            others += fit->initial_state[i];
    }
    if (self->problem->data.boundless)
        ef_note(&fit->notes, MSG_boundless_population());
    if (!model->uses_population || self->problem->data.boundless || !(susceptible > 0))
        return;
    ef_note(&fit->notes,
            MSG_initial_state(fit->axis, fit->windows[0].start, fit->population,
                              fit->population > 100 ? EF_WHOLE(others) : EF_NUMBER(others, 3)));
    const ef_parameter_role *reporting =
        model->reporting == EF_NONE ? NULL : &self->problem->map.roles[model->reporting];
    if (reporting && reporting->status == EPIFIT_ASSUMED && reporting->value == 1)
        ef_note(&fit->notes, MSG_full_reporting(model->parameters[model->reporting].name));
}

static void explain_importation(const ef_inference *self)
{
    const ef_parameter_role *role =
        &self->problem->map.roles[self->problem->model->parameter_count];
    if (self->problem->data.imported)
        ef_note(&self->fit->notes, MSG_imported_in_fit());
    if (role->variable == EF_NONE && !(role->value > 0))
        return;
    /* Importation comes after I(0). */
    ef_note(&self->fit->notes, MSG_importation(self->fit->extras[1].estimate.value));
}

static void explain_dates(const ef_inference *self)
{
    const ef_fit_problem *problem = self->problem;
    epifit_series_kind kind = ef_leading_series(problem->data.series);
    if (problem->options->delay.mean > 0)
        ef_note(&self->fit->notes, MSG_windows_by_infection(problem->options->delay.mean,
                                                            round(10 * problem->lag) / 10));
    else if (problem->lag > 0)
        ef_note(&self->fit->notes, MSG_windows_lag(epifit_series_name(kind), problem->lag));
}

static void explain_loss(const ef_inference *self)
{
    const ef_fit_data *data = &self->problem->data;
    epifit_loss loss = self->fit->loss;
    ef_note(&self->fit->notes, loss == EPIFIT_LOSS_SSE ? MSG_loss_sse()
                               : loss == EPIFIT_LOSS_LOG
                                   ? MSG_loss_log(data->columns[data->rows[0].kind].count_unit)
                               : loss == EPIFIT_LOSS_POISSON ? MSG_loss_poisson()
                                                             : MSG_loss_negbin());
}

static void explain_intervals(const ef_inference *self)
{
    epifit_fit *fit = self->fit;
    size_t replicates = self->problem->options->replicates;
    ef_note(&fit->notes, fit->intervals == EPIFIT_INTERVALS_NONE      ? MSG_intervals_none()
                         : fit->intervals == EPIFIT_INTERVALS_FAST    ? MSG_intervals_fast()
                         : fit->intervals == EPIFIT_INTERVALS_PROFILE ? MSG_intervals_profile()
                         : fit->automatic ? MSG_intervals_bootstrap_windows(replicates)
                                          : MSG_intervals_bootstrap(replicates));
}

void ef_inference_explain(const ef_inference *self)
{
    const ef_disease *disease = ef_disease_find(self->problem->options->disease);
    if (!explain_generation_time(self))
        explain_recovery(self);
    if (disease && disease->has_vector && !self->problem->model->has_vector)
        ef_note(&self->fit->notes,
                MSG_no_vector(disease->latent_days,
                              disease->generation_time.mean - disease->latent_days));
    explain_defaults(self);
    explain_start(self);
    explain_importation(self);
    explain_dates(self);
    explain_loss(self);
    explain_intervals(self);
}
