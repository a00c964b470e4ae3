/* The model language: what it computes, what it infers and what it refuses. */
#include "support/check.h"

#include "base/buffer.h"
#include "base/random.h"
#include "model/calibrate.h"

#include <stdlib.h>
#include <string.h>

#define SIR "compartments S I R\ninfected I\nparameter beta = 0.3\nparameter gamma = 0.1\n"

static epifit_model *parse(const char *text)
{
    epifit_model *model = NULL;
    epifit_error error;
    assert_ok(epifit_model_parse(text, strlen(text), "test", &model, &error), &error);
    return model;
}

/* The expression at x = 2, a = 3, t = 5 and N = 10, with its derivative by x. */
static ef_dual evaluate(const char *expression)
{
    ef_buffer text = {0};
    ef_buffer_printf(&text, "compartments x\nparameter a = 3\nflow -> x : %s", expression);
    epifit_model *model = parse(ef_buffer_text(&text));
    ef_dual values[64];
    assert_in_range(model->program.node_count, 1, 64);
    ef_evaluate(model, &(ef_conditions){&(double){3}, 10, 5}, &(double){2}, &(int){0}, 1, NULL,
                values);
    ef_dual result = values[model->program.derivative[0]];
    epifit_model_free(model);
    ef_buffer_free(&text);
    return result;
}

static void expressions_follow_arithmetic(void **state)
{
    (void)state;
    const struct {
        const char *text;
        double value;
        double slope;
    } cases[] = {{"1 + 2 * 3 - 4 / 8", 6.5, 0},
                 {"-x^2", -4, -4},
                 {"2^3^2", 512, 0},
                 {"x^-1", 0.5, -0.25},
                 {"a - x - 1", 0, -1},
                 {"a / x / N", 0.15, -0.075},
                 {"(a * x) / (N * (x + t))", 0.6 / 7, 1.5 / 49},
                 {"x * a * x / N * t", 6, 6},
                 {"0 - x + 0 * a", -2, -1},
                 {"exp(log(x)) + sqrt(8 * x)", 6, 2},
                 {"sin(pi * x / 4) + cos(pi)", 0, 0},
                 {"min(x, a) + 10 * max(x, a)", 32, 1},
                 {"step(t - 5) + step(t - 6) + .5e1", 6, 0}};
    for (size_t k = 0; k < EF_COUNT_OF(cases); k++) {
        ef_dual result = evaluate(cases[k].text);
        assert_near(result.value, cases[k].value, 1e-14);
        assert_near(result.slope[0], cases[k].slope, 1e-14);
    }
}

static void fixed_factors_leave_the_inner_loop(void **state)
{
    (void)state;
    epifit_model *model = parse(SIR "flow S -> I : S * beta * I / N\nflow I -> R : gamma * I");
    const ef_node *nodes = model->program.nodes;
    const ef_node *infection = &nodes[model->program.infection[1]];
    assert_int_equal(nodes[infection->a].op, EF_OP_DIVIDE);
    assert_int_equal(nodes[nodes[infection->b].a].op, EF_OP_STATE);
    assert_int_equal(nodes[nodes[infection->b].b].op, EF_OP_STATE);
    epifit_model_free(model);
}

static const char *parameter_name(const epifit_model *model, int index)
{
    return index == EF_NONE ? "" : model->parameters[index].name;
}

/* Here beta is the recovery rate, as Silva writes it, and statements come in any order. */
static void roles_follow_the_flows(void **state)
{
    (void)state;
    epifit_model *model = parse("observe cases = seen * (L -> Y)\nobserve deaths = Y -> M\n"
                                "flow X -> L : alpha * (1 + wave * cos(t)) * X * Y / N\n"
                                "flow L -> Y : nu * L\nflow Y -> M : f * beta * Y\n"
                                "flow Y -> Z : (1 - f) * beta * Y\n"
                                "compartments X L Y M Z\ninfected L Y\nparameter wave = 0.1\n"
                                "parameter f = 0.1\nparameter beta = 0.1\nparameter nu = 0.2\n"
                                "parameter alpha = 0.3\nfraction seen = 0.5\n");
    assert_string_equal(parameter_name(model, model->transmission), "alpha");
    assert_string_equal(parameter_name(model, model->recovery), "beta");
    assert_string_equal(parameter_name(model, model->latency), "nu");
    assert_string_equal(parameter_name(model, model->reporting), "seen");
    assert_string_equal(model->seed_name, "Y");
    assert_true(model->parameters[model->transmission].varies);
    assert_near(model->compartments[0].susceptible_share, 1, 0);
    assert_near(model->compartments[3].dead_share, 1, 0);
    assert_near(model->compartments[4].removed_share, 1, 0);
    epifit_model_free(model);
}

