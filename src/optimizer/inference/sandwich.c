/* The factored normal equations give a window's estimates as
 *
 *     z = gain * (what the past did to its start) + inverse * (the gradient from it on).
 *
 * Given the noise's memory at the start, the two parts are independent. So one sweep back finds the
 * covariance of the second, and one sweep forward that of the first, as in a two-filter smoother:
 * Fraser and Potter (1969), IEEE Trans Automat Control 14, 387-390. */
#include "optimizer/inference/sandwich.h"

#include <string.h>

/* Its matrices are as wide as the chain's: z, and then the memory. */
typedef struct {
    const ef_riccati *riccati;
    const ef_noise_chain *chain;
    int width;
    size_t bytes;   /* of a matrix */
    double *ahead;  /* per window: the response of the gradient from it on to the memory */
    double *unseen; /* per window: the covariance of the rest of that gradient */
    double *past;   /* the covariance of the start and the memory, from earlier windows alone */
    double *inverse;
    double *gain;
    double *transition;
    double *map;
    double *product;
    double *half;
} sandwich_work;

ef_noise_chain ef_noise_chain_new(const ef_riccati *riccati, int memory, ef_arena *arena)
{
    int size = riccati->problem->layout.size;
    int windows = riccati->solution->window_count;
    ef_noise_chain self = {.size = size, .width = size + memory};
    size_t count = (size_t)windows * (size_t)(self.width * self.width);
    self.response = EF_TAKE(arena, double, count);
    self.innovation = EF_TAKE(arena, double, count);
    for (int w = 0; self.response && w < windows; w++)
        for (int i = size; i < self.width; i++)
            ef_chain_matrix(&self, self.response, w)[i * self.width + i] = 1;
    return self;
}

void ef_noise_chain_read(ef_noise_chain *self, int window, int index, double factor,
                         const double *slopes)
{
    double *column = ef_chain_matrix(self, self->response, window) + self->size + index;
    for (int i = 1; i < self->size; i++)
        *ef_at(column, i, self->width) += factor * slopes[i];
}

void ef_noise_chain_fade(ef_noise_chain *self, int window, int index, double factor)
{
    double *column = ef_chain_matrix(self, self->response, window) + self->size + index;
    for (int i = 1; i < self->width; i++) {
        double *entry = ef_at(column, i, self->width);
        *entry = fabs(*entry) < 1e-140 ? 0 : factor * *entry; /* subnormal numbers are very slow */
    }
}

void ef_noise_chain_shock(ef_noise_chain *self, int window, double variance, const double *effect)
{
    double *innovation = ef_chain_matrix(self, self->innovation, window);
    for (int i = 1; i < self->width; i++) {
        double *line = ef_at(innovation, i, self->width);
        double factor = variance * effect[i];
        for (int k = 1; factor != 0 && k < self->width; k++)
            line[k] += factor * effect[k];
    }
}

/* out += a b. Most entries of `a` are zero, and its first row and column always. */
static void add_product(int width, double *restrict out, const double *a, const double *b)
{
    for (int i = 1; i < width; i++)
        for (int k = 1; k < width; k++)
            for (int j = 1; a[i * width + k] != 0 && j < width; j++)
                out[i * width + j] += a[i * width + k] * b[k * width + j];
}

static double *multiply(const sandwich_work *self, double *out, const double *a, const double *b)
{
    add_product(self->width, memset(out, 0, self->bytes), a, b);
    return out;
}

static double *transpose(int width, double *m)
{
    for (int i = 1; i < width; i++) {
        for (int k = 1; k < i; k++) {
            double entry = m[i * width + k];
            m[i * width + k] = m[k * width + i];
            m[k * width + i] = entry;
        }
    }
    return m;
}

/* out += map covariance map'. */
static void add_mapped(const sandwich_work *self, double *out, const double *map,
                       const double *covariance)
{
    multiply(self, self->half, map, covariance);
    add_product(self->width, out, map, transpose(self->width, self->half));
}

/* covariance = map covariance map'. */
static void remap(const sandwich_work *self, double *covariance, const double *map)
{
    multiply(self, self->half, map, covariance);
    multiply(self, covariance, map, transpose(self->width, self->half));
}

static void set_identity(const sandwich_work *self, double *m, int from, int to)
{
    for (int i = from; i < to; i++)
        m[i * self->width + i] = 1;
}

/* From a window's z to the next one's start, with the memory as it is. */
static void find_transition(const sandwich_work *self, int window)
{
    const ef_fit_layout *layout = &self->riccati->problem->layout;
    double *rows = ef_at(self->riccati->transition, window, layout->state_count * layout->size);
    memset(self->transition, 0, self->bytes);
    for (int k = 0; k < layout->state_count; k++)
        memcpy(ef_at(self->transition, 1 + k, self->width) + 1, ef_at(rows, k, layout->size) + 1,
               (size_t)(layout->size - 1) * sizeof *rows);
    set_identity(self, self->transition, 1 + layout->state_count, layout->first_own);
    set_identity(self, self->transition, layout->size, self->width);
}

