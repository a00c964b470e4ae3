/* auto:K against a fit of every possible set of dates. */
#include "support/fitting.h"

#include <math.h>
#include <stdlib.h>

enum {
    MIN_WINDOW = 3
};

typedef struct {
    const epifit_region *region;
    const epifit_model *model;
    epifit_fit_options options;
    const epifit_fitted_series *series; /* whose dates may be edges */
    char list[8 * EPIFIT_TIME_SIZE];
} exhaustive;

/* The least loss with `edges` more edges after the row `last`, of which `used` bytes are listed. */
static double least_loss(exhaustive *self, int last, int edges, size_t used)
{
    double least = HUGE_VAL;
    if (edges == 0) {
        epifit_error error;
        epifit_fit *fit = NULL;
        self->options.windows = self->list + 1;
        assert_ok(epifit_fit_region(self->region, self->model, &self->options, &fit, &error),
                  &error);
        least = fit->objective;
        epifit_fit_free(fit);
    }
    for (int row = last + MIN_WINDOW;
         edges > 0 && row + edges * MIN_WINDOW < (int)self->series->count; row++) {
        self->list[used] = ',';
        epifit_time_format(self->region->axis, self->series->points[row].end,
                           self->list + used + 1);
        least = fmin(least, least_loss(self, row, edges - 1, used + sizeof "2020-01-01"));
    }
    return least;
}

/* `kind` is the one observed series. */
static void check_count(const epifit_region *region, const char *name, epifit_fit_options options,
                        epifit_series_kind kind, int count)
{
    char spec[32];
    (void)snprintf(spec, sizeof spec, "auto:%d", count);
    options.windows = spec;
    options.min_window = MIN_WINDOW;
    options.intervals = EPIFIT_INTERVALS_NONE;
    epifit_fit *found = fit_or_fail(region, name, &options);
    epifit_model *model = NULL;
    epifit_error error;
    assert_ok(epifit_model_load(name, &model, &error), &error);
    exhaustive all = {region, model, options, &found->series[kind], ""};
    assert_int_equal(found->window_count, count);
    /* A count's first row is already one period after the start. */
    double least = least_loss(&all, epifit_series_is_count(kind) ? -1 : 0, count - 1, 0);
    assert_relative(found->objective, least, 0.002);
    epifit_model_free(model);
    epifit_fit_free(found);
}

static void noisy_epidemics_reach_the_exhaustive_optimum(void **state)
{
    (void)state;
    for (int trial = 0; trial < 12; trial++) {
        synthetic *epidemic = weekly_cases(3, 7, (const double[]){1.4, 0.8, 1.3});
        ef_random random;
        ef_random_init(&random, 2, (uint64_t)trial);
        synthetic_add_noise(epidemic, 0.05, 0, &random);
        epifit_fit_options options = epifit_fit_defaults();
        options.loss = trial < 8 ? EPIFIT_LOSS_SSE : EPIFIT_LOSS_LOG;
        check_count(&epidemic->region, trial % 3 ? "sir" : "seir", options, EPIFIT_CASES,
                    2 + trial % 4);
        free(epidemic);
    }
}

static void brazil_reaches_the_exhaustive_optimum(void **state)
{
    (void)state;
    epifit_load_options reading = epifit_load_defaults();
    reading.from = "2020-05-06";
    reading.population = 2e8;
    reading.observe = (const char *const[]){"active"};
    reading.observe_count = 1;
    epifit_data *data = NULL;
    epifit_error error;
    const char *path = SOURCE_DIR "/datasets/brazil-covid19-weekly.csv";
    assert_ok(epifit_load(&path, 1, &reading, &data, &error), &error);
    epifit_fit_options options = epifit_fit_defaults();
    options.set = &(epifit_setting){"gamma", 1, (const double[]){1.0 / 14}};
    options.set_count = 1;
    for (int count = 2; count <= 3; count++)
        check_count(data->regions, "sir", options, EPIFIT_ACTIVE, count);
    epifit_data_free(data);
}

static void passing_the_windows_back_gives_the_same_fit(void **state)
{
    (void)state;
    synthetic *epidemic = weekly_cases(3, 14, (const double[]){1.3, 0.75, 1.3});
    ef_random random;
    ef_random_init(&random, 4, 0);
    synthetic_add_noise(epidemic, 0.005, 0, &random);
    epifit_fit_options options = epifit_fit_defaults();
    epifit_fit *found = fit_or_fail(&epidemic->region, "sir", &options);
    options.windows = epidemic->windows;
    epifit_fit *given = fit_or_fail(&epidemic->region, "sir", &options);
    assert_int_equal(found->window_count, 3);
    for (int w = 0; w < 3; w++)
        assert_near(found->windows[w].r0.value, given->windows[w].r0.value, 0);
    epifit_fit_free(found);
    epifit_fit_free(given);
    free(epidemic);
}

