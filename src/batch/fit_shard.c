/* A batch of fits and curves as a shard, and back. */
#include "batch/shard.h"

#include "base/error.h"

#include <stdlib.h>

#ifdef __LP64__
_Static_assert(sizeof(epifit_fit) == 208 + EPIFIT_SERIES_COUNT * sizeof(epifit_fitted_series) &&
                   sizeof(epifit_window) == 176 && sizeof(epifit_fitted_point) == 56 &&
                   sizeof(epifit_outcome) == 88 && sizeof(epifit_rt) == 96 &&
                   sizeof(epifit_rt_point) == 80,
               "a result has changed: serialize its new fields here");
#endif

static void serialize_estimate(ef_serializer *io, epifit_estimate *estimate)
{
    ef_serialize_double(io, &estimate->value);
    ef_serialize_double(io, &estimate->lower);
    ef_serialize_double(io, &estimate->upper);
    ef_serialize_enum(io, &estimate->status, EPIFIT_UNIDENTIFIED);
}

static void serialize_vector(ef_serializer *io, double **values, size_t count)
{
    *values = ef_serialize_pointer(io, *values, count, sizeof **values);
    ef_serialize_doubles(io, *values, count);
}

static void serialize_window(ef_serializer *io, const epifit_fit *fit, epifit_window *window)
{
    ef_serialize_double(io, &window->start);
    ef_serialize_double(io, &window->end);
    ef_serialize_double(io, &window->start_lower);
    ef_serialize_double(io, &window->start_upper);
    window->parameters = ef_serialize_pointer(io, window->parameters, fit->parameter_count,
                                              sizeof *window->parameters);
    for (size_t i = 0; window->parameters && i < fit->parameter_count; i++)
        serialize_estimate(io, &window->parameters[i]);
    serialize_estimate(io, &window->r0);
    serialize_estimate(io, &window->rt);
    serialize_estimate(io, &window->growth_rate);
    serialize_estimate(io, &window->infectious_period);
    serialize_vector(io, &window->state, fit->compartment_count);
}

static void serialize_series(ef_serializer *io, epifit_fitted_series *series)
{
    series->points = ef_serialize_array(io, series->points, &series->count, sizeof *series->points);
    for (size_t i = 0; i < series->count; i++) {
        epifit_fitted_point *point = &series->points[i];
        ef_serialize_double(io, &point->start);
        ef_serialize_double(io, &point->end);
        ef_serialize_double(io, &point->observed);
        ef_serialize_double(io, &point->fitted);
        ef_serialize_double(io, &point->lower);
        ef_serialize_double(io, &point->upper);
        ef_serialize_bool(io, &point->excluded);
    }
    ef_serialize_double(io, &series->rmse);
    ef_serialize_double(io, &series->mape);
    ef_serialize_double(io, &series->r2);
}

static void serialize_profile(ef_serializer *io, epifit_profile *profile)
{
    ef_serialize_chars(io, profile->name, sizeof profile->name);
    ef_serialize_size(io, &profile->window);
    ef_serialize_size(io, &profile->count);
    ef_serializer_require(io, profile->count <= EPIFIT_PROFILE_SIZE);
    if (io->status != EPIFIT_OK)
        return;
    ef_serialize_doubles(io, profile->value, profile->count);
    ef_serialize_doubles(io, profile->deviance, profile->count);
    ef_serialize_double(io, &profile->threshold);
}

static void serialize_scalars(ef_serializer *io, epifit_fit *fit)
{
    ef_serialize_axis(io, &fit->axis);
    ef_serialize_double(io, &fit->population);
    ef_serialize_enum(io, &fit->loss, EPIFIT_LOSS_NEGBIN);
    ef_serialize_enum(io, &fit->intervals, EPIFIT_INTERVALS_NONE);
    ef_serialize_bool(io, &fit->automatic);
    ef_serialize_size(io, &fit->parameter_count);
    ef_serialize_size(io, &fit->compartment_count);
    ef_serialize_int(io, &fit->transmission);
    ef_serialize_int(io, &fit->recovery);
    ef_serialize_size(io, &fit->observation_count);
    ef_serialize_size(io, &fit->estimate_count);
    ef_serialize_double(io, &fit->objective);
    ef_serialize_double(io, &fit->aicc);
    ef_serialize_bool(io, &fit->converged);
    ef_serialize_size(io, &fit->evaluations);
}

static void serialize_uncertainty(ef_serializer *io, epifit_fit *fit)
{
    fit->profiles =
        ef_serialize_array(io, fit->profiles, &fit->profile_count, sizeof *fit->profiles);
    for (size_t i = 0; i < fit->profile_count; i++)
        serialize_profile(io, &fit->profiles[i]);
    fit->alternatives = ef_serialize_array(io, fit->alternatives, &fit->alternative_count,
                                           sizeof *fit->alternatives);
    for (size_t i = 0; i < fit->alternative_count; i++) {
        ef_serialize_double(io, &fit->alternatives[i].infectious_period);
        serialize_vector(io, &fit->alternatives[i].r0, fit->window_count);
    }
}

