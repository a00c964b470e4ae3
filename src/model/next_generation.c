/* The next-generation method: van den Driessche and Watmough (2002), Mathematical Biosciences 180.
 * With F the derivatives of new infections and J the Jacobian of the infected compartments,
 * V = F - J and R0 is the spectral radius of F V^-1. Moving the vectors' infections from F to V
 * gives the type-reproduction number of Roberts and Heesterbeek (2003), Proc. R. Soc. B 270, and
 * F exp(-V t) is then the rate at which a host's case gives new ones, t after its infection.
 *
 * Infected compartments from which no infection can follow (a hospital ward, say) play no part in
 * that, so they come last and the others form the "core". */
#include "model/next_generation.h"

#include "model/matrix.h"

#include <stdlib.h>
#include <string.h>

static bool is_listed(const ef_next_generation *self, int compartment)
{
    for (int k = 0; k < self->count; k++)
        if (self->order[k] == compartment)
            return true;
    return false;
}

/* Lists the infected compartments that `root` reads. */
static void list_inputs(ef_next_generation *self, int root)
{
    const ef_program *program = &self->model->program;
    ef_nodes_mark(program->nodes, &root, 1, self->needed);
    for (int k = 0; k <= root; k++) {
        const ef_node *node = &program->nodes[k];
        if (self->needed[k] && node->op == EF_OP_STATE &&
            self->model->compartments[node->a].infected && !is_listed(self, node->a))
            self->order[self->count++] = node->a;
    }
}

static void order_compartments(ef_next_generation *self)
{
    const epifit_model *model = self->model;
    const ef_program *program = &model->program;
    for (int c = 0; c < model->compartment_count; c++)
        if (program->infection[c] != EF_NONE)
            self->order[self->count++] = c;
    self->entries = self->count;
    for (int k = 0; k < self->count; k++)
        list_inputs(self, program->derivative[self->order[k]]);
    self->core = self->count;
    for (int c = 0; c < model->compartment_count; c++)
        if (model->compartments[c].infected && !is_listed(self, c))
            self->order[self->count++] = c;
    if (self->entries == 0)
        self->core = self->count;
    for (int k = 0; k < self->count; k++) {
        int roots[] = {program->derivative[self->order[k]], program->infection[self->order[k]]};
        ef_nodes_mark(program->nodes, roots, 2, self->needed);
    }
}

ef_next_generation *ef_next_generation_create(const epifit_model *model)
{
    ef_next_generation *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    size_t n = (size_t)model->compartment_count;
    size_t cells = n * n;
    ef_arena *arena = &self->arena;
    self->model = model;
    self->order = EF_TAKE(arena, int, n);
    self->needed = EF_TAKE(arena, bool, model->program.node_count);
    self->values = EF_TAKE(arena, ef_dual, model->program.node_count);
    self->state = EF_TAKE(arena, double, n);
    self->parameters = EF_TAKE(arena, double, model->parameter_count);
    self->stay = EF_TAKE(arena, double, n);
    self->vector = EF_TAKE(arena, double, n);
    self->jacobian = EF_TAKE(arena, double, cells);
    self->infections = EF_TAKE(arena, double, cells);
    self->matrix = EF_TAKE(arena, double, cells);
    self->work = EF_TAKE(arena, double, cells + n);
    if (arena->failed) {
        ef_next_generation_free(self);
        return NULL;
    }
    order_compartments(self);
    return self;
}

void ef_next_generation_free(ef_next_generation *self)
{
    if (!self)
        return;
    ef_arena_free(&self->arena);
    free(self);
}

/* Fills J and F with nobody infected. Plain growth has no such state, so it keeps its own. */
static void linearize(ef_next_generation *self, const ef_conditions *at, const double *state)
{
    const epifit_model *model = self->model;
    int n = self->count;
    for (int c = 0; c < model->compartment_count; c++)
        self->state[c] = model->compartments[c].infected && self->entries ? 0 : state[c];
    for (int first = 0; first < n; first += EF_LANES) {
        int lanes = n - first < EF_LANES ? n - first : EF_LANES;
        ef_evaluate(model, at, self->state, self->order + first, lanes, self->needed, self->values);
        for (int r = 0; r < n; r++) {
            const ef_dual *change = &self->values[model->program.derivative[self->order[r]]];
            int infection = model->program.infection[self->order[r]];
            for (int k = 0; k < lanes; k++) {
                self->jacobian[r * n + first + k] = change->slope[k];
                self->infections[r * n + first + k] =
                    infection == EF_NONE ? 0 : self->values[infection].slope[k];
            }
        }
    }
}

