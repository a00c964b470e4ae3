/* The verdicts of a batch, in order of rank. */
#ifndef EPIFIT_BATCH_RANKING_H
#define EPIFIT_BATCH_RANKING_H

#include "rt/verdict.h"

#include <epifit/batch.h>

/* Ranks the regions that have a result, each by its curve or else by its last window. The caller
 * frees `ranking->verdicts`. False when memory runs out. */
bool ef_rank_batch(ef_ranking *ranking, const epifit_batch *batch);

#endif
