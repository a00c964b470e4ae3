/* The plots of one fit. */
#include "reporter/fit/report.h"

#include "reporter/series_plot.h"

#include <math.h>

enum {
    MOST_PROFILES = 60,
    MANY_WINDOWS = 15,
    WILD_R0 = 20 /* beyond any known disease */
};

/* `title` is a message that takes the model's name. */
static ef_chart *begin(epifit_output *output, const ef_fit_report *report,
                       const epifit_outcome *region, const char *title)
{
    epifit_language language = output->options.language;
    ef_buffer subtitle = {0};
    ef_put_assumed_periods(&subtitle, language, report->model, region->fit,
                           report->run->subject.disease, false);
    if (!region->fit->converged)
        ef_say(&subtitle, language, EF_MESSAGE("The fit did not converge."), EF_NO_VALUES);
    return ef_chart_new_with(output, region->name, EF_SAY(title, EF_MODEL_NAME(report->model)),
                             &subtitle);
}

static void plot_edges(ef_chart *chart, const epifit_fit *fit)
{
    ef_chart_layer(chart, (ef_layer){.geom = EF_VERTICAL,
                                     .label = EF_TERM(EF_MESSAGE("Window edge")),
                                     .color = EF_GREY,
                                     .dashed = fit->window_count <= MANY_WINDOWS,
                                     .rug = fit->window_count > MANY_WINDOWS});
    for (size_t i = 1; i < fit->window_count; i++)
        ef_chart_rule(chart, fit->windows[i].start);
}

static const ef_layer level = {.geom = EF_HORIZONTAL, .color = EF_BLACK};

static ef_chart *plot_series(ef_chart *chart, const epifit_output *output, const epifit_fit *fit,
                             bool residuals)
{
    for (epifit_series_kind kind = 0; kind < EPIFIT_SERIES_COUNT; kind++) {
        if (fit->series[kind].count == 0)
            continue;
        ef_series_plot plot = ef_series_panel(chart, output, fit, kind, residuals);
        ef_plot_reported(&plot, residuals);
        ef_plot_interval(&plot, residuals);
        if (residuals)
            ef_chart_reference(chart, level, 0);
        else
            ef_plot_curve(&plot, (ef_layer){.geom = EF_LINE, .label = EF_TERM(EF_MESSAGE("Fit"))});
        plot_edges(chart, fit);
    }
    return chart;
}

static ef_chart *fit_chart(epifit_output *output, const ef_fit_report *report,
                           const epifit_outcome *region)
{
    return plot_series(begin(output, report, region, EF_MESSAGE("{0} model against the data")),
                       output, region->fit, false);
}

static ef_chart *residual_chart(epifit_output *output, const ef_fit_report *report,
                                const epifit_outcome *region)
{
    return plot_series(begin(output, report, region, EF_MESSAGE("Residuals of the {0} model")),
                       output, region->fit, true);
}

typedef enum {
    R0,
    RT,    /* without a population */
    GROWTH /* for a model that has neither */
} step_measure;

static epifit_estimate step_of(const epifit_window *window, step_measure shown)
{
    return shown == R0 ? window->r0 : shown == RT ? window->rt : window->growth_rate;
}

static void plot_reliable_steps(ef_chart *chart, const epifit_fit *fit, step_measure shown)
{
    ef_chart_layer(
        chart,
        (ef_layer){.geom = EF_BOXES, .label = EF_TERM(EF_MESSAGE("95% interval")), .loose = true});
    for (const epifit_window *at = fit->windows; at < fit->windows + fit->window_count; at++) {
        epifit_estimate step = step_of(at, shown);
        if (!ef_is_doubtful(step))
            ef_chart_box(chart, at->start, at->end, step.lower, step.upper);
    }
    ef_chart_layer(chart, (ef_layer){.geom = EF_STEPS,
                                     .label = EF_TERM(shown == R0   ? "R0"
                                                      : shown == RT ? EF_MESSAGE("Rt by window")
                                                                    : EF_MESSAGE("Growth rate"))});
    for (const epifit_window *at = fit->windows; at < fit->windows + fit->window_count; at++) {
        epifit_estimate step = step_of(at, shown);
        ef_chart_span(chart, at->start, at->end, ef_is_doubtful(step) ? NAN : step.value);
    }
}

/* Such a window is shaded from top to bottom, since its value may be off the chart. */
static void plot_doubtful_steps(ef_chart *chart, const epifit_fit *fit, step_measure shown)
{
    static const double endless = 1e100;
    bool loose = false;
    ef_chart_layer(chart, (ef_layer){.geom = EF_BOXES,
                                     .label = EF_TERM(EF_MESSAGE("Unidentified or at a bound")),
                                     .color = EF_ORANGE,
                                     .loose = true});
    for (const epifit_window *at = fit->windows; at < fit->windows + fit->window_count; at++) {
        epifit_estimate step = step_of(at, shown);
        if (ef_is_doubtful(step))
            ef_chart_box(chart, at->start, at->end, shown != GROWTH ? 0 : -endless, endless);
        loose = loose || !ef_is_doubtful(step) || fabs(step.value) > WILD_R0;
    }
    ef_chart_layer(
        chart,
        (ef_layer){.geom = EF_WHISKERS, .color = EF_VERMILION, .dashed = true, .loose = loose});
    for (const epifit_window *at = fit->windows; at < fit->windows + fit->window_count; at++)
        if (ef_is_doubtful(step_of(at, shown)))
            ef_chart_span(chart, at->start, at->end, step_of(at, shown).value);
}

