/* The sections of a summary that the terminal and the page share. */
#include "reporter/fit/report.h"

#include "base/number.h"
#include "model/model.h"

#include <math.h>
#include <string.h>

enum {
    MOST_ALTERNATIVES = 12
};

static const char more_regions[] = EF_MESSAGE("{0} more are in ranking.csv and report.html.");

static void add_quality(ef_document *document, const epifit_fit *fit)
{
    static const ef_tabular_column columns[] = {{.name = EF_MESSAGE("Series")},
                                                {.name = EF_MESSAGE("Rows")},
                                                {.name = "RMSE"},
                                                {.name = "MAPE", .right = true},
                                                {.name = "R²"}};
    ef_document_heading(document, EF_MESSAGE("Goodness of fit"));
    ef_tabular *table = ef_document_table(document, columns, EF_COUNT_OF(columns));
    for (epifit_series_kind kind = 0; kind < EPIFIT_SERIES_COUNT; kind++) {
        const epifit_fitted_series *series = &fit->series[kind];
        size_t rows = 0;
        for (size_t i = 0; i < series->count; i++)
            rows += !series->points[i].excluded;
        if (series->count == 0)
            continue;
        ef_tabular_term(table, ef_series_label(kind));
        ef_tabular_fixed(table, (double)rows, 0);
        ef_tabular_fixed(table, series->rmse,
                         series->rmse < 1e-3 ? 6 : ef_number_decimals(series->rmse, 4));
        ef_tabular_value(table,
                         EF_SAY(isfinite(series->mape) ? "{0}%" : "", EF_FIXED(series->mape, 1)));
        ef_tabular_fixed(table, series->r2, 3);
    }
    ef_document_end_table(document, table);
}

/* The optimizer's names for its extra estimates, where people need them translated. */
static ef_value extra_label(const char *name)
{
    static const char *const labels[] = {
        EF_MESSAGE("dispersion"), EF_MESSAGE("importation"), EF_MESSAGE("sunday"),
        EF_MESSAGE("monday"),     EF_MESSAGE("tuesday"),     EF_MESSAGE("wednesday"),
        EF_MESSAGE("thursday"),   EF_MESSAGE("friday"),      EF_MESSAGE("saturday")};
    for (size_t i = 0; i < EF_COUNT_OF(labels); i++)
        if (strcmp(name, labels[i]) == 0)
            return EF_TERM(name);
    return EF_TEXT(name);
}

static const char *extra_meaning(const epifit_model *model, const char *name)
{
    for (int i = 0; i < model->parameter_count; i++)
        if (strcmp(name, model->parameters[i].name) == 0)
            return model->parameters[i].description;
    if (strstr(name, "(0)"))
        return EF_MESSAGE("how many there were at the start");
    if (strcmp(name, "dispersion") == 0)
        return EF_MESSAGE("of the negative binomial counts");
    if (strcmp(name, "importation") == 0)
        return EF_MESSAGE("infections from elsewhere, per day");
    return strstr(name, "day") ? EF_MESSAGE("that day's reports, relative to the week's mean")
                               : NULL;
}

static void add_constants(ef_document *document, const epifit_model *model, const epifit_fit *fit)
{
    static const ef_tabular_column columns[] = {{.name = EF_MESSAGE("Quantity")},
                                                {.name = EF_MESSAGE("Value")},
                                                {.name = EF_MESSAGE("Meaning")}};
    ef_footnotes footnotes = 0;
    ef_document_heading(document, EF_MESSAGE("For all windows"));
    ef_tabular *table = ef_document_table(document, columns, EF_COUNT_OF(columns));
    if (isfinite(fit->population)) {
        ef_tabular_term(table, EF_MESSAGE("Population"));
        ef_tabular_value(table, EF_NUMBER(fit->population, 6));
        ef_tabular_end_row(table);
    }
    for (size_t i = 0; i < fit->extra_count; i++) {
        ef_tabular_value(table, extra_label(fit->extras[i].name));
        ef_tabular_estimate(table, fit->extras[i].estimate, EF_AS_RATE, true, &footnotes);
        ef_tabular_term(table, extra_meaning(model, fit->extras[i].name));
    }
    for (size_t i = 0; i < fit->parameter_count; i++) {
        epifit_estimate held = fit->windows->parameters[i];
        if (ef_is_window_parameter(fit, i) || ef_is_neutral(model, i, held.value))
            continue;
        ef_tabular_text(table, epifit_model_parameter_name(model, i));
        ef_tabular_estimate(table, held, EF_AS_RATE, false, &footnotes);
        ef_tabular_term(table, model->parameters[i].description);
    }
    ef_document_end_table(document, table);
    ef_add_footnotes(document, footnotes);
}

