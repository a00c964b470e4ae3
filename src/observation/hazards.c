/* The reverse-time hazard at a delay is the share of what a row then holds that has just come in.
 * Unlike the share of the final count, it is known for rows that are still incomplete: Lagakos,
 * Barraj and De Gruttola (1988), Biometrika 75, 515-523. Here it is a long average, by weekday for
 * daily rows, whose odds are multiplied by how the last reports have departed from it. */
#include "observation/hazards.h"

#include <math.h>

/* docs/nowcasts.md says how these were chosen. */
#define LONG_HALF_LIFE 20.0 /* weeks, or rows where those are longer */
#define SHORT_HALF_LIFE 2.0 /* rows */
#define FADING 0.8          /* of the departure's logarithm, in a week */
#define SMOOTHING 0.3       /* how far a departure spreads, as a share of its delay */
#define TELLING_CASES 20.0  /* more than these at one delay tell little more of a departure */
#define BORROWED_CASES 5.0  /* a week, from the pool */
#define WEEKDAY_CASES 5.0   /* that a weekday borrows from the others */

enum {
    WEEK = 7
};

/* Fading sums for one delay and one day of the cycle. */
typedef struct {
    double rise;
    double fall;
    double held; /* before the fall */
    double recent_rise;
    double recent_held;
} move_sums;

typedef struct {
    double rise;
    double fall;
} hazard;

typedef struct {
    size_t longest;
    size_t cycle;    /* rows in a week, when they are daily; else 1 */
    move_sums *sums; /* these two by delay, then day of the cycle */
    hazard *usual;
    double *nearness; /* between two delays */
    double *seen;     /* these three by delay */
    double *due;
    double *departure; /* a logarithm */
    double *fading;    /* by rows ahead */
} hazard_learner;

static void add_snapshot(hazard_learner *self, const ef_triangle *triangle, size_t snapshot,
                         double weight)
{
    for (size_t delay = 1; delay <= self->longest && delay <= snapshot; delay++) {
        double before = ef_triangle_at(triangle, snapshot - delay, delay - 1);
        double after = ef_triangle_at(triangle, snapshot - delay, delay);
        if (!(before >= 0 && after >= 0))
            continue;
        move_sums *sums = &self->sums[delay * self->cycle + snapshot % self->cycle];
        double held = before > after ? before : after;
        sums->rise += weight * (held - before);
        sums->fall += weight * (held - after);
        sums->held += weight * held;
        sums->recent_rise += weight * (held - before);
        sums->recent_held += weight * held;
    }
}

static void forget(hazard_learner *self, double slowly, double quickly)
{
    for (size_t i = 0; i < (self->longest + 1) * self->cycle; i++) {
        move_sums *sums = &self->sums[i];
        *sums = (move_sums){slowly * sums->rise, slowly * sums->fall, slowly * sums->held,
                            quickly * sums->recent_rise, quickly * sums->recent_held};
    }
}

/* Also how many reports have lately come at that delay, and how many were due. */
static void find_usual(hazard_learner *self, size_t delay)
{
    const move_sums *sums = &self->sums[delay * self->cycle];
    move_sums all = {.held = 1e-9};
    for (size_t day = 0; day < self->cycle; day++) {
        all.rise += sums[day].rise;
        all.fall += sums[day].fall;
        all.held += sums[day].held;
    }
    double seen = 0;
    double due = 0;
    for (size_t day = 0; day < self->cycle; day++) {
        double held = sums[day].held + WEEKDAY_CASES;
        hazard usual = {(sums[day].rise + WEEKDAY_CASES * all.rise / all.held) / held,
                        (sums[day].fall + WEEKDAY_CASES * all.fall / all.held) / held};
        self->usual[delay * self->cycle + day] = usual;
        seen += sums[day].recent_rise;
        due += sums[day].recent_held * usual.rise;
    }
    self->seen[delay] = seen / (due + TELLING_CASES);
    self->due[delay] = due / (due + TELLING_CASES);
}

