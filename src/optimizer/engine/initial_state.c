/* The compartments at the start of a fit, from I(0) and what the file says of earlier cases. */
#include "optimizer/engine/dynamics.h"

/* Each compartment per person of I(0), in steady growth with the parameters moved `shift` along a
 * lane. */
static void steady_mix(ef_fit_dynamics *self, int lane, double shift, double *mix)
{
    const epifit_model *model = self->problem->model;
    double *values = ef_at(self->values, 1, self->problem->map.parameter_count);
    for (int i = 0; i < model->parameter_count; i++)
        values[i] = self->parameters[i].value + shift * self->parameters[i].slope[lane];
    double removed = ef_earlier_people(&self->problem->data);
    if (model->reporting != EF_NONE)
        removed /= values[model->reporting];
    removed = fmin(removed, 0.999 * self->problem->data.population);
    for (int i = 0; i < model->compartment_count; i++) {
        const ef_compartment *compartment = &model->compartments[i];
        self->people[i] = compartment->susceptible_share * self->problem->data.population +
                          (compartment->removed_share - compartment->susceptible_share) * removed;
        if (!isnan(self->problem->map.initial[i]))
            self->people[i] = self->problem->map.initial[i];
    }
    const ef_conditions at = ef_conditions_at(self->problem, values, self->problem->data.time[0]);
    ef_next_generation_growth(self->next_generation, &at, self->people, mix);
    double i0 = 0;
    for (int i = 0; i < model->compartment_count; i++)
        i0 += model->compartments[i].seed_share > 0 ? mix[i] : 0;
    for (int i = 0; i < model->compartment_count; i++)
        mix[i] = i0 > 1e-12 && mix[i] > 0 ? mix[i] / i0 : 0;
}

static bool follows_i0(const ef_fit_dynamics *self, int compartment)
{
    const ef_compartment *own = &self->problem->model->compartments[compartment];
    return own->infected && own->seed_share == 0 && isnan(self->problem->map.initial[compartment]);
}

static void place_followers(ef_fit_dynamics *self, const ef_dual *i0, ef_directions lanes)
{
    int count = self->problem->model->compartment_count;
    double *below = ef_at(self->people, 1, count);
    double *above = ef_at(self->people, 2, count);
    steady_mix(self, 0, 0, below);
    for (int i = 0; i < count; i++)
        if (follows_i0(self, i))
            ef_dual_chain(&self->state[i], i0, i0->value * below[i], below[i]);
    for (int lane = 0; lane < lanes.count; lane++) {
        const ef_fit_variable *variable = ef_variable_at(self->problem, lanes.place[lane]);
        if (!variable)
            continue;
        double nudge = EF_NUDGE * variable->scale;
        steady_mix(self, lane, -nudge, below);
        steady_mix(self, lane, nudge, above);
        for (int i = 0; i < count; i++)
            if (follows_i0(self, i))
                self->state[i].slope[lane] = i0->value * (above[i] - below[i]) / (2 * nudge);
    }
}

static void add_scaled(ef_dual *sum, const ef_dual *term, double factor)
{
    sum->slope += term->slope * factor;
    sum->value += term->value * factor;
}

static void limit(ef_dual *value, const ef_dual *most)
{
    if (value->value > most->value)
        *value = *most;
    if (!(value->value > 0))
        *value = (ef_dual){0};
}

/* Those who were cases before the start and are no longer infected, unreported ones included. */
static void count_removed(const ef_fit_dynamics *self, const ef_dual *i0, ef_dual *removed)
{
    const ef_dual reported = {.value = ef_earlier_people(&self->problem->data)};
    *removed = reported;
    if (self->problem->model->reporting != EF_NONE && reported.value > 0)
        ef_dual_apply(EF_OP_DIVIDE, removed, &reported,
                      &self->parameters[self->problem->model->reporting]);
    if (isnan(self->problem->data.active_at_start))
        add_scaled(removed, i0, -1);
}

/* Shares out those who are not infected, after the compartments that the user holds. */
static void place_uninfected(ef_fit_dynamics *self, const ef_dual *i0)
{
    const ef_compartment *compartments = self->problem->model->compartments;
    int count = self->problem->model->compartment_count;
    ef_dual *state = self->state;
    ef_dual rest = {.value = self->problem->data.population};
    double buried = 0;
    double susceptible = 0;
    for (int i = 0; i < count; i++) {
        add_scaled(&rest, &state[i], -1);
        buried += compartments[i].dead_share;
        susceptible += isnan(self->problem->map.initial[i]) ? compartments[i].susceptible_share : 0;
    }
    ef_dual removed = rest;
    if (susceptible > 0)
        count_removed(self, i0, &removed);
    limit(&removed, &rest);
    ef_dual dead = {.value = buried > 0 ? self->problem->data.earlier_deaths : 0};
    limit(&dead, &removed);
    add_scaled(&removed, &dead, -1);
    for (int i = 0; i < count; i++) {
        if (!isnan(self->problem->map.initial[i]))
            continue;
        ef_dual gone = {0};
        add_scaled(&gone, &removed, compartments[i].removed_share);
        add_scaled(&gone, &dead, compartments[i].dead_share);
        add_scaled(&state[i], &gone, 1);
        add_scaled(&rest, &gone, -1);
    }
    for (int i = 0; i < count && rest.value > 0; i++)
        if (isnan(self->problem->map.initial[i]) && compartments[i].susceptible_share > 0)
            add_scaled(&state[i], &rest, compartments[i].susceptible_share / susceptible);
}

void ef_dynamics_initial_state(ef_fit_dynamics *self, const ef_fit_solution *solution,
                               ef_directions lanes)
{
    const epifit_model *model = self->problem->model;
    ef_dual i0 = {.value = exp(solution->theta[EF_I0])};
    if (lanes.count > 0 && lanes.place[0] == ef_local_index(self->problem, EF_I0) &&
        !self->problem->map.i0_held)
        i0.slope[0] = i0.value;
    bool followers = false;
    for (int i = 0; i < model->compartment_count; i++) {
        double held = self->problem->map.initial[i];
        self->state[i] = (ef_dual){.value = isnan(held) ? 0 : held};
        if (isnan(held))
            add_scaled(&self->state[i], &i0, model->compartments[i].seed_share);
        followers = followers || follows_i0(self, i);
    }
    if (followers)
        place_followers(self, &i0, lanes);
    place_uninfected(self, &i0);
}
