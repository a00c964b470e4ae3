/* The week of each region, for programs and for people. */
#include "reporter/bulletin/report.h"

#include <math.h>

const char *ef_change_form(double change)
{
    return isnan(change) ? "" : fabs(change) < 0.005 ? "0%" : change > 0 ? "+{0}%" : "−{0}%";
}

static void add_week(ef_tabular *table, size_t position, const void *context)
{
    const ef_bulletin_report *self = context;
    ef_latest latest = ef_latest_at(self->bulletin, self->order[position]);
    epifit_axis axis = latest.place->axis;
    bool is_week = ef_is_week(axis, &latest.period);
    ef_week week = is_week ? ef_week_ending(latest.period.end) : (ef_week){0};
    ef_tabular_text(table, latest.place->name);
    ef_tabular_time(table, axis, latest.period.end);
    ef_tabular_text(table, epifit_series_name(latest.place->kind));
    const double numbers[] = {latest.period.end - latest.period.start,
                              is_week ? (double)week.year : NAN,
                              is_week ? (double)week.number : NAN,
                              latest.period.value,
                              latest.expected,
                              latest.deaths,
                              latest.incidence,
                              latest.before,
                              100 * latest.change,
                              latest.channel.lower,
                              latest.channel.median,
                              latest.channel.upper};
    for (size_t i = 0; i < EF_COUNT_OF(numbers); i++)
        ef_tabular_number(table, numbers[i]);
    ef_tabular_verdict(table, axis, ef_verdict_at(self, position));
}

ef_result_table ef_week_table(const ef_bulletin_report *self)
{
    return (ef_result_table){
        "week.csv",
        "region,date,series,days,year,week,count,expected,deaths,per_100k,mean_before,"
        "change_percent,channel_lower,channel_median,channel_upper," EF_VERDICT_COLUMNS,
        add_week, self->bulletin->count, self};
}

/* The columns that only some data can fill. */
typedef struct {
    bool curve;
    bool deaths;
    bool incidence;
    bool date; /* of the week, where the regions differ in it */
    bool channel;
} week_columns;

static week_columns choose_columns(const ef_document *document, const ef_bulletin_report *self)
{
    week_columns shown = {.curve = document->html};
    for (size_t i = 0; i < self->bulletin->count; i++) {
        ef_latest latest = ef_latest_at(self->bulletin, i);
        shown.deaths |= isfinite(latest.deaths) && latest.place->kind != EPIFIT_DEATHS;
        shown.incidence |= isfinite(latest.incidence);
        shown.date |= isfinite(latest.period.end) && latest.period.end != self->latest.period.end;
        shown.channel |= document->html && latest.zone != EF_NO_CHANNEL;
    }
    return shown;
}

static void add_headers(ef_tabular *table, const ef_bulletin_report *self, week_columns shown)
{
    const struct {
        const char *label;
        bool shown;
        bool right;
    } columns[] = {
        {"#", true, true},
        {EF_MESSAGE("Region"), true, false},
        {EF_MESSAGE("Verdict"), true, false},
        {EF_MESSAGE("Last 26 periods"), shown.curve, false},
        {ef_series_label(self->latest.place ? self->latest.place->kind : EPIFIT_CASES), true, true},
        {EF_MESSAGE("Deaths"), shown.deaths, true},
        {EF_MESSAGE("Per 100,000"), shown.incidence, true},
        {EF_MESSAGE("Change"), true, true},
        {EF_MESSAGE("Endemic channel"), shown.channel, false},
        {EF_MESSAGE("Latest Rt"), true, false},
        {EF_MESSAGE("Counts up to"), shown.date, false}};
    for (size_t i = 0; i < EF_COUNT_OF(columns); i++)
        if (columns[i].shown)
            ef_tabular_add_column(table, EF_TERM(columns[i].label), columns[i].right);
}

/* A verdict from before the latest week carries its date. */
static void add_verdict(ef_tabular *table, const ef_verdict *verdict, double week_start)
{
    if (!verdict) {
        ef_tabular_term(table, EF_MESSAGE("no estimate"));
        return;
    }
    ef_tabular_value(
        table, EF_SAY(!verdict->too_few_cases && verdict->time <= week_start ? "{0} ({1})" : "{0}",
                      EF_TERM(ef_trend_label(ef_trend_among_regions(verdict))),
                      EF_WHEN(verdict->axis, verdict->time)));
}

static void add_region(ef_tabular *table, const ef_bulletin_report *self, size_t position,
                       week_columns shown)
{
    static const char *const zones[] = {[EF_BELOW_CHANNEL] = EF_MESSAGE("below"),
                                        [EF_WITHIN_CHANNEL] = EF_MESSAGE("within"),
                                        [EF_ABOVE_CHANNEL] = EF_MESSAGE("above")};
    const ef_verdict *verdict = ef_verdict_at(self, position);
    ef_latest latest = ef_latest_at(self->bulletin, self->order[position]);
    ef_tabular_fixed(table, verdict ? verdict->rank : NAN, 0);
    ef_tabular_text(table, latest.place->name);
    add_verdict(table, verdict, self->latest.period.start);
    if (shown.curve)
        ef_tabular_sparkline(table, &latest.place->weeks);
    ef_tabular_fixed(table, latest.period.value, 0);
    if (shown.deaths)
        ef_tabular_fixed(table, latest.deaths, 0);
    if (shown.incidence)
        ef_tabular_fixed(table, latest.incidence, 1);
    ef_tabular_value(table, EF_CHANGE(latest.change));
    if (shown.channel)
        ef_tabular_term(table, zones[latest.zone]);
    ef_tabular_estimate(
        table, verdict && !verdict->too_few_cases ? verdict->rt : (epifit_estimate){.value = NAN},
        EF_AS_RATIO, true, &(ef_footnotes){0});
    if (shown.date)
        ef_tabular_time(table, latest.place->axis, latest.period.end);
}

void ef_add_week_by_region(ef_document *document, const ef_bulletin_report *self, size_t limit)
{
    size_t count = self->bulletin->count;
    week_columns shown = choose_columns(document, self);
    ef_tabular *table = ef_document_table(document, NULL, 0);
    add_headers(table, self, shown);
    for (size_t i = 0; i < count && i < limit; i++)
        add_region(table, self, i, shown);
    ef_document_end_table(document, table);
    ef_document_add(
        document, EF_FOOTNOTE,
        EF_SAY(
            count > limit ? "{0} {1}" : "{0}",
            EF_SAY(
                EF_MESSAGE(
                    "By Rt, with its 95% interval; regions with under {0} cases in four weeks come last. Change is from the mean of up to {1} periods before."),
                EF_WHOLE(EF_FEWEST_RECENT_CASES), EF_WHOLE(EF_PERIODS_COMPARED)),
            EF_SAY(EF_MESSAGE("{0} more are in {1}."), EF_WHOLE(count > limit ? count - limit : 0),
                   EF_TEXT("week.csv"))));
    if (self->latest.place && self->latest.place->provisional)
        ef_document_footnote(
            document,
            EF_MESSAGE(
                "Counts and incidence are those reported so far. The change allows for late reports only where there is a nowcast."));
}