static void noise_free_series_give_their_own_windows(void **state)
{
    (void)state;
    for (int trial = 0; trial < 24; trial++) {
        synthetic *epidemic = weekly_cases(3, trial < 12 ? 42 + 3 * trial : trial / 2,
                                           (const double[]){1.55, 0.7, 1.3});
        epidemic->population = 1e6;
        epidemic->spacing = trial < 12 ? 1 : 7;
        epidemic->active = trial < 12 || trial % 2;
        synthetic_run(epidemic);
        epifit_fit_options options = epifit_fit_defaults();
        epifit_fit *fit = fit_or_fail(&epidemic->region, "sir", &options);
        assert_int_equal(fit->window_count, 3);
        for (int w = 0; w < 3; w++)
            assert_relative(fit->windows[w].r0.value, 7 * epidemic->beta[w], 0.002);
        epifit_fit_free(fit);
        free(epidemic);
    }
}

static void sensitivity_and_the_shortest_window_are_obeyed(void **state)
{
    (void)state;
    synthetic *epidemic = weekly_cases(6, 8, (const double[]){1.3, 0.8, 1.2, 1.05, 0.85, 1});
    ef_random random;
    ef_random_init(&random, 6, 0);
    synthetic_add_noise(epidemic, 0.03, 0, &random);
    size_t previous = 0;
    for (int power = -1; power <= 1; power++) {
        epifit_fit_options options = epifit_fit_defaults();
        options.window_sensitivity = pow(20, power);
        options.min_window = 5;
        epifit_fit *fit = fit_or_fail(&epidemic->region, "sir", &options);
        assert_true(power == 0 ? fit->window_count > previous : fit->window_count >= previous);
        for (size_t w = 0; w < fit->window_count; w++)
            assert_true(fit->windows[w].end - fit->windows[w].start >= 5 * 7);
        previous = fit->window_count;
        epifit_fit_free(fit);
    }
    free(epidemic);
}

/* Transmission and reporting that wander, as in real bulletins: no set of windows is the true one.
 */
static void draw_wandering(synthetic *epidemic, int weeks, ef_random *random)
{
    epifit_point *points = epidemic->region.series[EPIFIT_CASES].points;
    double level = 0;
    double growth = 0;
    double reporting = 0;
    double total = 0;
    for (int week = 0; week < weeks; week++) {
        growth = 0.85 * growth - 0.03 * level + 0.07 * ef_random_normal(random);
        level += growth;
        reporting = 0.6 * reporting + 0.25 * ef_random_normal(random);
        points[week].value = ef_random_count(random, 2000 * exp(level + reporting), 0.005);
        points[week].total = total += points[week].value;
    }
}

static bool has_edge_near(const epifit_fit *fit, double date)
{
    for (size_t w = 1; w < fit->window_count; w++)
        if (fabs(fit->windows[w].start - date) <= 7)
            return true;
    return false;
}

static void old_edges_stay_put_as_weeks_are_added(void **state)
{
    (void)state;
    const epifit_fit_options options = epifit_fit_defaults();
    int old = 0;
    int kept = 0;
    for (uint64_t series = 0; series < 16; series++) {
        synthetic *epidemic = weekly_cases(1, 100, (const double[]){1});
        epifit_series *cases = &epidemic->region.series[EPIFIT_CASES];
        ef_random random;
        ef_random_init(&random, 12, series);
        draw_wandering(epidemic, 100, &random);
        epifit_fit *later = fit_or_fail(&epidemic->region, "sir", &options);
        while (--cases->count >= 70) {
            epifit_fit *fit = fit_or_fail(&epidemic->region, "sir", &options);
            double limit = cases->points[cases->count - 1].end - 84;
            for (size_t w = 1; w < fit->window_count && fit->windows[w].start < limit; w++, old++)
                kept += has_edge_near(later, fit->windows[w].start);
            epifit_fit_free(later);
            later = fit;
        }
        epifit_fit_free(later);
        free(epidemic);
    }
    assert_true(old > 1500 && kept >= 0.97 * old);
}

int main(void)
{
    epifit_setup();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(noisy_epidemics_reach_the_exhaustive_optimum),
        cmocka_unit_test(brazil_reaches_the_exhaustive_optimum),
        cmocka_unit_test(passing_the_windows_back_gives_the_same_fit),
        cmocka_unit_test(noise_free_series_give_their_own_windows),
        cmocka_unit_test(sensitivity_and_the_shortest_window_are_obeyed),
        cmocka_unit_test(old_edges_stay_put_as_weeks_are_added),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
