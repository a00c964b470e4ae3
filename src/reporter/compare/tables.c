/* The ranking of models, for people and for programs. */
#include "reporter/compare/report.h"

#include "base/number.h"

#include <math.h>

static const ef_tabular_column leading[] = {{"model", EF_MESSAGE("Model"), false},
                                            {"rank", EF_MESSAGE("Rank"), false},
                                            {"windows", EF_MESSAGE("Windows"), false},
                                            {"parameters", EF_MESSAGE("Parameters"), false},
                                            {"aicc", "AICc", false},
                                            {"delta_aicc", "ΔAICc", false},
                                            {"weight", EF_MESSAGE("Weight"), false}};

/* The series that a table has columns for. The best model's RMSE sets their decimals. */
typedef struct {
    size_t count;
    bool has[EPIFIT_SERIES_COUNT];
    double rmse[EPIFIT_SERIES_COUNT];
} error_scales;

/* With `brief`, RMSE alone. */
static void add_error_columns(ef_tabular *table, epifit_series_kind kind, bool for_programs,
                              bool brief)
{
    static const char *const forms[][2] = {
        {"RMSE ({0})", "rmse_{0}"}, {"MAPE %", "mape_{0}"}, {"R²", "r2_{0}"}};
    for (size_t i = 0; i < (brief ? 1 : EF_COUNT_OF(forms)); i++)
        ef_tabular_add_column(
            table, EF_SAY(forms[i][for_programs], EF_TERM(epifit_series_name(kind))), false);
}

static void add_errors(ef_tabular *table, const error_scales *scales, const epifit_fit *fit,
                       bool brief)
{
    static const epifit_fitted_series none = {.rmse = NAN, .mape = NAN, .r2 = NAN};
    for (epifit_series_kind kind = 0; kind < EPIFIT_SERIES_COUNT; kind++) {
        if (!scales->has[kind])
            continue;
        const epifit_fitted_series *series =
            fit && fit->series[kind].count ? &fit->series[kind] : &none;
        ef_tabular_fixed(table, series->rmse,
                         ef_number_decimals(fmax(scales->rmse[kind], 1e-3), 4));
        if (!brief) {
            ef_tabular_fixed(table, series->mape, 1);
            ef_tabular_fixed(table, series->r2, 3);
        }
    }
}

static void add_candidate(ef_tabular *table, const epifit_candidate *self, size_t rank)
{
    const epifit_fit *fit = self->fit;
    ef_tabular_text(table, epifit_model_name(self->model));
    ef_tabular_fixed(table, isnan(self->delta) ? NAN : (double)rank, 0);
    ef_tabular_fixed(table, fit ? (double)fit->window_count : NAN, 0);
    ef_tabular_fixed(table, fit ? (double)fit->estimate_count : NAN, 0);
    ef_tabular_fixed(table, fit ? fit->aicc : NAN, 1);
    ef_tabular_fixed(table, self->delta, 1);
    ef_tabular_fixed(table, self->weight, 3);
}

static void include_series(error_scales *self, const epifit_comparison *comparison)
{
    for (epifit_series_kind kind = 0; kind < EPIFIT_SERIES_COUNT; kind++) {
        const epifit_fitted_series *series = &comparison->candidates->fit->series[kind];
        if (series->count > 0 && !self->has[kind]) {
            self->has[kind] = true;
            self->rmse[kind] = series->rmse;
            self->count++;
        }
    }
}

static ef_tabular *begin_ranking(const epifit_sink *sink, const error_scales *scales)
{
    bool for_programs = ef_sink_for_programs(sink);
    ef_tabular *table = ef_tabular_begin(sink, leading, EF_COUNT_OF(leading));
    for (epifit_series_kind kind = 0; kind < EPIFIT_SERIES_COUNT; kind++)
        if (scales->has[kind])
            add_error_columns(table, kind, for_programs, scales->count > 1 && !for_programs);
    ef_tabular_add_columns(table, for_programs ? "status,message" : "");
    return table;
}

