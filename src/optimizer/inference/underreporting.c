/* A wave turns either because transmission falls or because the susceptible run short. If few
 * cases are reported, the second can look just like the first. */
#include "optimizer/inference/inference.h"

#include "optimizer/messages.h"

/* Several windows, in which Rt starts above 1, falls below it and never clearly rises again. */
static bool is_falling_wave(const epifit_fit *fit)
{
    const epifit_window *last = &fit->windows[fit->window_count - 1];
    if (!(fit->windows->rt.value > 1 && last->rt.value < 1))
        return false;
    for (const epifit_window *window = fit->windows + 1; window <= last; window++)
        if (window->rt.lower > 1 && window[-1].rt.upper < window->rt.lower)
            return false;
    return last > fit->windows;
}

/* By Schwarz's criterion, under the noise that the windows left. Their own misfit is its freedom.
 */
static bool explains_as_well(const ef_inference *self, const epifit_fit *rival)
{
    const ef_fit_data *data = &self->problem->data;
    double misfit = 0;
    for (int kind = 0; kind < EPIFIT_SERIES_COUNT; kind++) {
        for (int i = 0; i < data->columns[kind].count; i++) {
            const ef_report *report = &data->columns[kind].items[i];
            double miss = (report->value - rival->series[kind].points[i].fitted) /
                          self->noise->deviation[report->row];
            misfit += self->optimum->loss.weight[report->row] * miss * miss;
        }
    }
    int windows = self->optimum->solution.window_count;
    int unknowns = ef_unknown_count(self->problem, windows);
    int saved = unknowns + windows - 1 - (ef_unknown_count(self->problem, 1) + 1);
    return misfit <= data->used_count - unknowns + saved * log(data->used_count);
}

bool ef_inference_underreporting(const ef_inference *self, const epifit_region *region)
{
    const epifit_model *model = self->problem->model;
    int reporting = model->reporting;
    if (!self->noise || reporting == EF_NONE ||
        self->problem->map.roles[reporting].status != EPIFIT_ASSUMED ||
        !(self->fit->population > 0) || self->problem->data.boundless ||
        !is_falling_wave(self->fit))
        return true;
    epifit_fit_options options = *self->problem->options;
    const char **shared = EF_TAKE(self->arena, const char *, options.shared_count + 1);
    if (!shared)
        return false;
    for (size_t i = 0; i < options.shared_count; i++)
        shared[i] = options.shared[i];
    shared[options.shared_count++] = model->parameters[reporting].name;
    options.shared = shared;
    options.windows = "1";
    options.loss = EPIFIT_LOSS_NEGBIN;
    options.intervals = EPIFIT_INTERVALS_NONE;
    epifit_fit *rival = NULL;
    epifit_status status = self->fit_wave(region, model, &options, &rival, NULL);
    if (status == EPIFIT_OK && explains_as_well(self, rival)) {
        epifit_estimate share = rival->windows->parameters[reporting];
        if (share.status == EPIFIT_FITTED && isfinite(rival->windows->r0.value))
            ef_note(&self->fit->notes,
                    MSG_maybe_underreported(self->fit->window_count, 100 * share.value,
                                            rival->windows->r0.value));
    }
    epifit_fit_free(rival);
    return status != EPIFIT_ERROR_MEMORY;
}
