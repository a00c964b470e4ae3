/* The inside of a bulletin, and the figures that follow from it. */
#ifndef EPIFIT_FORECAST_BULLETIN_BULLETIN_H
#define EPIFIT_FORECAST_BULLETIN_BULLETIN_H

#include "observation/weeks.h"

#include <epifit/bulletin.h>
#include <epifit/nowcast.h>

typedef enum {
    EF_PART_RT,
    EF_PART_NOWCAST,
    EF_PART_FORECAST,
    EF_PART_FIT,
    EF_PART_COUNT
} ef_part;

/* What a bulletin keeps of a region's data. */
typedef struct {
    char *name;
    epifit_notes notes;
    epifit_axis axis;
    double population;
    epifit_series_kind kind; /* of `weeks` */
    epifit_series weeks;     /* as ef_whole_weeks gives them; perhaps none */
    double deaths;           /* in the last of them, or NaN */
    bool provisional;        /* its last counts are known to be incomplete */
    bool disturbed; /* by an outage or a backlog, in the last week or those it is set against */
} ef_place;

/* Each part has an item for each place, or is NULL and has a reason in `missing`. */
struct epifit_bulletin {
    bool by_region;
    size_t count;
    ef_place *places;
    epifit_notes notes; /* of the files */
    char checksum[80];
    epifit_batch *curves;
    epifit_nowcast *nowcast;
    epifit_forecast *forecast;
    epifit_batch *fits; /* with no curves of their own */
    struct {
        char *message; /* NULL unless the part is missing */
        epifit_note *reason;
    } missing[EF_PART_COUNT];
};

/* Leaves out a part that the data cannot support, and keeps the reason. Any other failure, such as
 * a wrong option, is returned. */
EPIFIT_CHECKED epifit_status ef_leave_out_part(epifit_bulletin *self, ef_part part,
                                               const epifit_error *why, epifit_error *error);

/* A place's part, or NULL. */
const epifit_rt *ef_curve_at(const epifit_bulletin *self, size_t place);
const epifit_nowcast_region *ef_nowcast_at(const epifit_bulletin *self, size_t place);
const epifit_outlook *ef_outlook_at(const epifit_bulletin *self, size_t place);
const epifit_fit *ef_fit_at(const epifit_bulletin *self, size_t place);

typedef enum {
    EF_NO_CHANNEL,
    EF_BELOW_CHANNEL,
    EF_WITHIN_CHANNEL,
    EF_ABOVE_CHANNEL
} ef_channel_zone;

/* The last whole week, or the last row of a series that has no weeks. What is unknown is NaN. */
typedef struct {
    const ef_place *place; /* for a total, the first of those in it */
    epifit_point period;   /* with the count as it was reported */
    double expected;       /* once the late reports are in, by the nowcast */
    double deaths;
    double population;
    double incidence; /* as reported, per 100,000 */
    double expected_incidence;
    bool disturbed;  /* so that there is no change, and no zone */
    size_t compared; /* periods before it */
    double before;   /* their mean */
    double change;   /* from that, as a fraction; of expected counts, if there is a nowcast */
    ef_channel channel;
    ef_channel_zone zone;
} ef_latest;

ef_latest ef_latest_at(const epifit_bulletin *self, size_t place);
/* The sum over the places that have the latest period and are not made of others, with no channel.
 * Sets how many those are. */
ef_latest ef_latest_total(const epifit_bulletin *self, size_t *summed);

#endif
