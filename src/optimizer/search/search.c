/* The search starts from a fit with many short windows, which follows the data closely. Dynamic
 * programming on its linearization proposes cuts, the true model judges them, and local moves
 * finish. */
#include "optimizer/search/search.h"

#include "optimizer/engine/start_values.h"
#include "optimizer/search/bic.h"
#include "optimizer/search/local_search.h"
#include "optimizer/search/partition.h"

enum {
    CASES_PER_PILOT_WINDOW = 20,
    CUTS_TRIED = 12,
    MOST_ROUNDS = 8,
    MOST_WINDOWS_MOVED = 20,
    MOST_WINDOWS_OF_NOISE = 4, /* that slow noise about a single one is taken to mimic */
    RECENT_DAYS = 84
};

/* The work that moves may take, in trajectories times rows times the square of z's size. */
#define MOST_WORK 1e9

typedef struct {
    const ef_fit_problem *problem;
    int count;
    ef_objective objective;
    ef_lm lm;
    ef_fit_loss balanced;
    ef_bic bic;
    ef_start_finder starts;
    ef_partition *partition;
    ef_edge_search moves;
    ef_fit_solution segments; /* an edge wherever the dynamic program may cut */
    ef_fit_solution pilot;    /* the fit with many short windows */
    ef_fit_solution single;   /* the fit with one */
    double *prices;           /* per node: of an edge there */
    double *discounted;       /* the same, but less near the end */
} window_search;

/* Long daily series are cut on a coarser grid first; moves then reach every date. */
static int stride_of(const ef_fit_data *data, int min_window, int count)
{
    int periods = data->periods[data->node_count - 1];
    int stride = 1 + periods / 200;
    int most = count > 0 ? min_window / 2 : min_window / 3;
    return stride < most ? stride : most > 1 ? most : 1;
}

int ef_search_capacity(const ef_fit_data *data, int min_window, int count)
{
    return data->periods[data->node_count - 1] / stride_of(data, min_window, count) + 2;
}

static void lay_segments(window_search *self)
{
    const ef_fit_data *data = &self->problem->data;
    int stride = stride_of(data, self->moves.min_window, self->count);
    int last = data->node_count - 1;
    ef_fit_solution *segments = &self->segments;
    for (int node = 1; node < last; node++)
        if (data->periods[node] > data->periods[node - 1] && data->periods[node] % stride == 0)
            segments->edges[++segments->window_count] = node;
    segments->edges[++segments->window_count] = last;
}

/* Short windows, but each with enough rows and cases that noise does not throw its rates about. */
static void fit_pilot(window_search *self)
{
    const ef_fit_data *data = &self->problem->data;
    const ef_fit_solution *segments = &self->segments;
    ef_fit_solution *pilot = &self->pilot;
    int shortest = self->moves.min_window > 3 ? self->moves.min_window : 3;
    double cases = 0;
    for (int segment = 0; segment < segments->window_count; segment++) {
        int node = segments->edges[segment + 1];
        int end = ef_first_row(self->problem, segments, segment + 1);
        for (int i = ef_first_row(self->problem, segments, segment); i < end; i++)
            cases += data->rows[i].local_mean / data->columns[data->rows[i].kind].count_unit;
        if (cases >= CASES_PER_PILOT_WINDOW &&
            data->periods[node] - data->periods[pilot->edges[pilot->window_count]] >= shortest &&
            data->periods[data->node_count - 1] - data->periods[node] >= shortest) {
            pilot->edges[++pilot->window_count] = node;
            cases = 0;
        }
    }
    pilot->edges[++pilot->window_count] = data->node_count - 1;
    ef_start_values(&self->starts, pilot, NULL);
    ef_lm_minimize(&self->lm, &self->balanced, pilot, (ef_lm_limits){1e-2, 8, HUGE_VAL});
}

/* Sets the attempt to `count` windows with about as many rows each, fitted from scratch. */
static void fit_even(window_search *self, int count)
{
    const ef_fit_data *data = &self->problem->data;
    ef_fit_solution *attempt = &self->moves.attempt;
    long periods = data->periods[data->node_count - 1];
    attempt->window_count = count;
    for (int w = 0, node = 0; w < count; w++) {
        while (data->periods[node] < periods * w / count)
            node++;
        attempt->edges[w] = node;
    }
    attempt->edges[count] = data->node_count - 1;
    ef_start_values(&self->starts, attempt, NULL);
    ef_lm_minimize(&self->lm, self->moves.loss, attempt, (ef_lm_limits){1e-5, 50, HUGE_VAL});
}

