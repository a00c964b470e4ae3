/* How complete the last counts of a series are: by its delay, or by the user's word. */
#ifndef EPIFIT_OBSERVATION_COMPLETENESS_H
#define EPIFIT_OBSERVATION_COMPLETENESS_H

#include "observation/delay.h"

/* A count with less than this share of its reports is mostly hidden. */
#define EF_MOSTLY_COMPLETE 0.5

/* How complete each point of a series is now. */
typedef struct {
    ef_coverage *points; /* an exposure of 0 where it is incomplete by an unknown share */
    bool measured;       /* from a triangle */
    size_t unknown;      /* how many of the last points are incomplete by an unknown share */
} ef_completeness;

/* Both are false when memory runs out. The second takes any series: it learns the delay where it
 * can, and else goes by the longest delay, if one was given. */
bool ef_completeness_by(ef_completeness *self, const ef_delay *delay, const epifit_series *series,
                        ef_arena *arena);
bool ef_completeness_of(ef_completeness *self, const epifit_region *region, epifit_series_kind kind,
                        ef_arena *arena);

/* Whether a count with that share of its reports is within 5% of its final value. */
bool ef_is_all_but_complete(double share);
/* What a count with that share of its reports comes to. A whole number stays one. */
double ef_completed_count(double count, double share);

/* Says how complete the last counts are, or what is assumed of them. Nothing is said of levels. */
void ef_note_completeness(epifit_notes *notes, const ef_completeness *self,
                          const epifit_region *region, epifit_series_kind kind);

#endif
