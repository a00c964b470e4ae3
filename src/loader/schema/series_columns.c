/* Series that have columns of their own: those that the user names, and those whose headers do. */
#include "loader/schema/recognise.h"

#include "loader/schema/label.h"

/* The best column for each thing that a header can say of its counts. */
typedef struct {
    size_t column[EF_HINT_CUMULATIVE + 1];
    size_t rival[EF_HINT_CUMULATIVE + 1]; /* another that is as good */
} column_candidates;

/* The lower, the surer. "cases" is plainer than "probable cases", and "new cases" than "weekly
 * cases", which may be their rolling sum. A bare "hospitalized" beside "hospitalized currently" is
 * a running total. */
static size_t doubt_of(ef_header_words name, bool counts)
{
    if (!counts)
        return name.words & EF_WORD_CURRENT ? 0 : 1;
    return name.length + (size_t)ef_header_days(name) / 7;
}

static column_candidates find_candidates(const ef_input_columns *columns, epifit_series_kind kind)
{
    column_candidates found;
    bool counts = epifit_series_is_count(kind);
    for (ef_cumulative_hint hint = 0; hint <= EF_HINT_CUMULATIVE; hint++)
        found.column[hint] = found.rival[hint] = EF_NOWHERE;
    for (size_t i = 0; i < columns->count; i++) {
        const ef_input_column *column = &columns->items[i];
        /* Text under "case" or "death" tells of a person; a frame's "cases" has the wrong type. */
        bool mistyped = columns->head->origin->frame && column->name.words & EF_WORD_MANY;
        if ((column->taken && kind != EPIFIT_IMPORTED) || ef_header_series(column->name) != kind ||
            (column->numbers == 0 && column->words > 1 && !mistyped))
            continue;
        ef_cumulative_hint hint = counts ? ef_hint_of(column->name.words) : EF_HINT_NONE;
        size_t held = found.column[hint];
        size_t doubt = doubt_of(column->name, counts);
        size_t least = held == EF_NOWHERE ? SIZE_MAX : doubt_of(columns->items[held].name, counts);
        if (doubt < least) {
            found.column[hint] = i;
            found.rival[hint] = EF_NOWHERE;
        } else if (doubt == least) {
            found.rival[hint] = i;
        }
    }
    return found;
}

static size_t sole(const column_candidates *found, ef_cumulative_hint hint)
{
    return found->rival[hint] == EF_NOWHERE ? found->column[hint] : EF_NOWHERE;
}

static size_t first_of(size_t a, size_t b)
{
    return a != EF_NOWHERE ? a : b;
}

static epifit_status report_rivals(ef_schema *self, epifit_series_kind kind,
                                   const column_candidates *found, epifit_error *error)
{
    ef_cumulative_hint hint = 0;
    while (hint <= EF_HINT_CUMULATIVE && found->rival[hint] == EF_NOWHERE)
        hint++;
    if (hint > EF_HINT_CUMULATIVE || !ef_raw_observes(self->raw, (int)kind))
        return EPIFIT_OK;
    const char *series = epifit_series_name(kind);
    size_t a = found->column[hint];
    size_t b = found->rival[hint];
    const char **headers = self->columns.headers;
    if (kind != EPIFIT_CASES && !self->raw->requests[kind].wanted) {
        if (self->raw->source_count == 1)
            ef_note(&self->raw->notes, MSG_rival_columns(headers[a], headers[b], series));
        return EPIFIT_OK;
    }
    return ef_fail_at(
        error, "", self->columns.head->header.line, 0,
        epifit_series_is_count(kind)
            ? MSG_ambiguous_series(headers[a], a + 1, headers[b], b + 1, series)
            : MSG_ambiguous_series_level(headers[a], a + 1, headers[b], b + 1, series));
}

static epifit_status take_as_named(ef_schema *self, epifit_series_kind kind, size_t column,
                                   bool second, epifit_error *error)
{
    if (column == EF_NOWHERE)
        return EPIFIT_OK;
    ef_column_role role = ef_schema_role(self, kind, self->columns.items[column].name.words);
    role.second = second;
    return ef_schema_add_variable(self, column, role, error);
}

