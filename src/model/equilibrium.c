/* Newton's method with a pseudo-inverse: Ben-Israel (1966), J. Math. Anal. Appl. 15.
 * Here it solves for rates of change per head, in the logarithms of the compartments.
 * That keeps them positive, and it removes the disease-free root, which would attract the search.
 */
#include "model/equilibrium.h"

#include "base/random.h"

#include <gsl/gsl_eigen.h>
#include <gsl/gsl_linalg.h>

enum {
    MAX_ITERATIONS = 120
};

struct ef_equilibria {
    const epifit_model *model;
    ef_conditions at;
    double scale;
    ef_dual *values;
    bool *tally;
    size_t count; /* of the unknowns */
    int *unknowns;
    size_t law_count;
    double *laws;   /* each a row of weights on the unknowns, whose weighted sum never changes */
    double *matrix; /* up to 2 * count + 2 rows of `count` */
    double *square;
    double *right;
    double *step;
    double *singular;
    double *point;
    gsl_eigen_nonsymm_workspace *eigen;
};

/* A state with people everywhere, in no special proportions. */
static void scatter(ef_equilibria *self, ef_random *random)
{
    int n = self->model->compartment_count;
    for (int c = 0; c < n; c++)
        self->point[c] = ef_random_uniform(random, 0.1, 1) * self->scale / n;
}

static const ef_dual *rate(const ef_equilibria *self, int compartment)
{
    return &self->values[self->model->program.derivative[compartment]];
}

static void find_tallies(ef_equilibria *self)
{
    const epifit_model *model = self->model;
    ef_random random;
    ef_random_init(&random, 1, 0);
    scatter(self, &random);
    for (int c = 0; c < model->compartment_count; c++) {
        ef_evaluate(model, &self->at, self->point, &c, 1, NULL, self->values);
        self->tally[c] = !model->compartments[c].infected;
        for (int r = 0; r < model->compartment_count; r++)
            self->tally[c] &= rate(self, r)->slope[0] == 0;
    }
}

ef_equilibria *ef_equilibria_create(const epifit_model *model, const ef_conditions *at,
                                    double scale, ef_arena *arena)
{
    ef_equilibria *self = EF_TAKE(arena, ef_equilibria, 1);
    if (!self)
        return NULL;
    size_t n = (size_t)model->compartment_count;
    size_t cells = n * n;
    *self = (ef_equilibria){.model = model, .at = *at, .scale = scale};
    self->values = EF_TAKE(arena, ef_dual, model->program.node_count);
    self->tally = EF_TAKE(arena, bool, n);
    self->unknowns = EF_TAKE(arena, int, n);
    self->laws = EF_TAKE(arena, double, cells);
    self->square = EF_TAKE(arena, double, cells);
    self->matrix = EF_TAKE(arena, double, (2 * n + 2) * n);
    self->right = EF_TAKE(arena, double, 2 * n + 2);
    self->step = EF_TAKE(arena, double, n);
    self->singular = EF_TAKE(arena, double, n);
    self->point = EF_TAKE(arena, double, n);
    self->eigen = arena->failed ? NULL : gsl_eigen_nonsymm_alloc(n);
    if (!self->eigen)
        return NULL;
    find_tallies(self);
    return self;
}

void ef_equilibria_free(ef_equilibria *self)
{
    if (self)
        gsl_eigen_nonsymm_free(self->eigen);
}

bool ef_equilibria_is_tally(const ef_equilibria *self, int compartment)
{
    return self->tally[compartment];
}

bool ef_equilibria_changes(ef_equilibria *self, double time)
{
    const epifit_model *model = self->model;
    ef_conditions later = {self->at.parameters, self->at.population, time};
    ef_random random;
    ef_random_init(&random, 1, 0);
    scatter(self, &random);
    ef_evaluate(model, &self->at, self->point, NULL, 0, NULL, self->values);
    for (int c = 0; c < model->compartment_count; c++)
        self->step[c] = rate(self, c)->value;
    ef_evaluate(model, &later, self->point, NULL, 0, NULL, self->values);
    for (int c = 0; c < model->compartment_count; c++)
        if (rate(self, c)->value != self->step[c])
            return true;
    return false;
}

/* Fills the first rows of `matrix` with the Jacobian of the unknowns. */
static bool differentiate(ef_equilibria *self, const double *state)
{
    size_t n = self->count;
    double total = 0;
    for (size_t c = 0; c < n; c++) {
        size_t lane = c % EF_LANES;
        if (lane == 0)
            ef_evaluate(self->model, &self->at, state, self->unknowns + c,
                        n - c < EF_LANES ? (int)(n - c) : EF_LANES, NULL, self->values);
        for (size_t r = 0; r < n; r++)
            total += self->matrix[r * n + c] = rate(self, self->unknowns[r])->slope[lane];
    }
    return isfinite(total);
}

/* The singular value decomposition of `matrix`, in place, with the right vectors in `square`. */
static bool decompose(ef_equilibria *self, size_t rows)
{
    size_t n = self->count;
    if (ef_model_is_stopped(self->model))
        return false;
    for (size_t k = 0; k < rows * n; k++)
        if (!isfinite(self->matrix[k]))
            return false;
    gsl_matrix_view left = gsl_matrix_view_array(self->matrix, rows, n);
    gsl_matrix_view right = gsl_matrix_view_array(self->square, n, n);
    gsl_vector_view singular = gsl_vector_view_array(self->singular, n);
    gsl_vector_view work = gsl_vector_view_array(self->step, n);
    return gsl_linalg_SV_decomp(&left.matrix, &right.matrix, &singular.vector, &work.vector) == 0;
}

