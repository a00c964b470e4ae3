/* What is kept of the tables while they stream by: the variables that the schema found, and their
 * values that pass the filters, by region. series/collect/ fills it; whatever takes a whole column
 * to decide is decided afterwards, in series/resolve/. */
#ifndef EPIFIT_LOADER_RAW_TABLE_H
#define EPIFIT_LOADER_RAW_TABLE_H

#include "loader/formats/formats.h"
#include "loader/messages.h"
#include "loader/schema/columns.h"
#include "loader/schema/filter.h"
#include "loader/schema/numeral.h"
#include "loader/schema/report_table.h"
#include "loader/schema/timestamp.h"

enum {
    EF_POPULATION = EPIFIT_SERIES_COUNT, /* a kind of variable, beside the series */
    EF_KINDS,
    EF_MOST_KEYS = 12,
    EF_MOST_TERMS = 32,
    EF_DEEPEST = 15,
    EF_MOST_DESCRIBED_TABLES = 4,
    EF_EXAMPLE_SIZE = 40
};

/* Times closer than this are the same: an index with fractions is not exact. */
#define EF_INSTANT 1e-7

static inline bool ef_same_time(double a, double b)
{
    return a - b < EF_INSTANT && b - a < EF_INSTANT;
}

/* What a name says of a column of counts. */
typedef enum {
    EF_HINT_NONE,
    EF_HINT_LIKELY_CUMULATIVE, /* "total cases", "confirmed" */
    EF_HINT_PERIOD,
    EF_HINT_CUMULATIVE
} ef_cumulative_hint;

typedef struct {
    int kind; /* an epifit_series_kind, EF_POPULATION, or EF_KINDS for nothing */
    ef_cumulative_hint hint;
    bool forced;     /* the hint is the user's */
    bool assumed;    /* nothing says that this is the series */
    bool total_only; /* read only for the running totals of the column that the user named */
    bool second;     /* gives way to another column with the same series and kind of counts */
    bool nowcast;    /* the publisher's estimate, which replaces the count before it */
    size_t terms;    /* how many columns, this among them, add up to the series; else 0 */
} ef_column_role;

static inline bool ef_role_is_count(ef_column_role role)
{
    return role.kind < EF_POPULATION && epifit_series_is_count((epifit_series_kind)role.kind);
}

/* How often something was seen, and where first. */
typedef struct {
    size_t count;
    size_t line;
    size_t column; /* from 1 */
    char text[EF_EXAMPLE_SIZE];
} ef_first_occurrence;

/* One column of one table, or the cells of one series in a table of another shape. */
typedef struct {
    ef_column_role role;
    char *name; /* its header; empty when it has no one column */
    size_t source;
    size_t primary; /* the first variable with this name and role, in any table */
    ef_first_occurrence shapes[EF_NUMERAL_SHAPES];
    bool has_zero;
    bool has_ungrouped;    /* a whole number of four digits or more, with no separator */
    bool unsure_are_round; /* every "1.234" in it ends in 000 */

    bool dropped;
    bool unsure_are_fractions;
    bool dash_is_zero;
    bool cumulative; /* set in the primary */
} ef_raw_variable;

typedef enum {
    EF_BY_DATE,
    EF_BY_WEEK,
    EF_BY_MONTH,
    EF_BY_YEAR,
    EF_BY_INDEX
} ef_calendar;

/* Whether each time names a whole week, month or year. */
static inline bool ef_calendar_names_periods(ef_calendar calendar)
{
    return calendar != EF_BY_DATE && calendar != EF_BY_INDEX;
}

/* The most days in a week, a month or a year. */
static inline double ef_calendar_step(ef_calendar calendar)
{
    return calendar == EF_BY_WEEK ? 7 : calendar == EF_BY_MONTH ? 31 : 366;
}

/* A table that has been read. */
typedef struct {
    char *name;
    char delimiter;
    bool wide;
    bool total_column;
    bool total_row;
    bool epi_weeks; /* some header speaks of epidemiological weeks */
    bool tallied;   /* it was counted from a list of cases, and has no row for a period with none */
    bool rows_alone;     /* it has no time but the order of its rows */
    char *time_names[3]; /* the headers of its time columns: a day, a month and a year at most */
    size_t time_name_count;
    ef_word_set time_words;        /* what they say */
    int title_year;                /* 0 when the titles give none, -1 when they give several */
    ef_first_occurrence day_first; /* dates that can be read only one way, in any row */
    ef_first_occurrence month_first;
    size_t first_label;
    size_t label_count;
    ef_calendar calendar;
    bool unsorted; /* its weeks are in no order, so a row's neighbours tell nothing of its year */
} ef_source_table;

/* A distinct text of a table's time column. */
typedef struct ef_time_label {
    ef_timestamp stamp;
    ef_first_occurrence seen;
    bool counted; /* some value other than zero has it */
    double time;  /* NaN when its values are to be dropped */
    double days;  /* that its period lasts, if the file says; else 0 */
} ef_time_label;

typedef struct {
    double value;  /* NaN when missing */
    uint32_t when; /* a label; after merging, a position in the raw table's `times` */
    uint32_t line;
    uint32_t keys; /* a hash of the row's keys */
    uint16_t variable;
    uint8_t shape;
    unsigned totals : 4; /* how many of its keys say "Total" */
    unsigned depth : 4;  /* how many are filled in or indented: a town lies deeper than its state */
} ef_raw_entry;

/* A column that may tell rows of the same date apart. */
typedef struct {
    char *name;
    bool place;
    bool discreet; /* its values may be people's own, and are never shown */
    bool several;  /* its values differ by more than their spelling */
    ef_string_set values;
} ef_key_column;

