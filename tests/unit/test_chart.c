/* Axes, and scripts that gnuplot accepts whatever the data. */
#include "support/check.h"
#include "support/scratch.h"

#include "base/random.h"
#include "reporter/chart/chart_state.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void date_tics_suit_any_span(void **state)
{
    (void)state;
    for (int span = 2; span < 40000; span += 1 + span / 9) {
        ef_scale scale = {.lower = 18000 + span % 365, .upper = 18000 + span % 365 + span};
        ef_tics_dates(&scale, EPIFIT_ENGLISH, 700);
        assert_in_range(scale.tic_count, 2, 14);
        for (size_t i = 1; i < scale.tic_count; i++) {
            assert_true((scale.tics[i].at - scale.tics[i - 1].at) / span * 700 > 50);
            assert_string_not_equal(scale.tics[i].label, scale.tics[i - 1].label);
        }
    }
}

static void number_tics_are_distinct_and_readable(void **state)
{
    (void)state;
    for (int power = -40; power <= 60; power++) {
        ef_scale scale = {.upper = pow(10, power / 3.0)};
        ef_tics_linear(&scale, EPIFIT_ENGLISH, 300, 0, true);
        assert_in_range(scale.tic_count, 3, 10);
        for (size_t i = 1; i < scale.tic_count; i++)
            assert_string_not_equal(scale.tics[i].label, scale.tics[i - 1].label);
    }
    ef_scale scale = {.upper = 1.4e6};
    ef_tics_linear(&scale, EPIFIT_PORTUGUESE, 300, 0, true);
    assert_string_equal(scale.tics[scale.tic_count - 1].label, "1.400.000");
}

static epifit_output *open_output(bool log_scale)
{
    epifit_output_options options = epifit_output_defaults();
    options.folder = "out";
    options.log_scale = log_scale;
    epifit_output *output = NULL;
    epifit_error error;
    assert_ok(epifit_output_open(&options, "test", &output, &error), &error);
    return output;
}

/* Returns false when there is no gnuplot. */
static bool draw(epifit_output *output)
{
    epifit_error error;
    assert_ok(epifit_output_commit(output, &error), &error);
    const epifit_note *failure = ef_notes_find(epifit_output_notes(output), "plot_failed");
    if (failure)
        fail_msg("%s", epifit_note_text(failure, EPIFIT_ENGLISH));
    bool drawn = !ef_notes_find(epifit_output_notes(output), "no_gnuplot");
    epifit_output_free(output);
    return drawn;
}

static void a_loose_layer_cannot_wreck_an_axis(void **state)
{
    (void)state;
    epifit_output *output = open_output(false);
    ef_chart *chart = ef_chart_new(output, "", EF_NOTHING, EF_NOTHING);
    ef_chart_layer(chart, (ef_layer){.geom = EF_LINE});
    ef_chart_point(chart, 0, 1);
    ef_chart_point(chart, 1, 2);
    ef_chart_layer(chart, (ef_layer){.geom = EF_BAND, .loose = true});
    ef_chart_range(chart, 0, -1e9, 1e9);
    ef_scale y;
    ef_scale_y(&y, chart, chart->panels, 300);
    assert_true(y.lower > 0 && y.lower < 1 && y.upper > 2 && y.upper < 3);
    assert_int_equal(ef_chart_write(chart, "plot", NULL), EPIFIT_OK);
    epifit_output_free(output);
}

static void text_is_drawn_and_never_run(void **state)
{
    (void)state;
    ef_value text = EF_TEXT("`touch ran` \"a\\\" '@b' x_1 <i> 5%d\n!touch ran\n\xff");
    epifit_output *output = open_output(false);
    ef_chart *chart = ef_chart_new(output, "", text, text);
    ef_chart_panel(chart, (ef_panel){.title = text, .x_label = text, .y_label = text});
    ef_chart_layer(chart, (ef_layer){.geom = EF_POINTS, .label = text});
    ef_chart_point(chart, 1, ef_chart_category(chart, "100%s `touch ran`", EF_NOTHING));
    assert_int_equal(ef_chart_write(chart, "plot", NULL), EPIFIT_OK);
    if (!draw(output))
        skip();
    const char *svg = scratch_read("out/plot.svg");
    assert_contains(svg, "`touch ran` \"a\\\" '@b' x_1 &lt;i> 5%d !touch ran \xef\xbf\xbd");
    assert_contains(svg, ">100%s `touch ran`<");
}

static double awkward(ef_random *random)
{
    static const double values[] = {0,        0,   1,      -1,     0.5,   18400,
                                    18401.25, 3e9, 1e-200, -1e200, 1e308, NAN};
    size_t count = EF_COUNT_OF(values);
    return values[(size_t)ef_random_uniform(random, 0, (double)count)];
}

static bool toss(ef_random *random)
{
    return ef_random_uniform(random, 0, 1) < 0.5;
}

static void add_awkward_panel(ef_chart *chart, ef_random *random)
{
    ef_chart_panel(chart,
                   (ef_panel){.axis = {toss(random), 1}, .people = toss(random), .own_x = true});
    while (ef_random_uniform(random, 0, 1) < 0.7) {
        ef_geom mark = (ef_geom)ef_random_uniform(random, 0, EF_HORIZONTAL + 1);
        ef_chart_layer(chart,
                       (ef_layer){.geom = mark, .label = EF_TEXT("a"), .loose = toss(random)});
        while (ef_random_uniform(random, 0, 1) < 0.7) {
            double x = awkward(random);
            double y = awkward(random);
            ef_chart_box(chart, x, x + toss(random), y, y + (mark == EF_BAND || mark == EF_BOXES));
        }
    }
}

static void any_data_can_be_drawn(void **state)
{
    (void)state;
    epifit_output *output = open_output(true);
    for (uint64_t trial = 0; trial < 300; trial++) {
        ef_random random;
        ef_random_init(&random, 7, trial);
        ef_chart *chart = ef_chart_new(output, "", EF_NOTHING, EF_NOTHING);
        add_awkward_panel(chart, &random);
        add_awkward_panel(chart, &random);
        char name[32];
        (void)snprintf(name, sizeof name, "many/%d", (int)trial);
        assert_int_equal(ef_chart_write(chart, name, NULL), EPIFIT_OK);
    }
    if (!draw(output))
        skip();
    assert_int_equal(scratch_count("out/many"), 600);
}

static void scripts_are_written_without_gnuplot(void **state)
{
    (void)state;
    assert_int_equal(setenv("PATH", "/nonexistent", 1), 0);
    epifit_output *output = open_output(false);
    assert_int_equal(ef_chart_write(ef_chart_new(output, "", EF_NOTHING, EF_NOTHING), "plot", NULL),
                     EPIFIT_OK);
    assert_false(draw(output));
    assert_true(scratch_has("out/plot.gp"));
    assert_false(scratch_has("out/plot.svg"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(date_tics_suit_any_span),
        cmocka_unit_test(number_tics_are_distinct_and_readable),
        scratch_test(a_loose_layer_cannot_wreck_an_axis),
        scratch_test(text_is_drawn_and_never_run),
        scratch_test(any_data_can_be_drawn),
        scratch_test(scripts_are_written_without_gnuplot), /* last: it empties PATH */
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
