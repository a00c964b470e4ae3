#include "forecast/outlook.h"

#include "forecast/forcing.h"
#include "forecast/forecaster.h"
#include "forecast/messages.h"
#include "forecast/published.h"
#include "forecast/scenario.h"
#include "forecast/scoring.h"
#include "forecast/warnings.h"
#include "model/model.h"

#include <math.h>
#include <stdlib.h>

enum {
    FEWEST_ROWS = 5,
    RECENT_BLOCKS = 26 /* of origins, behind a forecast's account of its own skill */
};

static bool keep_rows(epifit_outlook *self, const epifit_series *series)
{
    self->rows = (epifit_series){.points = calloc(series->count + 1, sizeof *series->points),
                                 .observed = true,
                                 .derived = series->derived};
    if (!self->rows.points)
        return false;
    for (size_t i = 0; i < series->count; i++)
        if (!series->points[i].excluded)
            self->rows.points[self->rows.count++] = series->points[i];
    return true;
}

static epifit_status check_size(const ef_history *history, double population, epifit_error *error)
{
    double people = 0;
    double largest = 0;
    for (size_t i = 0; i < history->count; i++) {
        largest = history->rows[i].value > largest ? history->rows[i].value : largest;
        people = history->counts ? people + history->rows[i].value : largest;
    }
    const char *name = epifit_series_name(history->kind);
    if (largest == 0)
        return ef_fail(error, MSG_nothing_to_forecast(name));
    if (people > population)
        return ef_fail(error, MSG_target_above_population(name, round(people), population));
    return EPIFIT_OK;
}

static epifit_status check_horizon(const ef_history *history, size_t horizon, epifit_error *error)
{
    size_t most =
        (size_t)fmax(4, fmin(EF_LONGEST_HORIZON / history->period, 2 * (double)history->count));
    if (horizon <= most)
        return EPIFIT_OK;
    return ef_fail(error, MSG_horizon_too_far(horizon, history->count, most));
}

/* Whether the first `count` rows can be forecast from, and what is known of them if so. */
static epifit_status check_origin(const epifit_outlook *self, const epifit_region *region,
                                  const ef_request *request, size_t count, ef_history *history,
                                  epifit_error *error)
{
    if (count < FEWEST_ROWS)
        return ef_fail(error, MSG_too_short_to_forecast(
                                  FEWEST_ROWS, epifit_series_name(request->target), count));
    *history = ef_history_at(&self->rows, request->target, self->axis, count);
    if (request->options->weeks_only && !(history->dated && history->period == EF_WEEK))
        return ef_fail(error, MSG_not_dated_weeks());
    epifit_status status = check_size(history, region->population, error);
    return status == EPIFIT_OK ? check_horizon(history, request->options->horizon, error) : status;
}

static epifit_status check_reference(const epifit_outlook *self, const ef_history *history,
                                     const epifit_forecast_options *options, epifit_error *error)
{
    const char *text = options->reference_date;
    double time = history->origin;
    double last = ef_history_ahead(history, options->horizon);
    epifit_status status = text ? epifit_time_parse(self->axis, text, &time, error) : EPIFIT_OK;
    if (status != EPIFIT_OK || (time >= history->origin && time <= last))
        return status;
    return ef_fail(error, MSG_reference_date(text, self->axis, history->origin, self->axis, last));
}

/* Checks the region, and finds the date of its first origin. A forecast has earlier origins too,
 * for its account of its own skill. */
static epifit_status check_region(epifit_outlook *self, const epifit_region *region,
                                  const ef_request *request, double *first, epifit_error *error)
{
    ef_history history = {0};
    epifit_status status = check_origin(self, region, request, self->rows.count, &history, error);
    if (status != EPIFIT_OK)
        return status;
    self->period = history.period;
    const char *text = request->options->first_origin;
    *first = request->backtest ? -INFINITY : history.origin - RECENT_BLOCKS * ef_block_of(&history);
    if (request->backtest && text)
        return epifit_time_parse(self->axis, text, first, error);
    return check_reference(self, &history, request->options, error);
}

static void add_origin(epifit_prediction_store *store, const ef_history *history)
{
    float nobody = (float)log(EF_OFFSET * history->unit);
    for (size_t h = 0; h < store->horizon; h++)
        store->distributions[store->count * store->horizon + h].centre = nobody;
    store->origins[store->count++] = (ef_origin){.rows = history->count,
                                                 .period = history->period,
                                                 .block = ef_block_of(history),
                                                 .unit = history->unit,
                                                 .start = nobody,
                                                 .whole = history->whole};
}

