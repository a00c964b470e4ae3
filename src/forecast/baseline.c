/* Cramer et al. (2022), "Evaluation of individual and ensemble probabilistic forecasts of COVID-19
 * mortality in the United States", PNAS 119, e2113561119. */
#include "forecast/baseline.h"

#include "base/random.h"
#include "forecast/quantiles.h"
#include "platform/portable.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

enum {
    BINS = 512
};

ef_permutation *ef_permutations_create(size_t horizon)
{
    ef_permutation *permutations = calloc(horizon, sizeof *permutations);
    ef_permutation permutation;
    for (size_t i = 0; i < EF_BASELINE_WALKS; i++)
        permutation.steps[i] = (uint16_t)i;
    for (size_t h = 0; permutations && h < horizon; h++) {
        ef_random random;
        ef_random_init(&random, 0, h);
        for (size_t i = EF_BASELINE_WALKS; i-- > 0;) {
            size_t other = (size_t)ef_random_uniform(&random, 0, (double)i + 1);
            uint16_t step = permutation.steps[other];
            permutation.steps[other] = permutation.steps[i];
            permutation.steps[i] = step;
        }
        permutations[h] = permutation;
    }
    return permutations;
}

/* The steps are evenly spaced quantiles of the differences, so the first has no sampling noise. */
bool ef_baseline_start(ef_baseline *self, const ef_history *history,
                       const ef_permutation *permutations)
{
    size_t count = history->count;
    size_t first = 0;
    while (first + 1 < count && history->rows[first].value == 0)
        first++;
    size_t size = count - 1 - first;
    double *differences = calloc(size + 1, sizeof *differences);
    if (!differences)
        return false;
    for (size_t i = 0; i < size; i++)
        differences[i] =
            fabs(ef_history_row(history, first + i + 1) - ef_history_row(history, first + i));
    gsl_sort(differences, 1, size);

    *self = (ef_baseline){.last = ef_history_row(history, count - 1), .next = permutations};
    for (size_t i = 0; i < EF_BASELINE_WALKS; i += 2) {
        self->steps[i] = differences[(i + 1) * size / EF_BASELINE_WALKS];
        self->steps[i + 1] = -self->steps[i];
    }
    free(differences);
    return true;
}

/* Takes a step, and returns the greatest distance gone. */
static double walk(ef_baseline *self)
{
    double farthest = 0;
    for (size_t i = 0; i < EF_BASELINE_WALKS; i++) {
        self->walks[i] += self->steps[self->next->steps[i]];
        farthest = fabs(self->walks[i]) > farthest ? fabs(self->walks[i]) : farthest;
    }
    self->next++;
    return farthest;
}

/* Puts the distances in the order of their bins, and gives where each bin starts. Short distances
 * are the commonest, so their bins are the narrowest. */
static void bin_distances(const ef_baseline *self, double farthest, double *distances,
                          uint16_t starts[BINS + 1])
{
    uint16_t bins[EF_BASELINE_WALKS];
    double scale = (double)BINS * BINS / farthest;
    for (size_t i = 0; i < EF_BASELINE_WALKS; i++) {
        float place = sqrtf((float)(fabs(self->walks[i]) * scale));
        bins[i] = (uint16_t)(place < BINS - 1 ? place : BINS - 1);
    }
    for (size_t i = 0; i < EF_BASELINE_WALKS; i++)
        starts[bins[i]]++;
    for (size_t bin = 1; bin <= BINS; bin++)
        starts[bin] += starts[bin - 1];
    for (size_t i = 0; i < EF_BASELINE_WALKS; i++)
        distances[--starts[bins[i]]] = fabs(self->walks[i]);
}

/* The walk is symmetric, so its quantiles follow from those of the distance gone. */
EF_WIDE __attribute__((flatten)) void ef_baseline_next(ef_baseline *self,
                                                       double quantiles[EPIFIT_QUANTILE_COUNT])
{
    double distances[EF_BASELINE_WALKS];
    uint16_t starts[BINS + 1] = {0};
    bin_distances(self, walk(self), distances, starts);
    size_t bin = BINS - 1;
    for (size_t q = 0; q < EF_MEDIAN; q++) {
        size_t rank = (size_t)((1 - 2 * epifit_quantile_level(q)) * EF_BASELINE_WALKS);
        while (starts[bin] > rank)
            bin--;
        double distance = gsl_stats_select(distances + starts[bin], 1,
                                           starts[bin + 1] - starts[bin], rank - starts[bin]);
        quantiles[q] = fmax(self->last - distance, 0);
        quantiles[EPIFIT_QUANTILE_COUNT - 1 - q] = fmax(self->last + distance, 0);
    }
    quantiles[EF_MEDIAN] = fmax(self->last, 0);
}
