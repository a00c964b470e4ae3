/* Equilibria of a model whose rates do not change with time, and their stability. */
#ifndef EPIFIT_MODEL_EQUILIBRIUM_H
#define EPIFIT_MODEL_EQUILIBRIUM_H

#include <epifit/analyze.h>

#include "model/evaluate.h"

/* The equations at fixed conditions. It borrows the model and the parameters. */
typedef struct ef_equilibria ef_equilibria;

/* `scale` is the size of a typical state. NULL when memory runs out. Free it before the arena. */
ef_equilibria *ef_equilibria_create(const epifit_model *model, const ef_conditions *at,
                                    double scale, ef_arena *arena);
void ef_equilibria_free(ef_equilibria *self);

/* Whether no rate depends on the compartment, which then only keeps a tally, as D does. */
bool ef_equilibria_is_tally(const ef_equilibria *self, int compartment);

/* Whether any rate at `time` differs from that at the workspace's own time. */
bool ef_equilibria_changes(ef_equilibria *self, double time);

/* Moves `state` to an equilibrium at which the same compartments are occupied, keeping whatever the
 * equations conserve as it is in `origin`. False when it finds none. Tallies that keep growing
 * become NaN. */
bool ef_equilibria_solve(ef_equilibria *self, const double *origin, double *state);

/* Fills in `stable` and `period` from the eigenvalues at `equilibrium->state`. */
void ef_equilibria_classify(ef_equilibria *self, epifit_equilibrium *equilibrium);

#endif
