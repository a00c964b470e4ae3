/* The calls for other languages. The packages' own tests compare every table with the command's
 * files. */
#include "support/check.h"
#include "support/failing_heap.h"
#include "support/scratch.h"

#include "base/number.h"

#include <math.h>
#include <string.h>

static const char BRAZIL[] = SOURCE_DIR "/datasets/brazil-covid19-weekly.csv";
static const char REGIONS[] = SOURCE_DIR "/examples/regions.csv";
static const char SINAN[] = SOURCE_DIR "/examples/sinan-dengue.csv";

#define ARRAY(type, ...) (type[]){__VA_ARGS__}, sizeof((type[]){__VA_ARGS__}) / sizeof(type)
#define TEXTS(...) EPIFIT_TEXTS, ARRAY(const char *, __VA_ARGS__)
#define NUMBERS(...) EPIFIT_NUMBERS, ARRAY(double, __VA_ARGS__)
#define DATES(...) EPIFIT_DATES, ARRAY(double, __VA_ARGS__)
#define FLAG(value) EPIFIT_FLAGS, ARRAY(double, value)

enum {
    MAY_6_2020 = 18388
};

static epifit_call *on_file(const char *command, epifit_syntax syntax, const char *path)
{
    epifit_call *call = epifit_call_create(command, syntax);
    epifit_call_set(call, NULL, NULL, TEXTS(path));
    return call;
}

static const epifit_table *table_of(const epifit_call *call, const char *name)
{
    for (size_t i = 0; epifit_call_table(call, i); i++)
        if (strcmp(epifit_table_name(epifit_call_table(call, i)), name) == 0)
            return epifit_call_table(call, i);
    return NULL;
}

static const void *column_of(const epifit_call *call, const char *table, const char *name,
                             epifit_type wanted)
{
    assert_non_null(table_of(call, table));
    epifit_type type = EPIFIT_TEXTS;
    const void *values = NULL;
    const char *found = "";
    for (size_t i = 0; found && strcmp(found, name) != 0; i++)
        found = epifit_table_column(table_of(call, table), i, &type, &values);
    assert_non_null(found);
    assert_int_equal(type, wanted);
    return values;
}

static const char *const *texts_of(const epifit_call *call, const char *table, const char *name)
{
    return column_of(call, table, name, EPIFIT_TEXTS);
}

/* The `text` of the first row of a table that has `key` in the column `by`. */
static const char *text_by(const epifit_call *call, const char *table, const char *by,
                           const char *key)
{
    for (size_t i = 0; i < epifit_table_rows(table_of(call, table)); i++)
        if (strcmp(texts_of(call, table, by)[i], key) == 0)
            return texts_of(call, table, "text")[i];
    return NULL;
}

static void run(epifit_call *call)
{
    if (epifit_call_run(call, NULL, NULL) != EPIFIT_OK)
        fail_msg("%s", texts_of(call, ".error", "message")[0]);
}

/* Runs a call that must fail, and frees it. */
static void refused(epifit_call *call, const char *code, const char *column, const char *part)
{
    assert_int_not_equal(epifit_call_run(call, NULL, NULL), EPIFIT_OK);
    assert_null(epifit_call_table(call, 1));
    assert_string_equal(texts_of(call, ".error", "code")[0], code);
    assert_contains(texts_of(call, ".error", column)[0], part);
    epifit_call_free(call);
}

static epifit_call *silvas_fit(void)
{
    epifit_call *call = on_file("fit", EPIFIT_SYNTAX_PYTHON, BRAZIL);
    epifit_call_set(call, "from_", NULL, DATES(MAY_6_2020));
    epifit_call_set(call, "population", NULL, NUMBERS(2e8));
    epifit_call_set(call, "observe", NULL, TEXTS("active"));
    epifit_call_set(call, "set", "gamma", NUMBERS(1.0 / 14));
    epifit_call_set(call, "windows", NULL,
                    DATES(MAY_6_2020 + 49, MAY_6_2020 + 91, MAY_6_2020 + 182, MAY_6_2020 + 245));
    epifit_call_set(call, "day_of_week", NULL, FLAG(0));
    return call;
}

