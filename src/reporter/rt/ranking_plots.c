/* The plots of a batch of regions. */
#include "reporter/rt/report.h"

#include <math.h>

enum {
    BINS = 30,
    BINS_PER_UNIT = 10
};

static const ef_layer threshold = {.geom = EF_VERTICAL, .color = EF_BLACK};

static ef_chart *begin(epifit_output *output, const ef_ranking *ranking, ef_value title,
                       ef_buffer *subtitle)
{
    epifit_language language = output->options.language;
    ef_put_shared_generation_time(subtitle, language, ranking);
    if (ranking->with_too_few_cases > 0)
        ef_say(subtitle, language,
               EF_MESSAGE("Regions set aside for having under {1} recent cases: {0}."),
               EF_VALUES(EF_WHOLE(ranking->with_too_few_cases), EF_WHOLE(EF_FEWEST_RECENT_CASES)));
    return ef_chart_new_with(output, "", title, subtitle);
}

static bool has_rt(const ef_ranking *ranking)
{
    for (size_t i = 0; i < ranking->count; i++)
        if (isfinite(ranking->verdicts[i].rt.value))
            return true;
    return ranking->by_curve;
}

/* What stands for the present: nothing, once a curve's cases have run out. */
static epifit_estimate drawn(const ef_verdict *verdict, bool rt)
{
    if (verdict->trend != verdict->trend_then)
        return (epifit_estimate){NAN, NAN, NAN, EPIFIT_UNIDENTIFIED};
    return rt ? verdict->rt : verdict->growth_rate;
}

/* Only those of windows and of regions with few cases can be wild, and may be cut. */
static void plot_intervals(ef_chart *chart, const ef_verdict *verdicts, const double *rows,
                           size_t count, bool rt)
{
    ef_chart_layer(chart, (ef_layer){.geom = EF_WHISKERS,
                                     .label = EF_TERM(EF_MESSAGE("95% interval")),
                                     .loose = true});
    for (size_t i = 0; i < count; i++) {
        epifit_estimate estimate = drawn(&verdicts[i], rt);
        if (!ef_is_doubtful(estimate))
            ef_chart_span(chart, estimate.lower, estimate.upper, rows[i]);
    }
    ef_chart_layer(chart, (ef_layer){.geom = EF_BLANK});
    for (size_t i = 0; i < count; i++)
        if (verdicts[i].curve && !verdicts[i].too_few_cases)
            ef_chart_span(chart, verdicts[i].rt.lower, verdicts[i].rt.upper, rows[i]);
}

/* Reliable estimates, doubtful ones and those from too few cases each have their own symbol. */
static void plot_estimates(ef_chart *chart, const ef_verdict *verdicts, const double *rows,
                           size_t count, bool rt)
{
    const ef_layer layers[] = {
        {.geom = EF_POINTS, .label = EF_TERM(EF_MESSAGE("Estimate"))},
        {.geom = EF_POINTS,
         .label = EF_TERM(EF_MESSAGE("Unidentified or at a bound")),
         .color = EF_VERMILION,
         .dashed = true,
         .loose = true},
        {.geom = EF_POINTS,
         .label = EF_SAY(EF_MESSAGE("Under {0} recent cases"), EF_WHOLE(EF_FEWEST_RECENT_CASES)),
         .color = EF_GREY,
         .dashed = true}};
    for (size_t kind = 0; kind < EF_COUNT_OF(layers); kind++) {
        ef_chart_layer(chart, layers[kind]);
        for (size_t i = 0; i < count; i++) {
            epifit_estimate estimate = drawn(&verdicts[i], rt);
            size_t own = ef_is_doubtful(estimate) ? 1 : verdicts[i].too_few_cases ? 2 : 0;
            if (own == kind)
                ef_chart_point(chart, estimate.value, rows[i]);
        }
    }
}

ef_chart *ef_overview_chart(epifit_output *output, const ef_region_results *regions,
                            const ef_ranking *ranking, ef_buffer *subtitle)
{
    const ef_verdict *verdicts = ranking->verdicts;
    bool rt = has_rt(ranking);
    size_t fitted = ranking->ranked;
    size_t count = fitted < EF_REGIONS_PLOTTED ? fitted : EF_REGIONS_PLOTTED;
    ef_value what = EF_TERM(rt ? EF_MESSAGE("Latest Rt") : EF_MESSAGE("Growth rate per day"));
    ef_chart *chart = begin(output, ranking,
                            EF_SAY(count < fitted ? EF_MESSAGE("{0}: the first {1} of {2} regions")
                                                  : EF_MESSAGE("{0}, by region"),
                                   what, EF_WHOLE(count), EF_WHOLE(fitted)),
                            subtitle);
    const char *label =
        isnan(verdicts->recent_cases) ? "{0}"
        : ranking->by_curve
            ? EF_MESSAGE("{0}. In brackets, cases in the last four weeks.")
            : EF_MESSAGE(
                  "{0}, in the middle of a window that may have begun months ago. In brackets, cases in the last four weeks.");
    ef_chart_panel(chart, (ef_panel){.x_label = EF_SAY(label, what)});
    double rows[EF_REGIONS_PLOTTED];
    for (size_t i = 0; i < count; i++) {
        double cases = verdicts[i].recent_cases;
        rows[i] = ef_chart_category(chart, regions->items[verdicts[i].region].name,
                                    EF_SAY(isnan(cases) ? "" : " ({0})", EF_WHOLE(cases)));
    }
    ef_chart_reference(chart, threshold, rt);
    plot_intervals(chart, verdicts, rows, count, rt);
    plot_estimates(chart, verdicts, rows, count, rt);
    return chart;
}

ef_chart *ef_histogram_chart(epifit_output *output, const ef_ranking *ranking, ef_buffer *subtitle)
{
    size_t bins[BINS + 1] = {0};
    size_t counted = 0;
    for (size_t i = 0; i < ranking->ranked; i++) {
        const ef_verdict *verdict = &ranking->verdicts[i];
        if (ef_is_reliable(verdict->rt) && verdict->rt.value >= 0 && !verdict->too_few_cases) {
            bins[(size_t)fmin(verdict->rt.value * BINS_PER_UNIT, BINS)]++;
            counted++;
        }
    }
    ef_chart *chart =
        begin(output, ranking,
              EF_SAY(EF_MESSAGE("Latest Rt in the {0} regions with enough recent cases to tell"),
                     EF_WHOLE(counted)),
              subtitle);
    ef_chart_panel(
        chart,
        (ef_panel){.x_label = EF_SAY(
                       bins[BINS] ? EF_MESSAGE("Latest Rt (the last bar has all from {0} up)")
                                  : EF_MESSAGE("Latest Rt"),
                       EF_NUMBER((double)BINS / BINS_PER_UNIT, 2)),
                   .y_label = EF_TERM(EF_MESSAGE("Regions"))});
    for (size_t i = 0; i <= BINS; i++) {
        if (i == 0 || i == BINS_PER_UNIT)
            ef_chart_layer(chart, (ef_layer){.geom = EF_BARS, .color = i ? EF_VERMILION : EF_BLUE});
        if (bins[i] > 0)
            ef_chart_span(chart, (double)i / BINS_PER_UNIT, (double)(i + 1) / BINS_PER_UNIT,
                          (double)bins[i]);
    }
    ef_chart_reference(chart, threshold, 1);
    return chart;
}
