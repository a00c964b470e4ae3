/* The loader's rules, on data frames. */
#include "support/check.h"

#include "base/random.h"
#include "loader/formats/formats.h"
#include "loader/load.h"

#include <math.h>
#include <string.h>

#define NA NAN
#define ARRAY(type, ...) (type[]){__VA_ARGS__}, sizeof((type[]){__VA_ARGS__}) / sizeof(type)
#define NUMBERS(name, ...)                                                                         \
    {                                                                                              \
        name, EPIFIT_NUMBERS, (double[])                                                           \
        {                                                                                          \
            __VA_ARGS__                                                                            \
        }                                                                                          \
    }
#define DATES(name, ...)                                                                           \
    {                                                                                              \
        name, EPIFIT_DATES, (double[])                                                             \
        {                                                                                          \
            __VA_ARGS__                                                                            \
        }                                                                                          \
    }
#define FLAGS(name, ...)                                                                           \
    {                                                                                              \
        name, EPIFIT_FLAGS, (double[])                                                             \
        {                                                                                          \
            __VA_ARGS__                                                                            \
        }                                                                                          \
    }
#define TEXTS(name, ...)                                                                           \
    {                                                                                              \
        name, EPIFIT_TEXTS, (const char *[])                                                       \
        {                                                                                          \
            __VA_ARGS__                                                                            \
        }                                                                                          \
    }
#define FRAME(rows, ...) make_frame(rows, ARRAY(ef_frame_column, __VA_ARGS__))
#define OPTIONS(...) ((epifit_load_options){__VA_ARGS__})
#define PLAIN epifit_load_defaults()
/* The time and the value of each point. */
#define ASSERT_POINTS(data, kind, ...) assert_points(data, kind, ARRAY(double, __VA_ARGS__))

enum {
    DAY = 18630, /* Sunday, 2021-01-03 */
    LONG = 400   /* more rows than the columns are recognised from */
};

#define THREE_DAYS(name) DATES(name, DAY, DAY + 1, DAY + 2)

static ef_data_frame make_frame(size_t rows, ef_frame_column *columns, size_t count)
{
    return (ef_data_frame){rows, count, columns};
}

static epifit_status try_load(ef_data_frame frame, epifit_load_options options, epifit_data **data,
                              epifit_error *error)
{
    ef_load_sources sources = {.input = {.name = EF_UNNAMED_INPUT, .frame = &frame}};
    return ef_load(&sources, &options, data, error);
}

static epifit_data *load(ef_data_frame frame, epifit_load_options options)
{
    epifit_data *data = NULL;
    epifit_error error;
    assert_ok(try_load(frame, options, &data, &error), &error);
    return data;
}

static epifit_error refused(ef_data_frame frame, const char *code, size_t row, size_t column)
{
    epifit_data *data = NULL;
    epifit_error error;
    assert_int_equal(try_load(frame, PLAIN, &data, &error), EPIFIT_ERROR_DATA);
    assert_string_equal(error.code, code);
    assert_int_equal(error.line, row);
    assert_int_equal(error.column, column);
    return error;
}

/* Of the first region. Frees the data. */
static void assert_points(epifit_data *data, epifit_series_kind kind, const double *pairs,
                          size_t count)
{
    const epifit_series *series = &data->regions[0].series[kind];
    assert_int_equal(2 * series->count, count);
    for (size_t i = 0; i < count; i++)
        assert_near(i % 2 ? series->points[i / 2].value : series->points[i / 2].end, pairs[i], 0);
    epifit_data_free(data);
}

static epifit_data *noted(epifit_data *data, const char *code, const char *part)
{
    const epifit_note *note = ef_notes_find(&data->notes, code);
    assert_non_null(note);
    assert_contains(epifit_note_text(note, EPIFIT_ENGLISH), part);
    return data;
}

static void a_missing_count_keeps_its_place(void **state)
{
    (void)state;
    epifit_data *data = load(FRAME(5, NUMBERS("cases", NA, 5, NA, 3, 9)), PLAIN);
    ASSERT_POINTS(data, EPIFIT_CASES, 2, 5, 4, 3, 5, 9);
    data =
        load(FRAME(3, THREE_DAYS("date"), NUMBERS("cases", 5, NA, 3), FLAGS("deaths", NA, NA, NA)),
             PLAIN);
    ASSERT_POINTS(data, EPIFIT_CASES, DAY, 5, DAY + 2, 3);
}

static void a_row_without_a_date_or_region_is_left_out(void **state)
{
    (void)state;
    epifit_data *data =
        load(FRAME(3, DATES("date", DAY, NA, DAY + 1), NUMBERS("cases", 5, 8, 3)), PLAIN);
    ASSERT_POINTS(noted(data, "undated_rows", "on row 2"), EPIFIT_CASES, DAY, 5, DAY + 1, 3);
    data = load(
        FRAME(3, TEXTS("ward", "#1", NULL, "#1"), THREE_DAYS("date"), NUMBERS("cases", 5, 8, 3)),
        OPTIONS(.by = "ward"));
    ASSERT_POINTS(noted(data, "unnamed_rows", ": 1"), EPIFIT_CASES, DAY, 5, DAY + 2, 3);
}

