/* Derivatives through all the windows against finite differences, and the Riccati recursion against
 * a dense solve by GSL; priors; and that inference leaves the problem and the optimum as they were.
 */
#include "support/check.h"
#include "support/synthetic.h"

#include "base/error.h"
#include "optimizer/engine/multistart.h"
#include "optimizer/engine/quadratic.h"
#include "optimizer/engine/riccati.h"
#include "optimizer/engine/start_values.h"
#include "optimizer/inference/inference.h"
#include "optimizer/inference/sandwich.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    ef_arena arena;
    epifit_model *model;
    ef_fit_problem problem;
    ef_fit_dynamics dynamics;
    ef_objective objective;
    ef_fit_solution solution;
} test_problem;

/* SEIR seen as cases and active, with earlier cases, and edges that fall inside counts' periods. */
static void set_up(test_problem *self, const epifit_fit_options *options, int spacing)
{
    synthetic *epidemic = malloc(sizeof *epidemic);
    assert_non_null(epidemic);
    *epidemic = (synthetic){.population = 1e5,
                            .infectious = 200,
                            .sigma = 0.2,
                            .spacing = spacing,
                            .window_count = 3,
                            .rows = {16, 16, 16},
                            .rt = {1.4, 0.8, 1.2},
                            .gamma = {0.15, 0.2, 0.1},
                            .cases = true,
                            .active = true};
    ef_random random;
    ef_random_init(&random, 1, 0);
    synthetic_run(epidemic);
    synthetic_add_noise(epidemic, 0.01, 0, &random);
    epidemic->points[0][0].total += 5000;
    epifit_error error;
    unsigned series = 0;
    double span[2];
    *self = (test_problem){0};
    assert_ok(epifit_fit_model("seir", NULL, options, &self->model, &error), &error);
    ef_next_generation *matrices = ef_next_generation_create(self->model);
    assert_non_null(matrices);
    ef_fit_problem *problem = &self->problem;
    *problem = (ef_fit_problem){.model = self->model, .options = options};
    assert_ok(ef_fit_data_span(&epidemic->region, self->model, &series, span, &error), &error);
    const double stops[] = {span[0] + 15.5 * spacing, span[0] + 32.25 * spacing};
    assert_ok(ef_fit_data_build(&problem->data, &epidemic->region, series, span, stops, 2,
                                options->loss, &self->arena, &error),
              &error);
    assert_true(problem->data.spanning);
    assert_ok(ef_parameter_map_build(&problem->map, matrices, options, &problem->data, false,
                                     &self->arena, &error),
              &error);
    assert_true(ef_dynamics_init(&self->dynamics, problem, matrices, &self->arena));
    assert_ok(ef_problem_finish(problem, self->dynamics.stepper, 3, &self->arena, &error), &error);
    self->objective = ef_objective_new(&self->dynamics, 3, &self->arena);
    self->solution = ef_solution_new(problem, &self->arena);
    ef_start_finder starts =
        ef_start_finder_new(&self->objective, problem->loss.weight, &self->arena);
    assert_false(self->arena.failed);
    self->solution.window_count = 3;
    for (int w = 1; w <= 3; w++)
        self->solution.edges[w] = ef_fit_data_node(&problem->data, w < 3 ? stops[w - 1] : span[1]);
    ef_start_values(&starts, &self->solution, NULL);
    free(epidemic);
}

static void tear_down(test_problem *self)
{
    ef_stepper_free(self->dynamics.stepper);
    ef_next_generation_free(self->dynamics.next_generation);
    ef_arena_free(&self->arena);
    epifit_model_free(self->model);
}

/* By central differences. */
static gsl_matrix *dense_jacobian(test_problem *self, gsl_vector *gradient)
{
    ef_fit_solution *solution = &self->solution;
    size_t rows = (size_t)self->problem.data.row_count;
    gsl_matrix *jacobian = gsl_matrix_calloc(rows, gradient->size);
    for (size_t j = 0; j < gradient->size; j++) {
        double theta = solution->theta[j];
        for (int side = -1; side <= 1; side += 2) {
            solution->theta[j] = theta + side * 1e-6;
            *gsl_vector_ptr(gradient, j) +=
                side * ef_objective_evaluate(&self->objective, &self->problem.loss, solution) /
                2e-6;
            for (size_t i = 0; i < rows; i++)
                *gsl_matrix_ptr(jacobian, i, j) += side * self->objective.path.fitted[i] / 2e-6;
        }
        solution->theta[j] = theta;
    }
    return jacobian;
}

/* Unit noise in the weighted rows of each series, of which each row keeps that much of the last. */
#define KEPT 0.6

