/* Which column is the time. Each column gets a weight from what its header and its cells say
 * together, which the way that its values move and its neighbours then raise or lower. The heaviest
 * is taken, unless another that differs from it is as heavy. */
#include "loader/schema/recognise.h"

/* What a header and the form of its cells suggest. A day beats a week, and a week a month. */
typedef enum {
    NOT_TIME,
    ROW_INDEX,
    MENTIONED_YEAR, /* "Ano do Óbito" */
    NAMED_YEAR,
    DISORDERED, /* called a week, a month or an index, but its numbers do not move as those do */
    NAMED_INDEX,
    WEEK_INDEX,
    UNNAMED_TIME,
    NAMED_MONTH,
    START_DATE,
    NAMED_WEEK,
    DAY_OF_MONTH,
    MENTIONED_DATE,
    NAMED_DATE,
    END_DATE,
    ONSET_DATE, /* these two in a list of cases */
    EVENT_DATE,
    RANKS
} time_rank;

/* Evidence that only settles the order within a rank. */
enum {
    PLAIN_NAME = 1,  /* "date" over "date_reported" */
    WRITTEN_OUT = 2, /* "Semana 05" is a week whatever its header; 5 may be anything */
    DETAILS = 4
};

size_t ef_find_time_part(const ef_schema *self, ef_word_set word)
{
    double most = word == EF_WORD_YEAR ? 2999 : 12;
    ef_word_set others = word == EF_WORD_YEAR ? (ef_word_set)EF_WORD_TIME : 0;
    for (size_t i = 0; i < self->columns.count; i++) {
        const ef_input_column *column = &self->columns.items[i];
        if (!column->taken && ef_header_is_time(column->name) &&
            (column->name.words & EF_WORDS_TIME & ~others) == word && column->largest <= most &&
            column->stamp.kind != EF_STAMP_NONE)
            return i;
    }
    return EF_NOWHERE;
}

static time_rank rank_as_date(ef_header_words name, ef_timestamp stamp)
{
    if (name.known && name.words == EF_WORD_END)
        return END_DATE;
    if (!(name.words & EF_WORDS_TIME) || name.words & (EF_WORD_EDITION | EF_WORD_ENTRY))
        return name.words & EF_WORD_START ? START_DATE : UNNAMED_TIME;
    if (name.words & EF_WORD_START && (name.words & EF_WORD_WEEK || name.length == 2))
        return START_DATE;
    if (!ef_header_is_time(name) || stamp.year < 0)
        return name.words & EF_WORD_END ? NAMED_DATE : MENTIONED_DATE;
    return name.words & EF_WORD_END ? END_DATE : NAMED_DATE;
}

static time_rank rank_as_number(const ef_schema *self, size_t column, ef_timestamp stamp)
{
    ef_header_words name = self->columns.items[column].name;
    if (!ef_header_is_time(name) && (name.words & EF_WORDS_TIME) == EF_WORD_YEAR &&
        stamp.number >= 1900 && stamp.number < 2100)
        return MENTIONED_YEAR;
    if (!ef_header_is_time(name) && !(name.words & EF_WORD_WEEK && name.words & EF_WORD_EPI &&
                                      !(name.words & (EF_WORDS_SERIES | EF_WORD_CONFIRMED))))
        return column == 0 && self->columns.head->headerless ? ROW_INDEX : NOT_TIME;
    if (name.words & EF_WORD_WEEK) {
        bool dated = !ef_timestamp_lacks_year(stamp) || self->raw->options->year ||
                     ef_find_time_part(self, EF_WORD_YEAR) != EF_NOWHERE;
        return dated ? NAMED_WEEK : WEEK_INDEX;
    }
    if (name.words & EF_WORD_DATE && stamp.number > 10000)
        return NAMED_DATE;
    if (name.words & EF_WORD_DAY && self->columns.items[column].largest <= 31 &&
        ef_find_time_part(self, EF_WORD_MONTH) != EF_NOWHERE)
        return DAY_OF_MONTH;
    if (name.words & EF_WORD_MONTH)
        return NAMED_MONTH;
    return name.words & EF_WORD_YEAR ? NAMED_YEAR : NAMED_INDEX;
}

static time_rank rank_by_form(const ef_schema *self, size_t column, ef_timestamp stamp)
{
    const ef_input_column *item = &self->columns.items[column];
    bool timed = item->name.words & EF_WORDS_TIME;
    if (item->taken || item->name.words & EF_WORD_BIRTH ||
        (!timed && item->name.words & (EF_WORD_GROUP | EF_WORD_PLACE))) /* ages 10-19; Marco */
        return NOT_TIME;
    /* "Mês do Óbito" holds months, and "deaths per month" numbers. */
    if (ef_header_series(item->name) != EPIFIT_SERIES_COUNT &&
        (!timed || stamp.kind == EF_STAMP_NUMBER))
        return NOT_TIME;
    switch (stamp.kind) {
    case EF_STAMP_NONE:
        return NOT_TIME;
    case EF_STAMP_NUMBER:
        return rank_as_number(self, column, stamp);
    case EF_STAMP_DATE:
    case EF_STAMP_EITHER:
        return rank_as_date(item->name, stamp);
    default:
        if (stamp.kind == EF_STAMP_WEEK || item->name.words & EF_WORD_WEEK)
            return NAMED_WEEK;
        return timed ? NAMED_MONTH : UNNAMED_TIME;
    }
}

