/* What the reader of one region's forecast must be told: its assumptions and how it has done. */
#ifndef EPIFIT_FORECAST_WARNINGS_H
#define EPIFIT_FORECAST_WARNINGS_H

#include "base/notes.h"
#include "forecast/outlook.h"

/* Each adds to the notes of one region, which still has its store. The first reads the forecasts of
 * blocks, before they are divided. */
void ef_explain_forecast(epifit_outlook *outlook, const epifit_region *region);
void ef_explain_backtest(epifit_outlook *outlook, size_t unscored);
void ef_explain_scenarios(epifit_outlook *outlook, const epifit_model *model,
                          const epifit_fit *fit);

void ef_explain_skill(epifit_notes *notes, const epifit_score *score, bool backtest);

enum {
    EF_FEW_NAMES = 5
};

/* Counts names and keeps the first few, which it borrows, for "a, b and others". Start from zeros.
 */
typedef struct {
    ef_value items[EF_FEW_NAMES + 1];
    size_t count;
} ef_few_names;

void ef_few_names_add(ef_few_names *self, ef_value name);
ef_value ef_few_names_list(const ef_few_names *self);

#endif
