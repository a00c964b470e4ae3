/* Each part of the library, on a heap that fails. */
#include "support/check.h"
#include "support/failing_heap.h"
#include "support/scratch.h"

#include "base/random.h"
#include "platform/files.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>
#include <zlib.h>

enum {
    EVERY = 1000 /* attempts: where there are more allocations, they are sampled */
};

/* A small wave, a region with nothing to fit, and one that cannot be read. */
static const char BULLETIN[] =
    "Região;Data;Casos;População\n"
    "São Brás;02/01/2021;12;50000\nSão Brás;09/01/2021;19;50000\nSão Brás;16/01/2021;36;50000\n"
    "São Brás;23/01/2021;55;50000\nSão Brás;30/01/2021;98;50000\nSão Brás;06/02/2021;160;50000\n"
    "São Brás;13/02/2021;271;50000\nSão Brás;20/02/2021;204;50000\nSão Brás;27/02/2021;149;50000\n"
    "São Brás;06/03/2021;118;50000\nSão Brás;13/03/2021;80;50000\nSão Brás;20/03/2021;64;50000\n"
    "Ermo;02/01/2021;0;900\nErmo;09/01/2021;0;900\nErmo;16/01/2021;0;900\n"
    "Torto;02/01/2021;4;700\nTorto;02/01/2021;7;700\n";

static const epifit_batch_options ONE_THREAD = {.threads = 1};
static const char *const ARGUMENTS[] = {"fit", NULL};

static epifit_data *data;
static epifit_model *models[2];

static epifit_load_options by_region(void)
{
    epifit_load_options options = epifit_load_defaults();
    options.by = "regiao";
    return options;
}

static int load_inputs(void **state)
{
    (void)state;
    epifit_setup();
    epifit_load_options options = by_region();
    return epifit_load_memory(BULLETIN, strlen(BULLETIN), "b.csv", &options, &data, NULL) ||
           epifit_model_load("sir", &models[0], NULL) ||
           epifit_model_load("seir", &models[1], NULL);
}

static int free_inputs(void **state)
{
    (void)state;
    epifit_data_free(data);
    epifit_model_free(models[0]);
    epifit_model_free(models[1]);
    return 0;
}

static epifit_status load(const void *input, const epifit_sink *sink, epifit_error *error)
{
    const char *path = input;
    epifit_load_options options = by_region();
    epifit_data *loaded = NULL;
    epifit_status status = epifit_load(&path, 1, &options, &loaded, error);
    if (!status)
        status = epifit_data_print(loaded, sink, error);
    if (!status)
        status = epifit_notes_print(&loaded->notes, sink, error);
    for (size_t i = 0; !status && i < loaded->region_count; i++)
        status = epifit_notes_print(&loaded->regions[i].notes, sink, error);
    epifit_data_free(loaded);
    return status;
}

static void loading_text(void **state)
{
    (void)state;
    scratch_write("b.csv", BULLETIN);
    check_job(load, "b.csv", EVERY);
}

static void loading_gzip(void **state)
{
    (void)state;
    gzFile file = gzopen("b.csv.gz", "wb");
    assert_true(gzputs(file, BULLETIN) > 0);
    assert_int_equal(gzclose(file), Z_OK);
    check_job(load, "b.csv.gz", EVERY);
}

#define TEXT(index) "<c t=\"s\"><v>" #index "</v></c>"
#define ROW(day, cases)                                                                            \
    "<row>" TEXT(3) "<c s=\"1\"><v>" #day "</v></c><c><v>" #cases "</v></c></row>"

static void loading_a_workbook(void **state)
{
    (void)state;
    static const char *const parts[][2] = {
        {"xl/workbook.xml",
         "<workbook xmlns:r=\"r\"><sheets><sheet name=\"A\" r:id=\"a\"/></sheets></workbook>"},
        {"xl/_rels/workbook.xml.rels",
         "<Relationships><Relationship Id=\"a\" Type=\"t/worksheet\" Target=\"worksheets/sheet1.xml\"/></Relationships>"},
        {"xl/styles.xml",
         "<styleSheet><cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"14\"/></cellXfs></styleSheet>"},
        {"xl/sharedStrings.xml",
         "<sst><si><t>regiao</t></si><si><t>data</t></si><si><t>casos</t></si><si><t>Ermo</t></si></sst>"},
        {"xl/worksheets/sheet1.xml",
         "<worksheet><sheetData><row>" TEXT(0) TEXT(1) TEXT(2) "</row>" ROW(44198, 5) ROW(44205, 9)
             ROW(44212, 4) "</sheetData></worksheet>"}};
    zip_t *book = zip_open("b.xlsx", ZIP_CREATE, NULL);
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        zip_source_t *source = zip_source_buffer(book, parts[i][1], strlen(parts[i][1]), 0);
        assert_true(zip_file_add(book, parts[i][0], source, 0) >= 0);
    }
    assert_int_equal(zip_close(book), 0);
    check_job(load, "b.xlsx", EVERY);
}