/* Whether a column's numbers bear its header out. Those of Sergipe, SE, are no weeks. */
static bool keeps_time(const ef_input_column *column, ef_timestamp stamp, time_rank rank)
{
    if (stamp.kind != EF_STAMP_NUMBER || stamp.number >= 190001)
        return true;
    if (rank == NAMED_WEEK || rank == WEEK_INDEX || rank == NAMED_MONTH)
        return column->counts_up;
    return rank != NAMED_INDEX || column->runs_on;
}

/* Whether weeks go by in some column, so that a date that stands still is that of publication. */
static bool weeks_go_by(const ef_schema *self)
{
    for (size_t i = 0; i < self->columns.count; i++) {
        const ef_input_column *column = &self->columns.items[i];
        ef_timestamp stamp = column->stamp;
        if (column->varies && rank_by_form(self, i, stamp) == NAMED_WEEK &&
            keeps_time(column, stamp, NAMED_WEEK))
            return true;
    }
    return false;
}

/* A person has many dates: that of the event which is counted is best, and then that of onset. */
static time_rank rank_in_line_list(const ef_schema *self, const ef_input_column *column,
                                   time_rank rank)
{
    ef_word_set words = column->name.words;
    epifit_series_kind counted = ef_line_list_series(self->raw);
    if (counted != EPIFIT_CASES && words & EF_WORD_DATE && words & EF_WORD_OF(counted))
        return EVENT_DATE; /* even if it is empty in the first rows */
    bool dated = rank >= MENTIONED_DATE || rank == UNNAMED_TIME || rank == START_DATE;
    return dated && words & EF_WORD_ONSET ? ONSET_DATE : rank;
}

typedef struct {
    size_t column;
    time_rank rank;
    int weight;
} time_candidate;

static time_candidate weigh(const ef_schema *self, size_t column, bool weeks_move)
{
    const ef_input_column *item = &self->columns.items[column];
    ef_timestamp stamp = item->stamp;
    time_rank form = rank_by_form(self, column, stamp);
    time_rank rank = keeps_time(item, stamp, form) ? form : DISORDERED;
    if (rank >= MENTIONED_DATE && !item->varies && weeks_move)
        rank = UNNAMED_TIME;
    if (self->raw->options->line_list && !item->taken)
        rank = rank_in_line_list(self, item, rank);
    int details = (item->name.known && item->name.length == 1 ? PLAIN_NAME : 0) +
                  (rank <= NAMED_WEEK && stamp.kind != EF_STAMP_NUMBER ? WRITTEN_OUT : 0);
    int order = (int)rank * RANKS + (int)(rank == DISORDERED ? form : NOT_TIME);
    return (time_candidate){column, rank, rank == NOT_TIME ? 0 : order * DETAILS + details};
}

/* A column of numbers whose header, though not understood, speaks of part of a year. */
static size_t find_finer_than_year(const ef_schema *self, size_t year)
{
    for (size_t i = 0; i < self->columns.count; i++) {
        const ef_input_column *column = &self->columns.items[i];
        if (i != year && !column->taken && column->numbers > column->words &&
            column->name.words & (EF_WORD_WEEK | EF_WORD_MONTH) &&
            !(column->name.words & EF_WORDS_SERIES))
            return i;
    }
    return EF_NOWHERE;
}

epifit_status ef_choose_time(ef_schema *self, epifit_error *error)
{
    const ef_input_columns *columns = &self->columns;
    bool weeks_move = weeks_go_by(self);
    time_candidate best = {EF_NOWHERE, NOT_TIME, 0};
    size_t rival = EF_NOWHERE;
    for (size_t i = 0; i < columns->count; i++) {
        time_candidate next = weigh(self, i, weeks_move);
        if (next.weight > best.weight) {
            best = next;
            rival = EF_NOWHERE;
        } else if (next.weight == best.weight && next.rank != NOT_TIME &&
                   !ef_columns_agree(columns, i, best.column)) {
            rival = i;
        }
    }
    if (rival == EF_NOWHERE && (best.rank == NAMED_YEAR || best.rank == MENTIONED_YEAR))
        rival = find_finer_than_year(self, best.column);
    size_t line = columns->head->header.line;
    if (best.rank == NOT_TIME)
        return ef_fail_at(error, "", line, 0,
                          MSG_no_time_column(EF_NAMES(columns->headers, columns->count, 20)));
    self->time_column = best.column;
    if (rival == EF_NOWHERE)
        return EPIFIT_OK;
    const char *first = columns->headers[best.column];
    const char *second = columns->headers[rival];
    return ef_fail_at(error, "", line, 0,
                      self->raw->options->line_list ? MSG_ambiguous_time_line_list(first, second)
                                                    : MSG_ambiguous_time(first, second));
}
