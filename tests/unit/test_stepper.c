/* The solver against closed forms and finite differences, and compiled models against interpreted.
 */
#include "support/check.h"

#include "model/renewal.h"
#include "solver/stepper.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST = 128
};

static epifit_model *parse(const char *text)
{
    epifit_model *model = NULL;
    epifit_error error;
    assert_ok(epifit_model_parse(text, strlen(text), "twin", &model, &error), &error);
    return model;
}

/* The state after 30 days. Lane 0 is its derivative by `parameter`, which is moved by `shift`, and
 * lane 1 by the first infected compartment, which is moved by `seed_shift`. */
static void run(const epifit_model *model, ef_stepper_options options, int parameter, double shift,
                double seed_shift, ef_dual *state)
{
    ef_dual parameters[MOST] = {0};
    ef_dual series[EPIFIT_SERIES_COUNT];
    options.population = 1000;
    for (int i = 0; i < model->parameter_count; i++)
        parameters[i].value = model->parameters[i].value;
    parameters[parameter].value += shift;
    parameters[parameter].slope[0] = 1;
    for (int i = 0; i < model->compartment_count; i++) {
        const ef_compartment *own = &model->compartments[i];
        state[i] =
            (ef_dual){.value = 990 * own->susceptible_share + (10 + seed_shift) * own->seed_share};
        state[i].slope[1] = own->seed_share;
    }
    ef_stepper *stepper = ef_stepper_create(model, &options);
    assert_non_null(stepper);
    ef_stepper_prepare(stepper, parameters, 0, state);
    assert_true(ef_stepper_advance(stepper, 0, 30, state, series));
    ef_stepper_free(stepper);
}

static void check_slopes(const epifit_model *model, epifit_method method, int parameter)
{
    const ef_stepper_options options = {.method = method, .step = 0.5};
    double nudge = 1e-6 * (fabs(model->parameters[parameter].value) + 0.01);
    ef_dual exact[MOST];
    ef_dual below[MOST];
    ef_dual above[MOST];
    run(model, options, parameter, 0, 0, exact);
    for (int lane = 0; lane < 2; lane++) {
        double by = lane ? 1e-5 : nudge;
        run(model, options, parameter, lane ? 0 : -by, lane ? -by : 0, below);
        run(model, options, parameter, lane ? 0 : by, lane ? by : 0, above);
        for (int i = 0; i < model->compartment_count; i++)
            assert_near(exact[i].slope[lane], (above[i].value - below[i].value) / (2 * by),
                        1e-5 * fabs(exact[i].slope[lane]) + 1e-14 * (1 + exact[i].value) / by);
    }
}

static void sensitivities_agree_with_finite_differences(void **state)
{
    (void)state;
    for (size_t m = 0; epifit_model_builtin(m); m++) {
        epifit_model *model = NULL;
        epifit_error error;
        assert_ok(epifit_model_load(epifit_model_builtin(m), &model, &error), &error);
        assert_true(model->compartment_count <= MOST && model->parameter_count < MOST);
        /* Later parameters include dates of change, at which nothing is smooth. */
        for (int i = 0; i < model->parameter_count && i < 4; i++)
            check_slopes(model, (epifit_method)(i % 3), i);
        epifit_model_free(model);
    }
}

static void every_function_has_its_derivative(void **state)
{
    (void)state;
    epifit_model *model = parse(
        "compartments S I\ninfected I\nparameter beta = 0.3\n"
        "flow S -> I : beta * S * I^0.9 / (S + I) * (1 + sin(beta * t) / 4) * exp(-beta * I / N)\n"
        "flow I -> S : sqrt(I) * log(2 + I) * max(beta, 0.1) * min(1, 2 + cos(beta * t))"
        " * (2 + cos(I / 50))^(-beta)\n");
    check_slopes(model, EPIFIT_RK4, 0);
    epifit_model_free(model);
}

static void compiled_and_interpreted_models_give_the_same_digits(void **state)
{
    (void)state;
    for (size_t m = 0; epifit_model_builtin(m); m++) {
        epifit_model *model = NULL;
        epifit_error error;
        assert_ok(epifit_model_load(epifit_model_builtin(m), &model, &error), &error);
        epifit_model *twin = parse(epifit_model_text(model));
        bool zero[MOST] = {0};
        for (int i = 0; i <= model->parameter_count; i++)
            zero[i] = i == model->parameter_count || model->parameters[i].value == 0;
        for (int lean = 0; lean < 2; lean++) {
            const ef_stepper_options options = {.zero = lean ? zero : NULL};
            ef_dual compiled[MOST];
            ef_dual interpreted[MOST];
            run(model, options, 0, 0, 0, compiled);
            run(twin, options, 0, 0, 0, interpreted);
            for (int i = 0; i < model->compartment_count; i++) {
                assert_near(compiled[i].value, interpreted[i].value, 0);
                assert_near(compiled[i].slope[0], interpreted[i].slope[0], 0);
            }
        }
        epifit_model_free(twin);
        epifit_model_free(model);
    }
}