static void missing_onsets_may_come_first(void **state)
{
    (void)state;
    double onsets[LONG];
    double reports[LONG];
    for (size_t i = 0; i < LONG; i++) {
        onsets[i] = i < LONG - 3 ? NA : DAY;
        reports[i] = DAY + 5;
    }
    epifit_data *data = load(
        FRAME(LONG, {"date_onset", EPIFIT_DATES, onsets}, {"date_report", EPIFIT_DATES, reports}),
        OPTIONS(.line_list = true));
    ASSERT_POINTS(noted(data, "undated_rows", ": 397,"), EPIFIT_CASES, DAY, 3);
}

static void rows_may_come_in_any_order(void **state)
{
    (void)state;
    enum {
        WEEKS = 52
    };
    double years[WEEKS];
    double weeks[WEEKS];
    double totals[WEEKS];
    ef_random random;
    ef_random_init(&random, 18, 0);
    for (int trial = 0; trial < 40; trial++) {
        /* These three first look like a week 1 that was filed under the year before. */
        memcpy(weeks, (double[]){51, 52, 1}, 3 * sizeof *weeks);
        for (size_t i = 3; i < WEEKS; i++) {
            size_t other = (size_t)ef_random_uniform(&random, 3, (double)i + 1);
            weeks[i] = other < i ? weeks[other] : 0;
            weeks[other] = (double)i - 1;
        }
        for (size_t i = 0; i < WEEKS; i++) {
            years[i] = 2021;
            totals[i] = weeks[i] * weeks[i];
        }
        epifit_data *data =
            load(FRAME(WEEKS, {"year", EPIFIT_NUMBERS, years}, {"week", EPIFIT_NUMBERS, weeks},
                       {"cases", EPIFIT_NUMBERS, totals}),
                 PLAIN);
        const epifit_series *cases = &data->regions[0].series[EPIFIT_CASES];
        assert_int_equal(cases->count, WEEKS - 1);
        for (size_t week = 2; week <= WEEKS; week++) {
            assert_near(cases->points[week - 2].end, DAY - 1 + 7 * (double)week, 0);
            assert_near(cases->points[week - 2].value, 2 * (double)week - 1, 0);
        }
        epifit_data_free(data);
    }
}

static void numbers_are_what_they_are(void **state)
{
    (void)state;
    epifit_data *data = load(
        FRAME(3, THREE_DAYS("date"), NUMBERS("active", 1.234, 1.5e-7, 1234.5678901234)), PLAIN);
    ASSERT_POINTS(data, EPIFIT_ACTIVE, DAY, 1.234, DAY + 1, 1.5e-7, DAY + 2, 1234.5678901234);
    double times[LONG];
    for (size_t i = 0; i < LONG; i++)
        times[i] = (double)i + 1.125;
    data = load(FRAME(LONG, {"time", EPIFIT_NUMBERS, times}, {"active", EPIFIT_NUMBERS, times}),
                PLAIN);
    assert_near(data->regions[0].series[EPIFIT_ACTIVE].points[0].end, 1.125, 0);
    epifit_data_free(data);
    /* R's 2025-01-12 without its class is no spreadsheet's 1955-01-11. */
    data = load(FRAME(1, NUMBERS("date", 20100), NUMBERS("cases", 5)), PLAIN);
    ASSERT_POINTS(noted(data, "time", "an index"), EPIFIT_CASES, 20100, 5);
}

static void errors_name_the_row(void **state)
{
    (void)state;
    refused(FRAME(3, THREE_DAYS("date"), FLAGS("cases", NA, 1, 0), NUMBERS("deaths", 1, 2, 1)),
            "not_a_number", 2, 2);
    epifit_error error =
        refused(FRAME(3, DATES("date", DAY, DAY + 1, DAY + 1), NUMBERS("cases", 5, 8, 3)),
                "repeated_time", 3, 0);
    assert_contains(error.message, "on row 2");
}

static void columns_without_a_name(void **state)
{
    (void)state;
    epifit_data *data = load(FRAME(3, THREE_DAYS(""), NUMBERS("", 5, 8, 3)), PLAIN);
    ASSERT_POINTS(data, EPIFIT_CASES, DAY, 5, DAY + 1, 8, DAY + 2, 3);
    data =
        load(FRAME(3, NUMBERS("Unnamed: 0", 0, 1, 2), THREE_DAYS("date"), NUMBERS("BA", 5, 8, 3)),
             OPTIONS(.by = "region"));
    assert_int_equal(data->region_count, 1);
    ASSERT_POINTS(data, EPIFIT_CASES, DAY, 5, DAY + 1, 8, DAY + 2, 3);
}

static void dates_may_name_the_columns(void **state)
{
    (void)state;
    epifit_data *data = load(FRAME(1, TEXTS("town", "Una"), NUMBERS("X2021.01.03", 5),
                                   NUMBERS("X2021.01.04", NA), NUMBERS("X2021.01.05", 3)),
                             PLAIN);
    ASSERT_POINTS(data, EPIFIT_CASES, DAY, 5, DAY + 2, 3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_missing_count_keeps_its_place),
                                       cmocka_unit_test(a_row_without_a_date_or_region_is_left_out),
                                       cmocka_unit_test(missing_onsets_may_come_first),
                                       cmocka_unit_test(rows_may_come_in_any_order),
                                       cmocka_unit_test(numbers_are_what_they_are),
                                       cmocka_unit_test(errors_name_the_row),
                                       cmocka_unit_test(columns_without_a_name),
                                       cmocka_unit_test(dates_may_name_the_columns)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
