/* Expressions, by recursive descent. MAX_DEPTH bounds the recursion. */
#include "model/parser.h"

#include <stdio.h>

enum {
    MAX_DEPTH = 64,
    MAX_OPERANDS = 200000 /* once groups are written out */
};

// NOLINTBEGIN(misc-no-recursion)

static int apply(ef_parser *self, const ef_token *at, ef_op op, int a, int b)
{
    int node = ef_build(&self->graph, op, a, b);
    return ef_parser_built(self, at) ? node : EF_NONE;
}

static int close_parenthesis(ef_parser *self, int node)
{
    if (node == EF_NONE || ef_parser_accept(self, ')'))
        return node;
    ef_parser_expected(self, MSG_want_parenthesis());
    return EF_NONE;
}

static int parse_sum(ef_parser *self, const ef_token *name)
{
    if (self->group_count == 0 || self->j != EF_NONE) {
        ef_parser_fail(self, name, MSG_misplaced_sum());
        return EF_NONE;
    }
    const ef_token *start = self->at;
    int total = ef_build_constant(&self->graph, 0);
    self->used_j = false;
    for (self->j = 0; self->j < self->group_count && total != EF_NONE; self->j++) {
        self->at = start;
        total = apply(self, name, EF_OP_ADD, total, ef_parse_expression(self));
    }
    self->j = EF_NONE;
    if (self->used_j)
        return close_parenthesis(self, total);
    ef_parser_fail(self, name, MSG_sum_without_index());
    return EF_NONE;
}

static int parse_call(ef_parser *self)
{
    const ef_token *name = self->at;
    ef_op op = ef_find_function(name);
    self->at += 2;
    if (ef_token_is(name, "sum"))
        return parse_sum(self, name);
    if (op == EF_OP_CONSTANT) {
        char text[EF_NAME_SIZE];
        (void)snprintf(text, sizeof text, "%.*s", name->length, name->text);
        ef_parser_fail(self, name, MSG_unknown_function(text));
        return EF_NONE;
    }
    int a = ef_parse_expression(self);
    int b = a;
    if (a != EF_NONE && (op == EF_OP_MIN || op == EF_OP_MAX)) {
        if (ef_parser_accept(self, ','))
            b = ef_parse_expression(self);
        else
            ef_parser_expected(self, MSG_want_comma());
    }
    return close_parenthesis(self, apply(self, name, op, a, b));
}

/* The total rate of the flows between two compartments. */
static int parse_flow(ef_parser *self)
{
    const ef_token *start = self->at;
    int from = EF_NONE;
    int to = EF_NONE;
    if (self->observing == EF_NONE || !epifit_series_is_count((epifit_series_kind)self->observing))
        ef_parser_fail(self, start, MSG_misplaced_flow());
    else
        ef_parse_ends(self, &from, &to);
    int total = EF_NONE;
    for (int f = 0; f < self->flow_count && self->status == EPIFIT_OK; f++) {
        ef_flow *flow = &self->flows[f];
        if (flow->from != from || flow->to != to)
            continue;
        flow->counted |= 1U << self->observing;
        total = total == EF_NONE ? flow->imported
                                 : apply(self, start, EF_OP_ADD, total, flow->imported);
    }
    if (total == EF_NONE)
        ef_parser_fail(self, start, MSG_no_such_flow());
    self->used_flow = true;
    return total;
}

static int parse_named(ef_parser *self)
{
    ef_graph *graph = &self->graph;
    const ef_token *start = self->at;
    if (ef_parser_accept_word(self, "pi"))
        return ef_build_constant(graph, EF_PI);
    if (ef_parser_accept_word(self, "t"))
        return ef_build_input(graph, EF_OP_TIME, 0, EF_USES_TIME);
    if (ef_parser_accept_word(self, "N"))
        return ef_build_input(graph, EF_OP_POPULATION, 0, EF_USES_POPULATION);
    const ef_symbol *symbol = ef_parse_symbol(self);
    if (!symbol)
        return EF_NONE;
    if (self->at->kind == EF_TOKEN_ARROW) {
        self->at = start;
        return parse_flow(self);
    }
    if (symbol->kind == EF_SYMBOL_COMPARTMENT)
        return ef_state_node(self, symbol->index);
    if (symbol->kind == EF_SYMBOL_PARAMETER)
        return ef_build_input(graph, EF_OP_PARAMETER, symbol->index, EF_USES_PARAMETER);
    return symbol->index;
}

static int parse_operand(ef_parser *self)
{
    const ef_token *at = self->at;
    if (ef_parser_accept(self, EF_TOKEN_NUMBER))
        return ef_build_constant(&self->graph, at->number);
    if (ef_parser_accept(self, '('))
        return close_parenthesis(self, ef_parse_expression(self));
    if (at->kind == EF_TOKEN_ARROW)
        return parse_flow(self);
    if (at->kind == EF_TOKEN_NAME)
        return at[1].kind == '(' ? parse_call(self) : parse_named(self);
    ef_parser_expected(self, MSG_want_operand());
    return EF_NONE;
}

static bool descend(ef_parser *self)
{
    if (++self->depth > MAX_DEPTH)
        return ef_parser_fail(self, self->at, MSG_too_large_depth(MAX_DEPTH));
    if (++self->operand_count > MAX_OPERANDS)
        return ef_parser_fail(self, self->at, MSG_too_large_terms(MAX_OPERANDS));
    return true;
}

/* A power binds tighter than a sign on its left, and groups to the right. */
static int parse_factor(ef_parser *self)
{
    const ef_token *at = self->at;
    int node = EF_NONE;
    if (!descend(self))
        return EF_NONE;
    if (ef_parser_accept(self, '+')) {
        node = parse_factor(self);
    } else if (ef_parser_accept(self, '-')) {
        node = parse_factor(self);
        node = apply(self, at, EF_OP_NEGATE, node, node);
    } else {
        node = parse_operand(self);
        if (node != EF_NONE && ef_parser_accept(self, '^'))
            node = apply(self, at, EF_OP_POWER, node, parse_factor(self));
    }
    self->depth--;
    return ef_parser_built(self, at) ? node : EF_NONE;
}

static int parse_term(ef_parser *self)
{
    int node = parse_factor(self);
    while (node != EF_NONE && (self->at->kind == '*' || self->at->kind == '/')) {
        const ef_token *at = self->at++;
        ef_op op = at->kind == '*' ? EF_OP_MULTIPLY : EF_OP_DIVIDE;
        node = apply(self, at, op, node, parse_factor(self));
    }
    return node;
}

int ef_parse_expression(ef_parser *self)
{
    int node = parse_term(self);
    while (node != EF_NONE && (self->at->kind == '+' || self->at->kind == '-')) {
        const ef_token *at = self->at++;
        node =
            apply(self, at, at->kind == '+' ? EF_OP_ADD : EF_OP_SUBTRACT, node, parse_term(self));
    }
    return node;
}

// NOLINTEND(misc-no-recursion)

bool ef_parse_constant(ef_parser *self, double *value)
{
    const ef_token *start = self->at;
    int node = ef_parse_expression(self);
    if (node == EF_NONE)
        return false;
    if (self->graph.nodes[node].op != EF_OP_CONSTANT)
        return ef_parser_fail(self, start, MSG_not_constant());
    *value = self->graph.nodes[node].constant;
    return true;
}
