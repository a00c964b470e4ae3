/* Forecasts against their promises, on series whose future is known. */
#include "support/forecasting.h"

#include "base/notes.h"
#include "base/random.h"
#include "platform/portable.h"

#include <math.h>

static double median_at(const trial *self, size_t horizon)
{
    epifit_forecast *forecast = trial_run(self, false);
    double median = forecast->outlooks->predictions[horizon - 1].quantiles[MEDIAN];
    epifit_forecast_free(forecast);
    return median;
}

/* Waves with noise, backlogs, corrections, zeros and gaps, at any size and spacing. */
static void begin_messy(trial *self, uint64_t seed)
{
    static const epifit_series_kind kinds[] = {EPIFIT_CASES, EPIFIT_ACTIVE, EPIFIT_DEATHS};
    static const char *const models[] = {"sir", "seir", "sird"};
    ef_random random;
    ef_random_init(&random, seed, 0);
    trial_begin(self, kinds[seed % 3], seed % 2 ? 7 : 1, seed % 5 ? 1e9 : NAN);
    self->model = models[seed % 3];
    double size = pow(10, ef_random_uniform(&random, 0, 5));
    for (int i = 0; i < 40; i++) {
        double chance = ef_random_uniform(&random, 0, 1);
        double value = 1 + ef_random_count(&random, size * exp(2 * sin(i / 4.0)), 0.1);
        trial_add(self, i == 0 || chance > 0.15 ? value : value * round(40 * chance - 2));
    }
    size_t kept = 0;
    for (size_t i = 0; i < self->series->count; i++)
        if (seed % 4 != 0 || i == 0 || ef_random_uniform(&random, 0, 1) > 0.3)
            self->points[kept++] = self->points[i];
    self->series->count = kept;
}

static void quantiles_never_cross_or_go_below_zero(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 30; seed++) {
        trial messy;
        begin_messy(&messy, seed);
        epifit_forecast *backtest = trial_run(&messy, true);
        assert_true(backtest->outlooks->prediction_count > 50);
        for (size_t i = 0; i < backtest->outlooks->prediction_count; i++) {
            const double *quantiles = backtest->outlooks->predictions[i].quantiles;
            for (size_t q = 0; q < EPIFIT_QUANTILE_COUNT; q++)
                assert_true(isfinite(quantiles[q]) && quantiles[q] >= (q ? quantiles[q - 1] : 0));
        }
        epifit_forecast_free(backtest);
    }
}

static void assert_same_origin(const epifit_forecast *backtest, const epifit_forecast *forecast)
{
    const epifit_prediction *expected = forecast->outlooks->predictions;
    size_t found = 0;
    for (size_t i = 0; i < backtest->outlooks->prediction_count; i++) {
        const epifit_prediction *actual = &backtest->outlooks->predictions[i];
        if (actual->origin != expected->origin)
            continue;
        assert_near(actual->end, expected[found].end, 0);
        for (size_t q = 0; q < EPIFIT_QUANTILE_COUNT; q++)
            assert_near(actual->quantiles[q], expected[found].quantiles[q], 0);
        found++;
    }
    assert_int_equal(found, forecast->horizon);
}

static void later_rows_do_not_change_a_forecast(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 12; seed++) {
        trial messy;
        begin_messy(&messy, seed);
        size_t known = 8 + seed;
        epifit_forecast *plain = trial_run(&messy, true);
        for (size_t i = known; i < messy.series->count; i++)
            messy.points[i].value = 7.5 * (double)i + 3 * messy.points[i].value;
        epifit_forecast *changed = trial_run(&messy, true);
        messy.series->count = known;
        epifit_forecast *cut = trial_run(&messy, false);
        assert_same_origin(plain, cut);
        assert_same_origin(changed, cut);
        assert_true(plain->scores->wis != changed->scores->wis);
        epifit_forecast_free(plain);
        epifit_forecast_free(changed);
        epifit_forecast_free(cut);
    }
}

static void a_clean_wave_is_forecast_to_turn(void **state)
{
    (void)state;
    trial clean;
    trial_begin(&clean, EPIFIT_CASES, 7, 1e7);
    trial_add_epidemic(&clean, 23);
    clean.series->count = 19;
    assert_true(clean.points[22].value < clean.points[20].value);
    assert_true(clean.points[18].value < clean.points[19].value);
    epifit_forecast *forecast = trial_run(&clean, false);
    const epifit_prediction *ahead = forecast->outlooks->predictions;
    assert_relative(ahead[0].quantiles[MEDIAN], clean.points[19].value, 0.1);
    assert_true(ahead[3].quantiles[MEDIAN] < ahead[1].quantiles[MEDIAN]);
    for (size_t h = 0; h < 4; h++)
        assert_true(ahead[h].quantiles[MEDIAN - 5] < clean.points[19 + h].value &&
                    clean.points[19 + h].value < ahead[h].quantiles[MEDIAN + 5]);
    epifit_forecast_free(forecast);
}