static void gives_silvas_r0_and_writes_nothing(void **state)
{
    (void)state;
    static const double reference[] = {1.444, 1.069, 0.953, 1.173, 1.159};
    epifit_call *call = silvas_fit();
    run(call);
    const double *estimates = column_of(call, "parameters", "estimate", EPIFIT_NUMBERS);
    size_t found = 0;
    for (size_t i = 0; i < epifit_table_rows(table_of(call, "parameters")) && found < 5; i++)
        if (strcmp(texts_of(call, "parameters", "parameter")[i], "R0") == 0)
            assert_near(estimates[i], reference[found++], 5e-4);
    assert_int_equal(found, 5);
    assert_near(*(const double *)column_of(call, "fitted", "date", EPIFIT_DATES), MAY_6_2020, 0);
    assert_near(*(const double *)column_of(call, "regions", "converged", EPIFIT_FLAGS), 1, 0);
    assert_null(texts_of(call, "fitted", "region")[0]);
    assert_contains(text_by(call, ".texts", "name", "fit.gp"), "plot ");
    assert_contains(text_by(call, ".texts", "name", "command"),
                    "--windows 2020-06-24,2020-08-05,2020-11-04,2021-01-06");
    assert_true(strlen(text_by(call, ".texts", "name", "details")) >
                strlen(text_by(call, ".texts", "name", "summary")));
    assert_int_equal(scratch_count("."), 0);
    epifit_call_free(call);
}

static void writes_the_folder_when_asked(void **state)
{
    (void)state;
    epifit_call *call = silvas_fit();
    epifit_call_set(call, "out", NULL, TEXTS("kept"));
    epifit_call_set(call, "plots", NULL, TEXTS("none"));
    epifit_call_set(call, "no_scripts", NULL, FLAG(1));
    run(call);
    assert_null(text_by(call, ".texts", "name", "fit.gp"));
    assert_non_null(text_by(call, ".texts", "name", "r0.gp:subtitle"));
    assert_true(scratch_has("kept/fit.gp"));
    char first[EF_NUMBER_SIZE];
    ef_number_format_exact(*(const double *)column_of(call, "fitted", "fitted", EPIFIT_NUMBERS),
                           first);
    assert_contains(scratch_read("kept/fitted.csv"), first);
    assert_true(scratch_has("kept/report.html"));
    assert_non_null(text_by(call, ".notes", "code", "files_written"));
    epifit_call_free(call);
}

static void values_are_joined_as_each_option_needs(void **state)
{
    (void)state;
    epifit_call *call = on_file("forecast", EPIFIT_SYNTAX_R, BRAZIL);
    epifit_call_set(call, "population", NULL, NUMBERS(2e8));
    epifit_call_set(call, "horizon", NULL, NUMBERS(2));
    epifit_call_set(call, "size", NULL, NUMBERS(1200, 800));
    epifit_call_set(call, "bounds", "beta", NUMBERS(0.01, 2));
    epifit_call_set(call, "scenario", "masks", TEXTS("transmission=-30%", "vaccinated=1%"));
    epifit_call_set(call, "title", NULL, TEXTS("--odd"));
    run(call);
    assert_contains(text_by(call, ".texts", "name", "command"),
                    " --population 200000000 --horizon 2 --size 1200x800 --bounds beta=0.01:2 "
                    "--scenario masks:transmission=-30%,vaccinated=1% --title=--odd");
    assert_non_null(table_of(call, "scenarios"));
    epifit_call_free(call);
}

/* Unsorted, with a gap, with codes for names, and with numbers that a file would leave in doubt. */
static void a_frame_is_read_exactly(void **state)
{
    (void)state;
    epifit_call *call = epifit_call_create("read", EPIFIT_SYNTAX_R);
    epifit_call_add_column(call, NULL, "date", DATES(18002, 18000, 18003, 18001, 18000));
    epifit_call_add_column(call, NULL, "town", NUMBERS(355030, 355030, 355030, 355030, 330455));
    epifit_call_add_column(call, NULL, "active", NUMBERS(3.125, 1.234, NAN, 2e-7, 9));
    epifit_call_set(call, "where", "town", NUMBERS(355030));
    run(call);
    const double *values = column_of(call, "data", "value", EPIFIT_NUMBERS);
    assert_int_equal(epifit_table_rows(table_of(call, "data")), 3);
    assert_near(values[0], 1.234, 0);
    assert_near(values[1], 2e-7, 0);
    assert_near(values[2], 3.125, 0);
    epifit_call_free(call);
}

