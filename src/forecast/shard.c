/* Forecasts and backtests as shards. */
#include "batch/shard.h"

#include "base/date.h"
#include "forecast/messages.h"
#include "forecast/run.h"
#include "forecast/store.h"

#include <float.h>
#include <stdlib.h>

/* An outlook does not know how many scores it has, so a shard says it beside each. */
typedef struct {
    epifit_outlook outlook;
    size_t score_count;
} item;

static void serialize_rows(ef_serializer *io, epifit_series *rows)
{
    ef_serialize_bool(io, &rows->observed);
    ef_serialize_bool(io, &rows->derived);
    rows->points = ef_serialize_array(io, rows->points, &rows->count, sizeof *rows->points);
    for (size_t i = 0; i < rows->count; i++) {
        ef_serialize_double(io, &rows->points[i].start);
        ef_serialize_double(io, &rows->points[i].end);
        ef_serialize_double(io, &rows->points[i].value);
        ef_serialize_double(io, &rows->points[i].total);
    }
}

static void serialize_prediction(ef_serializer *io, epifit_prediction *prediction)
{
    ef_serialize_double(io, &prediction->origin);
    ef_serialize_size(io, &prediction->horizon);
    ef_serialize_double(io, &prediction->end);
    ef_serialize_doubles(io, prediction->quantiles, EPIFIT_QUANTILE_COUNT);
    ef_serialize_double(io, &prediction->observed);
}

static void serialize_float(ef_serializer *io, float *value)
{
    double wide = *value;
    ef_serialize_double(io, &wide);
    ef_serializer_require(io, !(fabs(wide) > FLT_MAX));
    if (!io->out && io->status == EPIFIT_OK)
        *value = (float)wide;
}

static void serialize_origin(ef_serializer *io, ef_origin *origin, const epifit_outlook *outlook)
{
    ef_serialize_size(io, &origin->rows);
    ef_serialize_double(io, &origin->period);
    ef_serialize_double(io, &origin->unit);
    ef_serialize_bool(io, &origin->whole);
    ef_serializer_require(
        io, origin->rows >= 1 && origin->rows <= outlook->rows.count &&
                ef_time_valid(outlook->axis, outlook->rows.points[origin->rows - 1].end));
}

/* Only what epifit_outlook_prediction reads. */
static void serialize_store(ef_serializer *io, epifit_outlook *outlook)
{
    outlook->store = ef_serialize_pointer(io, outlook->store, 1, sizeof *outlook->store);
    epifit_prediction_store *store = outlook->store;
    if (!store)
        return;
    ef_serialize_enum(io, &store->kind, EPIFIT_SERIES_COUNT - 1);
    ef_serialize_double(io, &store->ceiling);
    ef_serialize_size(io, &store->horizon);
    store->origins = ef_serialize_array(io, store->origins, &store->count, sizeof(ef_origin));
    for (size_t i = 0; i < store->count; i++)
        serialize_origin(io, &store->origins[i], outlook);
    store->distributions = ef_serialize_array(io, store->distributions, &outlook->prediction_count,
                                              sizeof(ef_distribution));
    for (size_t i = 0; i < outlook->prediction_count; i++) {
        serialize_float(io, &store->distributions[i].centre);
        serialize_float(io, &store->distributions[i].below);
        serialize_float(io, &store->distributions[i].above);
    }
    ef_serializer_require(io, store->horizon <= EF_LONGEST_HORIZON &&
                                  outlook->prediction_count == store->count * store->horizon);
}

static void serialize_predictions(ef_serializer *io, epifit_outlook *outlook)
{
    if (io->format >= 2)
        serialize_store(io, outlook);
    if (outlook->store)
        return;
    outlook->predictions = ef_serialize_array(io, outlook->predictions, &outlook->prediction_count,
                                              sizeof(epifit_prediction));
    for (size_t i = 0; i < outlook->prediction_count; i++)
        serialize_prediction(io, &outlook->predictions[i]);
}

static void serialize_score(ef_serializer *io, epifit_score *score)
{
    ef_serialize_size(io, &score->count);
    ef_serialize_double(io, &score->wis);
    ef_serialize_double(io, &score->baseline_wis);
    ef_serialize_double(io, &score->relative_wis);
    ef_serialize_double(io, &score->coverage_50);
    ef_serialize_double(io, &score->coverage_95);
}

static void serialize_range(ef_serializer *io, epifit_range *range)
{
    if (io->format < 2) {
        *range = (epifit_range){NAN, NAN};
        return;
    }
    ef_serialize_double(io, &range->lower);
    ef_serialize_double(io, &range->upper);
}