bool ef_outlook_plan(epifit_outlook *self, const epifit_region *region, const ef_request *request)
{
    double first = 0;
    self->axis = region->axis;
    if (!keep_rows(self, &region->series[request->target]))
        return false;
    if (check_region(self, region, request, &first, NULL) != EPIFIT_OK)
        return true;
    size_t count = 1;
    while (count <= self->rows.count && self->rows.points[count - 1].end < first)
        count++;
    size_t last = self->rows.count - request->backtest;
    size_t most = last >= count ? last - count + 1 : 0;
    self->store = ef_store_create(request->target, request->options->horizon, most);
    if (!self->store)
        return false;
    self->store->ceiling = region->population;
    for (ef_history history = {0}; count <= last; count++)
        if (check_origin(self, region, request, count, &history, NULL) == EPIFIT_OK &&
            (!request->as_published || ef_was_last(region, request->target, history.origin)))
            add_origin(self->store, &history);
    self->prediction_count = self->store->count * self->store->horizon;
    return true;
}

static epifit_status backtest(epifit_outlook *self, const epifit_region *region,
                              const ef_request *request, epifit_error *error)
{
    size_t unscored = 0;
    if (!ef_score_outlook(self, region, request, &unscored))
        return ef_out_of_memory(error);
    double last = self->rows.points[self->rows.count - 1].end;
    if (self->scores[0].count == 0)
        return ef_fail(error,
                       MSG_nothing_to_score(FEWEST_ROWS, self->rows.count, self->axis, last));
    ef_explain_backtest(self, unscored);
    return request->options->compact || ef_store_unpack(self, 0) ? EPIFIT_OK
                                                                 : ef_out_of_memory(error);
}

static epifit_status forecast(epifit_outlook *self, const epifit_region *region,
                              const ef_request *request, epifit_error *error)
{
    size_t unscored = 0;
    ef_explain_forecast(self, region);
    if (!ef_score_outlook(self, region, request, &unscored))
        return ef_out_of_memory(error);
    ef_explain_skill(&self->notes, &self->scores[0], false);
    epifit_status status = EPIFIT_OK;
    if (request->options->scenario_count > 0)
        status = ef_scenarios_project(self, region, request->model, request->options, error);
    else if (request->target == EPIFIT_CASES && isnan(region->population))
        ef_note(&self->notes, MSG_no_population());
    if (status == EPIFIT_OK && !ef_store_unpack(self, self->store->count - 1))
        status = ef_out_of_memory(error);
    return status;
}

static void drop_results(epifit_outlook *self)
{
    for (size_t s = 0; s < self->projection_count; s++) {
        free(self->projections[s].name);
        free(self->projections[s].values);
        free(self->projections[s].value_ranges);
    }
    free(self->projections);
    free(self->rows.points);
    free(self->predictions);
    ef_store_free(self->store);
    free(self->scores);
    *self = (epifit_outlook){
        .name = self->name, .message = self->message, .notes = self->notes, .reason = self->reason};
}

epifit_status ef_outlook_finish(epifit_outlook *self, const epifit_region *region,
                                const ef_request *request, epifit_error *error)
{
    double first = 0;
    ef_forecaster alone = {
        region, 1, &self, request->target, request->settings, 1, request->as_published};
    epifit_status status = check_region(self, region, request, &first, error);
    if (status == EPIFIT_OK && !(self->store && ef_forecaster_run(&alone, false)))
        status = ef_out_of_memory(error);
    else if (status == EPIFIT_OK && request->model->uses_time)
        status = ef_apply_forcing(self, region, request, error);
    if (status == EPIFIT_OK)
        status = request->backtest ? backtest(self, region, request, error)
                                   : forecast(self, region, request, error);
    if (status == EPIFIT_OK && self->notes.incomplete)
        status = ef_out_of_memory(error);
    if (status != EPIFIT_OK)
        drop_results(self);
    return status;
}

void ef_outlook_free(epifit_outlook *self)
{
    drop_results(self);
    free(self->name);
    free(self->message);
    ef_note_free(self->reason);
    ef_notes_free(&self->notes);
}