static void populations_may_be_a_frame(void **state)
{
    (void)state;
    epifit_call *call = epifit_call_create("indicators", EPIFIT_SYNTAX_R);
    epifit_call_add_column(call, NULL, "date", DATES(18000, 18001, 18000, 18001));
    epifit_call_add_column(call, NULL, "town", TEXTS("Ilhéus", "Ilhéus", "007", "007"));
    epifit_call_add_column(call, NULL, "new_deaths", NUMBERS(3, 1, 4, 1));
    epifit_call_add_column(call, "population", "town", TEXTS("007", "ILHEUS"));
    epifit_call_add_column(call, "population", "population", NUMBERS(2e5, 1e5));
    epifit_call_set(call, "by", NULL, TEXTS("town"));
    run(call);
    const double *mortality = column_of(call, "indicators", "mortality_per_100k", EPIFIT_NUMBERS);
    for (size_t row = 0; row < 4; row += 2) {
        bool coded = strcmp(texts_of(call, "indicators", "region")[row], "007") == 0;
        assert_near(mortality[row], coded ? 2 : 3, 1e-9);
    }
    epifit_call_free(call);
}

static epifit_call *with_cases(epifit_type type, const void *values, size_t count)
{
    static const double days[] = {18000, 18001, 18002, 18003};
    epifit_call *call = epifit_call_create("read", EPIFIT_SYNTAX_R);
    epifit_call_add_column(call, NULL, "date", EPIFIT_DATES, days, 4);
    epifit_call_add_column(call, NULL, "cases", type, values, count);
    return call;
}

static void a_bad_frame_is_refused_with_its_place(void **state)
{
    (void)state;
    refused(with_cases(TEXTS("5", "2", "many", "4")), "not_a_number", "place",
            "row 3, column 'cases' of the data");
    refused(with_cases(NUMBERS(5, INFINITY, 1, 4)), "not_a_number", "place", "row 2,");
    refused(with_cases(TEXTS("5", "2", "1", "\xE3")), "frame_not_utf8", "place", "row 4,");
    refused(with_cases(NUMBERS(5, 2)), "ragged_columns", "message", "has 2 rows");
    refused(with_cases((epifit_type)9, "", 4), "not_an_array", "message", "type");
}

static epifit_call *with_option(epifit_syntax syntax, const char *option, epifit_type type,
                                const void *values, size_t count)
{
    epifit_call *call = on_file("fit", syntax, BRAZIL);
    epifit_call_set(call, option, NULL, type, values, count);
    return call;
}

static void errors_name_the_languages_own_arguments(void **state)
{
    (void)state;
    refused(with_option(EPIFIT_SYNTAX_R, "time_unt", TEXTS("week")), "not_an_option", "remedy",
            "`time_unit`?");
    refused(with_option(EPIFIT_SYNTAX_R, "zzz", FLAG(0)), "not_an_option", "remedy",
            "`fit(help = TRUE)`");
    refused(with_option(EPIFIT_SYNTAX_PYTHON, "frm", TEXTS("1")), "not_an_option", "remedy",
            "`from_`");
    refused(with_option(EPIFIT_SYNTAX_PYTHON, "weekly", NUMBERS(1)), "option_is_a_flag", "message",
            "`weekly=True`");
    refused(with_option(EPIFIT_SYNTAX_SHELL, "min_window", NUMBERS(2.5)), "bad_option_value",
            "message", "--min-window cannot be '2.5'");
    refused(with_option(EPIFIT_SYNTAX_R, "to", DATES(NAN)), "option_needs_value", "message",
            "`to`");
    refused(with_option(EPIFIT_SYNTAX_R, "where", EPIFIT_TEXTS, NULL, 0), "option_needs_value",
            "message", "`where`");

    epifit_call *call = with_option(EPIFIT_SYNTAX_R, "seed", NUMBERS(1));
    epifit_call_set(call, "seed", NULL, NUMBERS(2));
    epifit_call_set(call, "lang", NULL, TEXTS("pt"));
    refused(call, "option_given_twice", "message", "duas vezes");
}

