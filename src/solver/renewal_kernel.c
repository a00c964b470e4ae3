/* The classical Runge-Kutta method evaluates the rates at four trial states. A stage of E depends
 * only on the one before it, so all four are worked out for one stage and handed to the next, with
 * nothing stored between. I needs those of the last stage first, but within one step nothing
 * reaches that from more than three stages back. */
#include "solver/renewal_kernel.h"

#include "model/renewal.h"

/* The compartments, in the model's order. The counts follow the last stage. */
enum {
    S,
    E,
    I,
    R,
    LATER_STAGES
};

static bool is_constant(const ef_dual *value)
{
    for (int lane = 0; lane < EF_LANES; lane++)
        if (value->slope[lane] != 0)
            return false;
    return true;
}

bool ef_renewal_kernel_prepare(ef_renewal_kernel *self, const epifit_model *model,
                               const ef_dual *parameters, double population)
{
    if (!(model->latent_share > 0))
        return false;
    const ef_dual people = {.value = population};
    const ef_dual *sigma = &parameters[EF_RENEWAL_SIGMA];
    const ef_dual *mu = &parameters[EF_RENEWAL_MU];
    ef_dual_apply(EF_OP_DIVIDE, &self->contact, &parameters[EF_RENEWAL_BETA], &people);
    ef_dual_apply(EF_OP_DIVIDE, &self->importation, &parameters[model->parameter_count], &people);
    self->recovery = parameters[EF_RENEWAL_GAMMA];
    self->reporting = parameters[EF_RENEWAL_REPORTING];
    if (model->parameter_count > EF_RENEWAL_OUTCOME)
        self->outcome = parameters[EF_RENEWAL_OUTCOME];
    self->progress = sigma->value * model->compartments[E].stages;
    self->latent_share = model->latent_share;
    return sigma->value > 0 && is_constant(sigma) && mu->value == 0 && is_constant(mu);
}

EF_INLINE ef_dual plus(ef_dual a, double factor, ef_dual b)
{
    return (ef_dual){a.slope + b.slope * factor, a.value + b.value * factor};
}

EF_INLINE ef_dual scaled(double factor, ef_dual a)
{
    return (ef_dual){a.slope * factor, a.value * factor};
}

EF_INLINE ef_dual times(ef_dual a, ef_dual b)
{
    return (ef_dual){a.slope * b.value + b.slope * a.value, a.value * b.value};
}

/* Six times the mean of four trials' rates. */
EF_INLINE ef_dual weighted_sum(const ef_dual rate[4])
{
    return plus(plus(rate[0], 1, rate[3]), 2, plus(rate[1], 1, rate[2]));
}

typedef struct {
    const ef_renewal_kernel *model;
    const ef_rk4_work *work;
    const ef_dual *from;
    ef_dual *to;
    double h;
    int stages;
    /* Per trial: the amount in a stage before the first that would feed it as the infections do. */
    ef_dual feed[4];
} renewal_step;

EF_INLINE int stage_index(int stage)
{
    return stage == 0 ? E : LATER_STAGES + stage - 1;
}

/* How far into the step the trial after this one is. */
EF_INLINE double reach_after(const renewal_step *self, int trial)
{
    return trial < 2 ? self->h / 2 : self->h;
}

/* Ends the step of a compartment whose rates at the trials were `factor` times these. */
EF_INLINE void finish(const renewal_step *self, int compartment, double factor,
                      const ef_dual rate[4])
{
    ef_dual end = plus(self->from[compartment], factor * self->h * (1.0 / 6), weighted_sum(rate));
    ef_dual_copy(&self->to[compartment], &end);
#pragma GCC unroll 4
    for (int trial = 0; trial < 4; trial++)
        self->work->history[4 * compartment + trial] = factor * rate[trial].value;
}

/* Moves the amounts in the last stages, the very last first, on to the next trial. Each trial needs
 * one fewer of them. */
EF_INLINE void move_tail(const renewal_step *self, int trial, ef_dual tail[4])
{
#pragma GCC unroll 3
    for (int back = 0; back < 3 - trial; back++) {
        int stage = self->stages - 1 - back;
        if (stage >= 0)
            tail[back] = plus(self->from[stage_index(stage)],
                              reach_after(self, trial) * self->model->progress,
                              plus(stage > 0 ? tail[back + 1] : self->feed[trial], -1, tail[back]));
    }
}

EF_INLINE void add_count(const renewal_step *self, int output, ef_dual share, const ef_dual rate[4])
{
    if (output >= self->work->outputs)
        return;
    ef_dual end = plus(self->from[output], self->h * (1.0 / 6), times(share, weighted_sum(rate)));
    ef_dual_copy(&self->to[output], &end);
}

/* Steps all but E, and fills `feed`. */
EF_INLINE void step_outside_chain(renewal_step *self)
{
    const ef_renewal_kernel *model = self->model;
    ef_dual tail[4];
#pragma GCC unroll 4
    for (int back = 0; back < 4; back++)
        tail[back] = self->from[stage_index(back < self->stages ? self->stages - 1 - back : 0)];
    ef_dual susceptible = self->from[S];
    ef_dual infectious = self->from[I];
    ef_dual infections[4];
    ef_dual recoveries[4];
    ef_dual change[4]; /* of I */
#pragma GCC unroll 4
    for (int trial = 0; trial < 4; trial++) {
        ef_dual local = times(times(model->contact, susceptible), infectious);
        ef_dual direct = scaled(1 - model->latent_share, local);
        infections[trial] = plus(local, 1, times(model->importation, susceptible));
        recoveries[trial] = times(model->recovery, infectious);
        change[trial] = plus(plus(direct, model->progress, tail[0]), -1, recoveries[trial]);
        self->feed[trial] = scaled(1 / model->progress, plus(infections[trial], -1, direct));
        susceptible = plus(self->from[S], -reach_after(self, trial), infections[trial]);
        infectious = plus(self->from[I], reach_after(self, trial), change[trial]);
        move_tail(self, trial, tail);
    }
    finish(self, S, -1, infections);
    finish(self, I, 1, change);
    finish(self, R, 1, recoveries);
    add_count(self, self->work->compartments, model->reporting, infections);
    add_count(self, self->work->compartments + 1, model->outcome, recoveries);
}

/* Steps one stage, and leaves its own amounts in `feed` for the next. */
EF_INLINE void step_stage(renewal_step *self, int compartment)
{
    const ef_dual start = self->from[compartment];
    ef_dual amount = start;
    ef_dual gap[4];
#pragma GCC unroll 4
    for (int trial = 0; trial < 4; trial++) {
        gap[trial] = plus(self->feed[trial], -1, amount);
        self->feed[trial] = amount;
        amount = plus(start, reach_after(self, trial) * self->model->progress, gap[trial]);
    }
    finish(self, compartment, self->model->progress, gap);
}

EF_WIDE double ef_renewal_kernel_step(const ef_renewal_kernel *self, const ef_rk4_work *work,
                                      double h, const ef_dual *restrict from, ef_dual *restrict to)
{
    const ef_renewal_kernel model = *self; /* a copy, which no store can change */
    renewal_step step;
    step.model = &model;
    step.work = work;
    step.from = from;
    step.to = to;
    step.h = h;
    step.stages = work->compartments - LATER_STAGES + 1;
    step_outside_chain(&step);
    for (int stage = 0; stage < step.stages; stage++)
        step_stage(&step, stage_index(stage));
    return ef_rk4_roughness(work, h, from, to);
}
