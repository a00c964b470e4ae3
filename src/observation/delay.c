/* Chooses the longest delay, follows the hazards through the recent snapshots, and measures how far
 * the completeness that they gave has since proved wrong. */
#include "observation/delay.h"

#include "base/validate.h"
#include "observation/messages.h"

#include <math.h>

#define NEGLIGIBLE_TAIL 0.01 /* of the reports, after the longest delay */
#define UNKNOWN_TAIL 0.1     /* after two thirds of the history: the delay outlasts it */
#define LEAST_SHARE 1e-3
#define TELLING_SHARE 0.01 /* a row that should hold less is as good as unseen */
#define HALF_LIFE 20.0     /* of past errors, in weeks, or rows where those are longer */
#define PRIOR_ERROR 0.05   /* the relative variance of what is to come, before any error is known */
#define WORST_ERROR 9.0    /* that one snapshot can add */
#define SHARED_ERRORS 2.0  /* neighbouring rows err together, so each must count for less */

enum {
    LONGEST_DAYS = 182, /* when the data choose the longest delay, within these numbers of rows */
    LONGEST_ROWS = 120,
    SHORTEST_ROWS = 12,
    FEWEST_ROWS = 5,
    FEWEST_DAYS = 14,
    FEWEST_RELEASES = 3,
    FEWEST_CASES = 10,
    PAST_ROWS = 60, /* snapshots whose errors are measured */
    PAST_DAYS = 120
};

/* How much there is to learn from. */
typedef struct {
    size_t rows;  /* from the first that has a case */
    size_t start; /* the first snapshot with a case */
    size_t snapshots;
    double cases;
} report_history;

static report_history survey(const ef_triangle *triangle)
{
    report_history found = {.start = triangle->rows};
    for (size_t row = 0; row < triangle->rows; row++) {
        double most = 0;
        for (size_t delay = 0; delay <= triangle->longest; delay++) {
            most = fmax(most, ef_triangle_at(triangle, row, delay));
            found.start = most > 0 && row + delay < found.start ? row + delay : found.start;
        }
        found.cases += most;
        found.rows += found.cases > 0;
    }
    for (size_t snapshot = found.start; snapshot < triangle->rows; snapshot++)
        found.snapshots += triangle->published[snapshot];
    return found;
}

/* About the share by which counts change at that delay, up or down. */
static double gross_hazard(const ef_triangle *triangle, size_t delay)
{
    double change = 0;
    double held = 2 * FEWEST_CASES; /* so that one stray report is no tail */
    for (size_t row = 0; row + delay < triangle->rows; row++) {
        double before = ef_triangle_at(triangle, row, delay - 1);
        double after = ef_triangle_at(triangle, row, delay);
        change += before >= 0 && after >= 0 ? fabs(after - before) : 0;
        held += before >= 0 && after >= 0 ? fmax(before, after) : 0;
    }
    return change / held;
}

/* Shortens the delay to `most`, and further while it leaves less than `negligible` out. */
static size_t cut_tail(const ef_triangle *triangle, size_t most, double negligible, double *later)
{
    size_t longest = triangle->longest;
    for (*later = 0; longest > 1; longest--) {
        double more = *later + (1 - *later) * gross_hazard(triangle, longest);
        if (longest <= most && more >= negligible)
            break;
        *later = more;
    }
    return longest;
}

/* Sets the longest delay, from a triangle that reaches further. */
static epifit_status choose_longest(ef_delay *self, const ef_triangle *wide,
                                    const epifit_triangle *source, report_history history,
                                    epifit_error *error)
{
    size_t given = source->max_delay;
    size_t needed = wide->period < 2 ? FEWEST_DAYS : FEWEST_ROWS;
    needed = given + 2 > needed ? given + 2 : needed;
    if (history.cases < FEWEST_CASES)
        return ef_fail(error, MSG_short_history_cases(history.cases, FEWEST_CASES));
    if (source->releases && history.snapshots < FEWEST_RELEASES)
        return ef_fail(error, MSG_short_history_releases(history.snapshots, FEWEST_RELEASES));
    if (history.rows < needed)
        return ef_fail(error, MSG_short_history(history.rows, needed));
    size_t most = given ? given : 2 * history.rows / 3;
    self->triangle.longest = cut_tail(wide, most, given ? 0 : NEGLIGIBLE_TAIL, &self->later);
    if (!given && self->later > UNKNOWN_TAIL && most < wide->longest)
        return ef_fail(error, MSG_short_history_tail(history.rows, most));
    return EPIFIT_OK;
}

ef_expected_shares ef_delay_expected(const ef_delay *self, size_t snapshot, size_t age)
{
    size_t longest = self->triangle.longest;
    return age < longest ? self->expected[(snapshot - self->first) * longest + age]
                         : (ef_expected_shares){.share = 1};
}