static ef_noise_chain correlated_chain(test_problem *self, const ef_riccati *riccati)
{
    ef_noise_chain chain = ef_noise_chain_new(riccati, EPIFIT_SERIES_COUNT, &self->arena);
    double *effect = EF_TAKE(&self->arena, double, chain.width);
    for (int w = 0; w < self->solution.window_count; w++) {
        int first = ef_first_row(&self->problem, &self->solution, w);
        for (int row = ef_first_row(&self->problem, &self->solution, w + 1); row-- > first;) {
            int kind = (int)self->problem.data.rows[row].kind;
            ef_noise_chain_read(&chain, w, kind, sqrt(self->objective.terms[row].curvature),
                                ef_at(self->objective.path.jacobian, row, chain.size));
            for (int i = 0; i < chain.width; i++)
                effect[i] =
                    ef_chain_matrix(&chain, chain.response, w)[i * chain.width + chain.size + kind];
            ef_noise_chain_shock(&chain, w, 1, effect);
            ef_noise_chain_fade(&chain, w, kind, KEPT);
        }
    }
    return chain;
}

static double dense_variance(const ef_fit_data *data, const gsl_matrix *weighted,
                             const gsl_matrix *inverse, size_t unknown)
{
    double felt[EPIFIT_SERIES_COUNT] = {0};
    double variance = 0;
    for (size_t row = weighted->size1; row-- > 0;) {
        double *own = &felt[data->rows[row].kind];
        *own = KEPT * *own + ef_dot(gsl_matrix_const_ptr(weighted, row, 0),
                                    gsl_matrix_const_ptr(inverse, unknown, 0), (int)inverse->size2);
        variance += *own * *own;
    }
    return variance;
}

static void check_sandwich(test_problem *self, const ef_riccati *riccati,
                           const gsl_matrix *weighted, const gsl_matrix *inverse)
{
    const ef_fit_problem *problem = &self->problem;
    const ef_noise_chain chain = correlated_chain(self, riccati);
    int square = chain.size * chain.size;
    double *covariance = EF_TAKE(&self->arena, double, (square * self->solution.window_count));
    double *naive = EF_TAKE(&self->arena, double, (square * self->solution.window_count));
    assert_true(ef_sandwich(riccati, &chain, covariance, naive, &self->arena));
    for (int w = 0; w < self->solution.window_count; w++) {
        for (int variable = w > 0; variable < problem->map.variable_count; variable++) {
            size_t unknown = (size_t)ef_unknown_index(problem, variable, w);
            int at = w * square + ef_local_index(problem, variable) * (chain.size + 1);
            assert_near(naive[at] / gsl_matrix_get(inverse, unknown, unknown), 1, 1e-3);
            assert_near(covariance[at] / dense_variance(&problem->data, weighted, inverse, unknown),
                        1, 1e-3);
        }
    }
}

static void check_against_dense(test_problem *self)
{
    const ef_fit_problem *problem = &self->problem;
    ef_fit_solution *solution = &self->solution;
    ef_riccati riccati = ef_riccati_new(problem, 3, &self->arena);
    size_t count = (size_t)ef_unknown_count(problem, solution->window_count);
    gsl_vector *gradient = gsl_vector_calloc(count);
    gsl_matrix *jacobian = dense_jacobian(self, gradient);
    gsl_matrix *normal = gsl_matrix_alloc(count, count);
    ef_objective_evaluate(&self->objective, &self->problem.loss, solution);
    ef_riccati_build(&riccati, solution, &self->objective.path, self->objective.terms);
    ef_riccati_gradient(&riccati);
    for (size_t j = 0; j < count; j++) {
        assert_near(riccati.gradient[j], gsl_vector_get(gradient, j),
                    1e-6 * gsl_blas_dnrm2(gradient));
        riccati.held[j] = NAN;
    }
    for (size_t i = 0; i < jacobian->size1; i++) {
        gsl_vector_view row = gsl_matrix_row(jacobian, i);
        gsl_vector_scale(&row.vector, sqrt(self->objective.terms[i].curvature));
    }
    gsl_blas_dgemm(CblasTrans, CblasNoTrans, 1, jacobian, jacobian, 0, normal);
    for (int k = 0; k < problem->prior_count; k++)
        for (size_t j = 0; j < count; j++)
            if (ef_variable_of(problem, (int)j) ==
                &problem->map.variables[problem->priors[k].variable])
                *gsl_matrix_ptr(normal, j, j) += problem->priors[k].precision;
    assert_int_equal(gsl_linalg_cholesky_decomp1(normal), 0);
    gsl_linalg_cholesky_svx(normal, gradient);
    ef_riccati_factor(&riccati, 0, 0);
    assert_true(ef_riccati_step(&riccati, NULL, NULL) > 0);
    for (size_t j = 0; j < count; j++)
        assert_near(riccati.step[j], -gsl_vector_get(gradient, j), 1e-4 * gsl_blas_dnrm2(gradient));
    gsl_linalg_cholesky_invert(normal);
    check_sandwich(self, &riccati, jacobian, normal);
    gsl_matrix_free(normal);
    gsl_matrix_free(jacobian);
    gsl_vector_free(gradient);
}

