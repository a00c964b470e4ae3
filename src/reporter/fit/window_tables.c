/* The table of windows, for people. */
#include "reporter/fit/report.h"

#include "model/renewal.h"

#include <math.h>
#include <stdlib.h>

typedef enum {
    REGION,
    NUMBER,
    FROM,
    TO,
    PARAMETER,
    R0,
    R0_HOST,
    R0_AT_START,
    RT,
    PERIOD,
    TREND,
    CONTENT_COUNT
} column_content;

typedef struct {
    column_content shows;
    size_t parameter;
    bool interval;
} window_column;

/* A table's columns, as they are chosen. */
typedef struct {
    ef_document *document;
    const epifit_model *model;
    const epifit_outcome *outcomes;
    size_t outcome_count;
    size_t first; /* window that is shown */
    window_column *columns;
    size_t count;
    ef_footnotes footnotes;
} window_table;

static epifit_estimate estimate_of(const window_table *self, const epifit_fit *fit, size_t index,
                                   window_column column)
{
    const epifit_window *window = &fit->windows[index];
    ef_window_numbers numbers;
    switch (column.shows) {
    case R0_HOST:
    case R0_AT_START:
        self->document->out.failed |= !ef_window_numbers_of(self->model, fit, index, &numbers);
        return column.shows == R0_HOST ? numbers.r0_host : numbers.r0_at_start;
    case R0:
        return window->r0;
    case RT:
        return window->rt;
    case PERIOD:
        return window->infectious_period;
    case TREND:
        return window->growth_rate;
    default:
        return window->parameters[column.parameter];
    }
}

/* Whether any window of any region has a value for the column, or else an interval. */
static bool is_filled(const window_table *self, window_column column, bool with_interval)
{
    for (size_t i = 0; i < self->outcome_count; i++) {
        const epifit_fit *fit = self->outcomes[i].fit;
        if (!fit || (column.shows == PARAMETER && !ef_is_window_parameter(fit, column.parameter)))
            continue;
        for (size_t j = 0; j < fit->window_count; j++) {
            epifit_estimate estimate = estimate_of(self, fit, j, column);
            bool ranged = (isfinite(estimate.lower) || isfinite(estimate.upper)) &&
                          !ef_is_held(estimate) && estimate.lower != estimate.upper;
            if (with_interval ? ranged : isfinite(estimate.value))
                return true;
        }
    }
    return false;
}

static void add_column(window_table *self, window_column column)
{
    if ((column.shows >= PARAMETER && !is_filled(self, column, false)) ||
        (column.shows == PERIOD && ef_is_renewal_model(self->model)))
        return;
    column.interval = column.interval && is_filled(self, column, true);
    self->columns[self->count++] = column;
}

static ef_value header_of(const window_table *self, window_column column)
{
    static const char *const labels[CONTENT_COUNT] = {[REGION] = EF_MESSAGE("Region"),
                                                      [NUMBER] = EF_MESSAGE("Window"),
                                                      [FROM] = EF_MESSAGE("From"),
                                                      [TO] = EF_MESSAGE("To"),
                                                      [R0] = "R0",
                                                      [R0_HOST] = EF_MESSAGE("R0, human to human"),
                                                      [R0_AT_START] = EF_MESSAGE("R0 at start"),
                                                      [RT] = "Rt",
                                                      [PERIOD] = EF_MESSAGE("Days infectious"),
                                                      [TREND] = EF_MESSAGE("Trend")};
    return column.shows == PARAMETER
               ? EF_TEXT(epifit_model_parameter_name(self->model, column.parameter))
               : EF_TERM(labels[column.shows]);
}

static bool is_on_screen(const ef_document *document)
{
    return document->html || document->sink.format == EPIFIT_FORMAT_TABLE;
}