static bool is_vector(const ef_next_generation *self, int row)
{
    return self->model->compartments[self->order[row]].vector;
}

/* Fills `work` with the factors of V, in which `passage` times the vectors' infections
 * count as transitions. False when some of the infected never leave. */
static bool factor_transitions(ef_next_generation *self, double passage)
{
    int n = self->count;
    for (int r = 0; r < self->core; r++) {
        double counted = is_vector(self, r) ? 1 - passage : 1;
        for (int c = 0; c < self->core; c++)
            self->work[r * self->core + c] =
                counted * self->infections[r * n + c] - self->jacobian[r * n + c];
    }
    return ef_lu_factor(self->work, self->core);
}

/* Fills `stay` with the time that one who enters the `first` compartment spends in each. */
static void follow_case(ef_next_generation *self, int first)
{
    for (int k = 0; k < self->core; k++)
        self->stay[k] = k == first;
    ef_lu_solve(self->work, self->core, self->stay);
}

/* The infections that `stay` gives in one compartment. */
static double offspring(const ef_next_generation *self, int row)
{
    double total = 0;
    for (int k = 0; k < self->core; k++)
        total += self->infections[row * self->count + k] * self->stay[k];
    return total;
}

static double host_offspring(const ef_next_generation *self)
{
    double total = 0;
    for (int r = 0; r < self->entries; r++)
        total += is_vector(self, r) ? 0 : offspring(self, r);
    return total;
}

/* What an infectious period without end gives: infinity, unless nobody is infected at all. */
static double endless(const ef_next_generation *self)
{
    double total = 0;
    for (int k = 0; k < self->entries * self->count; k++)
        total += self->infections[k];
    return total == 0 ? 0 : total * HUGE_VAL;
}

/* Of F V^-1, with its eigenvector left in `vector`. With a `passage`, F is the hosts'.
 */
static double spectral_radius(ef_next_generation *self, double passage)
{
    if (self->entries == 0)
        return NAN;
    if (!factor_transitions(self, passage))
        return endless(self);
    for (int c = 0; c < self->entries; c++) {
        follow_case(self, c);
        for (int r = 0; r < self->entries; r++)
            self->matrix[r * self->entries + c] =
                passage > 0 && is_vector(self, r) ? 0 : offspring(self, r);
    }
    return ef_leading_eigenvalue(self->matrix, self->entries, self->vector, self->work);
}

double ef_next_generation_rt(ef_next_generation *self, const ef_conditions *at, const double *state)
{
    linearize(self, at, state);
    return spectral_radius(self, 0);
}

/* Everyone is susceptible. A second host of unknown size is as large as the population. */
static const double *susceptible_state(ef_next_generation *self, const ef_conditions *at)
{
    for (int c = 0; c < self->model->compartment_count; c++) {
        const ef_compartment *own = &self->model->compartments[c];
        bool unknown = own->vector && self->model->second_host != EF_NONE;
        self->state[c] = (unknown ? 1 : own->susceptible_share) * at->population;
    }
    return self->state;
}

double ef_next_generation_r0(ef_next_generation *self, const ef_conditions *at)
{
    if (self->model->second_host != EF_NONE)
        return NAN;
    return ef_next_generation_rt(self, at, susceptible_state(self, at));
}

/* Linearizes with everyone susceptible and some transmission, whose timing is what matters. */
static void linearize_timing(ef_next_generation *self, const ef_conditions *at)
{
    const epifit_model *model = self->model;
    for (int p = 0; p < model->parameter_count; p++)
        self->parameters[p] =
            at->parameters[p] + (p == model->transmission && at->parameters[p] == 0);
    ef_conditions transmitting = {self->parameters, at->population, at->time};
    linearize(self, &transmitting, susceptible_state(self, at));
}

double ef_next_generation_host_number(ef_next_generation *self, const ef_conditions *at,
                                      double radius)
{
    if (!self->model->has_vector || !(radius > 0 && isfinite(radius)))
        return radius;
    linearize_timing(self, at);
    double scale = radius / spectral_radius(self, 0);
    return isfinite(scale) ? scale * spectral_radius(self, scale) : NAN;
}