/* The publisher's estimate of what a series will hold once late reports are in: "casos_est". */
static size_t find_nowcast(const ef_input_columns *columns, epifit_series_kind kind)
{
    for (size_t i = 0; i < columns->count; i++) {
        ef_header_words name = columns->items[i].name;
        name.words ^= EF_WORD_NOWCAST;
        if (ef_columns_is_measure(columns, i) && ef_header_series(name) == kind &&
            epifit_series_is_count(kind) && !(name.words & EF_WORD_CUMULATIVE))
            return i;
    }
    return EF_NOWHERE;
}

/* Only counts per period are nowcast. */
static epifit_status take_with_nowcast(ef_schema *self, epifit_series_kind kind, size_t counts,
                                       size_t nowcast, epifit_error *error)
{
    ef_column_role role = {.kind = (int)kind, .hint = EF_HINT_PERIOD};
    epifit_status status = ef_schema_add_variable(self, counts, role, error);
    role.nowcast = true;
    return status ? status : ef_schema_add_variable(self, nowcast, role, error);
}

/* Takes up to two columns: one likely to hold counts per period, and one running totals. */
static epifit_status take_recognised(ef_schema *self, epifit_series_kind kind, epifit_error *error)
{
    column_candidates found = find_candidates(&self->columns, kind);
    size_t bare = sole(&found, EF_HINT_NONE);
    size_t likely = sole(&found, EF_HINT_LIKELY_CUMULATIVE);
    size_t period = sole(&found, EF_HINT_PERIOD);
    size_t cumulative = sole(&found, EF_HINT_CUMULATIVE);
    ef_cumulative_hint asked = self->raw->requests[kind].hint;
    size_t first = first_of(period, cumulative);
    size_t second = period == EF_NOWHERE ? first_of(bare, likely)
                                         : first_of(cumulative, first_of(likely, bare));
    if (first == EF_NOWHERE) {
        first = second;
        second = bare == EF_NOWHERE ? EF_NOWHERE : likely;
    }
    if (asked) {
        first = asked == EF_HINT_CUMULATIVE
                    ? first_of(cumulative, first_of(likely, first_of(bare, period)))
                    : first_of(period, first_of(bare, first_of(likely, cumulative)));
        second = EF_NOWHERE;
    }
    if (first == EF_NOWHERE)
        return report_rivals(self, kind, &found, error);
    size_t nowcast = find_nowcast(&self->columns, kind);
    if (nowcast != EF_NOWHERE && asked != EF_HINT_CUMULATIVE &&
        first_of(period, bare) != EF_NOWHERE)
        return take_with_nowcast(self, kind, first_of(period, bare), nowcast, error);
    epifit_status status = take_as_named(self, kind, first, false, error);
    return status ? status : take_as_named(self, kind, second, true, error);
}

/* "leitos+uti": a variable for each column, to be added up once their numbers are settled. */
static epifit_status take_terms(ef_schema *self, epifit_series_kind kind, epifit_error *error)
{
    const ef_observe_option *request = &self->raw->requests[kind];
    ef_column_role role = ef_schema_role(self, kind, 0);
    role.terms = request->term_count;
    epifit_status status = EPIFIT_OK;
    for (size_t i = 0; !status && i < request->term_count; i++) {
        size_t column = ef_columns_find(&self->columns, request->terms[i], false);
        if (column == EF_NOWHERE)
            return ef_columns_fail(&self->columns, request->terms[i], "observe", error);
        if (column == self->time_column)
            return ef_fail(error, MSG_observed_time(request->terms[i]));
        status = ef_schema_add_variable(self, column, role, error);
    }
    return status;
}

/* Sets `*foreign` when the user passed over a recognised column for one that is not, such as
 * "Guinea_Cases": the other recognised columns are then of some other place or quantity. */