static void help_lists_the_options(void **state)
{
    (void)state;
    epifit_call *call = epifit_call_create("nowcast", EPIFIT_SYNTAX_R);
    epifit_call_set(call, "help", NULL, FLAG(1));
    run(call);
    assert_string_equal(texts_of(call, "options", "name")[0], "rolling");
    assert_contains(text_by(call, ".texts", "name", "summary"), "that of `report_date`, ");
    epifit_call_free(call);
}

static void a_column_with_no_value_keeps_its_type(void **state)
{
    (void)state;
    epifit_call *call = on_file("fit", EPIFIT_SYNTAX_R, REGIONS); /* one of which is skipped */
    epifit_call_set(call, "by", NULL, TEXTS("region"));
    epifit_call_set(call, "no_rt", NULL, FLAG(1));
    run(call);
    assert_null(texts_of(call, "regions", "warnings")[0]);
    assert_null(texts_of(call, "regions", "verdict")[0]);
    column_of(call, "regions", "converged", EPIFIT_FLAGS);
    column_of(call, "regions", "verdict_date", EPIFIT_DATES);
    column_of(call, "ranking", "quiet_since", EPIFIT_DATES);
    epifit_call_free(call);
}

static void one_series_verdict_and_the_reproduced_runs_are_tables(void **state)
{
    (void)state;
    epifit_call *call = on_file("rt", EPIFIT_SYNTAX_R, SINAN);
    epifit_call_set(call, "weekly", NULL, FLAG(1));
    run(call);
    assert_string_equal(texts_of(call, "rt-regions", "verdict")[0], "growing");
    epifit_call_free(call);
    call = on_file("reproduce", EPIFIT_SYNTAX_R, "silva-3.2");
    run(call);
    assert_true(*(const double *)column_of(call, "runs", "population", EPIFIT_NUMBERS) == 2e8);
    assert_string_equal(texts_of(call, "runs", "windows")[3], "6;12;25;34");
    epifit_call_free(call);
}

static void no_value_is_dropped_or_joined_by_mistake(void **state)
{
    (void)state;
    refused(with_option(EPIFIT_SYNTAX_R, "out", TEXTS("a", "b")), "option_takes_one_value",
            "message", "`out` takes one value, and was given 2");
    refused(with_option(EPIFIT_SYNTAX_R, "help", TEXTS("yes")), "option_is_a_flag", "message",
            "`help = TRUE`");

    epifit_call *call = epifit_call_create("simulate", EPIFIT_SYNTAX_R);
    epifit_call_set(call, "windows", NULL, NUMBERS(40, 90));
    epifit_call_set(call, "set", "R0", NUMBERS(2.5, 0.8, 1.6));
    epifit_call_set(call, "phase", NULL, TEXTS("S", "R"));
    epifit_call_set(call, "plots", NULL, TEXTS("svg", "pdf"));
    run(call);
    assert_contains(text_by(call, ".texts", "name", "command"),
                    "--windows 40,90 --set R0=2.5,0.8,1.6 --phase S,R --plots svg,pdf");
    epifit_call_free(call);
}

static void hundreds_of_values_may_be_given_one_at_a_time(void **state)
{
    (void)state;
    enum {
        TOWNS = 645
    };
    static double days[TOWNS];
    static double towns[TOWNS];
    epifit_call *call = epifit_call_create("read", EPIFIT_SYNTAX_R);
    for (int i = 0; i < TOWNS; i++) {
        days[i] = MAY_6_2020;
        towns[i] = i + 1;
        if (i > 0)
            epifit_call_set(call, "where", "town", NUMBERS(i));
    }
    epifit_call_add_column(call, NULL, "date", EPIFIT_DATES, days, TOWNS);
    epifit_call_add_column(call, NULL, "town", EPIFIT_NUMBERS, towns, TOWNS);
    epifit_call_add_column(call, NULL, "active", EPIFIT_NUMBERS, towns, TOWNS);
    epifit_call_set(call, "sum", NULL, FLAG(1));
    run(call);
    assert_near(*(const double *)column_of(call, "data", "value", EPIFIT_NUMBERS),
                TOWNS * (TOWNS - 1.0) / 2, 0);
    epifit_call_free(call);
}