static void add_alternatives(ef_document *document, const epifit_fit *fit)
{
    size_t count = fit->alternative_count;
    count = count < MOST_ALTERNATIVES ? count : MOST_ALTERNATIVES;
    ef_footnotes footnotes = 0;
    ef_document_heading(document, EF_MESSAGE("R0, had another infectious period been assumed"));
    ef_tabular *table =
        ef_document_table(document, &(ef_tabular_column){.name = EF_MESSAGE("Window")}, 1);
    for (size_t i = 0; i < count; i++)
        ef_tabular_add_column(
            table,
            EF_SAY(EF_MESSAGE("{0} days"), EF_NUMBER(fit->alternatives[i].infectious_period, 3)),
            false);
    for (size_t i = 0; i < fit->window_count; i++) {
        ef_tabular_fixed(table, (double)i + 1, 0);
        for (size_t j = 0; j < count; j++) {
            epifit_estimate r0 = fit->windows[i].r0;
            r0.value = fit->alternatives[j].r0[i];
            ef_tabular_estimate(table, r0, EF_AS_RATIO, false, &footnotes);
        }
    }
    ef_document_end_table(document, table);
}

static void add_date_intervals(ef_document *document, const epifit_fit *fit)
{
    static const ef_tabular_column columns[] = {{.name = EF_MESSAGE("Window")},
                                                {.name = EF_MESSAGE("Starts")},
                                                {.name = EF_MESSAGE("Earliest")},
                                                {.name = EF_MESSAGE("Latest")}};
    bool any = false;
    for (size_t i = 1; i < fit->window_count; i++)
        any = any || isfinite(fit->windows[i].start_lower);
    if (!any)
        return;
    ef_document_heading(document, EF_MESSAGE("When transmission changed, with 95% intervals"));
    ef_tabular *table = ef_document_table(document, columns, EF_COUNT_OF(columns));
    for (size_t i = 1; i < fit->window_count; i++) {
        ef_tabular_fixed(table, (double)i + 1, 0);
        ef_tabular_time(table, fit->axis, fit->windows[i].start);
        ef_tabular_time(table, fit->axis, fit->windows[i].start_lower);
        ef_tabular_time(table, fit->axis, fit->windows[i].start_upper);
    }
    ef_document_end_table(document, table);
}

/* In the option's own syntax, whatever the language. */
static void add_window_list(ef_document *document, const epifit_fit *fit)
{
    ef_buffer option = {0};
    ef_buffer_puts(&option, fit->window_count > 1 ? "--windows " : "--windows 1");
    for (size_t i = 1; i < fit->window_count; i++) {
        char time[EPIFIT_TIME_SIZE];
        epifit_time_format(fit->axis, fit->windows[i].start, time);
        ef_buffer_printf(&option, "%s%s", i > 1 ? "," : "", time);
    }
    ef_document_add(document, EF_PARAGRAPH,
                    EF_TERM(EF_MESSAGE("To keep these windows, or to edit them, pass:")));
    ef_document_add(document, EF_CODE, EF_TEXT(ef_buffer_text(&option)));
    document->out.failed |= option.failed;
    ef_buffer_free(&option);
}

