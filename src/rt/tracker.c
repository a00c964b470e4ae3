/* A bank of filters, each weighed by how well it has lately predicted: Raftery, Karny and Ettler
 * (2010), "Online prediction under model uncertainty via dynamic model averaging", Technometrics
 * 52, 52-66. */
#include "rt/tracker.h"

#include <math.h>

/* Time is in rows. docs/forecasts.md says how these were chosen. */
static const ef_volatility volatilities[EF_TRACKER_DRIFTS] = {
    {0.003, 0.01, 0}, {0.03, 0.14, 0}, {0.1, 0.14, 0}};
static const double dispersions[EF_TRACKER_DISPERSIONS] = {0.002, 0.015, 0.1, 0.4};
#define LEAD 0.6
#define EVIDENCE_KEPT 0.97

void ef_tracker_init(ef_tracker *self)
{
    *self = (ef_tracker){.started = false};
    ef_rt_step_init(&self->step, 1, LEAD, 1 / sqrt(12));
}

static ef_volatility volatility_of(size_t filter)
{
    ef_volatility volatility = volatilities[filter / EF_TRACKER_DISPERSIONS];
    volatility.dispersion = dispersions[filter % EF_TRACKER_DISPERSIONS];
    return volatility;
}

static double mean_of(const ef_mixture *filter, const ef_histories *values)
{
    ef_histories shares = filter->weight * *values;
    return EF_HISTORY_SUM(shares);
}

static ef_tracked trend_of(const ef_tracker *self, const ef_mixture *filter)
{
    ef_tracked trend = {
        .level = mean_of(filter, &filter->mean[EF_RT_REPORTS]),
        .level_variance = mean_of(filter, &filter->covariance[EF_RT_REPORTS][EF_RT_REPORTS]),
        .growth_variance = mean_of(filter, &filter->covariance[EF_RT_GROWTH][EF_RT_GROWTH])};
    trend.growth = -trend.level;
    for (int i = 0; i < EF_RT_STATES; i++)
        trend.growth +=
            self->step.move[EF_RT_REPORTS][i][EF_JUMP_LONG_AGO] * mean_of(filter, &filter->mean[i]);
    return trend;
}

static ef_tracked average(const ef_tracker *self, double best)
{
    ef_tracked sum = {0};
    double total = 0;
    for (size_t i = 0; i < EF_TRACKER_FILTERS; i++) {
        double weight = exp(self->evidence[i] - best);
        ef_tracked trend = trend_of(self, &self->filters[i]);
        sum.level += weight * trend.level;
        sum.level_variance += weight * trend.level_variance;
        sum.growth += weight * trend.growth;
        sum.growth_variance += weight * trend.growth_variance;
        sum.dispersion += weight * volatility_of(i).dispersion;
        total += weight;
    }
    return (ef_tracked){sum.level / total, fmax(sum.level_variance / total, 0), sum.growth / total,
                        fmax(sum.growth_variance / total, 0), sum.dispersion / total};
}

ef_tracked ef_tracker_next(ef_tracker *self, double value, double variance, double cases)
{
    ef_knot knot = {&self->step, 1, fmin(1 / cases, EF_MOST_DEMOGRAPHIC), value, variance};
    double best = -INFINITY;
    for (size_t i = 0; i < EF_TRACKER_FILTERS; i++) {
        ef_volatility volatility = volatility_of(i);
        if (!self->started)
            ef_filter_start(&self->filters[i], &knot, 1, volatility.drift);
        self->evidence[i] = EVIDENCE_KEPT * self->evidence[i] +
                            log(ef_filter_step(&self->filters[i], &knot, volatility));
        best = fmax(best, self->evidence[i]);
    }
    self->started = true;
    return average(self, best);
}
