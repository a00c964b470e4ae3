/* Curves and verdicts as tables, for programs and for people. */
#include "reporter/rt/report.h"

#include "rt/weeks.h"

#include <math.h>
#include <stdlib.h>

static const char *const statuses[] = {[EPIFIT_RT_ESTIMATED] = EF_MESSAGE("estimated"),
                                       [EPIFIT_RT_PARTIAL] = EF_MESSAGE("partial"),
                                       [EPIFIT_RT_UNIDENTIFIED] = EF_MESSAGE("unidentified")};

static void add_curve(ef_tabular *table, size_t index, const void *batch)
{
    const epifit_outcome *region = &((const epifit_batch *)batch)->outcomes[index];
    for (size_t i = 0; region->rt && i < region->rt->count; i++) {
        const epifit_rt_point *point = &region->rt->points[i];
        ef_tabular_text(table, region->name);
        ef_tabular_time(table, region->rt->axis, point->time);
        ef_tabular_number(table, point->rt);
        ef_tabular_number(table, point->lower);
        ef_tabular_number(table, point->upper);
        ef_tabular_number(table, point->probability_growing);
        ef_tabular_number(table, point->growth_rate);
        ef_tabular_text(table, statuses[point->status]);
    }
}

ef_result_table ef_rt_table(const epifit_batch *batch)
{
    return (ef_result_table){"rt.csv",
                             "region,date,Rt,lower,upper,probability_growing,growth_rate,status",
                             add_curve, batch->count, batch};
}

void ef_tabular_verdict(ef_tabular *table, epifit_axis axis, const ef_verdict *verdict)
{
    const epifit_estimate unknown = {NAN, NAN, NAN, EPIFIT_UNIDENTIFIED};
    const ef_verdict none = {.time = NAN,
                             .rt = unknown,
                             .probability_growing = NAN,
                             .quiet_since = NAN,
                             .recent_cases = NAN};
    verdict = verdict && verdict->curve ? verdict : &none;
    ef_tabular_text(table, verdict->curve ? ef_trend_name(verdict->trend) : NULL);
    ef_tabular_time(table, axis, verdict->time);
    ef_tabular_number(table, verdict->rt.value);
    ef_tabular_number(table, verdict->rt.lower);
    ef_tabular_number(table, verdict->rt.upper);
    ef_tabular_number(table, verdict->probability_growing);
    ef_tabular_time(table, axis, verdict->quiet_since);
    ef_tabular_number(table, verdict->recent_cases);
}

const char *ef_chance_form(double chance)
{
    return isnan(chance) ? "" : chance > 0.99 ? ">99%" : chance < 0.01 ? "<1%" : "{0}%";
}

static void add_chance(ef_tabular *table, double chance)
{
    ef_tabular_value(table, EF_CHANCE(chance));
}

static void add_rt(ef_tabular *table, epifit_estimate rt)
{
    ef_footnotes none = 0;
    ef_tabular_estimate(table, rt, EF_AS_RATIO, true, &none);
}

static void add_row(ef_tabular *table, epifit_axis axis, const epifit_rt_point *point)
{
    bool known = point->status != EPIFIT_RT_UNIDENTIFIED;
    ef_tabular_time(table, axis, point->time);
    ef_tabular_number(table, point->observed);
    add_rt(table,
           (epifit_estimate){known ? point->rt : NAN, point->lower, point->upper, EPIFIT_FITTED});
    add_chance(table, known ? point->probability_growing : NAN);
    ef_tabular_term(table, statuses[point->status]);
}

void ef_add_curve_rows(ef_document *document, const epifit_rt *curve, size_t limit)
{
    static const ef_tabular_column columns[] = {
        {.name = EF_MESSAGE("Date")},
        {.name = EF_MESSAGE("Reported")},
        {.name = EF_MESSAGE("Rt (95% interval)")},
        {.name = EF_MESSAGE("Chance of growth"), .right = true},
        {.name = EF_MESSAGE("Status")}};
    ef_tabular *table = ef_document_table(document, columns, EF_COUNT_OF(columns));
    for (size_t i = curve->count > limit ? curve->count - limit : 0; i < curve->count; i++)
        add_row(table, curve->axis, &curve->points[i]);
    ef_document_end_table(document, table);
}

static bool is_quiet(const ef_verdict *verdict)
{
    return isfinite(verdict->quiet_since);
}

