/* Scores a backtest of weekly rows under other settings than the library's, for
 * scripts/tune-forecasts.
 *
 * Usage: forecast_settings          lists the library's settings
 *        forecast_settings FILE SERIES FIRST-ORIGIN HORIZON,... [NAME=VALUE]...
 *
 * FILE has a column "region". It prints each horizon's mean WIS and 95% coverage. */
#include "base/buffer.h"
#include "forecast/forecaster.h"
#include "forecast/outlook.h"

#include <epifit/load.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_HORIZONS = 8,
    MOST_REGIONS = 1024
};

#define WEIGHT(member)                                                                             \
    {                                                                                              \
#member, offsetof(ef_forecast_settings, weights[member])                                   \
    }
#define FIELD(name)                                                                                \
    {                                                                                              \
#name, offsetof(ef_forecast_settings, name)                                                \
    }

static const struct {
    const char *name;
    size_t offset;
} fields[] = {
    WEIGHT(EF_LAST_REPORT), WEIGHT(EF_RECENT_MEAN), WEIGHT(EF_GROWTH),    WEIGHT(EF_SLOWING),
    WEIGHT(EF_OTHERS),      WEIGHT(EF_CASES_LEAD),  WEIGHT(EF_LONG_RUN),  WEIGHT(EF_DEPLETION),
    WEIGHT(EF_SEASON),      WEIGHT(EF_USUAL_YEAR),  WEIGHT(EF_HOLIDAYS),  FIELD(weight_sd),
    FIELD(growth_kept),     FIELD(fastest_growth),  FIELD(slight_growth), FIELD(departure_kept),
    FIELD(season_doubt),    FIELD(change),          FIELD(year_share),    FIELD(noise_share),
    FIELD(trend_share),     FIELD(below),           FIELD(above),         FIELD(skew)};

static double *field_of(ef_forecast_settings *settings, size_t field)
{
    return (double *)((char *)settings + fields[field].offset);
}

static bool set(ef_forecast_settings *settings, const char *text)
{
    size_t length = strcspn(text, "=");
    for (size_t i = 0; text[length] && i < EF_COUNT_OF(fields); i++)
        if (strlen(fields[i].name) == length && strncmp(text, fields[i].name, length) == 0)
            return epifit_number_parse(text + length + 1, field_of(settings, i));
    return false;
}

static void print_score(const epifit_outlook *outlooks, size_t count, size_t horizon)
{
    double levels[EPIFIT_QUANTILE_COUNT];
    for (size_t q = 0; q < EPIFIT_QUANTILE_COUNT; q++)
        levels[q] = epifit_quantile_level(q);
    double wis = 0;
    double covered = 0;
    double scored = 0;
    for (const epifit_outlook *outlook = outlooks; outlook < outlooks + count; outlook++)
        for (size_t i = horizon - 1; i < outlook->prediction_count; i += outlook->store->horizon) {
            epifit_prediction at = epifit_outlook_prediction(outlook, i);
            if (isnan(at.observed))
                continue;
            wis += epifit_wis(levels, at.quantiles, EPIFIT_QUANTILE_COUNT, at.observed);
            covered += at.quantiles[1] <= at.observed &&
                       at.observed <= at.quantiles[EPIFIT_QUANTILE_COUNT - 2];
            scored++;
        }
    printf("%.9g %.4f\n", wis / scored, covered / scored);
}

/* Only the forecasts are made: the baseline does not depend on the settings. */
static bool backtest(const epifit_data *data, const ef_request *request, const size_t *horizons)
{
    static epifit_outlook outlooks[MOST_REGIONS];
    epifit_outlook *each[MOST_REGIONS];
    size_t count = data->region_count < MOST_REGIONS ? data->region_count : MOST_REGIONS;
    bool made = count == data->region_count;
    for (size_t r = 0; r < count; r++) {
        each[r] = &outlooks[r];
        made = made && ef_outlook_plan(each[r], &data->regions[r], request);
    }
    ef_forecaster forecaster = {data->regions,     count, each, request->target,
                                request->settings, 1,     false};
    made = made && ef_forecaster_run(&forecaster, true);
    for (size_t i = 0; made && horizons[i] > 0; i++)
        print_score(outlooks, count, horizons[i]);
    for (size_t r = 0; r < count; r++)
        ef_outlook_free(&outlooks[r]);
    return made;
}

static int score_file(char **arguments, const ef_forecast_settings *settings)
{
    epifit_forecast_options options = {.first_origin = arguments[2]};
    ef_request request = {.options = &options, .settings = settings, .backtest = true};
    request.target = strcmp(arguments[1], "deaths") == 0 ? EPIFIT_DEATHS : EPIFIT_CASES;
    size_t horizons[MOST_HORIZONS + 1] = {0};
    char *next = arguments[3];
    for (size_t i = 0; i < MOST_HORIZONS && *next; i++) {
        options.horizon = horizons[i] = strtoul(next, &next, 10);
        next += *next == ',';
    }
    epifit_load_options load = epifit_load_defaults();
    load.by = "region";
    epifit_error error;
    epifit_data *data = NULL;
    if (epifit_load((const char *[]){arguments[0]}, 1, &load, &data, &error) != EPIFIT_OK) {
        (void)fprintf(stderr, "%s\n", error.message);
        return EXIT_FAILURE;
    }
    bool made = backtest(data, &request, horizons);
    epifit_data_free(data);
    return made ? EXIT_SUCCESS : EXIT_FAILURE;
}

int main(int count, char **arguments)
{
    epifit_setup();
    ef_forecast_settings settings = ef_forecast_tuned;
    for (size_t i = 0; count == 1 && i < EF_COUNT_OF(fields); i++)
        printf("%s %g\n", fields[i].name, *field_of(&settings, i));
    if (count == 1)
        return EXIT_SUCCESS;
    bool understood = count >= 5;
    for (int i = 5; i < count; i++)
        understood = understood && set(&settings, arguments[i]);
    if (understood)
        return score_file(arguments + 1, &settings);
    (void)fputs("Usage: forecast_settings FILE SERIES FIRST-ORIGIN HORIZON,... [NAME=VALUE]...\n",
                stderr);
    return EXIT_FAILURE;
}