/* A conservation law is at right angles to the rates of change at every state. */
static bool find_laws(ef_equilibria *self, const double *state)
{
    size_t n = self->count;
    size_t rows = 2 * n + 2;
    ef_random random;
    ef_random_init(&random, 2, 0);
    for (size_t r = 0; r < rows; r++) {
        scatter(self, &random);
        for (int c = 0; c < self->model->compartment_count; c++)
            self->point[c] = state[c] > 0 ? self->point[c] : 0;
        ef_evaluate(self->model, &self->at, self->point, NULL, 0, NULL, self->values);
        for (size_t c = 0; c < n; c++)
            self->matrix[r * n + c] = rate(self, self->unknowns[c])->value;
    }
    if (!decompose(self, rows))
        return false;
    self->law_count = 0;
    for (size_t k = 0; k < n; k++) {
        if (self->singular[k] > 1e-12 * self->singular[0])
            continue;
        for (size_t c = 0; c < n; c++)
            self->laws[self->law_count * n + c] = self->square[c * n + k];
        self->law_count++;
    }
    return true;
}

/* Sets up Newton's equations, each scaled to its largest term, and returns the worst residual. */
static double linearize(ef_equilibria *self, const double *origin, const double *state)
{
    size_t n = self->count;
    double worst = 0;
    for (size_t r = 0; r < n + self->law_count; r++) {
        double *row = self->matrix + r * n;
        double residual = r < n ? rate(self, self->unknowns[r])->value : 0;
        for (size_t c = 0; c < n; c++) {
            int compartment = self->unknowns[c];
            double weight = r < n ? row[c] : self->laws[(r - n) * n + c];
            row[c] = weight * state[compartment] - (r == c ? residual : 0);
            residual += r < n ? 0 : weight * (state[compartment] - origin[compartment]);
        }
        double size = fmax(fabs(residual), 1e-300);
        for (size_t c = 0; c < n; c++)
            size = fmax(size, fabs(row[c]));
        for (size_t c = 0; c < n; c++)
            row[c] /= size;
        self->right[r] = -residual / size;
        worst = fmax(worst, fabs(self->right[r]));
    }
    return worst;
}

/* The shortest least-squares step, with no compartment changing by more than a factor of e.
 * Returns its length before that limit, or NaN. */
static double take_step(ef_equilibria *self, double *state)
{
    size_t n = self->count;
    size_t rows = n + self->law_count;
    if (!decompose(self, rows))
        return NAN;
    for (size_t k = 0; k < n; k++) {
        self->step[k] = 0;
        for (size_t r = 0; r < rows && self->singular[k] > 1e-13 * self->singular[0]; r++)
            self->step[k] += self->matrix[r * n + k] * self->right[r] / self->singular[k];
    }
    double longest = 0;
    for (size_t c = 0; c < n; c++) {
        self->point[c] = 0;
        for (size_t k = 0; k < n; k++)
            self->point[c] += self->square[c * n + k] * self->step[k];
        longest = fmax(longest, fabs(self->point[c]));
    }
    for (size_t c = 0; c < n; c++)
        state[self->unknowns[c]] *= exp(self->point[c] / fmax(longest, 1));
    return longest;
}

bool ef_equilibria_solve(ef_equilibria *self, const double *origin, double *state)
{
    self->count = 0;
    for (int c = 0; c < self->model->compartment_count; c++)
        if (!self->tally[c] && state[c] > 0)
            self->unknowns[self->count++] = c;
    if (self->count == 0 || !find_laws(self, state))
        return false;
    for (int k = 0; k < MAX_ITERATIONS && differentiate(self, state); k++) {
        double worst = linearize(self, origin, state);
        double length = take_step(self, state);
        if (isnan(length))
            return false;
        if (worst > 1e-9 || length > 1e-5)
            continue;
        for (int c = 0; c < self->model->compartment_count; c++)
            state[c] = self->tally[c] && rate(self, c)->value != 0 ? NAN : state[c];
        return true;
    }
    return false;
}

void ef_equilibria_classify(ef_equilibria *self, epifit_equilibrium *equilibrium)
{
    size_t n = self->count = (size_t)self->model->compartment_count;
    for (size_t c = 0; c < n; c++) {
        self->unknowns[c] = (int)c;
        self->point[c] = isnan(equilibrium->state[c]) ? 0 : equilibrium->state[c];
    }
    gsl_matrix_view jacobian = gsl_matrix_view_array(self->matrix, n, n);
    gsl_vector_complex_view roots = gsl_vector_complex_view_array(self->right, n);
    gsl_eigen_nonsymm_params(0, 1, self->eigen);
    equilibrium->period = NAN;
    equilibrium->stable = differentiate(self, self->point) &&
                          gsl_eigen_nonsymm(&jacobian.matrix, &roots.vector, self->eigen) == 0;
    if (!equilibrium->stable)
        return;
    double size = 0;
    for (size_t k = 0; k < n; k++)
        size = fmax(size, hypot(self->right[2 * k], self->right[2 * k + 1]));
    double slowest = -HUGE_VAL;
    for (size_t k = 0; k < n; k++) {
        double real = self->right[2 * k];
        double imaginary = self->right[2 * k + 1];
        equilibrium->stable &= real <= 1e-10 * size;
        /* Rounding splits a repeated real root into a pair that barely turns. */
        if (imaginary > fmax(1e-7 * size, 0.01 * fabs(real)) && real > slowest) {
            slowest = real;
            equilibrium->period = 2 * EF_PI / imaginary;
        }
    }
}
