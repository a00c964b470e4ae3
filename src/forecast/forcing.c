#include "forecast/forcing.h"

#include "base/notes.h"
#include "forecast/messages.h"
#include "forecast/periods.h"
#include "forecast/projector.h"
#include "forecast/published.h"
#include "observation/vintage.h"

#include <stdlib.h>

/* Fills the value of each block. A stopped clock repeats the day before the origin. */
static void project_blocks(ef_projector *projector, const ef_history *history, double block,
                           bool stopped, double *values, size_t count)
{
    size_t steps = (size_t)ceil(fmin(block, EF_YEAR));
    double step = block / (double)steps;
    ef_projector_start(projector, history->origin);
    for (size_t i = 0; i < count * steps; i++) {
        double end = history->origin + (stopped ? 0 : (double)(i + 1) * step);
        double series[EPIFIT_SERIES_COUNT];
        ef_projector_set_time(projector, end - step);
        ef_projector_advance(projector, end, series);
        values[i / steps] = series[history->kind] + (history->counts ? values[i / steps] : 0);
    }
}

/* False when memory runs out. */
static bool force(const epifit_outlook *outlook, size_t origin, ef_projector *projector)
{
    ef_history history = ef_store_history(outlook, origin);
    double block = outlook->store->origins[origin].block;
    size_t count = ef_blocks_needed(outlook, origin);
    double *values = calloc(2 * count, sizeof *values);
    if (!values)
        return false;
    for (size_t stopped = 0; stopped < 2; stopped++)
        project_blocks(projector, &history, block, stopped, values + stopped * count, count);
    ef_distribution *distributions =
        &outlook->store->distributions[origin * outlook->store->horizon];
    double offset = EF_OFFSET * history.unit;
    for (size_t k = 0; k < count; k++) {
        double median =
            fmax(exp((double)distributions[k].centre) - offset, 0) * values[k] / values[count + k];
        if (isfinite(median) && median >= 0)
            distributions[k].centre = (float)log(median + offset);
    }
    free(values);
    return true;
}

/* Fits the rows that the forecast from that origin knew. */
static epifit_status fit_and_force(const epifit_outlook *outlook, size_t origin,
                                   const epifit_region *region, const ef_request *request,
                                   epifit_error *error)
{
    double time = ef_store_history(outlook, origin).origin;
    epifit_region known = ef_region_until(region, time);
    ef_arena arena = {0};
    ef_projector *projector = NULL;
    epifit_status status =
        request->as_published && !ef_published_at(&known, region, request->target, time, &arena)
            ? ef_out_of_memory(error)
            : ef_projector_create(&known, request->model, &request->options->fit, &projector,
                                  error);
    if (status == EPIFIT_OK && !force(outlook, origin, projector))
        status = ef_out_of_memory(error);
    ef_projector_free(projector);
    ef_arena_free(&arena);
    return status;
}

epifit_status ef_apply_forcing(epifit_outlook *outlook, const epifit_region *region,
                               const ef_request *request, epifit_error *error)
{
    for (size_t origin = 0; origin < outlook->store->count; origin++) {
        epifit_error refusal = {0};
        epifit_status status = fit_and_force(outlook, origin, region, request, &refusal);
        bool fitted = status == EPIFIT_OK;
        if (!fitted && status != EPIFIT_ERROR_DATA && status != EPIFIT_ERROR_NUMERIC) {
            if (error)
                *error = refusal;
            return status;
        }
        if (origin + 1 == outlook->store->count)
            ef_note(&outlook->notes,
                    fitted ? MSG_model_forcing() : MSG_recent_fit_failed(ef_error_cause(&refusal)));
    }
    return EPIFIT_OK;
}
