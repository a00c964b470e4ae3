/* The built-in files, and the simulations that runs.csv describes. */
#include "base/embedded.h"
#include "model/model.h"
#include "platform/files.h"
#include "platform/portable.h"
#include "reproduce/reproduction.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

extern const ef_embedded ef_reproduce_files[];

enum {
    ORBITS = 7
};

/* False when the user's folder has no such file. */
static bool read_replacement(epifit_reproduction *self, const char *file, ef_buffer *text)
{
    if (ef_buffer_read_file(text, EF_PATH(self->folder, file)))
        return true;
    int cause = errno;
    if (cause == ENOENT && ef_path_target(self->folder) == EF_PATH_FOLDER)
        return false;
    self->status =
        ef_fail(self->error, MSG_unreadable_table(file, self->folder, ef_system_cause(cause)));
    return true;
}

/* False when no file has that name. */
static bool read_source(epifit_reproduction *self, const char *name, const char *extension,
                        ef_buffer *text)
{
    char file[2 * EF_LABEL_SIZE];
    (void)snprintf(file, sizeof file, "%s.%s", name, extension);
    bool found = self->folder && read_replacement(self, file, text);
    for (const ef_embedded *source = ef_reproduce_files; !found && source->name; source++) {
        found = strcmp(source->name, name) == 0;
        if (found)
            ef_buffer_add(text, (const char *)source->bytes, source->length);
    }
    if (text->failed)
        self->status = ef_out_of_memory(self->error);
    return found;
}

const ef_dataset *ef_get_dataset(epifit_reproduction *self, const char *name)
{
    static const ef_dataset empty = {0};
    if (self->status != EPIFIT_OK)
        return &empty;
    for (size_t k = 0; k < self->dataset_count; k++)
        if (strcmp(self->dataset_names[k], name) == 0)
            return &self->datasets[k];
    ef_buffer text = {0};
    self->dataset_names[self->dataset_count] = name;
    ef_dataset *dataset = &self->datasets[self->dataset_count++];
    read_source(self, name, "csv", &text);
    if (self->status == EPIFIT_OK)
        self->status = ef_dataset_parse(dataset, &text, name, self->error);
    ef_buffer_free(&text);
    return self->status == EPIFIT_OK ? dataset : &empty;
}

epifit_fit *ef_refit_file(epifit_reproduction *self, const char *name,
                          const epifit_load_options *reading, const epifit_fit_options *options)
{
    ef_buffer text = {0};
    epifit_data *data = NULL;
    if (self->status == EPIFIT_OK)
        read_source(self, name, "csv", &text);
    if (self->status == EPIFIT_OK)
        self->status = epifit_load_memory(ef_buffer_text(&text), text.length, name, reading, &data,
                                          self->error);
    epifit_fit *fit = data ? ef_refit(self, data->regions, options) : NULL;
    epifit_data_free(data);
    ef_buffer_free(&text);
    return fit;
}

double ef_dataset_date(const ef_dataset *dataset, size_t row)
{
    double time = NAN;
    const char *text = ef_dataset_text(dataset, row, NULL);
    return epifit_time_parse((epifit_axis){true, 1}, text, &time, NULL) == EPIFIT_OK ? time : NAN;
}

/* "1;2;3" */
static bool parse_numbers(char *text, double numbers[EF_MAX_LIST], size_t *count)
{
    for (*count = 0; text && *text; ++*count)
        if (*count == EF_MAX_LIST || !epifit_number_parse(ef_strsep(&text, ";"), &numbers[*count]))
            return false;
    return true;
}

/* "gamma=1/14 R0=4.59;1.5" */
static bool parse_settings(ef_model_run *run, size_t list, size_t *count)
{
    char *text = run->texts[list];
    for (*count = 0; text && *text; ++*count) {
        if (*count == EF_MAX_LIST)
            return false;
        char *numbers = ef_strsep(&text, " ");
        epifit_setting *setting = &run->settings[list][*count];
        setting->name = ef_strsep(&numbers, "=");
        setting->values = run->values[list][*count];
        if (!parse_numbers(numbers, run->values[list][*count], &setting->count))
            return false;
    }
    return true;
}

static bool parse_optional(const ef_dataset *runs, size_t row, const char *column, double *value)
{
    const char *text = ef_dataset_text(runs, row, column);
    return !*text || epifit_number_parse(text, value);
}

static bool parse_run(ef_model_run *run, const ef_dataset *runs, size_t row)
{
    static const char *const methods[] = {"rk4", "euler", "heun", "adaptive"};
    epifit_simulate_options *options = &run->options;
    *options = (epifit_simulate_options){.changes = run->changes, .orbits = ORBITS};
    options->inputs = (epifit_inputs){.set = run->settings[0], .init = run->settings[1]};
    while (strcmp(ef_dataset_text(runs, row, "method"), methods[options->method]) != 0)
        if (options->method++ == EPIFIT_ADAPTIVE)
            return false;
    return parse_settings(run, 0, &options->inputs.set_count) &&
           parse_settings(run, 1, &options->inputs.init_count) &&
           parse_numbers(run->texts[2], run->changes, &options->change_count) &&
           parse_optional(runs, row, "population", &options->inputs.population) &&
           parse_optional(runs, row, "step", &options->step) &&
           parse_optional(runs, row, "until", &options->until) &&
           parse_optional(runs, row, "every", &options->every);
}