static void the_users_text_is_not_respelled(void **state)
{
    (void)state;
    refused(with_option(EPIFIT_SYNTAX_R, "time", TEXTS("day --weekly")), "no_column", "message",
            "'day --weekly'");
    refused(with_option(EPIFIT_SYNTAX_PYTHON, "no_such", FLAG(1)), "not_an_option", "message",
            "has no option `no_such`");
    refused(with_option(EPIFIT_SYNTAX_SHELL, "no_such", FLAG(1)), "not_an_option", "message",
            "has no option --no-such");

    epifit_call *call = with_cases(NUMBERS(5, 2, 1, 4));
    const char *town = "Rio --norte";
    const char *const towns[] = {town, town, town, town};
    epifit_call_add_column(call, NULL, "town", EPIFIT_TEXTS, towns, 4);
    epifit_call_add_column(call, NULL, "new_deaths", NUMBERS(1, -3, 1, 1));
    epifit_call_set(call, "by", NULL, TEXTS("town"));
    run(call);
    assert_contains(text_by(call, ".texts", "name", "summary"), "Rio --norte: ");
    epifit_call_free(call);

    static const char model[] = "compartments S I\ninfected I\nparameter beta = 0.3 # see --set\n"
                                "flow S -> I : beta * S * I / N\nobserve active = I\n";
    scratch_write("own.model", model);
    call = on_file("models", EPIFIT_SYNTAX_R, "own.model");
    run(call);
    assert_string_equal(text_by(call, ".texts", "name", "summary"), model);
    epifit_call_free(call);
}

static void notes_say_what_was_left_out(void **state)
{
    (void)state;
    epifit_call *call = on_file("report", EPIFIT_SYNTAX_R, BRAZIL);
    epifit_call_set(call, "to", NULL, TEXTS("2020-03-18"));
    run(call);
    assert_contains(text_by(call, ".notes", "kind", "warning"), "a forecast needs 5 rows");
    assert_null(text_by(call, ".notes", "code", "no_second_date"));
    epifit_call_free(call);

    call = on_file("rt", EPIFIT_SYNTAX_R, REGIONS);
    epifit_call_set(call, "by", NULL, TEXTS("region"));
    epifit_call_set(call, "region_plots", NULL, NUMBERS(2));
    run(call);
    assert_contains(text_by(call, ".notes", "code", "no_region_plots"), "`region_plots = ");
    epifit_call_free(call);
}

static void merge_keeps_messages_out_of_the_shards_format(void **state)
{
    (void)state;
    epifit_call *call = on_file("rt", EPIFIT_SYNTAX_R, REGIONS);
    epifit_call_set(call, "by", NULL, TEXTS("region"));
    epifit_call_set(call, "format", NULL, TEXTS("csv"));
    epifit_call_set(call, "shard", NULL, NUMBERS(1, 1));
    run(call);
    epifit_call_free(call);
    call = on_file("merge", EPIFIT_SYNTAX_R, "epifit-out");
    run(call);
    assert_contains(text_by(call, ".texts", "name", "summary"), "North,");
    assert_null(strstr(text_by(call, ".texts", "name", "summary"), "regions.csv"));
    epifit_call_free(call);
}

static void what_is_not_there_is_empty(void **state)
{
    (void)state;
    epifit_call *call = epifit_call_create("models", EPIFIT_SYNTAX_R);
    const epifit_table *none = epifit_call_table(call, 0);
    assert_null(epifit_table_name(none));
    assert_int_equal(epifit_table_rows(none), 0);
    assert_null(epifit_table_column(none, 0, NULL, NULL));
    run(call);
    assert_string_equal(epifit_table_column(table_of(call, "models"), 0, NULL, NULL), "model");
    epifit_call_free(call);
}

static bool stop_at_once(void *asked)
{
    ++*(int *)asked;
    return true;
}