void ef_tabular_window_trend(ef_tabular *table, const ef_document *document,
                             const epifit_window *window, ef_footnotes *footnotes)
{
    if (is_on_screen(document) && !ef_has_clear_trend(window))
        ef_tabular_term(table, ef_trend_label(EF_NO_CLEAR_TREND));
    else
        ef_tabular_trend(table, window->growth_rate, footnotes);
}

static void add_cell(window_table *self, ef_tabular *table, const epifit_outcome *region,
                     size_t index, window_column column)
{
    const epifit_window *window = &region->fit->windows[index];
    if (column.shows == REGION)
        ef_tabular_text(table, region->name);
    else if (column.shows == NUMBER)
        ef_tabular_fixed(table, (double)index + 1, 0);
    else if (column.shows == FROM || column.shows == TO)
        ef_tabular_time(table, region->fit->axis,
                        column.shows == FROM ? window->start : window->end);
    else if (column.shows == TREND)
        ef_tabular_window_trend(table, self->document, window, &self->footnotes);
    else
        ef_tabular_estimate(table, estimate_of(self, region->fit, index, column),
                            column.shows == PARAMETER ? EF_AS_RATE
                            : column.shows == PERIOD  ? EF_AS_DAYS
                                                      : EF_AS_RATIO,
                            column.interval, &self->footnotes);
}

/* Writes the table, and leaves it with no columns. */
static void write_table(window_table *self)
{
    ef_tabular *table = ef_document_table(self->document, NULL, 0);
    for (size_t k = 0; k < self->count; k++)
        ef_tabular_add_column(table, header_of(self, self->columns[k]), false);
    for (size_t i = 0; i < self->outcome_count; i++) {
        const epifit_outcome *region = &self->outcomes[i];
        for (size_t j = self->first; region->fit && j < region->fit->window_count; j++)
            for (size_t k = 0; k < self->count; k++)
                add_cell(self, table, region, j, self->columns[k]);
    }
    ef_document_end_table(self->document, table);
    self->count = 0;
}

/* The columns that say which window a row is of, up to `last`. */
static void add_keys(window_table *self, bool named, column_content last)
{
    for (column_content shows = named ? REGION : NUMBER; shows <= last; shows++)
        add_column(self, (window_column){.shows = shows});
}

static void add_other_r0(window_table *self)
{
    if (self->model->has_vector)
        add_column(self, (window_column){.shows = R0_HOST, .interval = true});
    if (self->model->uses_time)
        add_column(self, (window_column){.shows = R0_AT_START});
}

/* `lead` is a message. */
static void explain(const window_table *self, const char *lead)
{
    bool intervals = false;
    for (size_t i = 0; i < self->outcome_count && !intervals; i++)
        intervals =
            self->outcomes[i].fit && self->outcomes[i].fit->intervals != EPIFIT_INTERVALS_NONE;
    epifit_language language = self->document->sink.language;
    ef_buffer text = {0};
    ef_put_sentence(&text, language, EF_TERM(lead));
    if (intervals)
        ef_put_sentence(&text, language, EF_TERM(EF_MESSAGE("In brackets, 95% intervals.")));
    if (self->first > 0)
        ef_put_sentence(
            &text, language,
            EF_SAY(EF_MESSAGE("The first {0} windows are in windows.md."), EF_WHOLE(self->first)));
    ef_document_buffer(self->document, EF_FOOTNOTE, &text);
    ef_add_footnotes(self->document, self->footnotes);
}

static void explain_parameters(const window_table *self)
{
    ef_buffer text = {0};
    for (size_t i = 0; i < epifit_model_parameter_count(self->model); i++) {
        const ef_parameter *parameter = &self->model->parameters[i];
        if (*parameter->description && is_filled(self, (window_column){PARAMETER, i, false}, false))
            ef_put_sentence(
                &text, self->document->sink.language,
                EF_SAY("{0}: {1}.", EF_TEXT(parameter->name), EF_TERM(parameter->description)));
    }
    ef_document_buffer(self->document, EF_FOOTNOTE, &text);
}