/* How z follows a change in each of its places, once the later places are at their best. Unless
 * NULL, `inverse` is taken from that of the window's start to that of its z. */
static void find_gain(const sandwich_work *self, int window, double *inverse)
{
    const ef_fit_problem *problem = self->riccati->problem;
    int width = self->width;
    set_identity(self, memset(self->gain, 0, self->bytes), 1, width);
    int first = window == 0 ? EF_I0 : problem->map.shared_count + 1;
    for (int variable = first; variable < problem->map.variable_count; variable++) {
        int j = ef_local_index(problem, variable);
        int unknown = ef_unknown_index(problem, variable, window);
        const double *multiplier = ef_at(self->riccati->multiplier, unknown, problem->layout.size);
        for (int i = 1; i < j; i++)
            for (int k = 1; k <= i; k++)
                self->gain[j * width + k] -= multiplier[i] * self->gain[i * width + k];
        if (inverse)
            inverse[j * width + j] = self->riccati->inverse_pivot[unknown];
    }
    if (inverse)
        remap(self, inverse, self->gain);
    for (int i = problem->layout.first_own; i < width; i++) /* only the start's columns remain */
        for (int k = problem->layout.first_own; k < width; k++)
            self->gain[i * width + k] = 0;
}

static void sweep_back(const sandwich_work *self)
{
    const ef_noise_chain *chain = self->chain;
    int last = self->riccati->solution->window_count - 1;
    for (int w = last; w >= 0 && !ef_model_is_stopped(self->riccati->problem->model); w--) {
        double *unseen = ef_chain_matrix(chain, self->unseen, w);
        double *sum = memset(self->map, 0, self->bytes); /* from the outcome to that gradient */
        if (w < last) {
            find_gain(self, w + 1, NULL);
            find_transition(self, w);
            double *pull_back =
                transpose(self->width, multiply(self, self->product, self->gain, self->transition));
            multiply(self, sum, pull_back, ef_chain_matrix(chain, self->ahead, w + 1));
            add_mapped(self, unseen, pull_back, ef_chain_matrix(chain, self->unseen, w + 1));
        }
        set_identity(self, sum, 1, chain->size);
        multiply(self, ef_chain_matrix(chain, self->ahead, w), sum,
                 ef_chain_matrix(chain, chain->response, w));
        add_mapped(self, unseen, sum, ef_chain_matrix(chain, chain->innovation, w));
    }
}

/* Copies the part of a matrix that concerns z to a window's place in a table. */
static void store(const sandwich_work *self, double *m, double *table, int window)
{
    int size = self->chain->size;
    for (int i = 0; i < size; i++)
        memcpy(ef_at(ef_at(table, window, size * size), i, size), ef_at(m, i, self->width),
               (size_t)size * sizeof *m);
}

static void cover_window(const sandwich_work *self, int window, double *covariance)
{
    const ef_noise_chain *chain = self->chain;
    double *error = memcpy(self->map, self->gain, self->bytes);
    add_product(self->width, error, self->inverse, ef_chain_matrix(chain, self->ahead, window));
    double *sum = memset(self->product, 0, self->bytes);
    add_mapped(self, sum, error, self->past);
    add_mapped(self, sum, self->inverse, ef_chain_matrix(chain, self->unseen, window));
    store(self, sum, covariance, window);
}

static void leave_window(const sandwich_work *self, int window)
{
    const ef_noise_chain *chain = self->chain;
    add_product(self->width, self->gain, self->inverse,
                ef_chain_matrix(chain, chain->response, window));
    remap(self, self->past, self->gain);
    add_mapped(self, self->past, self->inverse, ef_chain_matrix(chain, chain->innovation, window));
    find_transition(self, window);
    remap(self, self->past, self->transition);
    remap(self, self->inverse, self->transition);
}

bool ef_sandwich(const ef_riccati *riccati, const ef_noise_chain *chain, double *covariance,
                 double *inverse, ef_arena *arena)
{
    int windows = riccati->solution->window_count;
    size_t square = (size_t)chain->width * (size_t)chain->width;
    sandwich_work self = {riccati, chain, chain->width, .bytes = square * sizeof(double)};
    double **matrices[] = {&self.past, &self.inverse, &self.gain, &self.transition,
                           &self.map,  &self.product, &self.half};
    for (size_t i = 0; i < sizeof matrices / sizeof *matrices; i++)
        *matrices[i] = EF_TAKE(arena, double, square);
    self.ahead = EF_TAKE(arena, double, (square * (size_t)windows));
    self.unseen = EF_TAKE(arena, double, (square * (size_t)windows));
    if (arena->failed)
        return false;
    sweep_back(&self);
    set_identity(&self, self.inverse, chain->size, chain->width);
    for (int w = 0; w < windows && !ef_model_is_stopped(riccati->problem->model); w++) {
        find_gain(&self, w, self.inverse);
        cover_window(&self, w, covariance);
        if (inverse)
            store(&self, self.inverse, inverse, w);
        leave_window(&self, w);
    }
    return true;
}