static void loading_other_formats(void **state)
{
    (void)state;
    for (const char *const *name = (const char *const[]){"dbf", "dbc", "xls", "ods", NULL}; *name;
         name++) {
        char path[sizeof SOURCE_DIR + 32];
        (void)snprintf(path, sizeof path, "%s/tests/formats/towns.%s", SOURCE_DIR, *name);
        check_job(load, path, EVERY);
    }
}

static epifit_status count_cases(const void *path, const epifit_sink *sink, epifit_error *error)
{
    epifit_load_options options = by_region();
    options.line_list = true;
    options.where = (const char *const[]){"uf!=Sergipe"};
    options.where_count = 1;
    options.population_file = SOURCE_DIR "/tests/formats/towns.xls";
    epifit_data *loaded = NULL;
    epifit_status status = epifit_load(&(const char *){path}, 1, &options, &loaded, error);
    if (!status)
        status = epifit_data_print(loaded, sink, error);
    epifit_data_free(loaded);
    return status;
}

static void loading_a_line_list(void **state)
{
    (void)state;
    scratch_write("b.csv",
                  "regiao,uf,data\nErmo,42,2021-01-02\nErmo,42,2021-01-03\nItabi,28,2021-01-03\n");
    check_job(count_cases, "b.csv", EVERY);
}

static epifit_status simulate(const epifit_model *model, const epifit_sink *sink,
                              epifit_error *error)
{
    epifit_simulate_options options = epifit_simulate_defaults();
    options.until = 5;
    options.orbits = 2;
    epifit_simulation *simulation = NULL;
    epifit_status status = epifit_simulate(model, &options, &simulation, error);
    if (!status)
        status = epifit_simulation_print(simulation, model, false, sink, error);
    if (!status)
        status = epifit_notes_print(&simulation->notes, sink, error);
    epifit_simulation_free(simulation);
    return status;
}

static epifit_status parse_and_simulate(const void *name, const epifit_sink *sink,
                                        epifit_error *error)
{
    epifit_model *model = NULL;
    epifit_status status = epifit_model_load(name, &model, error);
    if (!status)
        status = simulate(model, sink, error);
    epifit_model_free(model);
    return status;
}

static void parsing_and_simulating(void **state)
{
    (void)state;
    check_job(parse_and_simulate, "seir", EVERY);
    check_job(parse_and_simulate, SOURCE_DIR "/tests/format-1/every-statement.model", EVERY);
}

static epifit_status analyze(const void *model, const epifit_sink *sink, epifit_error *error)
{
    epifit_analysis *analysis = NULL;
    epifit_status status = epifit_analyze(model, &(epifit_inputs){0}, &analysis, error);
    if (!status)
        status = epifit_analysis_print(analysis, model, sink, error);
    if (!status)
        status = epifit_notes_print(&analysis->notes, sink, error);
    epifit_analysis_free(analysis);
    return status;
}

static void analyzing(void **state)
{
    (void)state;
    epifit_model *model = NULL;
    assert_ok(epifit_model_load("sirs", &model, NULL), &(epifit_error){0});
    check_job(analyze, model, EVERY);
    epifit_model_free(model);
}

static epifit_shard_source whole_run(void)
{
    return (epifit_shard_source){ARGUMENTS, data, models[0], 1, 1};
}

/* A shard holds every digit and every note. */
static epifit_status print_batch(const epifit_batch *batch, const epifit_sink *sink,
                                 epifit_error *error)
{
    epifit_shard_source source = whole_run();
    char *bytes = NULL;
    size_t size = 0;
    epifit_status status = epifit_batch_pack(batch, &source, &bytes, &size, error);
    if (!status)
        assert_int_equal(fwrite(bytes, 1, size, sink->stream), size);
    free(bytes);
    return status;
}

static epifit_status fit(const void *options, const epifit_sink *sink, epifit_error *error)
{
    epifit_batch *batch = NULL;
    epifit_status status = epifit_fit_batch(data, models[0], options, &ONE_THREAD, &batch, error);
    if (!status)
        status = print_batch(batch, sink, error);
    epifit_batch_free(batch);
    return status;
}

static void fitting(void **state)
{
    (void)state;
    epifit_fit_options options = epifit_fit_defaults();
    options.windows = "auto";
    check_job(fit, &options, EVERY);
    options.windows = "2021-02-13";
    options.replicates = 40;
    for (options.intervals = 0; options.intervals <= EPIFIT_INTERVALS_NONE; options.intervals++)
        check_job(fit, &options, EVERY);
}