/* Unless it is stopped, this fit takes many minutes. */
static void a_stopped_call_leaves_nothing(void **state)
{
    (void)state;
    epifit_call *call = on_file("fit", EPIFIT_SYNTAX_R, BRAZIL);
    epifit_call_set(call, "population", NULL, NUMBERS(2e8));
    epifit_call_set(call, "intervals", NULL, TEXTS("bootstrap"));
    epifit_call_set(call, "replicates", NULL, NUMBERS(100000));
    epifit_call_set(call, "out", NULL, TEXTS("stopped"));
    int asked = 0;
    assert_int_equal(epifit_call_run(call, stop_at_once, &asked), EPIFIT_ERROR_IO);
    assert_int_equal(asked, 1);
    assert_int_equal(scratch_count("."), 0);
    refused(call, "run_stopped", "message", "stopped");
}

/* A command, a file or "", and then options with their values. */
static epifit_status call_and_print(const void *input, const epifit_sink *sink, epifit_error *error)
{
    const char *const *words = input;
    epifit_call *call = epifit_call_create(words[0], EPIFIT_SYNTAX_R);
    epifit_call_set(call, NULL, NULL, EPIFIT_TEXTS, words + 1, *words[1] != '\0');
    for (words += 2; *words; words += 2)
        epifit_call_set(call, words[0], NULL, TEXTS(words[1]));
    error->status = epifit_call_run(call, NULL, NULL);
    for (size_t i = 0; error->status == EPIFIT_OK && epifit_call_table(call, i); i++)
        (void)fprintf(sink->stream, "%zu\n", epifit_table_rows(epifit_call_table(call, i)));
    if (error->status == EPIFIT_OK)
        (void)fputs(text_by(call, ".texts", "name", "summary"), sink->stream);
    epifit_call_free(call);
    return error->status;
}

static epifit_status read_frame(const void *input, const epifit_sink *sink, epifit_error *error)
{
    (void)input;
    epifit_call *call = with_cases(NUMBERS(5, 2, 1, 4));
    error->status = epifit_call_run(call, NULL, NULL);
    if (error->status == EPIFIT_OK)
        (void)fputs(text_by(call, ".texts", "name", "summary"), sink->stream);
    epifit_call_free(call);
    return error->status;
}

#define CALL(...) ((const char *const[]){__VA_ARGS__, NULL})

static void survives_any_failed_allocation(void **state)
{
    (void)state;
    check_job(read_frame, NULL, 1000);
    check_job(call_and_print, CALL("analyze", "", "set", "R0=3"), 200);
    check_job(call_and_print, CALL("fit", BRAZIL, "windows", "auto:2", "observe", "cases"), 300);
    check_job(call_and_print,
              CALL("report", SINAN, "to", "2024-02-03", "windows", "1", "threads", "1"), 150);
    for (int i = 0; i < 2; i++)
        check_job(call_and_print,
                  CALL("rt", REGIONS, "by", "region", "threads", "1", "shard", i ? "2/2" : "1/2"),
                  30);
    check_job(call_and_print, CALL("merge", "epifit-out", "threads", "1"), 200);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(gives_silvas_r0_and_writes_nothing),
        scratch_test(writes_the_folder_when_asked),
        cmocka_unit_test(values_are_joined_as_each_option_needs),
        cmocka_unit_test(a_frame_is_read_exactly),
        cmocka_unit_test(populations_may_be_a_frame),
        cmocka_unit_test(a_bad_frame_is_refused_with_its_place),
        cmocka_unit_test(errors_name_the_languages_own_arguments),
        cmocka_unit_test(help_lists_the_options),
        cmocka_unit_test(a_column_with_no_value_keeps_its_type),
        cmocka_unit_test(one_series_verdict_and_the_reproduced_runs_are_tables),
        scratch_test(no_value_is_dropped_or_joined_by_mistake),
        cmocka_unit_test(hundreds_of_values_may_be_given_one_at_a_time),
        scratch_test(the_users_text_is_not_respelled),
        cmocka_unit_test(notes_say_what_was_left_out),
        scratch_test(merge_keeps_messages_out_of_the_shards_format),
        cmocka_unit_test(what_is_not_there_is_empty),
        scratch_test(a_stopped_call_leaves_nothing),
        scratch_test(survives_any_failed_allocation)};
    epifit_setup();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