static void add_wide(window_table *self, bool named)
{
    add_keys(self, named, TO);
    add_column(self, (window_column){.shows = R0, .interval = true});
    add_other_r0(self);
    add_column(self, (window_column){.shows = RT, .interval = true});
    add_column(self, (window_column){.shows = TREND});
    if (self->document->html ||
        self->document->sink.format == EPIFIT_FORMAT_LATEX) { /* to fit the paper */
        write_table(self);
        add_keys(self, named, NUMBER);
    }
    for (size_t i = 0; i < epifit_model_parameter_count(self->model); i++)
        add_column(self, (window_column){PARAMETER, i, true});
    add_column(self, (window_column){.shows = PERIOD, .interval = true});
    write_table(self);
}

static void choose_overview(window_table *self, const epifit_fit *fit)
{
    add_keys(self, false, TO);
    if (fit->transmission >= 0)
        add_column(self, (window_column){PARAMETER, (size_t)fit->transmission, false});
    if (fit->recovery >= 0)
        add_column(self, (window_column){PARAMETER, (size_t)fit->recovery, false});
    add_column(self, (window_column){.shows = ef_has_rt_alone(fit) ? RT : R0, .interval = true});
    add_column(self, (window_column){.shows = PERIOD});
    add_column(self, (window_column){.shows = TREND});
}

/* What the overview leaves out. */
static void choose_rest(window_table *self, const epifit_fit *fit)
{
    add_column(self, (window_column){.shows = NUMBER});
    add_other_r0(self);
    if (!ef_has_rt_alone(fit))
        add_column(self, (window_column){.shows = RT, .interval = true});
    for (size_t i = 0; i < fit->parameter_count; i++) {
        window_column column = {PARAMETER, i, true};
        if (((int)i != fit->transmission && (int)i != fit->recovery) ||
            is_filled(self, column, true))
            add_column(self, column);
    }
    if (is_filled(self, (window_column){.shows = PERIOD}, true))
        add_column(self, (window_column){.shows = PERIOD, .interval = true});
}

void ef_add_windows(ef_document *document, const epifit_model *model,
                    const epifit_outcome *outcomes, size_t count, bool named)
{
    size_t most = epifit_model_parameter_count(model) + CONTENT_COUNT;
    window_table table = {.document = document,
                          .model = model,
                          .outcomes = outcomes,
                          .outcome_count = count,
                          .columns = calloc(most, sizeof(window_column))};
    document->out.failed |= !table.columns;
    if (!table.columns)
        return;
    if (document->html || !is_on_screen(document)) {
        add_wide(&table, named);
    } else {
        choose_overview(&table, outcomes->fit);
        write_table(&table);
        choose_rest(&table, outcomes->fit);
        if (table.count > 1)
            write_table(&table);
    }
    explain(&table, EF_MESSAGE("Rates are per day. Rt and the trend are those of mid-window."));
    if (is_on_screen(document))
        explain_parameters(&table);
    free(table.columns);
}

void ef_add_brief_windows(ef_document *document, const epifit_model *model,
                          const epifit_outcome *outcome, size_t limit)
{
    window_column columns[CONTENT_COUNT];
    size_t count = outcome->fit->window_count;
    window_table table = {.document = document,
                          .model = model,
                          .outcomes = outcome,
                          .outcome_count = 1,
                          .first = count > limit ? count - limit : 0,
                          .columns = columns};
    add_keys(&table, false, TO);
    add_column(&table, (window_column){.shows = R0, .interval = true});
    if (model->has_vector)
        add_column(&table, (window_column){.shows = R0_HOST});
    add_column(&table, (window_column){.shows = RT,
                                       .interval = !isfinite(outcome->fit->windows->r0.value)});
    add_column(&table, (window_column){.shows = PERIOD});
    add_column(&table, (window_column){.shows = TREND});
    write_table(&table);
    explain(&table, EF_MESSAGE("Rt and the trend are those of mid-window."));
}