static epifit_batch *fit_all(void)
{
    epifit_fit_options options = epifit_fit_defaults();
    epifit_batch *batch = NULL;
    epifit_error error;
    assert_ok(epifit_fit_batch(data, models[0], &options, &ONE_THREAD, &batch, &error), &error);
    assert_int_equal(batch->outcomes[0].status, EPIFIT_REGION_OK);
    assert_int_equal(batch->outcomes[1].status, EPIFIT_REGION_SKIPPED);
    assert_non_null(data->regions[2].problem);
    return batch;
}

static epifit_status pack_and_merge(const void *batch, const epifit_sink *sink, epifit_error *error)
{
    epifit_shard_source source = whole_run();
    epifit_shards *shards = NULL;
    epifit_batch *merged = NULL;
    char *bytes = NULL;
    size_t size = 0;
    epifit_status status = epifit_batch_pack(batch, &source, &bytes, &size, error);
    if (!status)
        status = epifit_shards_add(&shards, "shard", bytes, size, error);
    if (!status)
        status = epifit_batch_merge(shards, &merged, error);
    if (!status)
        status = print_batch(merged, sink, error);
    epifit_batch_free(merged);
    epifit_shards_free(shards);
    free(bytes);
    return status;
}

static void merging_shards(void **state)
{
    (void)state;
    epifit_batch *batch = fit_all();
    check_job(pack_and_merge, batch, EVERY);
    epifit_batch_free(batch);
}

static epifit_status compare(const void *options, const epifit_sink *sink, epifit_error *error)
{
    const epifit_model *rivals[] = {models[0], models[1]};
    epifit_comparison *comparison = NULL;
    epifit_status status = epifit_compare(data->regions, rivals, 2, options, &comparison, error);
    if (!status)
        status = epifit_comparison_print(comparison, sink, error);
    if (!status)
        status = epifit_notes_print(&comparison->notes, sink, error);
    epifit_comparison_free(comparison);
    return status;
}

static void comparing(void **state)
{
    (void)state;
    epifit_fit_options options = epifit_fit_defaults();
    check_job(compare, &options, EVERY);
}

static epifit_status forecast(const void *options, const epifit_sink *sink, epifit_error *error)
{
    epifit_forecast *result = NULL;
    epifit_status status =
        epifit_forecast_run(data, models[0], options, &ONE_THREAD, &result, error);
    if (!status)
        status = epifit_forecast_print(result, EPIFIT_LAYOUT_HUBVERSE, sink, error);
    epifit_forecast_free(result);
    return status;
}

static void forecasting(void **state)
{
    (void)state;
    epifit_forecast_options options = epifit_forecast_defaults();
    options.horizon = 2;
    options.scenario_count = 1;
    options.scenarios = &(epifit_scenario){"masks", NULL, 0.8, NAN, NAN};
    check_job(forecast, &options, 300);
}

static void print_tree(const char *path, FILE *out);

static void print_entry(const char *name, void *context)
{
    void **both = context;
    print_tree(EF_PATH(both[0], name), both[1]);
}

static void print_tree(const char *path, FILE *out)
{
    char folder[EF_PATH_SIZE];
    (void)snprintf(folder, sizeof folder, "%s", path);
    if (ef_folder_list(path, print_entry, (void *[]){folder, out}))
        return;
    FILE *file = ef_file_open(path);
    assert_non_null(file);
    char block[4096];
    (void)fputs(path, out);
    for (size_t size; (size = fread(block, 1, sizeof block, file)) > 0;)
        assert_int_equal(fwrite(block, 1, size, out), size);
    assert_int_equal(fclose(file), 0);
}

static epifit_status write_report(const void *report, const epifit_sink *sink, epifit_error *error)
{
    epifit_output_options options = epifit_output_defaults();
    options.plots = 0;
    options.threads = 1;
    epifit_output *output = NULL;
    ef_folder_remove(options.folder);
    epifit_status status = epifit_report_print(report, sink, error);
    if (!status)
        status = epifit_output_open(&options, "fit", &output, error);
    if (!status)
        status = epifit_report_write(report, output, error);
    if (!status)
        status = epifit_output_commit(output, error);
    bool committed = !status;
    if (!status)
        status = epifit_notes_print(epifit_output_notes(output), sink, error);
    epifit_output_free(output);
    if (committed)
        print_tree(options.folder, sink->stream);
    else if (scratch_has(options.folder))
        assert_int_equal(scratch_count(options.folder), 0);
    return status;
}