/* The entries of a region. */
typedef struct {
    ef_raw_entry *entries; /* not NULL even when there are none, so that their end has an address */
    size_t count;
    size_t capacity;
    uint32_t keys[EF_MOST_KEYS]; /* the values in its first row, plus one */
    unsigned varied;             /* a bit for each key that has had another since */
    char *problem;               /* with `reason`, as in epifit_region */
    epifit_note *reason;
    size_t uneven_sums; /* dates with a missing value among their parts, or fewer than before */
    bool aggregate;     /* it is made of other regions, as a health region is of towns */
} ef_region_rows;

/* How far apart the rows are. */
typedef struct {
    ef_calendar calendar;
    double step;  /* the usual distance in days; the shortest when there is no usual one */
    bool regular; /* so that an absent row is a gap, and not part of the next row's period */
    bool daily;
    unsigned
        weekdays; /* a bit for each day that has reports, if each covers the days since the last */
} ef_row_spacing;

/* Is told each value of a survey (survey.h), perhaps twice. `kind` is "column", "measure" (a column
 * of numbers), "sheet", "indicator", "place" or "key" (of a column that tells rows apart
 * otherwise); `column` is that of the last two, and otherwise empty. Values that may be people's
 * own are never told. */
typedef void ef_surveyor(const char *kind, const char *column, const char *value);

/* One --observe. */
typedef struct {
    bool wanted;
    ef_cumulative_hint hint;
    const char *column;               /* or NULL */
    const char *terms[EF_MOST_TERMS]; /* its parts, if it has a + */
    size_t term_count;
    char *term_text; /* which holds them */
} ef_observe_option;

typedef struct {
    const epifit_load_options *options; /* points to `settled` */
    epifit_load_options settled;        /* the caller's, with what the first table makes plain */
    ef_observe_option requests[EPIFIT_SERIES_COUNT];
    ef_row_filter *filters; /* one for each --where */
    bool several_inputs;
    bool of_frame; /* the input is a data frame, which has rows and no lines */
    const char *input_name;
    ef_surveyor *surveyor; /* or NULL */

    ef_source_table *sources;
    size_t source_count;
    size_t source_capacity;
    ef_raw_variable *variables;
    size_t variable_count;
    size_t variable_capacity;
    ef_time_label *labels;
    size_t label_count;
    size_t label_capacity;
    ef_key_column keys[EF_MOST_KEYS];
    size_t key_count;
    ef_string_set regions;
    ef_region_rows *region_rows; /* in step with `regions` */
    size_t region_capacity;
    ef_buffer by;             /* the headers of the --by columns */
    ef_string_set indicators; /* the labels met in an indicator column */
    bool place_chosen;        /* --where or --by names a column of places */
    bool by_people;           /* --by names a column of a line list that may not be of places */
    size_t rows_kept;
    size_t rows_unnamed; /* left out for an empty --by cell */
    size_t value_count;
    size_t duplicates;
    ef_report_table
        reports; /* which holds the values until they are resolved, if rows have two dates */

    epifit_axis axis;
    double
        *times;   /* in order, and distinct but for periods that end together: the shortest first */
    double *days; /* in step with them, as in ef_time_label */
    size_t time_count;
    ef_row_spacing spacing;
    epifit_notes notes;
} ef_raw_table;

/* Checks the options. The raw table must be freed whatever the outcome. */
epifit_status ef_raw_table_init(ef_raw_table *self, const epifit_load_options *options,
                                epifit_error *error);
void ef_raw_table_free(ef_raw_table *self);

/* Adds a variable to the latest source. */
epifit_status ef_raw_add_variable(ef_raw_table *self, ef_column_role role, const char *name,
                                  size_t *variable, epifit_error *error);
/* Finds or adds a region. */
epifit_status ef_raw_add_region(ef_raw_table *self, const char *name, size_t *region,
                                epifit_error *error);
/* Adds a note, unless another table or column has given one with its code. */
void ef_raw_note_once(ef_raw_table *self, ef_value message);
/* Whether the series is to be observed, so that it is worth a note. */
bool ef_raw_observes(const ef_raw_table *self, int kind);
/* Whether it is that, or is what `active` is derived from, so that trouble in it fails the run. */
bool ef_raw_needs(const ef_raw_table *self, int kind);
/* Whether the rows so far are of several places, of which the user has chosen none. */
bool ef_raw_is_mixed(const ef_raw_table *self);
bool ef_raw_has(const ef_raw_table *self, int kind);
bool ef_raw_derives_active(const ef_raw_table *self);
/* The first variable of a series that is needed and has numbers; else the first of all. */
size_t ef_raw_main_variable(const ef_raw_table *self);
/* The one series that --observe asks for; EPIFIT_SERIES_COUNT for none or several. */
epifit_series_kind ef_raw_sole_request(const ef_raw_table *self);

void ef_count_occurrence(ef_first_occurrence *self, size_t line, size_t column, const char *text);
/* "line 7" of a file, or "row 7" of a data frame. Needs loader/messages.h. */
#define EF_LINE(raw, line) ((raw)->of_frame ? MSG_row_number(line) : MSG_line_number(line))

/* Fails with a place in a table. `where` may be NULL. */
static inline epifit_status ef_fail_in(epifit_error *error, const ef_source_table *source,
                                       const ef_first_occurrence *where, ef_value message)
{
    return ef_fail_at(error, source->name, where ? where->line : 0, where ? where->column : 0,
                      message);
}

/* The position past the sorted entries that have the time and the variable of that at `first`. */
size_t ef_same_time_end(const ef_raw_table *self, const ef_region_rows *rows, size_t first);
size_t ef_raw_numbers_in(const ef_raw_variable *self);
ef_cumulative_hint ef_hint_of(ef_word_set words);
#endif