static void statements_override_roles(void **state)
{
    (void)state;
    epifit_model *model = parse(SIR "flow S -> I : beta * S * I / N\nflow I -> R : gamma * I\n"
                                    "recovery none\nremoved none\nvaries gamma\n"
                                    "shared beta with active\nsusceptible S : 3, R : 1");
    assert_int_equal(model->recovery, EF_NONE);
    assert_true(!model->parameters[0].varies && model->parameters[0].shared);
    assert_int_equal(model->parameters[0].needs, 1U << EPIFIT_ACTIVE);
    assert_true(model->parameters[1].varies);
    assert_near(model->compartments[2].removed_share, 0, 0);
    assert_near(model->compartments[2].susceptible_share, 0.25, 1e-15);
    epifit_model_free(model);
}

/* With contacts c[i,j] = u[i] v[j], R0 is the sum of share[i] u[i] v[i] / gamma. */
static void groups_mix_by_a_contact_matrix(void **state)
{
    (void)state;
    epifit_model *model = parse("groups a b c\ncompartments S[i] I[i]\ninfected I[i]\n"
                                "let share[i] = 2, 3, 5\nsusceptible S[i] : share[i]\n"
                                "let c[i,j] = 1, 2, 4,  # to a\n 3, 6, 12,\n 2, 4, 8\n"
                                "flow S[i] -> I[i] : S[i] * sum(c[i,j] * I[j]) / N\n"
                                "flow I[i] -> : I[i] / 2\n");
    ef_next_generation *matrices = ef_next_generation_create(model);
    ef_conditions at = {.population = 100};
    double mix[6];
    assert_string_equal(model->compartments[4].name, "I_b");
    assert_relative(ef_next_generation_r0(matrices, &at), 2 * (0.2 + 0.3 * 6 + 0.5 * 8), 1e-13);
    assert_relative(ef_next_generation_growth(matrices, &at, (double[]){20, 30, 50, 0, 0, 0}, mix),
                    5.5, 1e-13);
    assert_relative(mix[4], 0.9 / (0.2 + 0.9 + 1.0), 1e-13);
    ef_next_generation_free(matrices);
    epifit_model_free(model);
}

/* Wearing, Rohani and Keeling (2005), PLoS Medicine 2, give growth against R0 for these stages. */
static void stages_shape_the_generation_time(void **state)
{
    (void)state;
    epifit_model *model = parse("compartments S E I R\ninfected E I\nstages E 2, I 3\n"
                                "parameter beta = 0\nparameter wait = 4\nparameter gamma = 1/6\n"
                                "flow S -> E : beta * S * I / N\nflow E -> I : E / wait\n"
                                "flow I -> R : gamma * I");
    ef_next_generation *matrices = ef_next_generation_create(model);
    double values[] = {0, 4, 1.0 / 6};
    ef_conditions at = {values, 1000, 0};
    ef_periods periods = ef_next_generation_periods(matrices, &at, NULL);
    assert_relative(periods.latent, 4, 1e-12);
    assert_relative(periods.infectious, 6, 1e-12);
    assert_relative(periods.generation, 4 + 6 * 4.0 / 6, 1e-12);
    assert_relative(periods.generation_sd, sqrt(16.0 / 2 + 36 * 4 * 8 / (12.0 * 9)), 1e-12);
    /* Growth at 0.1 means an R0 of one over the generation time's Laplace transform there. */
    const double susceptible[EF_MAX_COMPARTMENTS] = {1000};
    assert_true(ef_solve_transmission(matrices, &at, values, EF_TARGET_GROWTH, susceptible, 0.1));
    assert_relative(1 / ef_next_generation_r0(matrices, &at),
                    (1 - pow(1.2, -3)) / (0.6 * 1.2 * 1.2), 1e-11);
    assert_true(ef_solve_periods(matrices, &at, values, 3, 5));
    assert_relative(values[1], 3, 1e-12);
    assert_relative(values[2], 1.0 / 3, 1e-12);
    ef_next_generation_free(matrices);
    epifit_model_free(model);
}