static void find_hazards(hazard_learner *self)
{
    for (size_t delay = 1; delay <= self->longest; delay++)
        find_usual(self, delay);
    for (size_t delay = 1; delay <= self->longest; delay++) {
        const double *nearness = &self->nearness[delay * (self->longest + 1)];
        double seen = 1; /* which shrinks it toward no departure */
        double due = 1;
        for (size_t other = 1; other <= self->longest; other++) {
            seen += nearness[other] * self->seen[other];
            due += nearness[other] * self->due[other];
        }
        self->departure[delay] = log(seen / due);
    }
}

/* Goes back from the row's final count. `since` is how long ago the snapshot was. */
static ef_expected_shares expect(const hazard_learner *self, size_t snapshot, size_t age,
                                 size_t since)
{
    ef_expected_shares row = {.share = 1};
    for (size_t delay = self->longest; delay > age; delay--) {
        size_t ahead = delay - age;
        hazard usual = self->usual[delay * self->cycle + (snapshot + ahead) % self->cycle];
        double odds = usual.rise * exp(self->departure[delay] * self->fading[ahead]);
        double held = row.share / fmax(1 - usual.fall, 0.1);
        double rise = held * odds / (1 - usual.rise + odds);
        double fall = held - row.share;
        row = (ef_expected_shares){held - rise, row.rise + rise, row.fall + fall,
                                   ahead <= since ? row.risen + rise : 0,
                                   ahead <= since ? row.fallen + fall : 0};
    }
    return row;
}

static bool start(hazard_learner *self, const ef_triangle *triangle, ef_arena *arena)
{
    size_t width = triangle->longest + 1;
    size_t cycle = triangle->period == 1 ? WEEK : 1;
    *self = (hazard_learner){triangle->longest,
                             cycle,
                             .sums = EF_TAKE(arena, move_sums, width * cycle),
                             .usual = EF_TAKE(arena, hazard, width * cycle),
                             .nearness = EF_TAKE(arena, double, width *width),
                             .seen = EF_TAKE(arena, double, width),
                             .due = EF_TAKE(arena, double, width),
                             .departure = EF_TAKE(arena, double, width),
                             .fading = EF_TAKE(arena, double, width)};
    for (size_t i = 0; i < width && !arena->failed; i++) {
        self->fading[i] = pow(FADING, (double)i / (double)cycle);
        for (size_t j = 0; j < width; j++)
            self->nearness[i * width + j] =
                exp(-fabs((double)i - (double)j) / (SMOOTHING * (double)(i + 1)));
    }
    return !arena->failed;
}

/* The weight at which the pool brings the borrowed cases. */
static double weigh_pool(const ef_triangle *pool, size_t cycle, double slowly)
{
    double cases = 0;
    double rows = 0;
    for (size_t row = 0; row < pool->rows; row++) {
        size_t age = pool->rows - 1 - row;
        double held = ef_triangle_at(pool, row, age < pool->longest ? age : pool->longest);
        cases = slowly * cases + (held > 0 ? held : 0);
        rows = slowly * rows + 1;
    }
    return fmin(BORROWED_CASES / (double)cycle * rows / cases, 1);
}

bool ef_expect_reports(const ef_triangle *triangle, const ef_triangle *pool, size_t first,
                       ef_expected_shares *expected, ef_arena *arena)
{
    hazard_learner self;
    if (!start(&self, triangle, arena))
        return false;
    double slowly = exp2(-1 / (LONG_HALF_LIFE * (double)self.cycle));
    double borrowed = pool ? weigh_pool(pool, self.cycle, slowly) : 0;
    for (size_t snapshot = 0; snapshot < triangle->rows; snapshot++) {
        forget(&self, slowly, exp2(-1 / SHORT_HALF_LIFE));
        add_snapshot(&self, triangle, snapshot, 1);
        if (pool)
            add_snapshot(&self, pool, snapshot, borrowed);
        if (snapshot < first)
            continue;
        find_hazards(&self);
        for (size_t age = 0; age < self.longest; age++)
            *expected++ = expect(&self, snapshot, age, triangle->rows - 1 - snapshot);
    }
    return true;
}
