#include "batch/ranking.h"

#include "base/notes.h"

#include <stdlib.h>

bool ef_rank_batch(ef_ranking *ranking, const epifit_batch *batch)
{
    *ranking = (ef_ranking){.verdicts = calloc(batch->count + 1, sizeof(ef_verdict))};
    if (!ranking->verdicts)
        return false;
    for (size_t i = 0; i < batch->count; i++) {
        const epifit_outcome *region = &batch->outcomes[i];
        if (!region->rt && !region->fit)
            continue;
        ef_verdict *verdict = &ranking->verdicts[ranking->count++];
        *verdict = region->rt ? ef_verdict_of_curve(region->rt) : ef_verdict_of_fit(region->fit);
        verdict->region = i;
        verdict->aggregate = ef_notes_find(&region->notes, "aggregate_region") != NULL;
    }
    ef_rank(ranking);
    return true;
}
