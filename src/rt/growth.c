/* Counts become normal observations of their logarithm, as in Durbin and Koopman (1997), Biometrika
 * 84, 669-684, and the smoother is averaged over how much transmission may move, by the evidence
 * for each. Growth and Rt: Wallinga and Lipsitch (2007), Proc. R. Soc. B 274, 599-604. */
#include "rt/growth.h"

#include "base/buffer.h"
#include "rt/filter.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* In the time of dynamics.h. docs/rt.md says how these were chosen. */
static const double drifts[] = {0.003, 0.01, 0.03, 0.1, 0.3};
static const double jump_rates[] = {0.14, 0.01};
#define BLOCK 0.7 /* five days */

/* The prior of the dispersion is log-normal, and wide. */
#define USUAL_DISPERSION 0.015
#define DISPERSION_SPREAD 2.0
#define DISPERSION_STEP 0.8 /* of the search, in its logarithm */

#define LEAST_SHARE 0.05 /* of the best volatility's evidence, to be worth smoothing */
#define HOPELESS 6.0     /* in its logarithm, before the dispersion is even sought */
#define ENOUGH_CASES 10  /* to tell a row's level roughly... */
#define FARTHEST 4       /* ...from no farther than this */

enum {
    VOLATILITIES = EF_COUNT_OF(drifts) * EF_COUNT_OF(jump_rates),
    MOST_SEARCH_STEPS = 12,
    KNOTS_AHEAD = 16, /* at most, from the last row's infections to its date */
    STEPS_KEPT = 16
};

/* The knots, with their times in days. Each row has one, and a few follow. */
typedef struct {
    size_t count;
    ef_knot *knots;
    double *times;
    double unit; /* days */
    double lead;
    double lag;
} timeline;

/* A level is read as a count over one day. */
static double span_of(const ef_growth_row *row)
{
    return row->end > row->start ? row->end - row->start : 1;
}

/* The reports a day around a row, from enough of its neighbours to stay clear of zero. */
static double rough_rate(const ef_growth_row *rows, size_t count, size_t at, double reach)
{
    double cases = 0;
    double days = 0;
    for (size_t away = 0; away < count && (away < 2 || cases < ENOUGH_CASES); away++) {
        bool near = false;
        for (size_t side = away > 0 ? 0 : 1; side < 2; side++) {
            size_t i = side ? at + away : at - away;
            if (i >= count || (days > 0 && fabs(rows[i].end - rows[at].end) > reach))
                continue;
            near = true;
            cases += rows[i].exposure > 0 ? rows[i].count : 0;
            days += rows[i].exposure * span_of(&rows[i]);
        }
        if (!near)
            break;
    }
    return (cases + 0.5) / days;
}

/* A report is a mean over its period of delayed infections. That is taken as a shift and then an
 * exponential lag, with the same mean and variance. */
static bool lay_times(timeline *self, const ef_growth_row *rows, size_t count,
                      const epifit_rt_options *options, ef_arena *arena)
{
    self->times = EF_TAKE(arena, double, count + KNOTS_AHEAD + 1);
    self->knots = EF_TAKE(arena, ef_knot, count + KNOTS_AHEAD + 1);
    if (arena->failed)
        return false;
    for (size_t i = 0; i < count; i++)
        self->times[i] = i > 0 ? rows[i].end - rows[i - 1].end : span_of(rows);
    double spacing = gsl_stats_median(self->times + (count > 1), 1, count - (count > 1));
    bool counts = rows->end > rows->start;
    epifit_duration generation = options->generation_time;
    self->unit = fmax(spacing, 7);
    self->lag = hypot(options->delay.sd, (counts ? spacing : 1) / sqrt(12));
    self->lead =
        counts ? (generation.mean + generation.sd * generation.sd / generation.mean) / 2 : 0;
    for (size_t i = 0; i < count; i++)
        self->times[i] = (rows[i].start + rows[i].end) / 2 - options->delay.mean + self->lag;
    double ahead = rows[count - 1].end - self->times[count - 1];
    double step = fmax(spacing, ahead / KNOTS_AHEAD);
    size_t more = ahead > step ? (size_t)ceil(ahead / step) : 1;
    for (self->count = count; self->count < count + more; self->count++)
        self->times[self->count] = self->times[self->count - 1] + step;
    return true;
}

