/* The trajectory is continuous, so the best cost from a date on is not a number but a function of
 * the state on that date; with a linearized model it is a quadratic for each way of cutting the
 * future. Going back in time, the search keeps those that are best for some plausible state and
 * prunes the rest, after Fearnhead, Maidstone and Letchford (2019), "Detecting changes in slope
 * with an L0 penalty", J Comput Graph Statist 28, 265-275. */
#include "optimizer/search/partition.h"

#include "base/error.h"
#include "optimizer/engine/quadratic.h"
#include "optimizer/engine/riccati.h"

#include <string.h>

/* The states at which cuts are compared: the infected scaled by 1 + these. */
static const double levels[] = {0, -0.04, 0.04, -0.12, 0.12, -0.3, 0.3};

enum {
    LEVELS = EF_COUNT_OF(levels),
    MOST_NUMBERS = 4000000 /* in the candidates' quadratics */
};

/* A way to cut the future, whose first window is still open toward the past. */
typedef struct {
    int link;    /* the end of that window */
    int windows; /* that one included */
    /* With its rates at their best, it costs value + level * (slope + level * curvature). */
    double value;
    double slope;
    double curvature;
    double least;
} partition_candidate;

typedef struct {
    int segment;
    int next; /* EF_NONE at the end of the data */
} partition_link;

/* Of z: its size, and how much of it is state and the window's own variables. */
typedef struct {
    int size;
    int states;
    int own;
} partition_shape;

struct ef_partition {
    const ef_fit_problem *problem;
    ef_objective *objective;
    ef_fit_solution *segments;
    int min_window;
    int count;
    ef_riccati linear; /* only its blocks and transitions, per segment, and its scratch */
    double *scaling;   /* per segment: the change in z that scales the infected */

    int capacity;
    int open;
    partition_candidate *candidates;
    double
        *quadratics; /* per candidate, in z with absolute values for the window's own variables */
    double *best;    /* per number of windows: the least cost of a cut that can close here */
    int *winners;    /* per number of windows and level: the candidate that is best there */
    double *costs;   /* and its cost */
    partition_link *links;
    int link_count;
};

ef_partition *ef_partition_create(ef_objective *objective, ef_fit_solution *segments,
                                  int min_window, int count, ef_arena *arena)
{
    const ef_fit_problem *problem = objective->problem;
    ef_partition *self = EF_TAKE(arena, ef_partition, 1);
    if (!self)
        return NULL;
    int square = problem->layout.size * problem->layout.size;
    size_t layers = (size_t)count + 1;
    size_t spawned = layers * LEVELS * (size_t)segments->window_count + 1;
    double room = fmin(count > 0 ? 8000 : 400, (double)MOST_NUMBERS / square);
    *self = (ef_partition){problem, objective, segments, min_window, .count = count};
    self->capacity = (int)fmin(fmax(room, 40), (double)spawned);
    self->linear = ef_riccati_new(problem, segments->window_count, arena);
    self->scaling = EF_TAKE(arena, double, segments->window_count * problem->layout.size);
    self->candidates = EF_TAKE(arena, partition_candidate, self->capacity);
    self->quadratics = EF_TAKE(arena, double, self->capacity *square);
    self->best = EF_TAKE(arena, double, layers);
    self->winners = EF_TAKE(arena, int, layers *LEVELS);
    self->costs = EF_TAKE(arena, double, layers *LEVELS);
    self->links = EF_TAKE(arena, partition_link, spawned);
    return arena->failed ? NULL : self;
}

static double *quadratic_of(const ef_partition *self, double *table, int index)
{
    return ef_at(table, index, self->problem->layout.size * self->problem->layout.size);
}

static double *transition_of(const ef_partition *self, int segment)
{
    const ef_fit_layout *layout = &self->problem->layout;
    return ef_at(self->linear.transition, segment, layout->state_count * layout->size);
}

/* Rewrites a segment from changes in its own variables to their values, which segments can then
 * share.
 */
