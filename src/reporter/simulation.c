#include "reporter/simulation.h"

#include "model/model.h"
#include "reporter/format/document.h"
#include "reporter/messages.h"

#include <math.h>

enum {
    MAX_POINTS = 4000 /* drawn for one line */
};

epifit_status epifit_simulation_print(const epifit_simulation *simulation,
                                      const epifit_model *model, bool observed,
                                      const epifit_sink *sink, epifit_error *error)
{
    ef_tabular *table = ef_tabular_begin(sink, &(ef_tabular_column){.name = "t"}, 1);
    size_t width = observed ? EPIFIT_SERIES_COUNT : simulation->compartment_count;
    const double *cells = observed ? simulation->series : simulation->states;
    for (size_t k = 0; k < width && !observed; k++)
        ef_tabular_add_column(table, EF_TEXT(epifit_model_compartment_name(model, k)), false);
    /* A bare "cases" that only rises would be read back as a running total. */
    for (epifit_series_kind kind = 0; kind < EPIFIT_SERIES_COUNT && observed; kind++)
        if (epifit_model_observes(model, kind))
            ef_tabular_add_column(table,
                                  epifit_series_is_count(kind)
                                      ? EF_SAY("new_{0}", EF_TEXT(epifit_series_name(kind)))
                                      : EF_TERM(epifit_series_name(kind)),
                                  false);
    for (size_t row = 0; row < simulation->row_count; row++) {
        ef_tabular_number(table, simulation->times[row]);
        for (size_t k = 0; k < width; k++)
            if (!observed || epifit_model_observes(model, (epifit_series_kind)k))
                ef_tabular_number(table, cells[row * width + k]);
    }
    return ef_tabular_end(table, error);
}

/* The people in the compartments called `name`, or at NULL the time. NaN when there are none. */
static double amount(const epifit_simulation *simulation, const epifit_model *model, size_t row,
                     const char *name)
{
    if (!name)
        return simulation->times[row];
    double total = NAN;
    for (size_t c = 0; c < simulation->compartment_count; c++)
        if (ef_compartment_is(&model->compartments[c], name))
            total = (isnan(total) ? 0 : total) +
                    simulation->states[row * simulation->compartment_count + c];
    return total;
}

static void draw(ef_chart *chart, const epifit_simulation *simulation, const epifit_model *model,
                 const char *x, const char *y)
{
    size_t stride = 1 + simulation->row_count / MAX_POINTS;
    for (size_t row = 0; row < simulation->row_count; row++)
        if (row % stride == 0 || row + 1 == simulation->row_count)
            ef_chart_point(chart, amount(simulation, model, row, x),
                           amount(simulation, model, row, y));
}

static const char *stem_of(const ef_compartment *compartment, char stem[EF_NAME_SIZE])
{
    (void)snprintf(stem, EF_NAME_SIZE, "%.*s", compartment->stem, compartment->name);
    return stem;
}

void ef_chart_compartments(ef_chart *chart, ef_value title, const epifit_simulation *simulation,
                           const epifit_model *model)
{
    bool fractions = model->uses_population && simulation->population == 1;
    ef_chart_panel(chart,
                   (ef_panel){.title = title,
                              .x_label = EF_TERM(EF_MESSAGE("time")),
                              .y_label = EF_TERM(fractions ? EF_MESSAGE("share of the population")
                                                           : EF_MESSAGE("people")),
                              .people = true,
                              .own_x = true});
    char stem[EF_NAME_SIZE] = "";
    size_t color = 0;
    for (size_t c = 0; c < epifit_model_compartment_count(model); c++) {
        if (c > 0 && ef_compartment_is(&model->compartments[c], stem))
            continue;
        stem_of(&model->compartments[c], stem);
        ef_chart_layer(chart,
                       (ef_layer){.geom = EF_LINE, .label = EF_TEXT(stem), .color = color++});
        draw(chart, simulation, model, NULL, stem);
    }
}

void ef_chart_portrait(ef_chart *chart, ef_value title, const epifit_simulation *simulation,
                       const epifit_model *model, const char *x, const char *y)
{
    ef_chart_panel(chart, (ef_panel){.title = title,
                                     .x_label = EF_TEXT(x),
                                     .y_label = EF_TEXT(y),
                                     .from_zero = true,
                                     .own_x = true});
    ef_chart_layer(chart, (ef_layer){.geom = EF_LINE,
                                     .label = EF_TERM(EF_MESSAGE("other starts")),
                                     .color = EF_GREY,
                                     .thin = true});
    for (size_t k = 0; k < simulation->orbit_count; k++) {
        draw(chart, &simulation->orbits[k], model, x, y);
        ef_chart_point(chart, NAN, NAN);
    }
    ef_chart_layer(chart, (ef_layer){.geom = EF_LINE, .label = EF_TERM(EF_MESSAGE("trajectory"))});
    draw(chart, simulation, model, x, y);
    ef_chart_layer(
        chart,
        (ef_layer){.geom = EF_POINTS, .label = EF_TERM(EF_MESSAGE("start")), .color = EF_BLACK});
    for (size_t k = 0; k <= simulation->orbit_count; k++) {
        const epifit_simulation *orbit = k ? &simulation->orbits[k - 1] : simulation;
        ef_chart_point(chart, amount(orbit, model, 0, x), amount(orbit, model, 0, y));
    }
}

static epifit_status write_portrait(const epifit_simulation *simulation, const epifit_model *model,
                                    const char *x, const char *y, epifit_output *output,
                                    epifit_error *error)
{
    char stems[2][EF_NAME_SIZE];
    int other = (int)epifit_model_compartment_count(model) - 1;
    for (int c = other; c > 0; c--)
        other = model->compartments[c].seed_share > 0 ? c : other;
    const char *axes[] = {x ? x : stem_of(model->compartments, stems[0]),
                          y ? y : stem_of(model->compartments + other, stems[1])};
    for (size_t k = 0; k < 2; k++)
        if (isnan(amount(simulation, model, 0, axes[k])))
            return ef_fail(error, MSG_no_phase_compartment(model->name, axes[k]));
    if (other == 0)
        return EPIFIT_OK;
    ef_chart *chart = ef_chart_new(
        output, "", EF_SAY(EF_MESSAGE("Phase portrait of {0}"), EF_TEXT(model->name)), EF_NOTHING);
    ef_chart_portrait(chart, EF_NOTHING, simulation, model, axes[0], axes[1]);
    return ef_chart_write(chart, "phase", error);
}

epifit_status epifit_simulation_write(const epifit_simulation *simulation,
                                      const epifit_model *model, const char *x, const char *y,
                                      epifit_output *output, epifit_error *error)
{
    epifit_sink sink;
    epifit_status status = write_portrait(simulation, model, x, y, output, error);
    if (status == EPIFIT_OK)
        status = epifit_output_file(output, "simulation.csv", &sink, error);
    if (status == EPIFIT_OK)
        status = epifit_simulation_print(simulation, model, false, &sink, error);
    if (status != EPIFIT_OK)
        return status;
    ef_chart *chart = ef_chart_new(
        output, "", EF_SAY(EF_MESSAGE("Simulation of {0}"), EF_TEXT(model->name)), EF_NOTHING);
    ef_chart_compartments(chart, EF_NOTHING, simulation, model);
    return ef_chart_write(chart, "simulation", error);
}