static void an_odd_last_week_is_discounted_and_reported(void **state)
{
    (void)state;
    const double lasts[] = {100, 400, 10000};
    const char *const codes[] = {"start_raised", "start_raised", "start_lowered"};
    for (size_t i = 0; i < EF_COUNT_OF(lasts); i++) {
        trial steady;
        trial_begin(&steady, EPIFIT_CASES, 7, 1e8);
        for (int week = 0; week < 20; week++)
            trial_add(&steady, 1000 + 60 * (week % 3 - 1));
        trial_add(&steady, lasts[i]);
        assert_near(log(median_at(&steady, 1) / 1000), 0, log(2));
        epifit_forecast *forecast = trial_run(&steady, false);
        assert_non_null(ef_notes_find(&forecast->notes, codes[i]));
        epifit_forecast_free(forecast);
    }
}

static void a_few_days_stand_for_their_week(void **state)
{
    (void)state;
    trial daily;
    trial_begin(&daily, EPIFIT_CASES, 1, NAN);
    for (int day = 0; day < 22; day++)
        trial_add(&daily, 4);
    assert_near(median_at(&daily, 4), 4, 0);
}

static void a_blackout_counts_for_little_until_it_has_lasted(void **state)
{
    (void)state;
    trial steady;
    trial_begin(&steady, EPIFIT_CASES, 7, NAN);
    for (int week = 0; week < 30; week++)
        trial_add(&steady, 3500 + 200 * (week % 3 - 1));
    trial_add(&steady, 0);
    trial_add(&steady, 0);
    assert_near(log(median_at(&steady, 4) / 3500), 0, 0.3);
    trial_add(&steady, 10500);
    assert_near(log(median_at(&steady, 4) / 3500), 0, 0.5);
    for (int week = 0; week < 12; week++)
        trial_add(&steady, 0);
    assert_true(median_at(&steady, 1) < 35);
}

static double season_at(int week)
{
    return 500 * exp(2 * sin(week * 2 * EF_PI / 52.18));
}

/* The same noise without a season must not be given one. */
static void a_season_gets_the_weight_that_the_past_supports(void **state)
{
    (void)state;
    for (int seasonal = 0; seasonal < 2; seasonal++) {
        ef_random random;
        ef_random_init(&random, 2, 0);
        trial years;
        trial_begin(&years, EPIFIT_CASES, 7, NAN);
        for (int week = 0; week < MOST_ROWS; week++)
            trial_add(&years, ef_random_count(&random, seasonal ? season_at(week) : 500, 0.05));
        years.options.horizon = 70;
        epifit_forecast *forecast = trial_run(&years, false);
        const epifit_prediction *ahead = forecast->outlooks->predictions;
        double product = 0;
        double squares = 0;
        for (int h = 19; h <= 70; h++) {
            double swing = log(season_at(MOST_ROWS - 1 + h) / 500);
            product += swing * log(ahead[h - 1].quantiles[MEDIAN] / 500);
            squares += swing * swing;
        }
        assert_near(product / squares, seasonal, seasonal ? 0.3 : 0.05);
        epifit_forecast_free(forecast);
    }
}

static void daily_forecasts_keep_the_weekday_pattern(void **state)
{
    (void)state;
    const double pattern[] = {600, 200, 900, 1500, 1400, 1300, 1100};
    trial daily;
    trial_begin(&daily, EPIFIT_CASES, 1, 1e9);
    for (int day = 0; day < 59; day++)
        trial_add(&daily, pattern[day % 7]);
    daily.options.horizon = 7;
    for (size_t horizon = 1; horizon <= 7; horizon++)
        assert_relative(median_at(&daily, horizon), pattern[(58 + horizon) % 7], 0.03);
}

/* The logarithm of a series whose growth wanders. */
static void wander(double *path, size_t count, uint64_t seed)
{
    ef_random random;
    ef_random_init(&random, seed, 1);
    double growth = 0;
    for (size_t i = 0; i < count; i++) {
        double level = i > 0 ? path[i - 1] : 0;
        growth = 0.8 * growth - 0.05 * level + ef_random_uniform(&random, -0.25, 0.25);
        path[i] = level + growth;
    }
}

static void add_path(trial *self, const double *path, size_t count, double size, uint64_t seed)
{
    ef_random random;
    ef_random_init(&random, seed, 2);
    for (size_t i = 0; i < count; i++)
        trial_add(self, ef_random_count(&random, size * exp(path[i]), 0.05));
}

static double backtest_wis(const trial *self)
{
    epifit_forecast *backtest = trial_run(self, true);
    double wis = backtest->outlooks->scores->wis;
    epifit_forecast_free(backtest);
    return wis;
}

static void deaths_follow_cases(void **state)
{
    (void)state;
    double path[MOST_ROWS + 2];
    wander(path, EF_COUNT_OF(path), 3);
    trial cases;
    trial deaths;
    trial_begin(&cases, EPIFIT_CASES, 7, NAN);
    trial_begin(&deaths, EPIFIT_DEATHS, 7, NAN);
    add_path(&cases, path + 2, MOST_ROWS, 10000, 1);
    add_path(&deaths, path, MOST_ROWS, 100, 2);
    deaths.model = "sird";
    deaths.options.target = "deaths";
    double alone = backtest_wis(&deaths);
    deaths.region.series[EPIFIT_CASES] = *cases.series;
    assert_true(backtest_wis(&deaths) < 0.9 * alone);
}