static double step_length(const timeline *self, size_t knot)
{
    size_t end = knot > 0 ? knot : 1;
    return (self->times[end] - self->times[end - 1]) / self->unit;
}

/* Steps of one length are worked out once. */
static bool lay_steps(timeline *self, ef_arena *arena)
{
    ef_rt_step *kept[STEPS_KEPT];
    size_t made = 0;
    for (size_t i = 0; i < self->count; i++) {
        double length = step_length(self, i);
        for (size_t k = 0; k < made && k < STEPS_KEPT; k++)
            if (fabs(kept[k]->length - length) <= 1e-9 * length)
                self->knots[i].step = kept[k];
        if (self->knots[i].step)
            continue;
        ef_rt_step *step = EF_TAKE(arena, ef_rt_step, 1);
        if (!step)
            return false;
        ef_rt_step_init(step, length, self->lead / self->unit, self->lag / self->unit);
        self->knots[i].step = kept[made++ % STEPS_KEPT] = step;
    }
    return true;
}

/* A block ends with knot `last`, so that the latest rows are always treated alike. */
static void lay_blocks(timeline *self, size_t last)
{
    double length = 0;
    for (size_t i = last; i > 0; i--) {
        length += step_length(self, i);
        if (length >= BLOCK) {
            self->knots[i].block = length;
            length = 0;
        }
    }
    for (size_t i = last + 1, first = i; i < self->count; i++) {
        first = self->knots[first].block >= BLOCK ? i : first;
        self->knots[first].block += step_length(self, i);
    }
}

/* The n infections of a generation make the next one's vary by 1 / n, relatively. So a chain that
 * has died out forgets its level, and a new one starts from its own. */
static size_t lay_values(timeline *self, const ef_growth_row *rows, size_t count, double generation)
{
    size_t last = 0;
    double demographic = EF_MOST_DEMOGRAPHIC;
    for (size_t i = 0; i < self->count; i++) {
        self->knots[i].variance = INFINITY;
        if (i < count && rows[i].exposure > 0) {
            double rate = rough_rate(rows, count, i, FARTHEST * self->unit);
            ef_knot_count(&self->knots[i], rows[i].count, rows[i].exposure * span_of(&rows[i]),
                          rate);
            self->knots[i].variance += rows[i].variance;
            demographic = fmin(self->unit / (rate * generation * generation), EF_MOST_DEMOGRAPHIC);
            last = i;
        }
        self->knots[i].demographic = demographic;
    }
    return last;
}

static double log_posterior(const timeline *self, ef_volatility volatility, double log_dispersion)
{
    ef_mixture last;
    double surprise = (log_dispersion - log(USUAL_DISPERSION)) / DISPERSION_SPREAD;
    volatility.dispersion = exp(log_dispersion);
    return ef_filter(self->knots, self->count, volatility, NULL, &last) - surprise * surprise / 2;
}

/* Climbs from the volatility's dispersion to the most probable one, and returns the logarithm of
 * the evidence. The dispersion is left at its posterior mean, both by Laplace's approximation. */
static double weigh(const timeline *self, ef_volatility *volatility, double to_beat)
{
    double at = log(volatility->dispersion);
    double step = -DISPERSION_STEP;
    double here = log_posterior(self, *volatility, at);
    if (here < to_beat - HOPELESS)
        return -INFINITY;
    double behind = log_posterior(self, *volatility, at - step);
    if (behind > here) {
        double swapped = here;
        here = behind;
        behind = swapped;
        at -= step;
        step = -step;
    }
    double ahead = log_posterior(self, *volatility, at + step);
    for (int i = 0; i < MOST_SEARCH_STEPS && ahead > here; i++) {
        behind = here;
        here = ahead;
        at += step;
        ahead = log_posterior(self, *volatility, at + step);
    }
    double slope = (ahead - behind) / (2 * step);
    double curvature = fmax((2 * here - ahead - behind) / (step * step), 1);
    volatility->dispersion = exp(at + (slope + 0.5) / curvature);
    return here + (slope * slope / curvature - log(curvature)) / 2;
}