ef_coverage ef_delay_coverage(const ef_delay *self, size_t snapshot, size_t age)
{
    double share = ef_delay_expected(self, snapshot, age).share;
    return (ef_coverage){share < TELLING_SHARE ? 0 : share,
                         age < self->triangle.longest ? self->variances[age] : 0};
}

double ef_delay_recency(const ef_delay *self, size_t snapshot)
{
    const ef_triangle *triangle = &self->triangle;
    double weeks = (double)(triangle->rows - 1 - snapshot) * fmin(triangle->period / 7, 1);
    return triangle->published[snapshot] ? exp2(-weeks / HALF_LIFE) : 0;
}

/* Sets what each row held at that age against what its present count implies that it should have,
 * less the noise of counting. A row counts as far as its fate is known. */
static double find_variance(const ef_delay *self, size_t age, double cases)
{
    const ef_triangle *triangle = &self->triangle;
    size_t now = triangle->rows - 1;
    ef_expected_shares present = ef_delay_expected(self, now, age);
    double open = fmin(present.rise + present.fall, 1);
    double squares = PRIOR_ERROR * open * open;
    double weights = 1;
    for (size_t snapshot = self->first > age ? self->first : age; snapshot < now; snapshot++) {
        ef_expected_shares then = ef_delay_expected(self, snapshot, age);
        size_t row = snapshot - age;
        size_t delay = now - row < triangle->longest ? now - row : triangle->longest;
        double share = fmax(then.share + then.risen - then.fallen, LEAST_SHARE);
        double due = ef_triangle_at(triangle, row, delay) * then.share / share;
        double miss = ef_triangle_at(triangle, row, age) - due;
        if (isnan(miss) || due < 0)
            continue;
        double moved = then.risen + then.fallen;
        double weight = ef_delay_recency(self, snapshot) * due / (due + FEWEST_CASES) *
                        (moved + LEAST_SHARE) / (then.rise + then.fall + LEAST_SHARE);
        double square = (miss * miss - due * moved / share) / ((due + 0.5) * (due + 0.5));
        squares += weight * fmin(square, WORST_ERROR);
        weights += weight;
    }
    return SHARED_ERRORS * fmax(squares / weights, 0) + open / (present.share * cases + 1);
}

/* The first snapshots have seen too few delays and weekdays to be judged by. */
static size_t first_to_judge(const ef_triangle *triangle, size_t start)
{
    size_t now = triangle->rows - 1;
    size_t past = triangle->period < 2 ? PAST_DAYS : PAST_ROWS;
    size_t learning = triangle->longest + (triangle->period < 2 ? FEWEST_DAYS : 0);
    learning = (now - start) / 3 < learning ? (now - start) / 3 : learning;
    size_t first = start + learning < now ? start + learning + 1 : now;
    return first + past < now ? now - past : first;
}

static bool follow(ef_delay *self, const epifit_region *region, epifit_series_kind kind,
                   const epifit_triangle *pooled, ef_arena *arena)
{
    const epifit_series *series = &region->series[kind];
    size_t longest = self->triangle.longest;
    ef_triangle pool;
    if (!ef_triangle_make(&self->triangle, region->triangles[kind], series, region->axis, longest,
                          arena) ||
        (pooled && !ef_triangle_make(&pool, pooled, series, region->axis, longest, arena)))
        return false;
    report_history history = survey(pooled ? &pool : &self->triangle);
    size_t rows = self->triangle.rows;
    self->first = first_to_judge(&self->triangle, history.start < rows ? history.start : rows - 1);
    self->expected = EF_TAKE(arena, ef_expected_shares, (rows - self->first) * longest);
    self->variances = EF_TAKE(arena, double, longest);
    if (arena->failed || !ef_expect_reports(&self->triangle, pooled ? &pool : NULL, self->first,
                                            self->expected, arena))
        return false;
    for (size_t age = 0; age < longest; age++)
        self->variances[age] = find_variance(self, age, history.cases);
    return true;
}

epifit_status ef_delay_learn(ef_delay *self, const epifit_region *region, epifit_series_kind kind,
                             ef_arena *arena, epifit_error *error)
{
    *self = (ef_delay){0};
    epifit_status status =
        ef_validate_triangle(region->triangles[kind]->pool, region->axis, kind, error);
    if (status != EPIFIT_OK)
        return status;
    const epifit_series *series = &region->series[kind];
    const epifit_triangle *own = region->triangles[kind];
    epifit_triangle all = own->pool ? *own->pool : *own;
    all.as_of = own->as_of;
    double reach = fmin(fmax(LONGEST_DAYS / ef_usual_period(series), SHORTEST_ROWS), LONGEST_ROWS);
    ef_triangle wide;
    if (!ef_triangle_make(&wide, &all, series, region->axis,
                          (size_t)fmax(reach, (double)own->max_delay), arena))
        return ef_out_of_memory(error);
    status = choose_longest(self, &wide, own, survey(&wide), error);
    if (status == EPIFIT_OK && !follow(self, region, kind, own->pool ? &all : NULL, arena))
        return ef_out_of_memory(error);
    return status;
}
