/* The figures of the latest week. Like verdicts, they are derived and never stored. */
#include "forecast/bulletin/bulletin.h"

#include "base/notes.h"
#include "forecast/quantiles.h"

#include <math.h>
#include <string.h>

/* Among hundreds of places some are always disturbed. Up to this share, their total is not. */
static const double harmless_share = 0.1;

static const ef_latest unknown = {.period = {NAN, NAN, NAN, NAN, false},
                                  .expected = NAN,
                                  .deaths = NAN,
                                  .population = NAN,
                                  .incidence = NAN,
                                  .expected_incidence = NAN,
                                  .before = NAN,
                                  .change = NAN,
                                  .channel = {0, NAN, NAN, NAN}};

const epifit_rt *ef_curve_at(const epifit_bulletin *self, size_t place)
{
    return self->curves ? self->curves->outcomes[place].rt : NULL;
}

const epifit_nowcast_region *ef_nowcast_at(const epifit_bulletin *self, size_t place)
{
    const epifit_nowcast_region *region = self->nowcast ? &self->nowcast->regions[place] : NULL;
    return region && region->status == EPIFIT_REGION_OK ? region : NULL;
}

const epifit_outlook *ef_outlook_at(const epifit_bulletin *self, size_t place)
{
    const epifit_outlook *outlook = self->forecast ? &self->forecast->outlooks[place] : NULL;
    return outlook && outlook->status == EPIFIT_REGION_OK ? outlook : NULL;
}

const epifit_fit *ef_fit_at(const epifit_bulletin *self, size_t place)
{
    return self->fits ? self->fits->outcomes[place].fit : NULL;
}

/* Adds the median of what each of the week's rows has yet to get. */
static void complete(epifit_point *week, const epifit_nowcast_region *nowcast)
{
    for (size_t i = 0; i < nowcast->count; i++) {
        const epifit_nowcast_period *row = &nowcast->periods[i];
        if (row->end > week->start && row->end <= week->end)
            week->value += row->quantiles[EF_MEDIAN] - row->reported;
    }
}

static void set_ratios(ef_latest *self)
{
    double count = isfinite(self->expected) ? self->expected : self->period.value;
    self->incidence = ef_per_100k(self->period.value, self->population);
    self->expected_incidence = ef_per_100k(self->expected, self->population);
    self->change =
        !self->disturbed && self->before > 0 && count >= 0 ? count / self->before - 1 : NAN;
}

/* An incomplete count can only rise, so it does tell when it is above the channel already. */
static ef_channel_zone zone_of(const ef_latest *self)
{
    double count = self->place->provisional ? self->expected : self->period.value;
    if (fmax(count, self->period.value) > self->channel.upper)
        return EF_ABOVE_CHANNEL;
    if (count < self->channel.lower)
        return EF_BELOW_CHANNEL;
    return count <= self->channel.upper ? EF_WITHIN_CHANNEL : EF_NO_CHANNEL;
}

ef_latest ef_latest_at(const epifit_bulletin *self, size_t place)
{
    const ef_place *at = &self->places[place];
    const epifit_nowcast_region *nowcast = ef_nowcast_at(self, place);
    ef_latest latest = unknown;
    latest.place = at;
    if (at->weeks.count == 0)
        return latest;
    epifit_point room[EF_PERIODS_COMPARED + 1];
    epifit_series recent = {.points = room, .count = EF_COUNT_OF(room)};
    recent.count = at->weeks.count < recent.count ? at->weeks.count : recent.count;
    memcpy(room, at->weeks.points + at->weeks.count - recent.count, recent.count * sizeof *room);
    latest.period = room[recent.count - 1];
    for (size_t i = 0; nowcast && self->nowcast->target == at->kind && i < recent.count; i++) {
        complete(&room[i], nowcast);
        latest.expected = room[i].value;
    }
    latest.disturbed = at->disturbed;
    latest.deaths = at->deaths;
    latest.population = at->population;
    latest.before = ef_mean_before_last(&recent, &latest.compared);
    set_ratios(&latest);
    if (ef_is_week(at->axis, &latest.period))
        latest.channel = ef_channel_of(&at->weeks, ef_week_ending(latest.period.end));
    latest.zone = latest.disturbed ? EF_NO_CHANNEL : zone_of(&latest);
    return latest;
}

static void add_to_total(ef_latest *total, const ef_latest *part)
{
    total->period.value += part->period.value;
    total->expected += part->expected;
    total->deaths += part->deaths;
    total->population += part->population;
    total->before += part->compared == total->compared ? part->before : NAN;
}

static double disturbed_count(const ef_latest *part)
{
    return part->disturbed ? fabs(part->period.value) + fabs(part->before) : 0;
}

ef_latest ef_latest_total(const epifit_bulletin *self, size_t *summed)
{
    ef_latest total = unknown;
    double disturbed = 0; /* the counts of the parts that are */
    *summed = 0;
    for (size_t i = 0; i < self->count; i++) {
        ef_latest part = ef_latest_at(self, i);
        if (isnan(part.period.end) || ef_notes_find(&part.place->notes, "aggregate_region"))
            continue;
        if (*summed == 0 || part.period.end > total.period.end) {
            total = part;
            *summed = 1;
            disturbed = disturbed_count(&part);
        } else if (part.period.end == total.period.end && part.period.start == total.period.start &&
                   part.place->kind == total.place->kind) {
            add_to_total(&total, &part);
            ++*summed;
            disturbed += disturbed_count(&part);
        }
    }
    total.disturbed = disturbed > harmless_share * (total.period.value + total.before);
    total.channel = unknown.channel;
    total.zone = EF_NO_CHANNEL;
    if (*summed > 0)
        set_ratios(&total);
    return total;
}