static void the_recursion_equals_the_dense_normal_equations(void **state)
{
    (void)state;
    for (int variant = 0; variant < 8; variant++) {
        epifit_fit_options options = epifit_fit_defaults();
        options.loss = (epifit_loss)(variant % 4);
        options.step = 0.5;
        options.shared = (const char *const[]){"sigma", "importation"};
        options.shared_count = variant < 4 ? 2 : 1;
        options.fit = (const char *const[]){"R0"};
        options.fit_count = variant % 3 == 1;
        options.day_of_week = variant >= 4;
        test_problem test;
        set_up(&test, &options, variant < 4 ? 7 : 1);
        test.problem.loss.scales[EPIFIT_CASES].noise.dispersion =
            options.loss == EPIFIT_LOSS_NEGBIN ? 0.05 : 0;
        const ef_fit_prior priors[] = {
            {EF_I0, 4, 30}, {1, 0.3, 2e3}, {test.problem.map.shared_count + 1, 0.5, 1e3}};
        test.problem.priors = priors;
        test.problem.prior_count = variant % 2 ? 3 : 0;
        check_against_dense(&test);
        tear_down(&test);
    }
}

/* With 7 stages the first two windows go by the earlier unknowns and the last by the state; with
 * 13, all three go by the unknowns. */
static void earlier_unknowns_can_stand_for_the_state(void **state)
{
    (void)state;
    for (int variant = 0; variant < 4; variant++) {
        epifit_fit_options options = epifit_fit_defaults();
        options.generation_time = (epifit_duration){12, variant % 2 ? 3.3 : 4.3};
        options.step = 0.5;
        options.fit = (const char *const[]){"beta", "reporting", "mu"};
        options.fit_count = variant < 2 ? 3 : 1;
        options.shared = (const char *const[]){"importation"};
        options.shared_count = 1;
        test_problem test;
        set_up(&test, &options, 7);
        assert_false(ef_takes_one_pass(&test.problem));
        check_against_dense(&test);
        tear_down(&test);
    }
}

static ef_optimum optimize(test_problem *self)
{
    epifit_error error;
    ef_optimum optimum;
    assert_ok(ef_optimize(&self->dynamics, &self->solution, false, &self->arena, &optimum, &error),
              &error);
    assert_true(optimum.solution.converged);
    return optimum;
}

static void a_prior_draws_its_unknown_by_its_precision(void **state)
{
    (void)state;
    epifit_fit_options options = epifit_fit_defaults();
    for (options.loss = EPIFIT_LOSS_SSE; options.loss <= EPIFIT_LOSS_NEGBIN; options.loss++) {
        test_problem test;
        set_up(&test, &options, 7);
        double unaided = optimize(&test).solution.theta[EF_I0];
        ef_fit_prior prior = {EF_I0, unaided + 0.1, 1e9};
        test.problem.priors = &prior;
        test.problem.prior_count = 1;
        assert_near(optimize(&test).solution.theta[EF_I0], prior.mean, 1e-4);
        prior.precision = 1e-6;
        assert_near(optimize(&test).solution.theta[EF_I0], unaided, 1e-3);
        tear_down(&test);
    }
}

static void inference_changes_neither_the_problem_nor_the_optimum(void **state)
{
    (void)state;
    epifit_fit_options options = epifit_fit_defaults();
    options.intervals = EPIFIT_INTERVALS_PROFILE;
    test_problem test;
    set_up(&test, &options, 7);
    const ef_fit_problem *problem = &test.problem;
    ef_optimum optimum = optimize(&test);
    size_t rows = (size_t)problem->data.row_count * sizeof(double);
    const struct {
        const void *bytes;
        size_t size;
    } parts[] = {
        {problem, sizeof *problem},
        {problem->map.variables, 3 * sizeof *problem->map.variables},
        {optimum.solution.theta, 7 * sizeof(double)},
        {optimum.path.fitted, rows},
        {optimum.path.jacobian, rows * (size_t)problem->layout.size},
        {optimum.path.state, 16 * sizeof(double)},
    };
    const void *before[EF_COUNT_OF(parts)];
    for (size_t i = 0; i < EF_COUNT_OF(parts); i++)
        before[i] =
            memcpy(EF_TAKE(&test.arena, char, parts[i].size), parts[i].bytes, parts[i].size);
    ef_fit_noise noise;
    ef_covariance covariance;
    ef_inference inference = {
        problem, &optimum, &noise, &covariance, .dynamics = &test.dynamics, .arena = &test.arena};
    assert_true(
        ef_fit_noise_estimate(&noise, problem, &optimum, &test.arena) &&
        ef_covariance_estimate(&covariance, &test.dynamics, &optimum, &noise, &test.arena) &&
        ef_inference_begin(&inference, false) && ef_inference_estimates(&inference) &&
        ef_inference_profiles(&inference));
    assert_int_equal(inference.fit->profile_count, 10); /* beta, gamma and R0 thrice, and I(0) */
    for (size_t i = 0; i < EF_COUNT_OF(parts); i++)
        assert_memory_equal(before[i], parts[i].bytes, parts[i].size);
    epifit_fit_free(inference.fit);
    tear_down(&test);
}

int main(void)
{
    epifit_setup();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_recursion_equals_the_dense_normal_equations),
        cmocka_unit_test(earlier_unknowns_can_stand_for_the_state),
        cmocka_unit_test(a_prior_draws_its_unknown_by_its_precision),
        cmocka_unit_test(inference_changes_neither_the_problem_nor_the_optimum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