static void plot_middles(ef_chart *chart, const epifit_fit *fit)
{
    ef_chart_layer(chart, (ef_layer){.geom = EF_POINTS,
                                     .label = EF_TERM(EF_MESSAGE("Rt, mid-window")),
                                     .color = EF_BLACK});
    for (const epifit_window *at = fit->windows; at < fit->windows + fit->window_count; at++)
        if (!ef_is_doubtful(at->rt))
            ef_chart_point(chart, (at->start + at->end) / 2, at->rt.value);
}

static void plot_dates(ef_chart *chart, const epifit_fit *fit, step_measure shown)
{
    ef_chart_layer(chart, (ef_layer){.geom = EF_WHISKERS,
                                     .label = EF_TERM(EF_MESSAGE("95% interval of the date")),
                                     .color = EF_GREEN,
                                     .loose = true});
    for (const epifit_window *at = fit->windows + 1; at < fit->windows + fit->window_count; at++)
        ef_chart_span(chart, at->start_lower, at->start_upper,
                      (step_of(at - 1, shown).value + step_of(at, shown).value) / 2);
}

static ef_chart *r0_chart(epifit_output *output, const ef_fit_report *report,
                          const epifit_outcome *region)
{
    const epifit_fit *fit = region->fit;
    step_measure shown = ef_has_r0(fit) ? R0 : ef_has_rt_alone(fit) ? RT : GROWTH;
    ef_chart *chart = begin(output, report, region,
                            shown == R0   ? EF_MESSAGE("R0 by window, {0} model")
                            : shown == RT ? EF_MESSAGE("Rt by window, {0} model")
                                          : EF_MESSAGE("Growth by window, {0} model"));
    const char *label = shown == GROWTH             ? EF_MESSAGE("Growth rate per day")
                        : report->model->has_vector ? EF_MESSAGE("R0 per passage (spectral radius)")
                                                    : EF_MESSAGE("Reproduction number");
    ef_chart_panel(chart, (ef_panel){.axis = fit->axis,
                                     .x_label = ef_time_label(fit->axis),
                                     .y_label = EF_TERM(label)});
    ef_chart_reference(chart, level, shown != GROWTH);
    plot_reliable_steps(chart, fit, shown);
    plot_doubtful_steps(chart, fit, shown);
    /* With a vector, the curve counts two passages and the steps only one. */
    bool curve = region->rt && shown != GROWTH && !report->model->has_vector;
    if (!curve)
        plot_middles(chart, fit);
    plot_dates(chart, fit, shown);
    if (curve && fit->window_count > MANY_WINDOWS) {
        ef_chart_panel(chart, (ef_panel){.axis = fit->axis,
                                         .x_label = ef_time_label(fit->axis),
                                         .y_label = EF_TEXT("Rt")});
        ef_chart_reference(chart, level, 1);
    }
    if (curve)
        ef_plot_rt(chart, region->rt, EF_BLACK);
    return chart;
}

static void plot_profile(ef_chart *chart, const epifit_profile *profile, bool legend)
{
    ef_chart_panel(
        chart, (ef_panel){.x_label = EF_SAY(profile->window ? EF_MESSAGE("{0}, window {1}") : "{0}",
                                            EF_TEXT(profile->name), EF_WHOLE(profile->window)),
                          .y_label = EF_TERM(EF_MESSAGE("Deviance")),
                          .from_zero = true,
                          .own_x = true});
    ef_chart_reference(chart,
                       (ef_layer){.geom = EF_HORIZONTAL,
                                  .label = legend ? EF_TERM(EF_MESSAGE("95% limit")) : EF_NOTHING,
                                  .color = EF_VERMILION,
                                  .dashed = true},
                       profile->threshold);
    ef_chart_layer(chart, (ef_layer){.geom = EF_LINE, .loose = true});
    for (size_t i = 0; i < profile->count; i++)
        ef_chart_point(chart, profile->value[i], profile->deviance[i]);
}

static ef_chart *profile_chart(epifit_output *output, const ef_fit_report *report,
                               const epifit_outcome *region)
{
    const epifit_fit *fit = region->fit;
    bool cut = fit->profile_count > MOST_PROFILES;
    ef_chart *chart = begin(output, report, region,
                            cut ? EF_MESSAGE("The first profiles of the {0} model's estimates")
                                : EF_MESSAGE("Profiles of the {0} model's estimates"));
    ef_chart_columns(chart, fit->profile_count > 4 ? 3 : 2);
    for (size_t i = 0; i < fit->profile_count && i < MOST_PROFILES; i++)
        plot_profile(chart, &fit->profiles[i], i == 0);
    return chart;
}

const ef_fit_plot ef_fit_plots[EF_FIT_PLOT_COUNT] = {
    {"fit", EF_MESSAGE("The reported and the fitted series over time"), false, fit_chart},
    {"r0", EF_MESSAGE("Transmission in each window"), false, r0_chart},
    {"residuals", EF_MESSAGE("Reported minus fitted"), false, residual_chart},
    {"profiles", EF_MESSAGE("How the fit worsens as each estimate is moved"), true, profile_chart},
};