static void the_transmission_rate_stays_in_its_range(void **state)
{
    (void)state;
    epifit_model *model = parse("compartments S I\ninfected I\nparameter beta = 1 in 0.5 to 3\n"
                                "flow S -> I : beta^3 * S * I / N\nflow I -> : I");
    ef_next_generation *matrices = ef_next_generation_create(model);
    double beta = NAN;
    const double half[] = {5, 0};
    ef_conditions at = {&beta, 10, 0};
    for (int k = 1; k < 100; k++) {
        double root = 0.04 * k;
        assert_int_equal(
            ef_solve_transmission(matrices, &at, &beta, EF_TARGET_R0, NULL, pow(root, 3)),
            k > 12 && k <= 75);
        assert_relative(beta, fmin(fmax(root, 0.5), 3), 1e-12);
    }
    assert_true(ef_solve_transmission(matrices, &at, &beta, EF_TARGET_GROWTH, half, 3));
    assert_relative(beta, 2, 1e-12);
    ef_next_generation_free(matrices);
    epifit_model_free(model);
}

/* People also infect each other, so the human-to-human number is no square. */
static void routes_between_hosts_add_up(void **state)
{
    (void)state;
    epifit_model *model = parse("compartments S I U V\ninfected I V\nsusceptible S, U\n"
                                "flow S -> I : S * (3 * V + I) / N\nflow I -> : I / 2\n"
                                "flow U -> V : 2 * U * I / N\nflow V -> : V / 4");
    ef_next_generation *matrices = ef_next_generation_create(model);
    ef_conditions at = {.population = 10};
    assert_relative(ef_next_generation_r0(matrices, &at), 4, 1e-12);
    assert_relative(ef_next_generation_host_number(matrices, &at, 4), 1 + 2 * 6, 1e-12);
    assert_relative(ef_next_generation_periods(matrices, &at, NULL).generation, (2 + 12 * 6) / 13.0,
                    1e-12);
    ef_next_generation_free(matrices);
    epifit_model_free(model);
}

static void text_from_any_editor_is_read(void **state)
{
    (void)state;
    epifit_model *model = parse("\xEF\xBB\xBF# Infec\xE7\xE3o\r\ncompartments P\r\n"
                                "parameter β = 2 # taxa\r\nflow -> P : β * \\\r\n P");
    assert_string_equal(epifit_model_description(model), "Infecção");
    assert_string_equal(model->parameters[0].name, "β");
    assert_string_equal(model->parameters[0].description, "taxa");
    epifit_model_free(model);
}

static epifit_error refusal(const char *text, size_t length)
{
    epifit_model *model = NULL;
    epifit_error error;
    assert_int_equal(epifit_model_parse(text, length, "bad", &model, &error), EPIFIT_ERROR_MODEL);
    assert_null(model);
    assert_string_equal(error.file, "bad");
    assert_true(error.remedy[0]);
    return error;
}

static void mistakes_are_located(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        size_t line;
        size_t column;
        const char *message;
    } cases[] = {
        {"", 1, 1, "no compartments"},
        {SIR, 1, 14, "no flows"},
        {"compartments S I\nflow S -> I : 1", 1, 14, "which compartments are infected"},
        {SIR "flow S -> X : beta", 5, 11, "unknown compartment 'X'"},
        {SIR "flow I -> R : gama * I", 5, 15, "unknown name 'gama'"},
        {SIR "flow I -> beta : I", 5, 11, "is a parameter"},
        {SIR "flow I -> I : I", 5, 6, "two different ends"},
        {SIR "flow I -> R : gamma I", 5, 21, "expected an operator"},
        {SIR "flow I -> R : (gamma * I", 5, 25, "expected ')'"},
        {SIR "flow I -> R : gamma *", 5, 22, "the line ends"},
        {SIR "flow I -> R : I / (1 - 1)", 5, 17, "no finite value"},
        {SIR "flow I -> R : tan(I)", 5, 15, "unknown function"},
        {SIR "flow I -> R : I[i]", 5, 16, "no groups"},
        {SIR "parameter é = 1 ? 2", 5, 17, "no meaning"},
        {SIR "parameter x = 0,5", 5, 15, "2 values instead of 1"},
        {SIR "parameter x = 1e999", 5, 15, "cannot be read"},
        {SIR "parameter x = beta", 5, 15, "plain number"},
        {SIR "fraction x = 2", 5, 10, "outside its range"},
        {SIR "parameter S = 1", 5, 11, "already a compartment, from line 1"},
        {SIR "parameter N = 1", 5, 11, "meaning of its own"},
        {SIR "flux I -> R : I", 5, 1, "expected a statement"},
        {SIR "stages I", 5, 9, "expected the number of stages"},
        {SIR "stages I 2.5", 5, 10, "whole number"},
        {SIR "stages I 1e9", 5, 8, "more than 256 compartments"},
        {SIR "stages I 2\nstages I 3", 6, 8, "already given"},
        {SIR "stages R 2\nflow I -> R : I", 5, 8, "nobody leaves it"},
        {SIR "stages S 2\nflow S -> I : S * I", 5, 8, "by infection"},
        {SIR "stages I 2\nflow I -> R : sqrt(I)", 6, 6, "a rate times 'I'"},
        {SIR "seed R", 5, 6, "must be infected"},
        {SIR "flow I -> R : I\nobserve cases = S -> I", 6, 17, "no such flow"},
        {SIR "flow I -> R : I\nobserve cases = I", 6, 17, "counts events"},
        {SIR "flow I -> R : I\nobserve active = I -> R", 6, 18, "a flow can be a value only"},
        {"groups a b\ncompartments I[i]\nflow I[i] -> : sum(I[i])", 3, 16, "index j"}};
    for (size_t k = 0; k < EF_COUNT_OF(cases); k++) {
        epifit_error error = refusal(cases[k].text, strlen(cases[k].text));
        assert_contains(error.message, cases[k].message);
        assert_int_equal(error.line, cases[k].line);
        assert_int_equal(error.column, cases[k].column);
    }
    assert_contains(refusal("a\0b", 3).message, "control character");
}