static bool offer_cuts(window_search *self, const ef_fit_solution *around)
{
    ef_edge_search *moves = &self->moves;
    if (!ef_partition_linearize(self->partition, moves->loss, around))
        return false;
    ef_partition_search(self->partition, NULL, 1.5 * moves->best->cost);
    bool improved = false;
    for (int i = 0; i < CUTS_TRIED && ef_partition_take(self->partition, &moves->attempt); i++)
        improved = ef_edge_search_offer(moves, around) || improved;
    return improved;
}

static void polish(window_search *self)
{
    ef_edge_search *moves = &self->moves;
    bool improved = true;
    for (int round = 0; improved && round < MOST_ROUNDS; round++) {
        improved = ef_move_each_edge(moves);
        improved = offer_cuts(self, moves->best) || improved;
        improved = ef_move_pairs(moves) || improved;
        improved = ef_move_anywhere(moves, &self->segments) || improved;
    }
}

static void search_count(window_search *self)
{
    ef_edge_search *moves = &self->moves;
    fit_even(self, self->count);
    ef_solution_copy(moves->best, &moves->attempt, self->problem);
    if (self->count == 1)
        return;
    ef_edge_search_offer(moves, &self->pilot);
    /* The even windows only set a ceiling for the cuts, and stand in when there are none. */
    offer_cuts(self, &self->pilot);
    if (isfinite(moves->best->cost))
        polish(self);
}

static double with_edges(const ef_fit_solution *solution, const double *prices)
{
    double cost = solution->cost;
    for (int edge = 1; edge < solution->window_count; edge++)
        cost += prices[solution->edges[edge]];
    return cost;
}

static bool keep_if_better(window_search *self, const ef_fit_solution *other, const double *prices)
{
    if (!(with_edges(other, prices) < with_edges(self->moves.best, prices) * (1 - 1e-5)))
        return false;
    ef_solution_copy(self->moves.best, other, self->problem);
    return true;
}

/* A turn in the last rows is not yet worth an edge, but would bend the windows before it until it
 * is. So cuts are made with a price that falls to nothing at the end, and the edges that need that
 * discount are dropped afterwards. */
static void price_edges(window_search *self)
{
    const ef_fit_data *data = &self->problem->data;
    ef_objective_evaluate(&self->objective, &self->balanced, &self->pilot);
    ef_bic_price_edges(&self->bic, &self->pilot, self->prices);
    double end = data->time[data->node_count - 1];
    for (int node = 0; node < data->node_count; node++)
        self->discounted[node] =
            self->prices[node] * fmin((end - data->time[node]) / RECENT_DAYS, 1);
}

/* Offers the best cut of a solution's linearization. Returns whether that foretold its cost to
 * within the price of an edge. */
static bool offer_cut(window_search *self, const ef_fit_solution *around, const double *prices)
{
    ef_fit_solution *attempt = &self->moves.attempt;
    if (!ef_partition_linearize(self->partition, &self->balanced, around))
        return false;
    ef_partition_search(self->partition, prices, HUGE_VAL);
    if (!ef_partition_take(self->partition, attempt))
        return false;
    double foretold = attempt->cost;
    ef_edge_search_fit(&self->moves, around, HUGE_VAL);
    keep_if_better(self, attempt, prices);
    double last_price = self->prices[self->problem->data.node_count - 1];
    return fabs(with_edges(attempt, prices) - foretold) < last_price;
}

/* Drops those that do not save their price: all such, or only the recent ones. */
static bool drop_edges(window_search *self, bool all)
{
    ef_edge_search *moves = &self->moves;
    bool improved = false;
    for (int edge = moves->best->window_count - 1; edge > 0; edge--) {
        int node = moves->best->edges[edge];
        if (self->discounted[node] == self->prices[node] &&
            (!all || self->objective.evaluations > moves->deadline))
            break;
        ef_edge_search_omit(moves, edge);
        ef_edge_search_fit(moves, moves->best, moves->best->cost + self->prices[node]);
        improved = keep_if_better(self, &moves->attempt, self->prices) || improved;
    }
    return improved;
}

/* A short window may only straddle one change, which then lies on neither of its edges. */
static bool collapse_a_window(window_search *self)
{
    ef_edge_search *moves = &self->moves;
    ef_fit_solution *best = moves->best;
    const int *periods = self->problem->data.periods;
    bool improved = false;
    for (int w = best->window_count - 2; w > 0; w--) {
        if (2 * (periods[best->edges[w + 1]] - periods[best->edges[w]]) > 3 * moves->min_window)
            continue;
        ef_edge_search_omit(moves, w + 1);
        ef_edge_search_fit(moves, best, HUGE_VAL);
        ef_solution_copy(&moves->reduced, &moves->attempt, self->problem);
        moves->best = &moves->reduced;
        ef_move_edge(moves, w);
        moves->best = best;
        improved = keep_if_better(self, &moves->reduced, self->prices) || improved;
    }
    return improved;
}

