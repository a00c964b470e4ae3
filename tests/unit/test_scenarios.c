/* Scenarios against theory. */
#include "support/forecasting.h"

#include "base/buffer.h"
#include "base/random.h"

#include <math.h>

/* The share of those susceptible that SIR goes on to infect, from its final-size equation. */
static double final_cases(double r0, double susceptible, double infected)
{
    double left = 0;
    for (int i = 0; i < 10000; i++)
        left = susceptible * exp(-r0 * (susceptible - left + infected));
    return susceptible - left;
}

static void scenarios_reach_the_final_sizes_of_theory(void **state)
{
    (void)state;
    const epifit_scenario scenarios[] = {{"less", NULL, 0.8, NAN, NAN},
                                         {"same", NULL, NAN, 1.2, NAN},
                                         {"shots", NULL, NAN, NAN, 0.1},
                                         {"late", "2021-05-05", 0.8, NAN, NAN}};
    trial clean;
    trial_begin(&clean, EPIFIT_CASES, 7, 1e7);
    trial_add_epidemic(&clean, 10);
    clean.options.fit.windows = "1";
    clean.options.scenario_count = EF_COUNT_OF(scenarios);
    clean.options.scenarios = scenarios;
    clean.options.until = "2025-01-01";
    epifit_forecast *forecast = trial_run(&clean, false);
    const epifit_projection *projections = forecast->outlooks->projections;

    double susceptible = 1 - (100 + clean.points[9].total) / 1e7;
    double infected = 1 - susceptible + log(susceptible / (1 - 1e-5)) / 1.5;
    /* The present is estimated from the last rows alone, and theory starts from that estimate. */
    double r0 = projections[0].r0;
    assert_relative(r0, 1.5, 0.005);
    assert_relative(projections[0].cases, 1e7 * final_cases(r0, susceptible, infected), 0.005);
    assert_relative(projections[1].cases, 1e7 * final_cases(0.8 * r0, susceptible, infected),
                    0.005);
    assert_relative(projections[2].cases, 1e7 * final_cases(1.2, susceptible, infected), 0.005);
    assert_relative(projections[3].cases, 1e7 * final_cases(r0, 0.9 * susceptible, infected),
                    0.005);
    assert_near(projections[1].averted, projections[0].cases - projections[1].cases, 1e-6);
    assert_true(projections[1].peak < projections[0].peak);
    assert_true(projections[1].peak_time > projections[0].peak_time);
    assert_near(projections[4].values[6], projections[0].values[6], 0); /* up to 2021-05-01 */
    assert_true(projections[4].values[7] < 0.95 * projections[0].values[7]);
    epifit_forecast_free(forecast);
}

/* Steady growth with noise, and no population: "no change" is then the truth. */
static void scenario_intervals_hold_the_truth(void **state)
{
    (void)state;
    const epifit_scenario less = {"less", NULL, 0.8, NAN, NAN};
    double held = 0;
    const int runs = 40;
    for (int seed = 0; seed < runs; seed++) {
        ef_random random;
        ef_random_init(&random, (uint64_t)seed, 0);
        trial rising;
        trial_begin(&rising, EPIFIT_CASES, 7, NAN);
        for (int week = 0; week < 12; week++)
            trial_add(&rising, ef_random_count(&random, 200 * exp(0.15 * week), 0.02));
        rising.options.fit.windows = "1";
        rising.options.scenario_count = 1;
        rising.options.scenarios = &less;
        epifit_forecast *forecast = trial_run(&rising, false);
        const epifit_projection *same = forecast->outlooks->projections;
        epifit_range range = same->value_ranges[3];
        held += range.lower < 200 * exp(0.15 * 15) && 200 * exp(0.15 * 15) < range.upper;
        assert_true(range.upper < 100 * range.lower && isnan(same->r0));
        assert_near(log(same->values[0] / forecast->outlooks->predictions->quantiles[MEDIAN]), 0,
                    0.3);
        assert_true(same[1].averted_range.lower > 0);
        epifit_forecast_free(forecast);
    }
    assert_true(held >= 0.9 * runs);
}

int main(void)
{
    epifit_setup();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(scenarios_reach_the_final_sizes_of_theory),
        cmocka_unit_test(scenario_intervals_hold_the_truth),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