/* The counts and then the state, with a derivative by each parameter in turn. */
static void run_renewal(const epifit_model *model, int parameter, ef_dual *end)
{
    ef_dual *state = end + EPIFIT_SERIES_COUNT;
    ef_dual parameters[MOST] = {0};
    bool zero[MOST] = {0};
    for (int i = 0; i < model->parameter_count; i++)
        parameters[i].value = model->parameters[i].value;
    parameters[EF_RENEWAL_REPORTING].value = 0.4;
    parameters[model->parameter_count].value = 2;
    parameters[parameter].slope[0] = 1;
    for (int i = 0; i < model->compartment_count; i++)
        state[i] = (ef_dual){{0, i == 0, i % 3, i * i}, i == 0 ? 900 : 1 + i % 4};
    ef_stepper *stepper = ef_stepper_create(
        model, &(ef_stepper_options){.population = 1000, .series = ~0U, .zero = zero});
    assert_non_null(stepper);
    ef_stepper_prepare(stepper, parameters, 0, state);
    assert_true(ef_stepper_advance(stepper, 0, 12, state, end));
    ef_stepper_free(stepper);
}

static void check_renewal(const epifit_model *model)
{
    epifit_model *twin = parse(epifit_model_text(model));
    for (int parameter = 0; parameter <= model->parameter_count; parameter++) {
        ef_dual own[MOST] = {0};
        ef_dual interpreted[MOST] = {0};
        run_renewal(model, parameter, own);
        run_renewal(twin, parameter, interpreted);
        for (int i = 0; i < EPIFIT_SERIES_COUNT + model->compartment_count; i++) {
            assert_near(own[i].value, interpreted[i].value, 1e-6);
            for (int lane = 0; lane < EF_LANES; lane++)
                assert_near(own[i].slope[lane], interpreted[i].slope[lane],
                            1e-7 * (1 + fabs(own[i].slope[lane])));
        }
    }
    epifit_model_free(twin);
}

static void the_renewal_kernel_follows_the_model_s_text(void **state)
{
    (void)state;
    static const epifit_series_kind outcomes[] = {EPIFIT_CASES, EPIFIT_DEATHS, EPIFIT_ADMISSIONS};
    for (int k = 0; k < 40; k++) {
        const epifit_duration generation_time = {6, 6 / pow(1.05, k)};
        epifit_model *model = NULL;
        epifit_error error;
        assert_ok(ef_renewal_model(generation_time, outcomes[k % 3], &model, &error), &error);
        check_renewal(model);
        epifit_model_free(model);
    }
}

/* SI is logistic: I = N / (1 + (N / I0 - 1) exp(-beta t)). */
static void the_step_follows_the_rates(void **state)
{
    (void)state;
    epifit_model *model = parse("compartments S I\ninfected I\nparameter beta = 0\n"
                                "flow S -> I : beta * S * I / N\n");
    for (int i = 0; i < 12; i++) {
        double beta = 0.01 * pow(2, i);
        ef_dual end[2];
        run(model, (ef_stepper_options){0}, 0, beta, 0, end);
        assert_relative(end[1].value, 1000 / (1 + 99 * exp(-30 * beta)), 1e-4);
    }
    epifit_model_free(model);
}

static void a_trajectory_that_blows_up_is_refused(void **state)
{
    (void)state;
    epifit_model *model = parse("compartments X\nparameter k = 1\nflow -> X : k * X^2\n");
    ef_stepper *stepper = ef_stepper_create(model, &(ef_stepper_options){.population = 1});
    const ef_dual parameters[2] = {{.value = 1}};
    ef_dual people = {.value = 1};
    ef_dual series[EPIFIT_SERIES_COUNT];
    ef_stepper_prepare(stepper, parameters, 0, &people);
    assert_true(ef_stepper_advance(stepper, 0, 0.5, &people, series));
    assert_relative(people.value, 2, 1e-4);
    assert_false(ef_stepper_advance(stepper, 0.5, 2, &people, series));
    ef_stepper_free(stepper);
    epifit_model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sensitivities_agree_with_finite_differences),
        cmocka_unit_test(every_function_has_its_derivative),
        cmocka_unit_test(compiled_and_interpreted_models_give_the_same_digits),
        cmocka_unit_test(the_renewal_kernel_follows_the_model_s_text),
        cmocka_unit_test(the_step_follows_the_rates),
        cmocka_unit_test(a_trajectory_that_blows_up_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