static void make_absolute(ef_partition *self, int segment)
{
    const ef_fit_layout *layout = &self->problem->layout;
    int size = layout->size;
    double *block = quadratic_of(self, self->linear.block, segment);
    for (int j = layout->first_own; j < size; j++) {
        double shift =
            -self->segments
                 ->theta[ef_unknown_count(self->problem, segment) + j - layout->first_own];
        const double *row = ef_at(block, j, size);
        block[0] += shift * (2 * row[0] + shift * row[j]);
        for (int i = 1; i < size; i++)
            *ef_at(block, i, size) = block[i] += shift * row[i];
        for (int k = 0; k < layout->state_count; k++) {
            double *line = ef_at(transition_of(self, segment), k, size);
            line[0] += shift * line[j];
        }
    }
}

static void find_scaling(ef_partition *self, int segment)
{
    const ef_fit_problem *problem = self->problem;
    const ef_fit_layout *layout = &problem->layout;
    const double *state = ef_edge_state(problem, &self->objective->path, segment);
    double *scaling = ef_at(self->scaling, segment, layout->size);
    if (segment == 0) {
        scaling[1] = !problem->map.i0_held;
        return;
    }
    for (int k = 0; k < layout->read_count; k++) {
        const ef_compartment *compartment = &problem->model->compartments[layout->compartment[k]];
        if (compartment->infected || compartment->seed_share > 0)
            scaling[1 + k] = state[layout->compartment[k]];
    }
    for (int kind = 0; kind < EPIFIT_SERIES_COUNT; kind++)
        if (layout->carried[kind])
            scaling[layout->carried[kind]] =
                ef_at(self->objective->path.counts, segment, EPIFIT_SERIES_COUNT)[kind];
}

bool ef_partition_linearize(ef_partition *self, const ef_fit_loss *loss,
                            const ef_fit_solution *around)
{
    ef_solution_inherit(self->segments, around, self->problem);
    if (!isfinite(ef_objective_linearize(self->objective, loss, self->segments)))
        return false;
    ef_riccati_build_rows(&self->linear, self->segments, &self->objective->path,
                          self->objective->terms);
    for (int segment = 0; segment < self->segments->window_count; segment++) {
        make_absolute(self, segment);
        find_scaling(self, segment);
    }
    return true;
}

/* Gives the variables from place `first` on their best values. Only the first is kept within its
 * bounds, since the others' values depend on it. */
EF_INLINE void optimize_rates(const ef_parameter_map *map, double *m, int size, int first)
{
    for (int j = size - 1; j >= first; j--) {
        const ef_fit_variable *variable = &map->variables[1 + map->shared_count + j - first];
        const double *row = ef_at(m, j, size);
        if (!(row[j] > 1e-200))
            continue;
        double best = -row[0] / row[j];
        if (j == first && (best < variable->lower || best > variable->upper))
            ef_quadratic_fix(m, size, j, ef_clamp(best, variable->lower, variable->upper));
        else
            ef_quadratic_minimize(m, size, j, row[j] * (1 + 1e-12));
    }
}

/* Reduces a candidate's quadratic `m`, of that shape, to one in the level alone. */
EF_INLINE void reduce_to_level(const ef_partition *self, int segment, partition_shape of, double *m,
                               double *restrict small, partition_candidate *cut)
{
    int size = 2 + of.own;
    int first = of.size - of.own;
    const double *scaling = ef_at(self->scaling, segment, of.size) + 1;
    double curvature = 0;
    EF_UNROLL_UP_TO(4)
    for (int k = 0; k < of.states; k++)
        curvature += scaling[k] * ef_dot(ef_at(m, 1 + k, of.size) + 1, scaling, of.states);
    small[0] = m[0];
    small[1] = small[size] = ef_dot(m + 1, scaling, of.states);
    small[size + 1] = curvature;
    for (int j = 0; j < of.own; j++) {
        const double *row = ef_at(m, first + j, of.size);
        double *line = ef_at(small, 2 + j, size);
        line[0] = small[2 + j] = row[0];
        line[1] = small[size + 2 + j] = ef_dot(row + 1, scaling, of.states);
        for (int k = 0; k < of.own; k++)
            line[2 + k] = row[first + k];
    }
    optimize_rates(&self->problem->map, small, size, 2);
    cut->value = small[0] / 2;
    cut->slope = small[1];
    cut->curvature = small[size + 1] / 2;
    double reach = segment == 0 ? 2 : 0.5;
    double level = cut->curvature > 0 ? -cut->slope / (2 * cut->curvature) : 0;
    level = ef_clamp(level, -reach, reach);
    cut->least = cut->value + level * (cut->slope + level * cut->curvature);
}