static void load_model(epifit_reproduction *self, const char *name, epifit_model **model)
{
    ef_buffer text = {0};
    bool own = read_source(self, name, "model", &text);
    if (self->status == EPIFIT_OK)
        self->status =
            own ? epifit_model_parse(ef_buffer_text(&text), text.length, name, model, self->error)
                : epifit_model_load(name, model, self->error);
    ef_buffer_free(&text);
}

static void simulate(epifit_reproduction *self, ef_model_run *run, const ef_dataset *runs)
{
    static const char *const lists[] = {"set", "init", "windows"};
    size_t row = ef_dataset_find(runs, run->name);
    for (size_t k = 0; k < EF_COUNT_OF(lists); k++)
        run->texts[k] = ef_strdup(ef_dataset_text(runs, row, lists[k]));
    if (!run->texts[0] || !run->texts[1] || !run->texts[2])
        self->status = ef_out_of_memory(self->error);
    else if (!parse_run(run, runs, row))
        self->status = ef_fail(self->error, MSG_edited_table_run(run->name));
    else
        load_model(self, ef_dataset_text(runs, row, "model"), &run->model);
    if (self->status == EPIFIT_OK)
        self->status = epifit_simulate(run->model, &run->options, &run->simulation, self->error);
    if (self->status == EPIFIT_ERROR_USAGE || self->status == EPIFIT_ERROR_DATA) {
        self->status = EPIFIT_ERROR_DATA;
        ef_error_locate(self->error, "runs.csv", row + 2, 0);
    }
}

ef_model_run *ef_get_run(epifit_reproduction *self, const char *name)
{
    const ef_dataset *runs = ef_get_dataset(self, "runs");
    if (self->status != EPIFIT_OK)
        return NULL;
    for (size_t k = 0; k < self->run_count; k++)
        if (strcmp(self->runs[k].name, name) == 0)
            return &self->runs[k];
    ef_model_run *run = &self->runs[self->run_count++];
    run->name = name;
    simulate(self, run, runs);
    char file[2 * EF_LABEL_SIZE];
    epifit_sink sink;
    (void)snprintf(file, sizeof file, "curves/%s.csv", name);
    if (self->status == EPIFIT_OK)
        self->status = epifit_output_file(self->output, file, &sink, self->error);
    if (self->status == EPIFIT_OK)
        self->status =
            epifit_simulation_print(run->simulation, run->model, false, &sink, self->error);
    return self->status == EPIFIT_OK ? run : NULL;
}

const epifit_analysis *ef_get_analysis(epifit_reproduction *self, const char *name)
{
    ef_model_run *run = ef_get_run(self, name);
    if (run && !run->analysis)
        self->status =
            epifit_analyze(run->model, &run->options.inputs, &run->analysis, self->error);
    return run ? run->analysis : NULL;
}

static void add_run(ef_tabular *table, size_t row, const void *context)
{
    static const char *const numeric[] = {"population", "step", "until", "every"};
    const ef_dataset *runs = context;
    for (size_t c = 0; c < runs->column_count; c++) {
        const char *column = runs->cells.items[c];
        bool number = false;
        for (size_t k = 0; k < EF_COUNT_OF(numeric); k++)
            number = number || strcmp(column, numeric[k]) == 0;
        if (number)
            ef_tabular_number(table, ef_dataset_number(runs, row, column));
        else
            ef_tabular_text(table, ef_dataset_text(runs, row, column));
    }
}

void ef_stage_runs(epifit_reproduction *self)
{
    const ef_dataset *runs = ef_get_dataset(self, "runs");
    epifit_sink sink;
    if (self->status == EPIFIT_OK)
        self->status = epifit_output_file(self->output, "runs.csv", &sink, self->error);
    if (self->status != EPIFIT_OK)
        return;
    ef_tabular *table = ef_tabular_begin(&sink, NULL, 0);
    for (size_t c = 0; c < runs->column_count; c++)
        ef_tabular_add_column(table, EF_TEXT(runs->cells.items[c]), false);
    ef_tabular_fill(table, runs->row_count, add_run, runs, 1);
    self->status = ef_tabular_end(table, self->error);
}

void ef_release_sources(epifit_reproduction *self)
{
    for (size_t k = 0; k < self->dataset_count; k++)
        ef_string_list_free(&self->datasets[k].cells);
    for (ef_model_run *run = self->runs; run < self->runs + self->run_count; run++) {
        epifit_analysis_free(run->analysis);
        epifit_simulation_free(run->simulation);
        epifit_model_free(run->model);
        for (size_t k = 0; k < EF_COUNT_OF(run->texts); k++)
            free(run->texts[k]);
    }
    self->dataset_count = self->run_count = 0;
}

double ef_run_at(const ef_model_run *run, const char *compartment, double time)
{
    int index = run ? ef_model_find_compartment(run->model, compartment) : EF_NONE;
    for (size_t row = 0; index != EF_NONE && row < run->simulation->row_count; row++)
        if (fabs(run->simulation->times[row] - time) < 1e-9)
            return run->simulation
                ->states[row * run->simulation->compartment_count + (size_t)index];
    return NAN;
}

double ef_run_parameter(const ef_model_run *run, const char *name)
{
    if (!run)
        return NAN;
    if (strcmp(name, "N") == 0)
        return run->simulation->population;
    for (size_t k = 0; k < run->options.inputs.set_count; k++)
        if (strcmp(run->settings[0][k].name, name) == 0)
            return run->settings[0][k].values[0];
    int index = ef_model_find_parameter(run->model, name);
    return index == EF_NONE ? NAN : run->model->parameters[index].value;
}