/* A region whose cases have run out shows since when, and not the Rt that it had before. */
static void add_verdict(ef_tabular *table, const ef_verdict *verdict, ef_footnotes *footnotes)
{
    bool quiet = is_quiet(verdict);
    ef_trend trend = ef_trend_among_regions(verdict);
    epifit_estimate rt = verdict->rt;
    epifit_estimate growth = verdict->growth_rate;
    rt.value = quiet ? NAN : rt.value;
    growth.value =
        trend != EF_TOO_FEW_CASES && isfinite(verdict->doubling_time) ? growth.value : NAN;
    ef_tabular_estimate(table, rt, EF_AS_RATIO, true, footnotes);
    ef_tabular_trend(table, growth, footnotes);
    ef_tabular_value(table, EF_SAY(verdict->curve ? "{0}" : EF_MESSAGE("{0} (last window)"),
                                   EF_TERM(ef_trend_label(trend))));
    ef_tabular_time(table, verdict->axis, quiet ? verdict->quiet_since : verdict->time);
    ef_tabular_fixed(table, verdict->recent_cases, 0);
}

static void add_page_cells(ef_document *page, ef_tabular *table, const ef_verdict *verdict)
{
    add_chance(table, is_quiet(verdict) ? NAN : verdict->probability_growing);
    epifit_series weeks = verdict->curve ? ef_weeks_of_curve(verdict->curve) : (epifit_series){0};
    page->out.failed |= verdict->curve && !weeks.points;
    ef_tabular_sparkline(table, &weeks);
    free(weeks.points);
}

void ef_tabular_left_out(ef_tabular *table, const ef_region_result *region, size_t columns)
{
    for (size_t i = 0; i + 1 < columns; i++)
        ef_tabular_text(table, i == 1 ? region->name : NULL);
    ef_tabular_value(table, EF_SAY("{0}: {1}", EF_TERM(ef_region_status_name(region->status)),
                                   ef_reason(region->message, region->reason)));
}

static void explain_verdicts(ef_document *document, const ef_ranking *ranking)
{
    ef_document_add(
        document, EF_FOOTNOTE,
        EF_SAY(
            EF_MESSAGE(
                "In brackets, 95% intervals. Regions with under {0} recent cases (in the last four weeks) come last; beside no Rt, the date is when the cases ran out."),
            EF_WHOLE(EF_FEWEST_RECENT_CASES)));
    if (ranking->ranked < ranking->count)
        ef_document_footnote(document, EF_MESSAGE("Regions that are made of others have no rank."));
}

void ef_add_verdicts(ef_document *document, const ef_region_results *regions,
                     const ef_ranking *ranking, size_t limit, const char *rest, bool all)
{
    static const ef_tabular_column columns[] = {
        {.name = EF_MESSAGE("Rank")},
        {.name = EF_MESSAGE("Region")},
        {.name = EF_MESSAGE("Latest Rt")},
        {.name = EF_MESSAGE("Trend")},
        {.name = EF_MESSAGE("Verdict")},
        {.name = EF_MESSAGE("Date")},
        {.name = EF_MESSAGE("Recent cases")},
        {.name = EF_MESSAGE("Warnings")},
        {.name = EF_MESSAGE("Chance of growth"), .right = true},
        {.name = EF_MESSAGE("Last 26 periods")},
        {.name = EF_MESSAGE("Why it has no result")}};
    bool reasons = all && ranking->count < regions->count;
    ef_footnotes footnotes = 0;
    ef_tabular *table =
        ef_document_table(document, columns, EF_COUNT_OF(columns) - !reasons - (all ? 0 : 2));
    for (size_t i = 0; i < ranking->count && i < limit; i++) {
        const ef_region_result *region = &regions->items[ranking->verdicts[i].region];
        ef_tabular_fixed(table, ranking->verdicts[i].rank, 0);
        ef_tabular_text(table, region->name);
        add_verdict(table, &ranking->verdicts[i], &footnotes);
        ef_tabular_fixed(table, (double)ef_count_warnings(region), 0);
        if (all)
            add_page_cells(document, table, &ranking->verdicts[i]);
        ef_tabular_end_row(table);
    }
    for (size_t i = 0; reasons && i < regions->count; i++)
        if (regions->items[i].status != EPIFIT_REGION_OK)
            ef_tabular_left_out(table, &regions->items[i], EF_COUNT_OF(columns));
    ef_document_end_table(document, table);
    if (ranking->count > limit)
        ef_document_add(document, EF_FOOTNOTE, EF_SAY(rest, EF_WHOLE(ranking->count - limit)));
    explain_verdicts(document, ranking);
    ef_add_footnotes(document, footnotes);
}
