/* Chooses window edges by dynamic programming over a linearized trajectory. */
#ifndef EPIFIT_OPTIMIZER_PARTITION_H
#define EPIFIT_OPTIMIZER_PARTITION_H

#include "optimizer/engine/objective.h"

typedef struct ef_partition ef_partition;

/* `segments` has an edge wherever a window may have one, and is borrowed. `count` is the number of
 * windows wanted, or 0 to let a penalty decide. NULL when memory runs out; else it lives in the
 * arena. */
ef_partition *ef_partition_create(ef_objective *objective, ef_fit_solution *segments,
                                  int min_window, int count, ef_arena *arena);

/* Linearizes around a solution. False when it has no trajectory. */
bool ef_partition_linearize(ef_partition *self, const ef_fit_loss *loss,
                            const ef_fit_solution *around);

/* Searches among cuts that cost less than `ceiling`. Unless NULL, `prices` has the cost of an edge
 * at each node. */
void ef_partition_search(ef_partition *self, const double *prices, double ceiling);

/* Sets the edges of the best cut that has not been taken yet, and the cost that the linearization
 * gives it, prices included. False when none is left. */
bool ef_partition_take(ef_partition *self, ef_fit_solution *solution);

#endif
