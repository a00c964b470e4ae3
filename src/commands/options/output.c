/* What is printed and written, where, and in which language. */
#include "commands/framework/parse.h"
#include "commands/options/options.h"
#include "platform/files.h"

#include <string.h>

typedef struct {
    epifit_output_options options;
    epifit_format format;
} output_settings;

#define AT(field) .offset = offsetof(output_settings, field)

/* In the order of the EPIFIT_PLOT_ flags. */
static const char *const PICTURES[] = {"svg", "png", "pdf", NULL};

static const char *plot_completion(size_t index)
{
    size_t count = EF_COUNT_OF(PICTURES) - 1;
    return index < count ? PICTURES[index] : index == count ? "none" : NULL;
}

static epifit_status set_plots(const ef_argument *argument, epifit_error *error)
{
    unsigned *plots = argument->field;
    *plots = 0;
    if (strcmp(argument->text, "none") == 0)
        return EPIFIT_OK;
    ef_words names = ef_call_split(argument->call, argument->text, ',');
    for (size_t i = 0; i < names.count; i++) {
        int index = ef_word_index(PICTURES, names.items[i]);
        if (index < 0)
            return ef_bad_value(argument, MSG_expected_plots(), error);
        *plots |= 1U << index;
    }
    return EPIFIT_OK;
}

static epifit_status set_size(const ef_argument *argument, epifit_error *error)
{
    uint64_t sides[2];
    if (!ef_parse_two(argument->call, argument->text, 'x', sides) || sides[0] == 0 ||
        sides[1] == 0 || sides[0] > UINT32_MAX || sides[1] > UINT32_MAX)
        return ef_bad_value(argument, MSG_expected_size(), error);
    epifit_output_options *options = argument->field;
    options->width = (size_t)sides[0];
    options->height = (size_t)sides[1];
    return EPIFIT_OK;
}

static const ef_option options[] = {
    {"format", "FORMAT",
     EF_MESSAGE(
         "How the table is printed; markdown and latex are for papers. Default: csv for read and "
         "simulate, and table otherwise."),
     EF_WORDS("table", "csv", "json", "markdown", "latex"), .apply = ef_set_choice, AT(format)},
    {"out", EF_MESSAGE("DIR"),
     EF_MESSAGE("The folder for result files. Default: epifit-out, and none in R and Python."),
     .apply = ef_set_text, AT(options.folder), .unrecorded = true},
    {"plots", EF_MESSAGE("LIST"),
     EF_MESSAGE(
         "The pictures to draw: any of svg,png,pdf, or none to write only their gnuplot scripts. "
         "Default: svg."),
     .completions = plot_completion, .apply = set_plots, AT(options.plots), .between = ','},
    {"lang", "LANGUAGE",
     EF_MESSAGE(
         "English or Brazilian Portuguese for the summary, the plots, the page, errors and this "
         "help. Default: en."),
     ef_language_codes, .apply = ef_set_choice, AT(options.language)},
    {"title", EF_MESSAGE("TEXT"), EF_MESSAGE("The title of the plots and of the page."),
     .apply = ef_set_text, AT(options.title)},
    {"log-scale", NULL, EF_MESSAGE("Use a logarithmic axis for counts of people."),
     .apply = ef_set_flag, AT(options.log_scale)},
    {"size", "WxH", EF_MESSAGE("The size of each plot, in pixels at 96 an inch, such as 1200x800."),
     .apply = set_size, AT(options), .between = 'x'},
    {"data-style", "STYLE",
     EF_MESSAGE(
         "How the data is drawn. Default: auto, which is bars for counts and points for levels."),
     EF_WORDS("auto", "points", "bars"), .apply = ef_set_choice, AT(options.data_style)},
    {"region-plots", "N",
     EF_MESSAGE("Give each region its own plots when there are at most N regions. Default: 30."),
     .apply = ef_set_whole, AT(options.region_plots)},
    {0}};

static void set_defaults(void *settings)
{
    ((output_settings *)settings)->options = epifit_output_defaults();
}

const ef_option_group ef_output_group = {EF_MESSAGE("Output"), options, sizeof(output_settings),
                                         set_defaults};

static const ef_option summary_options[] = {
    {"verbose", NULL,
     EF_MESSAGE("Print every table and note, as the page and summary.json hold them. Default: the "
                "finding, one table, the warnings and the guesses."),
     .apply = ef_set_flag, .unrecorded = true},
    {0}};

const ef_option_group ef_summary_group = {EF_MESSAGE("Summary"), summary_options, sizeof(bool),
                                          NULL};

static const output_settings *settings_of(ef_call *call)
{
    return ef_settings_of(call, &ef_output_group);
}

epifit_sink ef_given_sink(ef_call *call, ef_console console, epifit_format usual)
{
    return (epifit_sink){.stream = console.stream,
                         .format = ef_call_has(call, "format") ? settings_of(call)->format : usual,
                         .language = call->language,
                         .color = console.colour};
}

/* Whatever on the command line may name a file: the operands, and the values of options. */
static const char *const *named_files(ef_call *call)
{
    ef_words paths = {0};
    for (size_t i = 0; i < call->recorded.count; i++) {
        const char *word = call->recorded.items[i];
        const char *equals = strncmp(word, "--", 2) == 0 ? strchr(word, '=') : NULL;
        word = equals ? equals + 1 : word;
        ef_words_add(call, &paths, strcmp(word, "-") == 0 ? EF_STDIN_PATH : word);
    }
    return paths.items;
}

const char *ef_chosen_place(ef_call *call)
{
    static const size_t most = 5;
    epifit_load_options load = ef_given_load_options(call);
    const char *place = NULL;
    size_t count = 0;
    for (size_t i = 0; i < load.where_count; i++) {
        const char *column = NULL;
        const char *value = NULL;
        if (!ef_parse_pair(call, load.where[i], &column, &value) || !*value ||
            strstr(load.where[i], "!="))
            continue;
        if (count++ == most)
            return ef_call_format(call, "%s…", place);
        place = place ? ef_call_format(call, "%s, %s", place, value) : value;
    }
    return place;
}

epifit_output_options ef_given_output_options(ef_call *call)
{
    epifit_output_options result = settings_of(call)->options;
    result.threads = ef_given_batch_options(call).threads;
    result.inputs = named_files(call);
    result.subject = (epifit_subject){ef_chosen_place(call), ef_given_fit_options(call).disease};
    return result;
}