static epifit_status take_requested(ef_schema *self, epifit_series_kind kind, bool *foreign,
                                    epifit_error *error)
{
    const ef_observe_option *request = &self->raw->requests[kind];
    size_t column = ef_columns_find(&self->columns, request->column, false);
    if (column == EF_NOWHERE && request->term_count > 0)
        return take_terms(self, kind, error);
    if (column == EF_NOWHERE)
        return ef_columns_fail(&self->columns, request->column, "observe", error);
    if (column == self->time_column)
        return ef_fail(error, MSG_observed_time(request->column));
    epifit_status status = take_as_named(self, kind, column, false, error);
    column_candidates others = find_candidates(&self->columns, kind);
    ef_header_words name = self->columns.items[column].name;
    for (ef_cumulative_hint hint = 0; hint <= EF_HINT_CUMULATIVE; hint++)
        *foreign =
            *foreign || (others.column[hint] != EF_NOWHERE && ef_header_series(name) != kind);
    size_t total =
        first_of(sole(&others, EF_HINT_CUMULATIVE), sole(&others, EF_HINT_LIKELY_CUMULATIVE));
    if (status || total == EF_NOWHERE || request->hint != EF_HINT_PERIOD ||
        ef_header_series(name) != kind || ef_hint_of(name.words) != EF_HINT_PERIOD)
        return status;
    ef_column_role role = {.kind = (int)kind,
                           .hint = ef_hint_of(self->columns.items[total].name.words),
                           .total_only = true,
                           .second = true};
    return ef_schema_add_variable(self, total, role, error);
}

/* "local" beside "imported", as EpiEstim has them: the cases are their sum. */
static epifit_status take_local_and_imported(ef_schema *self, epifit_error *error)
{
    column_candidates found = find_candidates(&self->columns, EPIFIT_IMPORTED);
    size_t imported = first_of(sole(&found, EF_HINT_PERIOD), sole(&found, EF_HINT_NONE));
    for (size_t i = 0; i < self->field_count; i++)
        if (self->raw->variables[self->fields[i].variable].role.kind == EPIFIT_CASES)
            return EPIFIT_OK;
    for (size_t i = 0; imported != EF_NOWHERE && i < self->columns.count; i++) {
        const ef_input_column *column = &self->columns.items[i];
        if (column->taken || column->numbers <= column->words || !column->name.known ||
            !(column->name.words & EF_WORD_LOCAL) ||
            column->name.words & EF_WORDS_SERIES & ~EF_WORD_CASES)
            continue;
        ef_column_role role = ef_schema_role(self, EPIFIT_CASES, column->name.words);
        role.terms = 2;
        epifit_status status = ef_schema_add_variable(self, i, role, error);
        return status ? status : ef_schema_add_variable(self, imported, role, error);
    }
    return EPIFIT_OK;
}

static bool may_be_cases(ef_header_words name, const char *header)
{
    return ef_text_is_listed(header, "I|confirm|") || ef_words_series(name.words) == EPIFIT_CASES ||
           (ef_header_is_value(name) && name.words & EF_WORD_VALUE);
}

/* A table whose deaths are read and whose cases are not would look like one without cases. */
static void note_unread_cases(ef_schema *self)
{
    ef_raw_table *raw = self->raw;
    bool unread =
        self->field_count > 0 && raw->options->observe_count == 0 && raw->source_count == 1;
    for (size_t i = 0; i < raw->variable_count; i++)
        unread = unread && raw->variables[i].role.kind != EPIFIT_CASES;
    for (size_t i = 0; unread && i < self->columns.count; i++)
        if (ef_columns_is_measure(&self->columns, i) &&
            may_be_cases(self->columns.items[i].name, self->columns.headers[i])) {
            ef_note(&raw->notes, MSG_unread_cases(self->columns.headers[i]));
            return;
        }
}

epifit_status ef_recognise_series_columns(ef_schema *self, epifit_error *error)
{
    const ef_observe_option *requests = self->raw->requests;
    epifit_status status = EPIFIT_OK;
    bool foreign = false;
    for (epifit_series_kind kind = 0; !status && kind < EPIFIT_SERIES_COUNT; kind++)
        if (requests[kind].column)
            status = take_requested(self, kind, &foreign, error);
    for (epifit_series_kind kind = 0; !status && kind < EPIFIT_SERIES_COUNT; kind++)
        if (!requests[kind].column && (requests[kind].wanted || !foreign))
            status = take_recognised(self, kind, error);
    if (!status)
        status = take_local_and_imported(self, error);
    note_unread_cases(self);
    return status;
}