EF_INLINE void extend_each(ef_partition *self, int segment, partition_shape of,
                           double *restrict scratch)
{
    const double *transition = transition_of(self, segment);
    const double *block = quadratic_of(self, self->linear.block, segment);
    for (int i = 0; i < self->open; i++) {
        double *m = ef_at(self->quadratics, i, of.size * of.size);
        ef_quadratic_pull_back(of.size, of.states, m, transition, block, scratch, m);
        reduce_to_level(self, segment, of, m, scratch, &self->candidates[i]);
    }
}

/* Lengthens every open window by a segment. The search spends its time here, so SIR and SEIR with
 * one rate per window get loops of known length. */
static void extend(ef_partition *self, int segment)
{
    const ef_fit_layout *layout = &self->problem->layout;
    const partition_shape of = {layout->size, layout->state_count,
                                layout->size - layout->first_own};
    double small[5 * 5];
    if (of.size == 4 && of.states == 2 && of.own == 1)
        extend_each(self, segment, (partition_shape){4, 2, 1}, small);
    else if (of.size == 5 && of.states == 3 && of.own == 1)
        extend_each(self, segment, (partition_shape){5, 3, 1}, small);
    else
        extend_each(self, segment, of, self->linear.scratch);
}

static int periods_between(const ef_partition *self, int from, int to)
{
    const int *periods = self->problem->data.periods;
    return periods[self->segments->edges[to]] - periods[self->segments->edges[from]];
}

static bool can_close(const ef_partition *self, const partition_candidate *cut, int segment)
{
    return periods_between(self, segment, self->links[cut->link].segment) >= self->min_window;
}

static int layer_of(const ef_partition *self, const partition_candidate *cut)
{
    return self->count > 0 ? cut->windows : 0;
}

static double cost_at(const partition_candidate *cut, int level)
{
    return cut->value + levels[level] * (cut->slope + levels[level] * cut->curvature);
}

static void drop(ef_partition *self, int index)
{
    size_t size = (size_t)self->problem->layout.size;
    if (index == --self->open)
        return;
    self->candidates[index] = self->candidates[self->open];
    memcpy(quadratic_of(self, self->quadratics, index),
           quadratic_of(self, self->quadratics, self->open), size * size * sizeof(double));
}

/* Two more edges can take any trajectory onto any other, so a cut that is behind by their price
 * will never lead. */
static void prune(ef_partition *self, int segment, double penalty, double ceiling)
{
    for (int layer = 0; layer <= self->count; layer++)
        self->best[layer] = HUGE_VAL;
    for (int i = 0; i < self->open; i++) {
        const partition_candidate *cut = &self->candidates[i];
        double *best = &self->best[layer_of(self, cut)];
        if (cut->least < *best && can_close(self, cut, segment))
            *best = cut->least;
    }
    for (int i = self->open - 1; i >= 0; i--) {
        const partition_candidate *cut = &self->candidates[i];
        double limit = self->count == 0   ? self->best[0] + 1.5 * penalty
                       : cut->windows > 2 ? self->best[cut->windows - 2] + 0.02 * ceiling
                                          : HUGE_VAL;
        if (!(cut->least <= limit && cut->least <= ceiling))
            drop(self, i);
    }
}