static void size_and_nesting_have_limits(void **state)
{
    (void)state;
    static const struct {
        const char *start;
        const char *piece;
        int count;
        const char *message;
    } cases[] = {{SIR "flow I -> : ", "(", 100000, "nested"},
                 {SIR "flow I -> : ", "-", 100000, "nested"},
                 {SIR "flow I -> : I", "^I", 100000, "nested"},
                 {SIR "flow I -> : I", "+I", 100000, "operations"},
                 {SIR, "flow I -> : I\n", 3000, "flows"},
                 {SIR "parameter ", "x", 100, "longer than"},
                 {SIR, "# padding\n", 30000, "longer than"}};
    for (size_t k = 0; k < EF_COUNT_OF(cases); k++) {
        ef_buffer text = {0};
        ef_buffer_puts(&text, cases[k].start);
        for (int n = 0; n < cases[k].count; n++)
            ef_buffer_puts(&text, cases[k].piece);
        assert_contains(refusal(text.data, text.length).message, cases[k].message);
        ef_buffer_free(&text);
    }
}

static void damaged_files_are_read_or_located(void **state)
{
    (void)state;
    static const char alphabet[] = "()[]ij,:=->*/^ \n#0SIN\\\xC3";
    ef_random random;
    ef_random_init(&random, 3, 0);
    for (size_t k = 0; epifit_model_builtin(k); k++) {
        epifit_model *whole = NULL;
        epifit_error error;
        assert_ok(epifit_model_load(epifit_model_builtin(k), &whole, &error), &error);
        size_t length = strlen(whole->text);
        for (int trial = 0; trial < 100; trial++) {
            char *text = strdup(whole->text);
            epifit_model *model = NULL;
            assert_non_null(text);
            text[gsl_rng_uniform_int(&random.gsl, length)] =
                alphabet[gsl_rng_uniform_int(&random.gsl, sizeof alphabet - 1)];
            if (epifit_model_parse(text, length, "damaged", &model, &error) != EPIFIT_OK)
                assert_true(error.status == EPIFIT_ERROR_MODEL && error.line && error.column);
            epifit_model_free(model);
            free(text);
        }
        epifit_model_free(whole);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(expressions_follow_arithmetic),
                                       cmocka_unit_test(fixed_factors_leave_the_inner_loop),
                                       cmocka_unit_test(roles_follow_the_flows),
                                       cmocka_unit_test(statements_override_roles),
                                       cmocka_unit_test(groups_mix_by_a_contact_matrix),
                                       cmocka_unit_test(stages_shape_the_generation_time),
                                       cmocka_unit_test(the_transmission_rate_stays_in_its_range),
                                       cmocka_unit_test(routes_between_hosts_add_up),
                                       cmocka_unit_test(text_from_any_editor_is_read),
                                       cmocka_unit_test(mistakes_are_located),
                                       cmocka_unit_test(size_and_nesting_have_limits),
                                       cmocka_unit_test(damaged_files_are_read_or_located)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
