/* Bracher, Ray, Gneiting and Reich (2021), "Evaluating epidemic forecasts in an interval format",
 * PLOS Computational Biology 17, e1008618. */
#include "forecast/score.h"

#include "forecast/quantiles.h"

#include <math.h>
#include <stdlib.h>

static const double quantile_levels[EPIFIT_QUANTILE_COUNT] = {
    0.01, 0.025, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4,   0.45, 0.5,
    0.55, 0.6,   0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 0.975, 0.99};

double epifit_quantile_level(size_t index)
{
    return index < EPIFIT_QUANTILE_COUNT ? quantile_levels[index] : NAN;
}

double epifit_wis(const double *levels, const double *quantiles, size_t count, double observed)
{
    double sum = 0;
    for (size_t q = 0; q < count; q++)
        sum += 2 * ((observed < quantiles[q]) - levels[q]) * (quantiles[q] - observed);
    return sum / (double)count;
}

static bool covers(const epifit_prediction *prediction, size_t lower)
{
    return prediction->quantiles[lower] <= prediction->observed &&
           prediction->observed <= prediction->quantiles[EPIFIT_QUANTILE_COUNT - 1 - lower];
}

static double relative_wis(const epifit_score *score)
{
    return score->baseline_wis > 0 ? score->wis / score->baseline_wis : NAN;
}

epifit_score ef_score_of(const epifit_prediction *prediction,
                         const double baseline[EPIFIT_QUANTILE_COUNT])
{
    double observed = prediction->observed;
    epifit_score score = {
        .count = 1,
        .wis = epifit_wis(quantile_levels, prediction->quantiles, EPIFIT_QUANTILE_COUNT, observed),
        .baseline_wis = epifit_wis(quantile_levels, baseline, EPIFIT_QUANTILE_COUNT, observed),
        .coverage_50 = covers(prediction, EF_LOWER_50),
        .coverage_95 = covers(prediction, EF_LOWER_95)};
    score.relative_wis = relative_wis(&score);
    return score;
}

epifit_score *ef_scores_create(size_t count)
{
    epifit_score *scores = calloc(count, sizeof *scores);
    for (size_t i = 0; scores && i < count; i++)
        scores[i] = (epifit_score){0, NAN, NAN, NAN, NAN, NAN};
    return scores;
}

void ef_score_add(epifit_score *total, const epifit_score *more)
{
    if (total->count == 0)
        *total = *more;
    else if (more->count > 0) {
        total->count += more->count;
        double share = (double)more->count / (double)total->count;
        total->wis += share * (more->wis - total->wis);
        total->baseline_wis += share * (more->baseline_wis - total->baseline_wis);
        total->coverage_50 += share * (more->coverage_50 - total->coverage_50);
        total->coverage_95 += share * (more->coverage_95 - total->coverage_95);
        total->relative_wis = relative_wis(total);
    }
}
