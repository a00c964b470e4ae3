/* Loads a bulletin, fits SIR to it and writes a report.
 *
 *   cc fit.c $(pkg-config --cflags --libs epifit) -o fit
 *   ./fit ../datasets/brazil-covid19-weekly.csv 200000000 results
 */
#include <epifit/epifit.h>

#include <stdio.h>

static epifit_status write_report(const epifit_report *report, const char *folder,
                                  epifit_error *error)
{
    epifit_output_options options = epifit_output_defaults();
    options.folder = folder;
    epifit_output *output = NULL;
    epifit_status status = epifit_output_open(&options, "fit", &output, error);
    if (status == EPIFIT_OK)
        status = epifit_report_write(report, output, error);
    if (status == EPIFIT_OK)
        status = epifit_output_commit(output, error);
    epifit_output_free(output);
    return status;
}

static void print_windows(const epifit_fit *fit)
{
    for (size_t i = 0; i < fit->window_count; i++) {
        const epifit_window *window = &fit->windows[i];
        char start[EPIFIT_TIME_SIZE];
        epifit_time_format(fit->axis, window->start, start);
        printf("from %s R0 = %.3f\n", start, window->r0.value);
    }
}

int main(int argc, char **argv)
{
    epifit_setup();
    epifit_load_options reading = epifit_load_defaults();
    if (argc != 4 || !epifit_number_parse(argv[2], &reading.population)) {
        (void)fputs("Usage: fit FILE POPULATION FOLDER\n", stderr);
        return 2;
    }
    const char *files[] = {argv[1]};
    epifit_fit_options fitting = epifit_fit_defaults();

    epifit_error error;
    epifit_data *data = NULL;
    epifit_model *model = NULL;
    epifit_batch *batch = NULL;
    epifit_status status = epifit_load(files, 1, &reading, &data, &error);
    if (status == EPIFIT_OK)
        status = epifit_model_load("sir", &model, &error);
    if (status == EPIFIT_OK)
        status = epifit_fit_batch(data, model, &fitting, NULL, &batch, &error);
    if (status == EPIFIT_OK) {
        print_windows(batch->outcomes[0].fit);
        epifit_report report = {.batch = batch, .model = model, .seed = fitting.seed};
        status = write_report(&report, argv[3], &error);
    }
    if (status != EPIFIT_OK)
        (void)fprintf(stderr, "%s; %s\n", error.message, error.remedy);

    epifit_batch_free(batch);
    epifit_model_free(model);
    epifit_data_free(data);
    return status == EPIFIT_OK ? 0 : 1;
}