static epifit_status report_curves(const void *options, const epifit_sink *sink,
                                   epifit_error *error)
{
    epifit_batch *batch = NULL;
    epifit_status status = epifit_rt_batch(data, options, &ONE_THREAD, &batch, error);
    if (!status)
        status = write_report(&(epifit_report){.batch = batch}, sink, error);
    epifit_batch_free(batch);
    return status;
}

static void reporting_curves(void **state)
{
    (void)state;
    epifit_rt_options options = epifit_rt_defaults();
    check_job(report_curves, &options, EVERY);
}

/* Two places' weekly releases of running totals, in which the last two weeks grow. */
static void write_releases(const char *name)
{
    FILE *file = fopen(name, "w");
    assert_non_null(file);
    (void)fputs("place,release,day,cumulative_cases\n", file);
    for (int place = 1; place <= 2; place++)
        for (int release = 1; release <= 12; release++)
            for (int week = release > 2 ? release - 2 : 0; week <= release; week++)
                (void)fprintf(file, "p%d,%d,%d,%d\n", place, 7 * release, 7 * week,
                              place * (10 * week * week + 2 * (release - week)));
    assert_int_equal(fclose(file), 0);
}

static epifit_status through_a_shard(const epifit_data *loaded, epifit_nowcast **nowcast,
                                     epifit_error *error)
{
    epifit_shard_source source = {(const char *[]){"nowcast", NULL}, loaded, .shard = 1,
                                  .shard_count = 1};
    epifit_shards *shards = NULL;
    char *bytes = NULL;
    size_t size = 0;
    epifit_status status = epifit_nowcast_pack(*nowcast, &source, &bytes, &size, error);
    epifit_nowcast_free(*nowcast);
    *nowcast = NULL;
    if (!status)
        status = epifit_shards_add(&shards, "shard", bytes, size, error);
    if (!status)
        status = epifit_nowcast_merge(shards, nowcast, error);
    epifit_shards_free(shards);
    free(bytes);
    return status;
}

static epifit_status write_nowcast(const epifit_nowcast *nowcast, epifit_error *error)
{
    epifit_output_options options = epifit_output_defaults();
    options.threads = 1;
    epifit_output *output = NULL;
    epifit_status status = epifit_output_open(&options, "nowcast", &output, error);
    if (!status)
        status = epifit_nowcast_write(nowcast, output, error);
    epifit_output_free(output);
    return status;
}

static epifit_status allow_for_late_reports(const void *options, const epifit_sink *sink,
                                            epifit_error *error)
{
    epifit_nowcast_options defaults = epifit_nowcast_defaults();
    epifit_fit_options fit_options = epifit_fit_defaults();
    epifit_data *loaded = NULL;
    epifit_nowcast *nowcast = NULL;
    epifit_fit *fit = NULL;
    epifit_status status =
        epifit_load((const char *[]){"releases.csv"}, 1, options, &loaded, error);
    if (!status)
        status = epifit_nowcast_run(loaded, &defaults, &ONE_THREAD, &nowcast, error);
    if (!status)
        status = through_a_shard(loaded, &nowcast, error);
    if (!status)
        status = epifit_nowcast_print(nowcast, sink, error);
    if (!status)
        status = write_nowcast(nowcast, error);
    if (!status)
        status = epifit_fit_region(loaded->regions, models[0], &fit_options, &fit, error);
    if (!status)
        status = epifit_notes_print(&fit->notes, sink, error);
    epifit_fit_free(fit);
    epifit_nowcast_free(nowcast);
    epifit_data_free(loaded);
    return status;
}

static void nowcasting(void **state)
{
    (void)state;
    epifit_load_options options = epifit_load_defaults();
    options.by = "place";
    options.time = "day";
    options.release_date = "release";
    options.population = 1e6;
    write_releases("releases.csv");
    check_job(allow_for_late_reports, &options, EVERY);
}

static void writing_a_report(void **state)
{
    (void)state;
    epifit_batch *batch = fit_all();
    check_job(write_report, &(epifit_report){.batch = batch, .model = models[0]}, EVERY);
    epifit_batch_free(batch);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(loading_text),        scratch_test(loading_gzip),
        scratch_test(loading_a_workbook),  scratch_test(loading_other_formats),
        scratch_test(loading_a_line_list), cmocka_unit_test(parsing_and_simulating),
        cmocka_unit_test(analyzing),       cmocka_unit_test(fitting),
        cmocka_unit_test(merging_shards),  cmocka_unit_test(comparing),
        cmocka_unit_test(forecasting),     scratch_test(writing_a_report),
        scratch_test(reporting_curves),    scratch_test(nowcasting)};
    return cmocka_run_group_tests(tests, load_inputs, free_inputs);
}
