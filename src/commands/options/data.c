/* How to read the files, and which rows to take. */
#include "commands/options/options.h"

#include <string.h>

typedef struct {
    epifit_load_options options;
    ef_words observe;
    ef_words where;
    ef_words exclude;
} data_settings;

/* For an enum whose first value, which has no name, leaves the choice to the file. */
static epifit_status set_override(const ef_argument *argument, epifit_error *error)
{
    ef_argument shifted = *argument;
    shifted.choice++;
    return ef_set_choice(&shifted, error);
}

/* "cases,active" is two series; a comma after '=' belongs to the column's name. */
static epifit_status add_series(const ef_argument *argument, epifit_error *error)
{
    return strchr(argument->text, '=') ? ef_add_text(argument, error)
                                       : ef_add_names(argument, error);
}

static epifit_status set_year(const ef_argument *argument, epifit_error *error)
{
    uint64_t year = 0;
    if (!ef_parse_whole(argument->text, &year) || year < 1000 || year > 2999)
        return ef_bad_value(argument, MSG_expected_year(), error);
    *(int *)argument->field = (int)year;
    return EPIFIT_OK;
}

static const char *const unit_names[] = {"day", "week", "month", "year", "biweek"};

static epifit_status set_time_unit(const ef_argument *argument, epifit_error *error)
{
    epifit_load_options *options = argument->field;
    options->time_step = 14;
    for (size_t i = 0; i < EF_COUNT_OF(unit_names); i++)
        if (strcmp(argument->text, unit_names[i]) == 0) {
            options->time_unit = (epifit_time_unit)(EPIFIT_UNIT_DAY + i);
            return EPIFIT_OK;
        }
    options->time_unit = EPIFIT_UNIT_DAYS;
    if (!epifit_number_parse(argument->text, &options->time_step) || !(options->time_step > 0))
        return ef_bad_value(argument, MSG_expected_time_unit(), error);
    return EPIFIT_OK;
}

static const char *unit_completion(size_t index)
{
    return index < EF_COUNT_OF(unit_names) ? unit_names[index] : NULL;
}

static epifit_status set_population(const ef_argument *argument, epifit_error *error)
{
    epifit_load_options *options = argument->field;
    const char *text = argument->text;
    const char *point = strchr(text, '.');
    bool figures = strspn(text, "0123456789.,+- ") == strlen(text) && strcmp(text, "-") != 0;
    bool grouped = figures && point && strlen(point) == 4 && *text != '0'; /* 14.873 people */
    double number = 0;
    bool numeric = epifit_number_parse(text, &number);
    if (numeric ? number <= 0 || grouped : figures)
        return ef_bad_value(argument, MSG_expected_population(), error);
    options->population = numeric ? number : 0;
    options->population_file = numeric ? NULL : text;
    return EPIFIT_OK;
}

static epifit_status set_delimiter(const ef_argument *argument, epifit_error *error)
{
    static const char *const names[] = {"comma", "semicolon", "tab", "\\t", "bar", "space"};
    static const char characters[] = ",;\t\t| ";
    char *delimiter = argument->field;
    *delimiter = (char)(strlen(argument->text) == 1 ? *argument->text : '\0');
    for (size_t i = 0; i < EF_COUNT_OF(names); i++)
        if (strcmp(argument->text, names[i]) == 0)
            *delimiter = characters[i];
    if (!*delimiter)
        return ef_bad_value(argument, MSG_expected_delimiter(), error);
    return EPIFIT_OK;
}

static epifit_status set_decimal_mark(const ef_argument *argument, epifit_error *error)
{
    (void)error;
    *(char *)argument->field = ".,"[argument->choice];
    return EPIFIT_OK;
}

static const char *series_completion(size_t index)
{
    return index < EPIFIT_SERIES_COUNT ? epifit_series_name((epifit_series_kind)index) : NULL;
}

#define AT(field) .offset = offsetof(data_settings, field)

