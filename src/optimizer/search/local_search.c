/* First-improvement local search over the edges: shift one, shift two, or move one anywhere. */
#include "optimizer/search/local_search.h"

#include <string.h>

void ef_edge_search_fit(ef_edge_search *self, const ef_fit_solution *parent, double target)
{
    ef_solution_inherit(&self->attempt, parent, self->problem);
    ef_lm_minimize(self->lm, self->loss, &self->attempt, (ef_lm_limits){3e-5, 30, target});
}

static bool is_allowed(const ef_edge_search *self)
{
    const ef_fit_solution *attempt = &self->attempt;
    const int *periods = self->problem->data.periods;
    for (int w = 0; w < attempt->window_count; w++)
        if (attempt->edges[w] == EF_NONE || attempt->edges[w + 1] == EF_NONE ||
            periods[attempt->edges[w + 1]] - periods[attempt->edges[w]] < self->min_window)
            return false;
    return true;
}

static bool is_new(const ef_edge_search *self)
{
    size_t edges = (size_t)self->best->window_count + 1;
    return self->attempt.window_count != self->best->window_count ||
           memcmp(self->attempt.edges, self->best->edges, edges * sizeof(int)) != 0;
}

bool ef_edge_search_offer(ef_edge_search *self, const ef_fit_solution *parent)
{
    if (!is_allowed(self) || (parent == self->best && !is_new(self)) ||
        self->lm->objective->evaluations > self->deadline ||
        ef_model_is_stopped(self->problem->model))
        return false;
    ef_edge_search_fit(self, parent, self->best->cost);
    if (!(self->attempt.cost < self->best->cost * (1 - 1e-5)))
        return false;
    ef_solution_copy(self->best, &self->attempt, self->problem);
    return true;
}

void ef_edge_search_omit(ef_edge_search *self, int edge)
{
    self->attempt.window_count = self->best->window_count - 1;
    for (int i = 0; i <= self->attempt.window_count; i++)
        self->attempt.edges[i] = self->best->edges[i + (i >= edge)];
}

/* The node `by` dates with rows from `node`, or EF_NONE. */
static int shifted(const ef_fit_data *data, int node, int by)
{
    int wanted = data->periods[node] + by;
    if (wanted < 1 || wanted > data->periods[data->node_count - 1])
        return EF_NONE;
    while (data->periods[node] < wanted)
        node++;
    while (data->periods[node - 1] >= wanted)
        node--;
    return node;
}

/* Tries an edge moved by `first` dates and the next one by `second`. */
static bool try_shift(ef_edge_search *self, int edge, int first, int second)
{
    const ef_fit_data *data = &self->problem->data;
    int *edges = self->attempt.edges;
    ef_solution_copy(&self->attempt, self->best, self->problem);
    edges[edge] = shifted(data, edges[edge], first);
    if (second != 0)
        edges[edge + 1] = shifted(data, edges[edge + 1], second);
    return ef_edge_search_offer(self, self->best);
}

bool ef_move_edge(ef_edge_search *self, int edge)
{
    bool moved = false;
    for (int by = -1; by <= 1 && !moved; by += 2)
        while (try_shift(self, edge, by, 0))
            moved = true;
    return moved;
}

bool ef_move_each_edge(ef_edge_search *self)
{
    bool improved = false;
    for (int edge = 1; edge < self->best->window_count; edge++)
        improved = ef_move_edge(self, edge) || improved;
    return improved;
}

bool ef_move_pairs(ef_edge_search *self)
{
    bool improved = false;
    for (int edge = 1; edge + 1 < self->best->window_count; edge++)
        for (int first = -2; first <= 2; first++)
            for (int second = -2; second <= 2; second++)
                if (first != 0 && second != 0 && try_shift(self, edge, first, second))
                    improved = true;
    return improved;
}

/* Adds an edge to the attempt, and pushes aside those that are then too close to it. */
static void insert_edge(ef_edge_search *self, int node)
{
    const ef_fit_data *data = &self->problem->data;
    int *edges = self->attempt.edges;
    int last = ++self->attempt.window_count;
    int at = last;
    for (; edges[at - 1] > node; at--)
        edges[at] = edges[at - 1];
    edges[at] = node;
    for (int by = -1; by <= 1; by += 2)
        for (int i = at + by; i > 0 && i < last && edges[i - by] != EF_NONE; i += by)
            if (by * (data->periods[edges[i]] - data->periods[edges[i - by]]) < self->min_window)
                edges[i] = shifted(data, edges[i - by], by * self->min_window);
}

bool ef_move_anywhere(ef_edge_search *self, const ef_fit_solution *places)
{
    bool improved = false;
    for (int edge = 1; edge < self->best->window_count; edge++) {
        /* Without the edge the optimum may lie far off, too far for each trial to reach. */
        ef_edge_search_omit(self, edge);
        ef_edge_search_fit(self, self->best, HUGE_VAL);
        ef_solution_copy(&self->reduced, &self->attempt, self->problem);
        for (int place = 1; place < places->window_count; place++) {
            ef_solution_copy(&self->attempt, &self->reduced, self->problem);
            insert_edge(self, places->edges[place]);
            improved = ef_edge_search_offer(self, &self->reduced) || improved;
        }
    }
    return improved;
}
