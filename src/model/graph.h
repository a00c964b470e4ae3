/* The expression graph of a program. It folds constants, stores each expression once, and keeps the
 * factors that are free of state and time together, so that a solver can compute them once. */
#ifndef EPIFIT_MODEL_GRAPH_H
#define EPIFIT_MODEL_GRAPH_H

#include "base/arena.h"
#include "model/program.h"

enum {
    EF_MAX_NODES = 50000
};

/* All zeros is the empty graph. Once `failure` is set, whatever is built is EF_NONE. */
typedef struct {
    int count;
    size_t capacity;
    ef_node *nodes;
    int *slots; /* a hash table of nodes, each plus 1, with 2 * capacity places */
    enum {
        EF_BUILD_OK,
        EF_BUILD_NO_MEMORY,
        EF_BUILD_TOO_LARGE,
        EF_BUILD_NOT_FINITE
    } failure;
} ef_graph;

int ef_build_constant(ef_graph *self, double value);
/* A compartment, a parameter, the time or the population. */
int ef_build_input(ef_graph *self, ef_op op, int index, unsigned uses);
/* An operation from EF_OP_ADD on; one with a single operand takes it twice. */
int ef_build(ef_graph *self, ef_op op, int a, int b);

/* Gives `program` the nodes that its derivatives, infections, observations and events need, and
 * renumbers those. False when memory runs out. */
bool ef_graph_finish(const ef_graph *self, ef_program *program, int compartment_count,
                     ef_arena *arena);
void ef_graph_free(ef_graph *self);

#endif
