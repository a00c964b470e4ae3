/* Making a bulletin: each part is the work of its own command. */
#include "forecast/bulletin/bulletin.h"

#include "base/notes.h"
#include "base/validate.h"
#include "batch/regions.h"
#include "observation/anomalies.h"
#include "platform/portable.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static epifit_series_kind leading_count(const epifit_region *region)
{
    static const epifit_series_kind kinds[] = {EPIFIT_CASES, EPIFIT_ADMISSIONS, EPIFIT_DEATHS};
    for (size_t i = 0; i < EF_COUNT_OF(kinds); i++)
        if (region->series[kinds[i]].observed && region->series[kinds[i]].count > 0)
            return kinds[i];
    return EPIFIT_CASES;
}

/* The weeks are searched, and not the rows: what is made up within its week does no harm. */
static bool find_disturbance(ef_place *place)
{
    size_t count = place->weeks.count;
    ef_anomaly *anomalies = calloc(count + 1, sizeof *anomalies);
    if (!anomalies)
        return false;
    if (count > 0)
        ef_find_anomalies(&place->weeks, place->axis, anomalies);
    for (size_t back = 1; back <= count && back <= EF_PERIODS_COMPARED + 1; back++) {
        ef_anomaly found = anomalies[count - back];
        place->disturbed |= found == EF_ANOMALY_OUTAGE || found == EF_ANOMALY_BACKLOG ||
                            found == EF_ANOMALY_CORRECTION;
    }
    free(anomalies);
    return true;
}

static bool keep_place(ef_place *place, const epifit_region *region)
{
    epifit_series_kind kind = leading_count(region);
    *place = (ef_place){.name = ef_strdup(region->name ? region->name : ""),
                        .axis = region->axis,
                        .population = region->population,
                        .kind = kind,
                        .weeks = ef_whole_weeks(&region->series[kind], region->axis),
                        .deaths = NAN,
                        .provisional =
                            region->triangles[kind] || region->by_onset || region->incomplete > 0};
    ef_notes_append(&place->notes, &region->notes);
    epifit_series deaths = ef_whole_weeks(&region->series[EPIFIT_DEATHS], region->axis);
    bool summed = deaths.points != NULL;
    if (place->weeks.count > 0)
        place->deaths = ef_count_in(&deaths, &place->weeks.points[place->weeks.count - 1]);
    free(deaths.points);
    return summed && find_disturbance(place) && place->name && place->weeks.points &&
           !place->notes.incomplete;
}

static bool keep_data(epifit_bulletin *self, const epifit_data *data,
                      const epifit_batch_options *running)
{
    size_t count = ef_shard_size(running, data->region_count);
    self->by_region = data->by != NULL;
    memcpy(self->checksum, data->checksum, sizeof self->checksum);
    ef_notes_append(&self->notes, &data->notes);
    self->places = calloc(count + 1, sizeof *self->places);
    bool done = self->places && !self->notes.incomplete;
    for (; done && self->count < count; self->count++)
        done = keep_place(&self->places[self->count],
                          &data->regions[ef_shard_index(running, self->count)]);
    return done;
}

static epifit_status make_part(epifit_bulletin *self, ef_part part, const epifit_data *data,
                               const epifit_model *model, const epifit_forecast_options *options,
                               const epifit_batch_options *running, epifit_error *error)
{
    if (part == EF_PART_FIT)
        return epifit_fit_batch(data, model, &options->fit, running, &self->fits, error);
    if (part == EF_PART_FORECAST)
        return epifit_forecast_run(data, model, options, running, &self->forecast, error);
    if (part == EF_PART_NOWCAST) {
        epifit_nowcast_options nowcast = epifit_nowcast_defaults();
        return epifit_nowcast_run(data, &nowcast, running, &self->nowcast, error);
    }
    epifit_rt_options rt = epifit_rt_defaults();
    rt.delay = options->fit.delay;
    epifit_status status = epifit_generation_time(model, &options->fit, &rt.generation_time, error);
    return status == EPIFIT_OK ? epifit_rt_batch(data, &rt, running, &self->curves, error) : status;
}

epifit_status ef_leave_out_part(epifit_bulletin *self, ef_part part, const epifit_error *why,
                                epifit_error *error)
{
    if (why->status != EPIFIT_ERROR_DATA && why->status != EPIFIT_ERROR_NUMERIC) {
        if (error)
            *error = *why;
        return why->status;
    }
    return ef_reason_keep(why, &self->missing[part].message, &self->missing[part].reason)
               ? EPIFIT_OK
               : ef_out_of_memory(error);
}

epifit_status epifit_bulletin_run(const epifit_data *data, const epifit_model *model,
                                  const epifit_forecast_options *options,
                                  const epifit_batch_options *batch_options,
                                  epifit_bulletin **bulletin, epifit_error *error)
{
    *bulletin = NULL;
    epifit_batch_options running = batch_options ? *batch_options : (epifit_batch_options){0};
    running.no_rt = true;
    epifit_status status = ef_validate_data(data, error);
    if (status == EPIFIT_OK)
        status = epifit_fit_check(model, &options->fit, error);
    if (status != EPIFIT_OK)
        return status;
    epifit_bulletin *self = calloc(1, sizeof *self);
    if (!self || !keep_data(self, data, &running))
        status = ef_out_of_memory(error);
    for (ef_part part = 0; part < EF_PART_COUNT && status == EPIFIT_OK; part++) {
        epifit_error why = {0};
        if (make_part(self, part, data, model, options, &running, &why) != EPIFIT_OK)
            status = ef_leave_out_part(self, part, &why, error);
    }
    if (status == EPIFIT_OK)
        *bulletin = self;
    else
        epifit_bulletin_free(self);
    return status;
}

void epifit_bulletin_free(epifit_bulletin *bulletin)
{
    if (!bulletin)
        return;
    for (size_t i = 0; i < bulletin->count; i++) {
        free(bulletin->places[i].name);
        free(bulletin->places[i].weeks.points);
        ef_notes_free(&bulletin->places[i].notes);
    }
    for (ef_part part = 0; part < EF_PART_COUNT; part++) {
        free(bulletin->missing[part].message);
        ef_note_free(bulletin->missing[part].reason);
    }
    free(bulletin->places);
    ef_notes_free(&bulletin->notes);
    epifit_batch_free(bulletin->curves);
    epifit_nowcast_free(bulletin->nowcast);
    epifit_forecast_free(bulletin->forecast);
    epifit_batch_free(bulletin->fits);
    free(bulletin);
}