/* Fills the volatilities and their probabilities, which are 0 for the unlikely. */
static void weigh_all(const timeline *self, ef_volatility *volatilities, double *weights)
{
    double best = -INFINITY;
    double dispersion = USUAL_DISPERSION;
    for (size_t i = 0; i < VOLATILITIES; i++) {
        volatilities[i] = (ef_volatility){drifts[i / EF_COUNT_OF(jump_rates)],
                                          jump_rates[i % EF_COUNT_OF(jump_rates)], dispersion};
        weights[i] = weigh(self, &volatilities[i], best);
        dispersion = volatilities[i].dispersion;
        best = fmax(best, weights[i]);
    }
    double total = 0;
    for (size_t i = 0; i < VOLATILITIES; i++)
        total += weights[i] = fmax(exp(weights[i] - best) - LEAST_SHARE, 0);
    for (size_t i = 0; i < VOLATILITIES; i++)
        weights[i] /= total;
}

static ef_normal normal_of(const ef_state_moments *moments, int state)
{
    double mean = moments->first[state];
    return (ef_normal){mean, fmax(moments->second[state] - mean * mean, 0)};
}

/* The rate on a date is that of the middle of its day, between two knots. */
static void read_points(ef_growth *self, const timeline *line, const ef_growth_row *rows,
                        size_t count, const ef_state_moments *moments)
{
    for (size_t i = 0, k = 0; i < count; i++) {
        double time = rows[i].end - fmin(span_of(&rows[i]), 1) / 2;
        while (k + 2 < line->count && line->times[k + 1] < time)
            k++;
        double along = fmax((time - line->times[k]) / (line->times[k + 1] - line->times[k]), 0);
        ef_normal early = normal_of(&moments[k], EF_RT_GROWTH);
        ef_normal late = normal_of(&moments[k + 1], EF_RT_GROWTH);
        self->points[i].rate = (ef_normal){
            (early.mean + along * (late.mean - early.mean)) / line->unit,
            (early.variance + along * (late.variance - early.variance)) / line->unit / line->unit};
        self->points[i].level = normal_of(&moments[i], EF_RT_REPORTS);
        self->points[i].level.mean += log(span_of(&rows[i]));
    }
}

/* `like` is NULL when the rows are to tell their own volatility. */
static bool estimate(ef_growth *self, const ef_growth *like, const ef_growth_row *rows,
                     size_t count, const epifit_rt_options *options, ef_arena *arena)
{
    timeline line;
    if (!lay_times(&line, rows, count, options, arena) || !lay_steps(&line, arena))
        return false;
    lay_blocks(&line, lay_values(&line, rows, count, options->generation_time.mean));
    *self = (ef_growth){.points = EF_TAKE(arena, ef_growth_point, count), .unit = line.unit};
    ef_state_moments *moments = EF_TAKE(arena, ef_state_moments, line.count);
    ef_filter_record *records = EF_TAKE(arena, ef_filter_record, line.count);
    if (arena->failed)
        return false;

    ef_volatility volatilities[VOLATILITIES];
    double weights[VOLATILITIES] = {1};
    if (like)
        volatilities[0] = (ef_volatility){like->drift * line.unit * line.unit,
                                          like->jump_rate * line.unit, like->dispersion};
    else
        weigh_all(&line, volatilities, weights);
    for (size_t i = 0; i < VOLATILITIES; i++) {
        if (weights[i] == 0)
            continue;
        ef_mixture last;
        ef_filter(line.knots, line.count, volatilities[i], records, &last);
        ef_smooth(line.knots, line.count, records, &last, weights[i], moments);
        self->dispersion += weights[i] * volatilities[i].dispersion;
        self->drift += weights[i] * volatilities[i].drift / line.unit / line.unit;
        self->jump_rate += weights[i] * volatilities[i].jump_rate / line.unit;
    }
    read_points(self, &line, rows, count, moments);
    return true;
}

bool ef_growth_estimate(ef_growth *self, const ef_growth_row *rows, size_t count,
                        const epifit_rt_options *options, ef_arena *arena)
{
    return estimate(self, NULL, rows, count, options, arena);
}

bool ef_growth_reestimate(ef_growth *self, const ef_growth *like, const ef_growth_row *rows,
                          size_t count, const epifit_rt_options *options, ef_arena *arena)
{
    return estimate(self, like, rows, count, options, arena);
}

double ef_rt_of_growth(epifit_duration generation_time, double rate)
{
    double scale = generation_time.sd * generation_time.sd / generation_time.mean;
    if (scale == 0)
        return exp(rate * generation_time.mean);
    return rate * scale > -1 ? exp(generation_time.mean / scale * log1p(rate * scale)) : 0;
}