void ef_add_edges(ef_document *document, const epifit_fit *fit)
{
    if (fit->automatic || fit->window_count > 1)
        add_window_list(document, fit);
    add_date_intervals(document, fit);
}

void ef_add_details(ef_document *document, const epifit_model *model, const epifit_fit *fit)
{
    add_quality(document, fit);
    add_constants(document, model, fit);
    if (fit->alternative_count > 0)
        add_alternatives(document, fit);
}

static void add_ranked(ef_tabular *table, const ef_document *document, const ef_fit_report *report,
                       const ef_verdict *verdict, ef_footnotes *footnotes)
{
    const ef_region_result *region = &report->regions.items[verdict->region];
    const epifit_fit *fit = report->batch->outcomes[verdict->region].fit;
    ef_tabular_fixed(table, verdict->rank, 0);
    ef_tabular_text(table, region->name);
    ef_tabular_estimate(table, verdict->rt, EF_AS_RATIO, true, footnotes);
    if (verdict->too_few_cases)
        ef_tabular_term(table, EF_MESSAGE("too few cases"));
    else
        ef_tabular_window_trend(table, document, &fit->windows[fit->window_count - 1], footnotes);
    ef_tabular_fixed(table, verdict->recent_cases, 0);
    ef_tabular_time(table, fit->axis, verdict->start);
    ef_tabular_time(table, fit->axis, verdict->end);
    ef_tabular_fixed(table, (double)fit->window_count, 0);
    ef_tabular_fixed(table, (double)ef_count_warnings(region), 0);
    ef_tabular_end_row(table);
}

static void add_ranked_windows(ef_document *document, const ef_fit_report *report, size_t limit,
                               bool all)
{
    static const ef_tabular_column columns[] = {
        {.name = EF_MESSAGE("Rank")},         {.name = EF_MESSAGE("Region")},
        {.name = EF_MESSAGE("Latest Rt")},    {.name = EF_MESSAGE("Trend")},
        {.name = EF_MESSAGE("Recent cases")}, {.name = EF_MESSAGE("From")},
        {.name = EF_MESSAGE("To")},           {.name = EF_MESSAGE("Windows")},
        {.name = EF_MESSAGE("Warnings")},     {.name = EF_MESSAGE("Why it has no result")}};
    size_t fitted = report->ranking.count;
    size_t count = all ? report->batch->count : fitted;
    ef_footnotes footnotes = 0;
    ef_tabular *table =
        ef_document_table(document, columns, EF_COUNT_OF(columns) - (count == fitted));
    for (size_t i = 0; i < fitted && i < limit; i++)
        add_ranked(table, document, report, &report->ranking.verdicts[i], &footnotes);
    for (size_t i = 0; all && i < count; i++)
        if (!report->batch->outcomes[i].fit)
            ef_tabular_left_out(table, &report->regions.items[i], EF_COUNT_OF(columns));
    ef_document_end_table(document, table);
    if (count > limit)
        ef_document_add(document, EF_FOOTNOTE, EF_SAY(more_regions, EF_WHOLE(count - limit)));
    ef_document_footnote(
        document, EF_MESSAGE("Rt and the trend are those of the middle of each region's "
                             "last window, whose dates are shown. In brackets, 95% intervals."));
    ef_document_add(
        document, EF_FOOTNOTE,
        EF_SAY(
            EF_MESSAGE(
                "A window may have begun months ago, so read its Rt beside the recent cases: those of the region's last four weeks. Regions with fewer than {0} are ranked after the others, since so few say nothing about the present."),
            EF_WHOLE(EF_FEWEST_RECENT_CASES)));
    ef_add_footnotes(document, footnotes);
}

void ef_add_ranking(ef_document *document, const ef_fit_report *report, size_t limit, bool all)
{
    if (report->ranking.by_curve)
        ef_add_verdicts(document, &report->regions, &report->ranking, limit, more_regions, all);
    else
        add_ranked_windows(document, report, limit, all);
}
