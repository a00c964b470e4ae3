/* Verdicts: whether an epidemic is growing, and how regions rank. They are derived from finished
 * results and never stored, so that a shard of any release gets the same ones as a whole run. */
#ifndef EPIFIT_RT_VERDICT_H
#define EPIFIT_RT_VERDICT_H

#include <epifit/fit.h>

typedef enum {
    EF_GROWING,
    EF_PROBABLY_GROWING,
    EF_NO_CLEAR_TREND,
    EF_PROBABLY_SHRINKING,
    EF_SHRINKING,
    EF_PAST_PEAK,     /* a window, not clearly shrinking at `time`, whose fit has turned by `end` */
    EF_NO_CASES,      /* a curve that has none since `quiet_since` */
    EF_TOO_FEW_CASES, /* a curve that is unidentified since then, or has no estimated row */
    EF_TREND_COUNT
} ef_trend;

enum {
    EF_FEWEST_RECENT_CASES = 20
};

/* What can be said of the present in one region. */
typedef struct {
    size_t region;  /* the caller's own number, which breaks ties in a ranking */
    bool aggregate; /* the caller's too: it is made of other regions, so is not ranked with them */
    const epifit_rt *curve; /* borrowed; NULL for the verdict of a window */
    epifit_axis axis;
    ef_trend trend;
    ef_trend trend_then; /* at `time`: it differs from `trend` once the cases have run out */
    double time;         /* that the estimates are of; NaN, as they are, when no row is estimated */
    double start;        /* of the period that they are of */
    double end;
    epifit_estimate rt; /* NaN in a model that has none, which is judged by its growth */
    epifit_estimate growth_rate;
    double probability_growing; /* NaN for a window */
    double doubling_time;       /* days, or to halve; not finite unless a curve's trend is clear */
    double quiet_since;         /* NaN unless the cases have run out */
    bool partial;               /* the curve's last rows are, and the cases have not run out */
    double recent_cases; /* NaN when the series is not of cases, or is of fractions or rates */
    bool too_few_cases;  /* to be ranked by the trend */
    double rank;         /* from 1, once ef_rank has set it; NaN for an aggregate */
} ef_verdict;

/* Whether the window clearly grows or clearly shrinks, so that a doubling time means something. */
bool ef_has_clear_trend(const epifit_window *window);
/* The verdict of the fit's last window. */
ef_verdict ef_verdict_of_fit(const epifit_fit *fit);
/* The verdict of the curve's last estimated row, unless the cases have run out since. */
ef_verdict ef_verdict_of_curve(const epifit_rt *curve);

/* Whether the last rows are partial for their own sake, and not for a delay from infection. */
bool ef_doubts_last_rows(const ef_verdict *verdict);

/* The trend that a table of regions gives people: none, where too few cases stand behind it. */
ef_trend ef_trend_among_regions(const ef_verdict *verdict);

typedef struct {
    size_t count;
    ef_verdict *verdicts;
    size_t ranked; /* the first so many, which are not aggregates; the counts below are of these */
    size_t with_trend[EF_TREND_COUNT]; /* of the regions with enough cases */
    size_t with_too_few_cases;
    bool by_curve; /* some verdict is a curve's */
} ef_ranking;

/* Sorts the caller's verdicts and counts them. The highest Rt comes first; doubtful estimates
 * follow, with windows that stand among curves, and then the regions with too few cases.
 * Aggregates come after all those, in the same order. */
void ef_rank(ef_ranking *self);

/* At a bound or unidentified. */
bool ef_is_doubtful(epifit_estimate estimate);
/* Finite and not doubtful, so that it may stand as a finding. */
bool ef_is_reliable(epifit_estimate estimate);
/* The days to double, or to halve in a decline. Infinite when too slow to be a trend. */
double ef_doubling_time(double growth_rate);

/* The extent of some reliable estimates. All zeros is that of none. */
typedef struct {
    size_t count;
    double least;
    double most;
} ef_estimate_range;

void ef_include_if_reliable(ef_estimate_range *range, epifit_estimate estimate);

#endif