static void serialize_fit(ef_serializer *io, epifit_fit *fit)
{
    serialize_scalars(io, fit);
    serialize_vector(io, &fit->initial_state, fit->compartment_count);
    fit->windows = ef_serialize_array(io, fit->windows, &fit->window_count, sizeof *fit->windows);
    for (size_t i = 0; i < fit->window_count; i++)
        serialize_window(io, fit, &fit->windows[i]);
    fit->extras = ef_serialize_array(io, fit->extras, &fit->extra_count, sizeof *fit->extras);
    for (size_t i = 0; i < fit->extra_count; i++) {
        ef_serialize_chars(io, fit->extras[i].name, sizeof fit->extras[i].name);
        serialize_estimate(io, &fit->extras[i].estimate);
    }
    size_t kinds = ef_serialize_series_count(io);
    for (size_t i = 0; i < kinds; i++)
        serialize_series(io, &fit->series[i]);
    serialize_uncertainty(io, fit);
    ef_serialize_notes(io, &fit->notes);
}

static void serialize_rt_point(ef_serializer *io, epifit_rt_point *point)
{
    double *numbers[] = {&point->time,
                         &point->rt,
                         &point->lower,
                         &point->upper,
                         &point->probability_growing,
                         &point->growth_rate,
                         &point->start,
                         &point->observed,
                         &point->expected};
    for (size_t i = 0; i < EF_COUNT_OF(numbers); i++)
        ef_serialize_double(io, numbers[i]);
    ef_serialize_enum(io, &point->status, EPIFIT_RT_UNIDENTIFIED);
}

static void serialize_rt(ef_serializer *io, epifit_rt *rt)
{
    ef_serialize_axis(io, &rt->axis);
    ef_serialize_enum(io, &rt->series, EPIFIT_SERIES_COUNT - 1);
    ef_serialize_double(io, &rt->options.generation_time.mean);
    ef_serialize_double(io, &rt->options.generation_time.sd);
    ef_serialize_double(io, &rt->options.delay.mean);
    ef_serialize_double(io, &rt->options.delay.sd);
    rt->points = ef_serialize_array(io, rt->points, &rt->count, sizeof *rt->points);
    ef_serializer_require(io, rt->count > 0);
    for (size_t i = 0; i < rt->count; i++)
        serialize_rt_point(io, &rt->points[i]);
    ef_serialize_notes(io, &rt->notes);
}

static void serialize_outcome(ef_serializer *io, void *item)
{
    epifit_outcome *outcome = item;
    ef_serialize_size(io, &outcome->index);
    ef_serialize_string(io, &outcome->name);
    ef_serialize_enum(io, &outcome->status, EPIFIT_REGION_FAILED);
    ef_serialize_reason(io, &outcome->message, &outcome->reason);
    ef_serialize_notes(io, &outcome->notes);
    outcome->fit = ef_serialize_pointer(io, outcome->fit, 1, sizeof *outcome->fit);
    if (outcome->fit)
        serialize_fit(io, outcome->fit);
    if (io->format >= 2) {
        ef_serialize_double(io, &outcome->population);
        outcome->rt = ef_serialize_pointer(io, outcome->rt, 1, sizeof *outcome->rt);
        if (outcome->rt)
            serialize_rt(io, outcome->rt);
    }
    bool has_result = outcome->fit || outcome->rt;
    ef_serializer_require(io, outcome->name && has_result == (outcome->status == EPIFIT_REGION_OK));
}

static void serialize_common(ef_serializer *io, void *whole)
{
    epifit_batch *batch = whole;
    ef_serialize_string(io, &batch->by);
    ef_serialize_chars(io, batch->checksum, sizeof batch->checksum);
    ef_serialize_notes(io, &batch->notes);
}

static const ef_shard_layout layout = {"fit", sizeof(epifit_outcome), serialize_outcome,
                                       serialize_common, NULL};

epifit_status epifit_batch_pack(const epifit_batch *batch, const epifit_shard_source *source,
                                char **bytes, size_t *size, epifit_error *error)
{
    epifit_batch whole = *batch;
    return ef_shard_pack(&layout, source, &whole, whole.outcomes, whole.count, bytes, size, error);
}

epifit_status epifit_batch_merge(const epifit_shards *shards, epifit_batch **batch,
                                 epifit_error *error)
{
    *batch = NULL;
    epifit_batch *whole = calloc(1, sizeof *whole);
    if (!whole)
        return ef_out_of_memory(error);
    void *outcomes = NULL;
    epifit_status status =
        ef_shards_unpack(&layout, shards, whole, &outcomes, &whole->count, error);
    whole->outcomes = outcomes;
    if (status == EPIFIT_OK)
        status = ef_shards_note_release(shards, &whole->notes, error);
    if (status == EPIFIT_OK)
        *batch = whole;
    else
        epifit_batch_free(whole);
    return status;
}