static void serialize_projection(ef_serializer *io, epifit_projection *projection)
{
    ef_serialize_string(io, &projection->name);
    projection->values =
        ef_serialize_array(io, projection->values, &projection->count, sizeof(double));
    ef_serialize_doubles(io, projection->values, projection->count);
    ef_serialize_double(io, &projection->start);
    ef_serialize_double(io, &projection->r0);
    ef_serialize_double(io, &projection->assumed_period);
    ef_serialize_double(io, &projection->peak);
    ef_serialize_double(io, &projection->peak_time);
    ef_serialize_bool(io, &projection->rising);
    ef_serialize_double(io, &projection->cases);
    ef_serialize_double(io, &projection->averted);
    if (io->format >= 2)
        projection->value_ranges = ef_serialize_pointer(io, projection->value_ranges,
                                                        projection->count, sizeof(epifit_range));
    for (size_t k = 0; projection->value_ranges && k < projection->count; k++)
        serialize_range(io, &projection->value_ranges[k]);
    serialize_range(io, &projection->peak_range);
    serialize_range(io, &projection->cases_range);
    serialize_range(io, &projection->averted_range);
    ef_serializer_require(io, projection->name && projection->count > 0);
}

static void serialize_item(ef_serializer *io, void *pointer)
{
    item *self = pointer;
    epifit_outlook *outlook = &self->outlook;
    ef_serialize_string(io, &outlook->name);
    ef_serialize_enum(io, &outlook->status, EPIFIT_REGION_FAILED);
    ef_serialize_reason(io, &outlook->message, &outlook->reason);
    ef_serialize_notes(io, &outlook->notes);
    ef_serializer_require(io, outlook->name);
    if (outlook->status != EPIFIT_REGION_OK)
        return;
    ef_serialize_axis(io, &outlook->axis);
    ef_serialize_double(io, &outlook->period);
    serialize_rows(io, &outlook->rows);
    serialize_predictions(io, outlook);
    outlook->scores =
        ef_serialize_array(io, outlook->scores, &self->score_count, sizeof(epifit_score));
    for (size_t i = 0; i < self->score_count; i++)
        serialize_score(io, &outlook->scores[i]);
    for (size_t i = 0; i < EPIFIT_SCORED_NOWCASTS && io->format >= 2; i++)
        serialize_score(io, &outlook->nowcast_scores[i]);
    outlook->projections = ef_serialize_array(io, outlook->projections, &outlook->projection_count,
                                              sizeof(epifit_projection));
    for (size_t i = 0; i < outlook->projection_count; i++)
        serialize_projection(io, &outlook->projections[i]);
    ef_serializer_require(io, outlook->rows.count > 0 && outlook->prediction_count > 0);
}

static void serialize_common(ef_serializer *io, void *whole)
{
    epifit_forecast *self = whole;
    ef_serialize_bool(io, &self->backtest);
    ef_serialize_bool(io, &self->by_region);
    ef_serialize_enum(io, &self->target, EPIFIT_SERIES_COUNT - 1);
    ef_serialize_size(io, &self->horizon);
    ef_serialize_notes(io, &self->notes);
    if (io->format >= 2) {
        ef_serialize_string(io, &self->target_name);
        ef_serialize_string(io, &self->location);
        ef_serialize_string(io, &self->reference_date);
    }
    ef_serializer_require(io, self->horizon >= 1 && self->horizon <= EF_LONGEST_HORIZON);
}

static const ef_shard_layout layout = {"forecast", sizeof(item), serialize_item, serialize_common,
                                       NULL};

epifit_status epifit_forecast_pack(const epifit_forecast *forecast,
                                   const epifit_shard_source *source, char **bytes, size_t *size,
                                   epifit_error *error)
{
    item *items = calloc(forecast->count + 1, sizeof *items);
    if (!items)
        return ef_out_of_memory(error);
    for (size_t i = 0; i < forecast->count; i++)
        items[i] = (item){forecast->outlooks[i], forecast->horizon + 1};
    epifit_forecast whole = *forecast;
    epifit_status status =
        ef_shard_pack(&layout, source, &whole, items, forecast->count, bytes, size, error);
    free(items);
    return status;
}

/* Turns the array of items into one of outlooks, in place. False when one does not fit the run. */
static bool take_items(epifit_forecast *self, void *array)
{
    const item *items = array;
    bool consistent = true;
    self->outlooks = array;
    for (size_t i = 0; i < self->count; i++) {
        item one = items[i];
        consistent = consistent && (one.outlook.status != EPIFIT_REGION_OK ||
                                    (one.score_count == self->horizon + 1 &&
                                     one.outlook.prediction_count >= self->horizon));
        self->outlooks[i] = one.outlook;
    }
    return consistent;
}

epifit_status epifit_forecast_merge(const epifit_shards *shards, epifit_forecast **forecast,
                                    epifit_error *error)
{
    *forecast = NULL;
    epifit_forecast *self = calloc(1, sizeof *self);
    if (!self)
        return ef_out_of_memory(error);
    void *items = NULL;
    epifit_status status = ef_shards_unpack(&layout, shards, self, &items, &self->count, error);
    if (!take_items(self, items) && status == EPIFIT_OK)
        status = ef_fail(error, MSG_shards_disagree());
    if (status == EPIFIT_OK)
        status = ef_shards_note_release(shards, &self->notes, error);
    if (status == EPIFIT_OK)
        status = ef_forecast_conclude(self, false, error);
    if (status == EPIFIT_OK)
        *forecast = self;
    else
        epifit_forecast_free(self);
    return status;
}