/* Only levels at which the winner is within `margin` of the best cut are plausible. */
static void find_winners(ef_partition *self, int segment, double margin)
{
    for (int i = 0; i < (self->count + 1) * LEVELS; i++) {
        self->winners[i] = EF_NONE;
        self->costs[i] = i % LEVELS == 0 ? HUGE_VAL : self->best[i / LEVELS] + margin;
    }
    for (int i = 0; i < self->open; i++) {
        const partition_candidate *cut = &self->candidates[i];
        /* The windows still to come must fit before this edge. */
        int earlier = self->count > 0 ? self->count - cut->windows : 1;
        if (earlier == 0 || periods_between(self, 0, segment) < earlier * self->min_window ||
            !can_close(self, cut, segment))
            continue;
        int *winners = self->winners + (ptrdiff_t)layer_of(self, cut) * LEVELS;
        double *costs = ef_at(self->costs, layer_of(self, cut), LEVELS);
        for (int level = 0; level < LEVELS; level++) {
            double cost = cost_at(cut, level);
            if (cost < costs[level]) {
                costs[level] = cost;
                winners[level] = i;
            }
        }
    }
}

/* Closes a candidate's open window at this segment, as a new candidate. */
static void spawn(ef_partition *self, int parent, int segment, double penalty)
{
    const ef_fit_layout *layout = &self->problem->layout;
    size_t size = (size_t)layout->size;
    double *m = quadratic_of(self, self->quadratics, self->open);
    memcpy(m, quadratic_of(self, self->quadratics, parent), size * size * sizeof *m);
    optimize_rates(&self->problem->map, m, layout->size, layout->first_own);
    ef_quadratic_truncate(m, layout->size, layout->first_own);
    m[0] += 2 * penalty;
    self->links[self->link_count] = (partition_link){segment, self->candidates[parent].link};
    self->candidates[self->open++] = (partition_candidate){
        .link = self->link_count++, .windows = self->candidates[parent].windows + 1};
}

static void drop_worst(ef_partition *self)
{
    int worst = 0;
    double most = -HUGE_VAL;
    for (int i = 0; i < self->open; i++) {
        const partition_candidate *cut = &self->candidates[i];
        double behind = cut->least - self->best[layer_of(self, cut)];
        worst = behind > most ? i : worst;
        most = behind > most ? behind : most;
    }
    drop(self, worst);
}

static void branch(ef_partition *self, int segment, double penalty)
{
    while (self->open > self->capacity / 2 &&
           self->open + (self->count + 1) * LEVELS > self->capacity)
        drop_worst(self);
    find_winners(self, segment, self->count > 0 ? HUGE_VAL : 2 * penalty);
    for (int layer = 0; layer <= self->count; layer++) {
        const int *winners = self->winners + (ptrdiff_t)layer * LEVELS;
        for (int level = 0; level < LEVELS && self->open < self->capacity; level++) {
            bool fresh = winners[level] != EF_NONE;
            for (int other = 0; other < level; other++)
                fresh = fresh && winners[other] != winners[level];
            if (fresh)
                spawn(self, winners[level], segment, penalty);
        }
    }
}

void ef_partition_search(ef_partition *self, const double *prices, double ceiling)
{
    size_t size = (size_t)self->problem->layout.size;
    self->links[0] = (partition_link){self->segments->window_count, EF_NONE};
    self->link_count = self->open = 1;
    self->candidates[0] = (partition_candidate){.windows = 1};
    memset(self->quadratics, 0, size * size * sizeof(double));
    for (int segment = self->segments->window_count - 1; segment >= 0; segment--) {
        if (ef_model_is_stopped(self->problem->model))
            self->open = 0;
        extend(self, segment);
        if (segment > 0) {
            double penalty = prices ? prices[self->segments->edges[segment]] : 0;
            prune(self, segment, penalty, ceiling);
            branch(self, segment, penalty);
        }
    }
}

bool ef_partition_take(ef_partition *self, ef_fit_solution *solution)
{
    int best = EF_NONE;
    for (int i = 0; i < self->open; i++) {
        const partition_candidate *cut = &self->candidates[i];
        if ((self->count == 0 || cut->windows == self->count) && isfinite(cut->least) &&
            (best == EF_NONE || cut->least < self->candidates[best].least))
            best = i;
    }
    if (best == EF_NONE)
        return false;
    solution->cost = self->candidates[best].least;
    solution->window_count = 0;
    solution->edges[0] = 0;
    for (int at = self->candidates[best].link; at != EF_NONE; at = self->links[at].next)
        solution->edges[++solution->window_count] = self->segments->edges[self->links[at].segment];
    drop(self, best);
    return true;
}
