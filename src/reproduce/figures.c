/* The pieces that the works' figures are drawn from. */
#include "reproduce/reproduction.h"

ef_chart *ef_figure(epifit_reproduction *self, const char *title, const char *source)
{
    return ef_chart_new(self->output, "", EF_TERM(title), EF_TERM(source));
}

void ef_figure_write(epifit_reproduction *self, ef_chart *chart, const char *suffix)
{
    char name[EF_LABEL_SIZE];
    bool failed = self->status != EPIFIT_OK;
    (void)snprintf(name, sizeof name, "%s%s", self->item->id, suffix);
    epifit_status status = ef_chart_write(chart, name, failed ? NULL : self->error);
    self->status = failed ? self->status : status;
}

void ef_figure_column(ef_chart *chart, ef_layer layer, const ef_dataset *dataset,
                      const char *column)
{
    ef_chart_layer(chart, layer);
    for (size_t row = 0; row < dataset->row_count; row++) {
        double x = ef_dataset_date(dataset, row);
        ef_chart_point(chart, isnan(x) ? ef_dataset_number(dataset, row, NULL) : x,
                       ef_dataset_number(dataset, row, column));
    }
}

void ef_figure_active(ef_chart *chart, const ef_dataset *dataset, const char *column)
{
    ef_chart_panel(chart, (ef_panel){.axis = {true, 1},
                                     .y_label = EF_TERM(EF_MESSAGE("active cases")),
                                     .people = true});
    ef_figure_column(
        chart,
        (ef_layer){.geom = EF_LEVELS, .label = EF_TERM(EF_MESSAGE("observed")), .color = EF_BLACK},
        dataset, column);
}

void ef_figure_curve(ef_chart *chart, ef_layer layer, const ef_model_run *run,
                     const char *compartment, double origin, double unit, double until)
{
    ef_chart_layer(chart, layer);
    for (size_t row = 0; run && row < run->simulation->row_count; row++) {
        double time = run->simulation->times[row];
        if (time <= until)
            ef_chart_point(chart, origin + unit * time, ef_run_at(run, compartment, time));
    }
}

void ef_figure_compartments(epifit_reproduction *self, ef_chart *chart, const char *name,
                            ef_value title)
{
    const ef_model_run *run = ef_get_run(self, name);
    if (run)
        ef_chart_compartments(chart, title, run->simulation, run->model);
}

void ef_figure_portrait(epifit_reproduction *self, ef_chart *chart, const char *name,
                        ef_value title)
{
    const ef_model_run *run = ef_get_run(self, name);
    if (run)
        ef_chart_portrait(chart, title, run->simulation, run->model, "S", "I");
}

void ef_figure_fitted(ef_chart *chart, const epifit_fit *fit, epifit_series_kind kind)
{
    ef_chart_layer(chart, (ef_layer){.geom = EF_LINE,
                                     .label = EF_TERM(EF_MESSAGE("least-squares fit")),
                                     .color = EF_BLUE});
    for (size_t k = 0; fit && k < fit->series[kind].count; k++)
        ef_chart_point(chart, fit->series[kind].points[k].end, fit->series[kind].points[k].fitted);
}