/* The dynamic program weighs every cut, unless its grid is coarse or its linearization poor. Each
 * further move refits the whole series, which with many windows would cost more than all the rest.
 */
static void cut_pilot(window_search *self)
{
    ef_edge_search *moves = &self->moves;
    bool coarse = stride_of(&self->problem->data, moves->min_window, 0) > 1;
    bool linear = offer_cut(self, &self->pilot, self->discounted);
    drop_edges(self, false);
    bool improved = (coarse || !linear) && isfinite(moves->best->cost);
    for (int round = 0; improved && round < MOST_ROUNDS; round++) {
        linear = linear || offer_cut(self, moves->best, self->prices);
        bool few = moves->best->window_count <= MOST_WINDOWS_MOVED;
        if (few || coarse)
            ef_move_each_edge(moves);
        improved = few && drop_edges(self, true);
        improved = (few && collapse_a_window(self)) || improved;
    }
}

static double score_of(window_search *self, ef_fit_solution *solution)
{
    ef_objective_evaluate(&self->objective, &self->balanced, solution);
    return ef_bic_score(&self->bic, solution);
}

/* The pilot's residuals are taken for the noise. A cut that fits better with fewer windows shows
 * that they were more than that, and takes its place. */
static void search_penalized(window_search *self)
{
    ef_fit_solution *best = self->moves.best;
    fit_even(self, 1);
    ef_solution_copy(best, &self->moves.attempt, self->problem);
    if (self->problem->map.varying_count == 0 || !isfinite(self->pilot.cost))
        return;
    ef_solution_copy(&self->single, best, self->problem);
    for (int round = 0; round < MOST_ROUNDS; round++) {
        price_edges(self);
        cut_pilot(self);
        if (!(best->cost < 0.9 * self->pilot.cost))
            break;
        ef_solution_copy(&self->pilot, best, self->problem);
    }
    if (best->window_count <= MOST_WINDOWS_OF_NOISE &&
        score_of(self, &self->single) <= score_of(self, best))
        ef_solution_copy(best, &self->single, self->problem);
}

static bool equip(window_search *self, ef_fit_dynamics *dynamics, ef_arena *arena)
{
    const ef_fit_problem *problem = self->problem;
    double size = problem->layout.size;
    self->objective = ef_objective_new(dynamics, problem->max_windows, arena);
    self->lm = ef_lm_new(&self->objective, problem->max_windows, arena);
    self->starts = ef_start_finder_new(&self->objective, problem->loss.weight, arena);
    self->segments = ef_solution_new(problem, arena);
    self->pilot = ef_solution_new(problem, arena);
    self->moves.attempt = ef_solution_new(problem, arena);
    self->moves.reduced = ef_solution_new(problem, arena);
    self->moves.deadline = (size_t)(MOST_WORK / (size * size * problem->data.row_count));
    self->single = ef_solution_new(problem, arena);
    self->discounted = EF_TAKE(arena, double, problem->data.node_count);
    self->prices = EF_TAKE(arena, double, problem->data.node_count);
    if (arena->failed || !ef_loss_balanced(&self->balanced, &problem->data, arena))
        return false;
    self->bic = (ef_bic){problem, &self->balanced, self->objective.terms};
    lay_segments(self);
    self->partition = ef_partition_create(&self->objective, &self->segments, self->moves.min_window,
                                          self->count, arena);
    return self->partition != NULL;
}

static void run(window_search *self, ef_window_choice *choice)
{
    /* The user's loss, with what is not estimated yet taken from the data's own scatter. */
    ef_fit_loss loss = self->problem->loss;
    if (self->problem->options->robust)
        loss.weight = self->balanced.weight;
    ef_loss_borrow_dispersions(&loss, &self->balanced);
    self->moves.loss = self->count > 1 ? &loss : &self->balanced;
    if (self->count != 1)
        fit_pilot(self);
    if (self->count > 0)
        search_count(self);
    else
        search_penalized(self);
    self->moves.loss = NULL;
    choice->bic = score_of(self, &choice->solution);
    choice->evaluations = self->objective.evaluations;
}

bool ef_search_windows(ef_fit_dynamics *dynamics, int min_window, int count,
                       ef_window_choice *choice)
{
    window_search self = {.problem = dynamics->problem, .count = count};
    self.moves = (ef_edge_search){self.problem, &self.lm, .min_window = min_window,
                                  .best = &choice->solution};
    ef_arena arena = {0};
    if (equip(&self, dynamics, &arena))
        run(&self, choice);
    bool enough = !arena.failed;
    ef_arena_free(&arena);
    return enough;
}