/* `region` is for a last column, or NULL. */
static void add_ranking(ef_tabular *table, const epifit_comparison *comparison,
                        const error_scales *scales, bool for_programs, const char *region)
{
    for (size_t i = 0; i < comparison->count; i++) {
        const epifit_candidate *candidate = &comparison->candidates[i];
        add_candidate(table, candidate, i + 1);
        add_errors(table, scales, candidate->fit, scales->count > 1 && !for_programs);
        if (for_programs) {
            ef_tabular_text(table, candidate->fit ? "ok" : "failed");
            ef_tabular_text(table, candidate->message);
        }
        if (region)
            ef_tabular_text(table, region);
    }
}

epifit_status epifit_comparison_print(const epifit_comparison *comparison, const epifit_sink *sink,
                                      epifit_error *error)
{
    error_scales scales = {0};
    include_series(&scales, comparison);
    ef_tabular *table = begin_ranking(sink, &scales);
    add_ranking(table, comparison, &scales, ef_sink_for_programs(sink), NULL);
    return ef_tabular_end(table, error);
}

ef_region_result ef_compared_at(const void *run, size_t index)
{
    const ef_compared_region *at = &((const epifit_comparisons *)run)->regions[index];
    return (ef_region_result){at->name,   index,
                              at->status, at->message,
                              at->reason, {NULL, at->comparison ? &at->comparison->notes : NULL}};
}

static epifit_status print_rankings(const epifit_comparisons *all, const epifit_sink *sink,
                                    epifit_error *error)
{
    error_scales scales = {0};
    for (size_t i = 0; i < all->count; i++)
        if (all->regions[i].comparison)
            include_series(&scales, all->regions[i].comparison);
    ef_tabular *table = begin_ranking(sink, &scales);
    ef_tabular_add_columns(table, "region");
    for (const ef_compared_region *at = all->regions; at < all->regions + all->count; at++) {
        if (at->comparison) {
            add_ranking(table, at->comparison, &scales, true, at->name);
            continue;
        }
        ef_tabular_text(table, NULL);
        for (size_t k = 1; k < EF_COUNT_OF(leading); k++)
            ef_tabular_number(table, NAN);
        add_errors(table, &scales, NULL, false);
        ef_tabular_text(table, ef_region_status_name(at->status));
        ef_tabular_text(table, at->message);
        ef_tabular_text(table, at->name);
    }
    return ef_tabular_end(table, error);
}

static void add_winners(ef_document *document, const epifit_comparisons *all)
{
    static const ef_tabular_column columns[] = {{.name = EF_MESSAGE("Region")},
                                                {.name = EF_MESSAGE("Best model")},
                                                {.name = EF_MESSAGE("Weight")},
                                                {.name = EF_MESSAGE("Runner-up")},
                                                {.name = "ΔAICc"}};
    ef_tabular *table = ef_document_table(document, columns, EF_COUNT_OF(columns));
    for (const ef_compared_region *at = all->regions; at < all->regions + all->count; at++) {
        if (!at->comparison)
            continue;
        const epifit_candidate *best = at->comparison->candidates;
        ef_tabular_text(table, at->name);
        ef_tabular_text(table, epifit_model_name(best->model));
        ef_tabular_fixed(table, best->weight, 3);
        ef_tabular_text(table, best[1].fit ? epifit_model_name(best[1].model) : NULL);
        ef_tabular_fixed(table, best[1].delta, 1);
    }
    ef_document_end_table(document, table);
}

epifit_status epifit_comparisons_print(const epifit_comparisons *comparisons,
                                       const epifit_sink *sink, epifit_error *error)
{
    if (ef_sink_for_programs(sink))
        return print_rankings(comparisons, sink, error);
    ef_document document = {.sink = *sink};
    add_winners(&document, comparisons);
    if (sink->format == EPIFIT_FORMAT_TABLE)
        ef_add_notes_of(&document, &comparisons->notes, comparisons->count, ef_compared_at,
                        comparisons, "compare.csv");
    return ef_document_end(&document, error);
}