enum {
    TOWNS = 8
};

/* Makes the first trial's data all the towns'. */
static void join(trial *towns, epifit_region *regions)
{
    static char by[] = "town";
    for (size_t i = 0; i < TOWNS; i++)
        regions[i] = towns[i].region;
    towns->data = (epifit_data){TOWNS, regions, .by = by};
}

static void a_town_gains_from_others_on_the_same_course(void **state)
{
    (void)state;
    static trial towns[TOWNS];
    epifit_region regions[TOWNS];
    double path[MOST_ROWS];
    wander(path, MOST_ROWS, 4);
    for (size_t i = 0; i < TOWNS; i++) {
        trial_begin(&towns[i], EPIFIT_CASES, 7, NAN);
        add_path(&towns[i], path, MOST_ROWS, i > 0 ? 1000 : 20, i);
    }
    double alone = backtest_wis(towns);
    join(towns, regions);
    assert_true(backtest_wis(towns) < 0.95 * alone);
}

/* The towns differ in their spacing, their gaps and their ends. */
static void later_rows_of_other_regions_change_nothing(void **state)
{
    (void)state;
    static trial towns[TOWNS];
    epifit_region regions[TOWNS];
    int pooled = 0;
    for (uint64_t seed = 0; seed < 8; seed++) {
        for (size_t i = 0; i < TOWNS; i++) {
            begin_messy(&towns[i], 3 * (seed + i));
            towns[i].series->count -= i;
        }
        join(towns, regions);
        epifit_forecast *whole = trial_run(towns, true);
        double origin = towns->points[22].end;
        for (size_t i = 0; i < TOWNS; i++)
            while (towns[i].points[towns[i].series->count - 1].end > origin)
                towns[i].series->count--;
        join(towns, regions);
        epifit_forecast *cut = trial_run(towns, false);
        assert_same_origin(whole, cut);
        towns->data.region_count = 1;
        pooled += median_at(towns, 4) != cut->outlooks->predictions[3].quantiles[MEDIAN];
        epifit_forecast_free(whole);
        epifit_forecast_free(cut);
    }
    assert_true(pooled >= 4);
}

static void a_compact_backtest_has_the_same_predictions(void **state)
{
    (void)state;
    trial messy;
    begin_messy(&messy, 4);
    epifit_forecast *plain = trial_run(&messy, true);
    messy.options.compact = true;
    epifit_forecast *compact = trial_run(&messy, true);
    size_t count = plain->outlooks->prediction_count;
    assert_null(compact->outlooks->predictions);
    for (size_t i = 0; i < count; i++) {
        epifit_prediction prediction = epifit_outlook_prediction(compact->outlooks, i);
        assert_memory_equal(&prediction, &plain->outlooks->predictions[i], sizeof prediction);
    }
    assert_true(isnan(epifit_outlook_prediction(compact->outlooks, count).end));
    epifit_forecast_free(plain);
    epifit_forecast_free(compact);
}

static void intervals_adapt_to_the_noise_of_the_series(void **state)
{
    (void)state;
    const double dispersions[] = {0.002, 0.3};
    for (size_t i = 0; i < EF_COUNT_OF(dispersions); i++) {
        ef_random random;
        ef_random_init(&random, 1, i);
        trial noisy;
        trial_begin(&noisy, EPIFIT_CASES, 7, NAN);
        for (int week = 0; week < MOST_ROWS; week++)
            trial_add(&noisy, ef_random_count(&random, 500, dispersions[i]));
        epifit_forecast *backtest = trial_run(&noisy, true);
        assert_near(backtest->scores->coverage_50, 0.5, 0.15);
        assert_near(backtest->scores->coverage_95, 0.95, 0.045);
        assert_true(backtest->scores->relative_wis < 0.9);
        epifit_forecast_free(backtest);
    }
}

int main(void)
{
    epifit_setup();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(quantiles_never_cross_or_go_below_zero),
        cmocka_unit_test(later_rows_do_not_change_a_forecast),
        cmocka_unit_test(a_clean_wave_is_forecast_to_turn),
        cmocka_unit_test(an_odd_last_week_is_discounted_and_reported),
        cmocka_unit_test(a_few_days_stand_for_their_week),
        cmocka_unit_test(a_blackout_counts_for_little_until_it_has_lasted),
        cmocka_unit_test(a_season_gets_the_weight_that_the_past_supports),
        cmocka_unit_test(daily_forecasts_keep_the_weekday_pattern),
        cmocka_unit_test(deaths_follow_cases),
        cmocka_unit_test(a_town_gains_from_others_on_the_same_course),
        cmocka_unit_test(later_rows_of_other_regions_change_nothing),
        cmocka_unit_test(a_compact_backtest_has_the_same_predictions),
        cmocka_unit_test(intervals_adapt_to_the_noise_of_the_series),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
