/* The weighted interval score and the baseline, against worked values. */
#include "support/forecasting.h"

#include "base/buffer.h"
#include "forecast/baseline.h"

#include <stdlib.h>

static void score_matches_the_worked_values(void **state)
{
    (void)state;
    const double levels[] = {0.1, 0.25, 0.5, 0.75, 0.9};
    assert_near(epifit_wis(levels, (const double[]){-1, 0, 1, 2, 3}, 5, 1), 0.36, 1e-12);
    assert_near(epifit_wis(levels, (const double[]){-2, 1, 2, 2, 4}, 5, -15), 15.34, 1e-12);
    assert_near(epifit_wis(levels, (const double[]){-2, 0, 3, 3, 4}, 5, 22), 19.14, 1e-12);
}

/* With steps of 10 either way, the walk is binomial. The step up from the zeros does not count, and
 * a row of two days counts for half. */
static void baseline_is_a_symmetric_walk_cut_at_zero(void **state)
{
    (void)state;
    const epifit_point rows[] = {{0, 1, .value = 0},  {1, 2, .value = 0},  {2, 3, .value = 25},
                                 {3, 5, .value = 70}, {5, 6, .value = 25}, {6, 7, .value = 15}};
    const ef_history history = {rows, EF_COUNT_OF(rows), .counts = true, .period = 1};
    ef_baseline baseline;
    double quantiles[EPIFIT_QUANTILE_COUNT];
    ef_permutation *permutations = ef_permutations_create(3);
    assert_true(permutations && ef_baseline_start(&baseline, &history, permutations));
    ef_baseline_next(&baseline, quantiles);
    for (size_t q = 0; q < EPIFIT_QUANTILE_COUNT; q++)
        assert_near(quantiles[q], q < MEDIAN ? 5 : q > MEDIAN ? 25 : 15, 0);
    ef_baseline_next(&baseline, quantiles);
    ef_baseline_next(&baseline, quantiles);
    assert_near(quantiles[3], 0, 0); /* three steps: 1/8 each at -30 and 30, 3/8 at -10 and 10 */
    assert_near(quantiles[4], 5, 0);
    assert_near(quantiles[18], 25, 0);
    assert_near(quantiles[19], 45, 0);
    free(permutations);
}

int main(void)
{
    epifit_setup();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(score_matches_the_worked_values),
        cmocka_unit_test(baseline_is_a_symmetric_walk_cut_at_zero),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
