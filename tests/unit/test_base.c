/* Numbers, dates and messages, against the C library and worked examples. */
#include "support/check.h"

#include "base/date.h"
#include "base/error.h"
#include "base/notes.h"
#include "base/number.h"
#include "base/random.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static void numbers_keep_ten_digits(void **state)
{
    (void)state;
    ef_random random;
    ef_random_init(&random, 1, 0);
    char text[EF_NUMBER_SIZE];
    for (int i = 0; i < 20000; i++) {
        double value = ef_random_normal(&random) * pow(10, ef_random_uniform(&random, -20, 20));
        ef_number_format(value, text);
        assert_relative(strtod(text, NULL), value, 5.1e-10);
    }
    ef_number_format(0.25, text);
    assert_string_equal(text, "0.25");
    ef_number_format(-2e-9, text);
    assert_string_equal(text, "-2e-09");
    assert_int_equal(ef_number_format(NAN, text), 0);
}

static void only_plain_numbers_and_fractions_parse(void **state)
{
    (void)state;
    double value = 0;
    assert_true(epifit_number_parse("1/14", &value));
    assert_near(value, 1.0 / 14, 0);
    assert_true(epifit_number_parse("-2e8", &value));
    assert_near(value, -2e8, 0);
    const char *const wrong[] = {"", "nan", "inf", "0x10", "1/0", "1/", "1,5", ".", "1e999"};
    for (size_t i = 0; i < EF_COUNT_OF(wrong); i++)
        assert_false(epifit_number_parse(wrong[i], &value));
}

static void the_calendar_agrees_with_gmtime(void **state)
{
    (void)state;
    for (int days = -150000; days < 60000; days++) {
        time_t seconds = (time_t)days * 86400;
        struct tm civil;
        gmtime_r(&seconds, &civil);
        ef_date date = ef_date_from_days(days);
        assert_int_equal(date.year, civil.tm_year + 1900);
        assert_int_equal(date.month, civil.tm_mon + 1);
        assert_int_equal(date.day, civil.tm_mday);
        assert_int_equal(ef_weekday(days), civil.tm_wday);
        assert_true(ef_date_to_days(date) == days);
    }
    assert_false(ef_date_valid((ef_date){2021, 2, 29}));
}

static void notes_follow_the_language(void **state)
{
    (void)state;
    epifit_axis axis = {.dated = true, .unit = 1};
    double time = 0;
    epifit_error error;
    assert_ok(epifit_time_parse(axis, "2021-01-16", &time, &error), &error);
    epifit_notes notes = {0};
    const ef_value items[] = {EF_FIXED(1234.5, 1), EF_NUMBER(0.25, 4), EF_TEXT("{0}")};
    ef_value parts[] = {EF_LIST(items, 3), EF_TIME(axis, time)};
    ef_notes_take(&notes,
                  ef_note_create(EPIFIT_NOTE_WARNING, "example", EF_PHRASE("{1}: {0}", parts, 2)));
    const epifit_note *note = ef_notes_find(&notes, "example");
    assert_string_equal(epifit_note_text(note, EPIFIT_ENGLISH),
                        "2021-01-16: 1,234.5, 0.25 and {0}");
    assert_string_equal(epifit_note_text(note, EPIFIT_PORTUGUESE),
                        "16/01/2021: 1.234,5, 0,25 e {0}");
    ef_notes_free(&notes);
}

static void spell_as_r(const char *name, const char *value, char *text, size_t size, void *context)
{
    (void)context;
    (void)snprintf(text, size, "%s = <%s>", name, value ? value : "");
}

static void errors_are_worded_after_their_arguments_are_gone(void **state)
{
    (void)state;
    epifit_error error;
    char name[] = "ca`ses";
    const char *known[] = {"casos", "data", "uf"};
    ef_value message =
        EF_PHRASE("{0} among {1}: {2}",
                  ((ef_value[]){EF_QUOTED(name), EF_NAMES(known, 3, 2), EF_WHOLE(2e6)}), 3);
    message.code = "trial";
    message.grade = EF_GRADE_DATA;
    message.remedy = "give `--population {2}` or `--sum`";
    assert_int_equal(ef_fail(&error, message), EPIFIT_ERROR_DATA);
    memset(name, 0, sizeof name);
    assert_string_equal(error.code, "trial");
    assert_string_equal(error.message, "'ca`ses' among 'casos', 'data' and 1 more: 2,000,000");
    assert_string_equal(error.remedy, "give --population 2000000 or --sum");

    epifit_error copy = error;
    memset(&error, 0, sizeof error);
    epifit_error_word(&copy, &(epifit_wording){EPIFIT_PORTUGUESE, spell_as_r, NULL});
    assert_string_equal(copy.message, "'ca`ses' among 'casos', 'data' e mais 1: 2.000.000");
    assert_string_equal(copy.remedy, "give population = <2000000> or sum = <>");
}

static void an_error_too_long_to_keep_is_cut_between_characters(void **state)
{
    (void)state;
    static char text[10001];
    for (size_t i = 0; i + 1 < sizeof text; i++)
        text[i] = "ã"[i % 2];
    ef_value message = EF_PHRASE("{0}", &EF_TEXT(text), 1);
    message.code = "trial";
    epifit_error error;
    ef_error_set(&error, &message);
    epifit_error_word(&error, &(epifit_wording){.language = EPIFIT_PORTUGUESE});
    assert_int_equal(strlen(error.message), sizeof error.message - 2);
    assert_memory_equal(error.message, text, sizeof error.message - 2);
}

static void any_number_is_read_back_from_its_text(void **state)
{
    (void)state;
    ef_random random;
    ef_random_init(&random, 18, 0);
    for (int i = 0; i < 2000; i++) {
        double value = ef_random_uniform(&random, -1, 1) * pow(10, i % 60 - 30);
        double read = 0;
        char text[EF_NUMBER_SIZE];
        ef_number_format_exact(value, text);
        assert_true(epifit_number_parse(text, &read));
        assert_near(read, value, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_keep_ten_digits),
        cmocka_unit_test(any_number_is_read_back_from_its_text),
        cmocka_unit_test(errors_are_worded_after_their_arguments_are_gone),
        cmocka_unit_test(an_error_too_long_to_keep_is_cut_between_characters),
        cmocka_unit_test(only_plain_numbers_and_fractions_parse),
        cmocka_unit_test(the_calendar_agrees_with_gmtime),
        cmocka_unit_test(notes_follow_the_language),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
