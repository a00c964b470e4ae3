#include "forecast/store.h"

#include <stdlib.h>

epifit_prediction_store *ef_store_create(epifit_series_kind kind, size_t horizon, size_t room)
{
    epifit_prediction_store *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    *self = (epifit_prediction_store){.kind = kind,
                                      .horizon = horizon,
                                      .origins = calloc(room + 1, sizeof *self->origins),
                                      .distributions =
                                          calloc(room * horizon + 1, sizeof *self->distributions)};
    if (self->origins && self->distributions)
        return self;
    ef_store_free(self);
    return NULL;
}

void ef_store_free(epifit_prediction_store *self)
{
    if (!self)
        return;
    free(self->origins);
    free(self->distributions);
    free(self);
}

ef_history ef_store_history(const epifit_outlook *outlook, size_t origin)
{
    const ef_origin *at = &outlook->store->origins[origin];
    return (ef_history){.rows = outlook->rows.points,
                        .count = at->rows,
                        .kind = outlook->store->kind,
                        .counts = epifit_series_is_count(outlook->store->kind),
                        .dated = outlook->axis.dated,
                        .origin = outlook->rows.points[at->rows - 1].end,
                        .period = at->period,
                        .whole = at->whole,
                        .unit = at->unit};
}

/* Looks among the later rows for the one that covers the period up to `end`. */
static double outcome_of(const epifit_series *rows, const ef_history *history, double end)
{
    double slack = ef_history_slack(history);
    for (size_t i = history->count; i < rows->count && rows->points[i].end <= end + slack; i++) {
        const epifit_point *row = &rows->points[i];
        if (row->end >= end - slack &&
            (!history->counts || fabs(row->end - row->start - history->period) <= slack))
            return row->value;
    }
    return NAN;
}

epifit_prediction epifit_outlook_prediction(const epifit_outlook *outlook, size_t index)
{
    if (index >= outlook->prediction_count)
        return (epifit_prediction){.origin = NAN, .end = NAN, .observed = NAN};
    if (outlook->predictions)
        return outlook->predictions[index];
    const epifit_prediction_store *store = outlook->store;
    const ef_distribution *distribution = &store->distributions[index];
    ef_history history = ef_store_history(outlook, index / store->horizon);
    epifit_prediction self = {.origin = history.origin, .horizon = index % store->horizon + 1};
    self.end = ef_history_ahead(&history, self.horizon);
    self.observed = outcome_of(&outlook->rows, &history, self.end);
    double centre = exp((double)distribution->centre);
    for (size_t q = 0; q < EPIFIT_QUANTILE_COUNT; q++) {
        double value = centre * ef_quantile_ratio(distribution, epifit_quantile_level(q)) -
                       EF_OFFSET * history.unit;
        value = value > 0 ? fmin(value, store->ceiling) : 0;
        self.quantiles[q] = history.whole ? round(value) : value;
    }
    return self;
}

bool ef_store_unpack(epifit_outlook *outlook, size_t first)
{
    size_t skipped = first * outlook->store->horizon;
    size_t count = outlook->prediction_count - skipped;
    epifit_prediction *predictions = calloc(count + 1, sizeof *predictions);
    if (!predictions)
        return false;
    for (size_t i = 0; i < count; i++)
        predictions[i] = epifit_outlook_prediction(outlook, skipped + i);
    ef_store_free(outlook->store);
    outlook->store = NULL;
    outlook->predictions = predictions;
    outlook->prediction_count = count;
    return true;
}