static const ef_option options[] = {
    {"observe", EF_MESSAGE("SERIES[=COLUMN]"),
     EF_MESSAGE(
         "Use only these series: cases, deaths, recovered, active, hospitalized, admissions or imported. Put "
         "cumulative_ before a series of running totals, as in cumulative_cases=totalCases, or "
         "new_ before counts per period. A+B adds columns. Repeatable. Default: all that are recognised."),
     .completions = series_completion, .apply = add_series, AT(observe), .after_name = '=',
     .between = '+'},
    {"where", EF_MESSAGE("COLUMN=VALUE"),
     EF_MESSAGE(
         "Keep the rows that match, whatever the case and accents. An empty VALUE matches empty "
         "cells, and COLUMN!=VALUE leaves rows out. Repeatable; values for the same column are "
         "alternatives."),
     .apply = ef_add_text, AT(where), .after_name = '=', .repeats = true},
    {"by", EF_MESSAGE("COLUMN"),
     EF_MESSAGE(
         "One region for each value of the column, or of several with commas between them. When "
         "each region is a column of its own, give the word region."),
     .apply = ef_set_text, AT(options.by), .between = ','},
    {"population", EF_MESSAGE("N|FILE"),
     EF_MESSAGE("The population, or a file of regions and their populations. Default: a recognised "
                "column."),
     .apply = set_population, AT(options)},
    {"from", EF_MESSAGE("DATE"), EF_MESSAGE("The first date to use, as YYYY-MM-DD."),
     .apply = ef_set_text, AT(options.from)},
    {"to", EF_MESSAGE("DATE"), EF_MESSAGE("The last date to use."), .apply = ef_set_text,
     AT(options.to)},
    {"exclude", EF_MESSAGE("DATES"),
     EF_MESSAGE(
         "Leave out dates and ranges, such as 2021-10-09,2021-12-10..2021-12-25. Repeatable."),
     .apply = ef_add_text, AT(exclude), .between = ','},
    {"weekly", NULL, EF_MESSAGE("Aggregate to epidemiological weeks, Sunday to Saturday."),
     .apply = ef_set_flag, AT(options.weekly)},
    {"sum", NULL, EF_MESSAGE("Add up the rows that share a date, such as age groups or provinces."),
     .apply = ef_set_flag, AT(options.sum)},
    {"line-list", NULL, EF_MESSAGE("Each row is one case: count the rows of each date."),
     .apply = ef_set_flag, AT(options.line_list)},
    {"time", EF_MESSAGE("COLUMN"), EF_MESSAGE("The time column, when it is not recognised."),
     .apply = ef_set_text, AT(options.time)},
    {"report-date", EF_MESSAGE("COLUMN"),
     EF_MESSAGE(
         "When each row was reported, so as to allow for the reports still to come. Rows add "
         "up. Default: SINAN's DT_DIGITA, unless this says none."),
     .apply = ef_set_text, AT(options.report_date)},
    {"release-date", EF_MESSAGE("COLUMN"),
     EF_MESSAGE("When each row was published; it replaces earlier releases of its period. The word "
                "filename takes the date in each file's name, and FILE@DATE needs no option."),
     .apply = ef_set_text, AT(options.release_date)},
    {"as-of", EF_MESSAGE("DATE"),
     EF_MESSAGE("Use only what had been reported by then. Default: the last report."),
     .apply = ef_set_text, AT(options.as_of)},
    {"max-delay", "N",
     EF_MESSAGE("The periods after which a count is taken as complete. Default: from the dates of "
                "report, if there are any."),
     .apply = ef_set_count, AT(options.max_delay)},
    {"time-unit", EF_MESSAGE("UNIT"),
     EF_MESSAGE(
         "What one step of a bare index (1, 2, 3...) is: day, week, biweek, month, year or a number of days. Default: from the header, else day."),
     .completions = unit_completion, .apply = set_time_unit, AT(options)},
    {"year", EF_MESSAGE("YYYY"), EF_MESSAGE("The year, for weeks or dates that have none."),
     .apply = set_year, AT(options.year)},
    {"week-system", "NAME",
     EF_MESSAGE("Whether numbered weeks end on Saturday (epi) or on Sunday (iso)."),
     EF_WORDS("epi", "iso"), .apply = set_override, AT(options.week_system)},
    {"date-order", "ORDER", EF_MESSAGE("Day or month first, when no date in the file tells."),
     EF_WORDS("dmy", "mdy"), .apply = set_override, AT(options.date_order)},
    {"decimal-mark", "MARK", EF_MESSAGE("The decimal mark, when no number in the file tells."),
     EF_WORDS("point", "comma"), .apply = set_decimal_mark, AT(options.decimal_mark)},
    {"delimiter", EF_MESSAGE("NAME"),
     EF_MESSAGE(
         "What separates cells: comma, semicolon, tab, bar, space or any one character. Default: "
         "detected."),
     .apply = set_delimiter, AT(options.delimiter)},
    {"encoding", EF_MESSAGE("NAME"),
     EF_MESSAGE(
         "The text's encoding, such as CP850. Default: UTF-8, UTF-16 or Windows-1252, detected."),
     .apply = ef_set_text, AT(options.encoding)},
    {"sheet", EF_MESSAGE("NAME"),
     EF_MESSAGE(
         "The sheet of a workbook, or the file of a zip archive, by name or position. Default: "
         "the first sheet with a table; every table of an archive."),
     .apply = ef_set_text, AT(options.sheet)},
    {0}};

static void set_defaults(void *self)
{
    ((data_settings *)self)->options = epifit_load_defaults();
}

const ef_option_group ef_data_group = {EF_MESSAGE("Data"), options, sizeof(data_settings),
                                       set_defaults};

epifit_load_options ef_given_load_options(ef_call *call)
{
    const data_settings *self = ef_settings_of(call, &ef_data_group);
    epifit_load_options result = self->options;
    result.observe = self->observe.items;
    result.observe_count = self->observe.count;
    result.where = self->where.items;
    result.where_count = self->where.count;
    result.exclude = self->exclude.items;
    result.exclude_count = self->exclude.count;
    return result;
}