bool ef_next_generation_infects(ef_next_generation *self, const ef_conditions *at,
                                const bool *sources, int compartment)
{
    for (int c = 0; c < self->model->compartment_count; c++)
        self->state[c] = at->population;
    linearize(self, at, self->state);
    for (int k = 0; k < self->entries * self->count; k++)
        if (self->infections[k] > 0 && self->order[k / self->count] == compartment &&
            sources[self->order[k % self->count]])
            return true;
    return false;
}

/* Needs the factors of V, and overwrites `stay`. */
static ef_phase phase_of(ef_next_generation *self, int column)
{
    if (is_vector(self, column))
        return EF_PHASE_NONE;
    for (int r = 0; r < self->entries; r++)
        if (self->infections[r * self->count + column] > 0)
            return EF_PHASE_INFECTIOUS;
    follow_case(self, column);
    return host_offspring(self) > 0 ? EF_PHASE_LATENT : EF_PHASE_NONE;
}

/* A typical case starts as the eigenvector v, and moment k of its offspring is k! F V^-(k+1) v. */
ef_periods ef_next_generation_periods(ef_next_generation *self, const ef_conditions *at,
                                      ef_phase *phases)
{
    linearize_timing(self, at);
    double radius = spectral_radius(self, 1);
    if (!(radius > 0) || !factor_transitions(self, 1))
        return (ef_periods){NAN, isinf(radius) ? radius : NAN, NAN, NAN};
    for (int k = self->entries; k < self->core; k++)
        self->vector[k] = 0;
    ef_lu_solve(self->work, self->core, self->vector);
    double days[EF_PHASE_INFECTIOUS + 1] = {0};
    for (int k = 0; k < self->core; k++) {
        ef_phase phase = phase_of(self, k);
        days[phase] += self->vector[k];
        if (phases)
            phases[self->order[k]] = phase;
    }
    double moments[3];
    memcpy(self->stay, self->vector, (size_t)self->core * sizeof *self->stay);
    for (int k = 0; k < 3; k++) {
        moments[k] = host_offspring(self);
        ef_lu_solve(self->work, self->core, self->stay);
    }
    double mean = moments[1] / moments[0];
    return (ef_periods){days[EF_PHASE_LATENT], days[EF_PHASE_INFECTIOUS], mean,
                        sqrt(2 * moments[2] / moments[0] - mean * mean)};
}

/* Extends the core's eigenvector to the compartments that it feeds. One that empties more slowly
 * than the epidemic declines has no steady share, and is given ten times its share at no growth. */
static void extend(ef_next_generation *self, double growth)
{
    int n = self->count;
    int rest = n - self->core;
    double *tail = self->vector + self->core;
    for (int r = 0; r < rest; r++) {
        int row = (self->core + r) * n;
        tail[r] = 0;
        for (int c = 0; c < self->core; c++)
            tail[r] += self->jacobian[row + c] * self->vector[c];
        for (int c = 0; c < rest; c++)
            self->work[r * rest + c] = -self->jacobian[row + self->core + c];
        double *leaving = &self->work[r * rest + r];
        *leaving = fmax(*leaving + growth, *leaving / 10);
    }
    if (ef_lu_factor(self->work, rest))
        ef_lu_solve(self->work, rest, tail);
    else
        memset(tail, 0, (size_t)rest * sizeof *tail);
}

double ef_next_generation_growth(ef_next_generation *self, const ef_conditions *at,
                                 const double *state, double *mix)
{
    linearize(self, at, state);
    for (int r = 0; r < self->core; r++)
        for (int c = 0; c < self->core; c++)
            self->matrix[r * self->core + c] = self->jacobian[r * self->count + c];
    double growth = ef_leading_eigenvalue(self->matrix, self->core, self->vector, self->work);
    if (!mix)
        return growth;
    extend(self, growth);
    double total = 0;
    for (int k = 0; k < self->count; k++)
        total += self->vector[k];
    memset(mix, 0, (size_t)self->model->compartment_count * sizeof *mix);
    for (int k = 0; k < self->count; k++)
        mix[self->order[k]] = self->vector[k] / total;
    return growth;
}
