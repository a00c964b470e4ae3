#include "forecast/scoring.h"

#include "forecast/periods.h"
#include "forecast/published.h"
#include "forecast/score.h"

typedef struct {
    epifit_outlook *outlook;
    const epifit_region *region;
    const ef_request *request;
    double settled; /* the date of the last outcome that is complete */
    size_t unscored;
} scorer;

static bool score_origin(scorer *self, size_t origin, const ef_history *history)
{
    epifit_outlook *outlook = self->outlook;
    size_t horizon = outlook->store->horizon;
    ef_baseline baseline;
    if (!ef_baseline_start(&baseline, history, self->request->permutations))
        return false;
    double slack = ef_history_slack(history);
    for (size_t h = 1; h <= horizon && ef_history_ahead(history, h) <= self->settled + slack; h++) {
        epifit_prediction prediction = epifit_outlook_prediction(outlook, origin * horizon + h - 1);
        double quantiles[EPIFIT_QUANTILE_COUNT];
        ef_baseline_next(&baseline, quantiles);
        if (isnan(prediction.observed)) {
            self->unscored++;
            continue;
        }
        epifit_score score = ef_score_of(&prediction, quantiles);
        ef_score_add(&outlook->scores[0], &score);
        ef_score_add(&outlook->scores[h], &score);
    }
    return true;
}

/* Gives a history the rows as they stood at its origin, and returns the date of the last that was
 * complete then. NaN when memory runs out. */
static double take_published(ef_history *history, const epifit_region *region, ef_arena *arena)
{
    epifit_region view;
    if (!ef_published_at(&view, region, history->kind, history->origin, arena))
        return NAN;
    const epifit_series *series = &view.series[history->kind];
    epifit_point *rows = EF_TAKE(arena, epifit_point, series->count + 1);
    if (!rows)
        return NAN;
    size_t count = 0;
    for (size_t i = 0; i < series->count; i++)
        if (!series->points[i].excluded)
            rows[count++] = series->points[i];
    if (count > 0) {
        history->rows = rows;
        history->count = count;
    }
    return ef_last_settled(&view, history->kind);
}

/* The baseline knows what the forecast knew, and weekdays are read from complete rows alone. */
static bool finish_origin(scorer *self, size_t origin)
{
    ef_arena arena = {0};
    ef_history history = ef_store_history(self->outlook, origin);
    double settled = self->request->as_published ? take_published(&history, self->region, &arena)
                                                 : self->settled;
    ef_history complete = history;
    while (complete.count > 0 && complete.rows[complete.count - 1].end > settled)
        complete.count--;
    ef_divide_blocks(self->outlook, origin, &complete);
    bool scored = !isnan(settled) && score_origin(self, origin, &history);
    ef_arena_free(&arena);
    return scored;
}

bool ef_score_outlook(epifit_outlook *outlook, const epifit_region *region,
                      const ef_request *request, size_t *unscored)
{
    scorer self = {outlook, region, request, ef_last_settled(region, request->target), 0};
    outlook->scores = ef_scores_create(outlook->store->horizon + 1);
    bool scored = outlook->scores && !isnan(self.settled);
    self.settled = fmin(self.settled, outlook->rows.points[outlook->rows.count - 1].end);
    for (size_t origin = 0; origin < outlook->store->count && scored; origin++)
        scored = finish_origin(&self, origin);
    *unscored = self.unscored;
    return scored;
}
