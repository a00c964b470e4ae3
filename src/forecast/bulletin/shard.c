/* A bulletin's shard has its places, and inside it a whole shard of each part. */
#include "forecast/bulletin/bulletin.h"

#include "base/error.h"
#include "batch/shard.h"

#include <stdlib.h>

typedef struct {
    epifit_bulletin *bulletin;
    char *bytes[EF_PART_COUNT]; /* these two when writing */
    size_t sizes[EF_PART_COUNT];
    epifit_shards *parts[EF_PART_COUNT]; /* when reading */
} packed_bulletin;

static void serialize_place(ef_serializer *io, void *item)
{
    ef_place *place = item;
    epifit_series *weeks = &place->weeks;
    ef_serialize_string(io, &place->name);
    ef_serializer_require(io, place->name);
    ef_serialize_notes(io, &place->notes);
    ef_serialize_axis(io, &place->axis);
    ef_serialize_double(io, &place->population);
    ef_serialize_enum(io, &place->kind, EPIFIT_SERIES_COUNT - 1);
    ef_serialize_double(io, &place->deaths);
    ef_serialize_bool(io, &place->provisional);
    ef_serialize_bool(io, &place->disturbed);
    weeks->points = ef_serialize_array(io, weeks->points, &weeks->count, sizeof *weeks->points);
    for (size_t i = 0; i < weeks->count; i++) {
        ef_serialize_double(io, &weeks->points[i].start);
        ef_serialize_double(io, &weeks->points[i].end);
        ef_serialize_double(io, &weeks->points[i].value);
    }
}

static void serialize_parts(ef_serializer *io, void *whole)
{
    packed_bulletin *self = whole;
    for (ef_part part = 0; part < EF_PART_COUNT; part++) {
        const char *bytes = self->bytes[part];
        size_t size = self->sizes[part];
        ef_serialize_bytes(io, &bytes, &size);
        if (!io->out && size > 0)
            io->status = epifit_shards_add(&self->parts[part], "", bytes, size, NULL);
    }
}

static void serialize_common(ef_serializer *io, void *whole)
{
    epifit_bulletin *bulletin = ((packed_bulletin *)whole)->bulletin;
    ef_serialize_bool(io, &bulletin->by_region);
    ef_serialize_chars(io, bulletin->checksum, sizeof bulletin->checksum);
    ef_serialize_notes(io, &bulletin->notes);
    for (ef_part part = 0; part < EF_PART_COUNT; part++) {
        bool missing = bulletin->missing[part].message != NULL;
        ef_serialize_bool(io, &missing);
        if (missing)
            ef_serialize_reason(io, &bulletin->missing[part].message,
                                &bulletin->missing[part].reason);
    }
}

static const ef_shard_layout layout = {"report", sizeof(ef_place), serialize_place,
                                       serialize_common, serialize_parts};

static epifit_status pack_part(const epifit_bulletin *self, ef_part part,
                               const epifit_shard_source *source, char **bytes, size_t *size,
                               epifit_error *error)
{
    if (part == EF_PART_NOWCAST)
        return epifit_nowcast_pack(self->nowcast, source, bytes, size, error);
    if (part == EF_PART_FORECAST)
        return epifit_forecast_pack(self->forecast, source, bytes, size, error);
    return epifit_batch_pack(part == EF_PART_RT ? self->curves : self->fits, source, bytes, size,
                             error);
}

epifit_status epifit_bulletin_pack(const epifit_bulletin *bulletin,
                                   const epifit_shard_source *source, char **bytes, size_t *size,
                                   epifit_error *error)
{
    epifit_bulletin whole = *bulletin;
    packed_bulletin self = {.bulletin = &whole};
    epifit_status status = EPIFIT_OK;
    *bytes = NULL;
    for (ef_part part = 0; part < EF_PART_COUNT && status == EPIFIT_OK; part++)
        if (!whole.missing[part].message)
            status = pack_part(&whole, part, source, &self.bytes[part], &self.sizes[part], error);
    if (status == EPIFIT_OK)
        status =
            ef_shard_pack(&layout, source, &self, whole.places, whole.count, bytes, size, error);
    for (ef_part part = 0; part < EF_PART_COUNT; part++)
        free(self.bytes[part]);
    return status;
}

static epifit_status merge_part(epifit_bulletin *self, ef_part part, const epifit_shards *shards,
                                epifit_error *error)
{
    if (part == EF_PART_NOWCAST)
        return epifit_nowcast_merge(shards, &self->nowcast, error);
    if (part == EF_PART_FORECAST)
        return epifit_forecast_merge(shards, &self->forecast, error);
    return epifit_batch_merge(shards, part == EF_PART_RT ? &self->curves : &self->fits, error);
}

epifit_status epifit_bulletin_merge(const epifit_shards *shards, epifit_bulletin **bulletin,
                                    epifit_error *error)
{
    *bulletin = NULL;
    epifit_bulletin *whole = calloc(1, sizeof *whole);
    if (!whole)
        return ef_out_of_memory(error);
    packed_bulletin self = {.bulletin = whole};
    void *places = NULL;
    epifit_status status = ef_shards_unpack(&layout, shards, &self, &places, &whole->count, error);
    whole->places = places;
    for (ef_part part = 0; part < EF_PART_COUNT; part++) {
        /* That no region has a part shows only now. */
        epifit_error why = {0};
        if (status == EPIFIT_OK && self.parts[part] && !whole->missing[part].message &&
            merge_part(whole, part, self.parts[part], &why) != EPIFIT_OK)
            status = ef_leave_out_part(whole, part, &why, error);
        epifit_shards_free(self.parts[part]);
    }
    if (status == EPIFIT_OK)
        status = ef_shards_note_release(shards, &whole->notes, error);
    if (status == EPIFIT_OK)
        *bulletin = whole;
    else
        epifit_bulletin_free(whole);
    return status;
}
