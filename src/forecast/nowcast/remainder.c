/* Negative binomial errors sized on past nowcasts, as in the baseline of Wolffram et al. (2023),
 * PLoS Comput. Biol. 19, e1011394. The limits of a difference are by Zou and Donner (2008),
 * Stat. Med. 27, 1693-1702. */
#include "forecast/nowcast/remainder.h"

#include "platform/portable.h"

#include <math.h>

/* The prior of the size is flat in its logarithm: from rare lumps to next to Poisson. */
#define LEAST_LOG_SIZE (-3.0)
#define LOG_SIZE_STEP (2.0 / 3)

#define LEAST_EXPECTED 0.1
#define LARGEST_MEAN 600.0 /* that is summed case by case; larger ones are scaled down to it */

static double log_size(size_t index)
{
    return LEAST_LOG_SIZE + LOG_SIZE_STEP * (double)index;
}

void ef_remainder_learn(ef_remainder *self, double expected, double observed, double weight)
{
    double mean = fmax(expected, LEAST_EXPECTED);
    double size = exp(LEAST_LOG_SIZE);
    for (size_t i = 0; i < EF_REMAINDER_SIZES; i++) {
        double log_share = log(size / (size + mean));
        double density = (size + observed) * log_share;
        if (observed > 0)
            density += ef_lgamma(observed + size) - ef_lgamma(size) - observed * log_size(i);
        self->evidence[i] += weight * density;
        size *= exp(LOG_SIZE_STEP);
    }
}

/* By the posterior mean of its logarithm. */
static double size_of(const ef_remainder *self)
{
    double best = -INFINITY;
    for (size_t i = 0; i < EF_REMAINDER_SIZES; i++)
        best = fmax(best, self->evidence[i]);
    double weights = 0;
    double sum = 0;
    for (size_t i = 0; i < EF_REMAINDER_SIZES; i++) {
        double weight = exp(self->evidence[i] - best);
        weights += weight;
        sum += weight * log_size(i);
    }
    return exp(sum / weights);
}

void ef_remainder_quantiles(const ef_remainder *self, double mean,
                            double quantiles[EPIFIT_QUANTILE_COUNT])
{
    double size = size_of(self);
    double scale = fmax(mean / LARGEST_MEAN, 1);
    if (scale > 1) /* with the same relative variance */
        size = 1 / fmax(1 / size + 1 / mean - 1 / LARGEST_MEAN, 1e-6);
    mean /= scale;
    double probability = exp(-size * log1p(mean / size));
    double below = probability;
    double count = 0;
    for (size_t i = 0; i < EPIFIT_QUANTILE_COUNT; i++) {
        while (below < epifit_quantile_level(i) && probability > 0) {
            probability *= (count + size) / (count + 1) * mean / (mean + size);
            below += probability;
            count++;
        }
        quantiles[i] = round(count * scale);
    }
}

void ef_quantiles_of_difference(const double *rise, const double *fall,
                                double quantiles[EPIFIT_QUANTILE_COUNT])
{
    size_t last = EPIFIT_QUANTILE_COUNT - 1;
    size_t median = last / 2;
    for (size_t i = 0; i <= last; i++) {
        double away = round(hypot(rise[i] - rise[median], fall[last - i] - fall[median]));
        quantiles[i] = rise[median] - fall[median] + (i < median ? -away : away);
    }
}
