/* Deciding, a column at a time, what its points, commas and dashes mean. */
#include "loader/series/resolve/resolve.h"

#include <math.h>

static size_t seen(const ef_raw_variable *variable, ef_numeral_shape shape)
{
    return variable->shapes[shape].count;
}

/* Fails at the first cell of that shape. `MSG` takes its text and the name of its column. */
#define FAIL_AT_CELL(self, variable, shape, MSG, error)                                            \
    ef_fail_in(error, &(self)->sources[(variable)->source], &(variable)->shapes[shape],            \
               MSG((variable)->shapes[shape].text,                                                 \
                   *(variable)->name ? EF_QUOTED((variable)->name) : MSG_the_table()))

/* The decimal mark that the other columns of the table prove, if they agree; else NUL. */
static char neighbours_separator(const ef_raw_table *self, const ef_raw_variable *variable)
{
    size_t points = 0;
    size_t commas = 0;
    for (const ef_raw_variable *other = self->variables;
         other < self->variables + self->variable_count; other++)
        if (other->source == variable->source) {
            points += seen(other, EF_NUMERAL_POINT);
            commas += seen(other, EF_NUMERAL_COMMA);
        }
    return (char)((points > 0) == (commas > 0) ? '\0' : points > 0 ? '.' : ',');
}

/* Whether 1.234 may be taken for a whole number when nothing proves it. People come whole; but a
 * program that prints three decimals prints them in every cell. */
static bool looks_grouped(const ef_raw_table *self, const ef_raw_variable *variable,
                          ef_numeral_shape unsure)
{
    char delimiter = self->sources[variable->source].delimiter;
    size_t whole = seen(variable, EF_NUMERAL_PLAIN);
    if (variable->has_ungrouped) /* tables typed by hand mix 1.063 and 1063 */
        return whole >= 4 * seen(variable, unsure);
    if (whole > 0 || variable->role.kind == EF_POPULATION)
        return true;
    bool usual_decimal = unsure == EF_NUMERAL_UNSURE_POINT ? delimiter == ',' : delimiter == ';';
    return !usual_decimal && !variable->unsure_are_round;
}

static epifit_status resolve_thousands(ef_raw_table *self, ef_raw_variable *variable, char mark,
                                       epifit_error *error)
{
    bool points = seen(variable, EF_NUMERAL_UNSURE_POINT) > 0;
    ef_numeral_shape unsure = points ? EF_NUMERAL_UNSURE_POINT : EF_NUMERAL_UNSURE_COMMA;
    if (seen(variable, unsure) == 0)
        return EPIFIT_OK;
    char written = points ? '.' : ',';
    bool grouped = looks_grouped(self, variable, unsure);
    char nearby = neighbours_separator(self, variable);
    if (points && seen(variable, EF_NUMERAL_UNSURE_COMMA) > 0)
        return FAIL_AT_CELL(self, variable, EF_NUMERAL_UNSURE_COMMA, MSG_mixed_separators, error);
    if (!mark && (nearby == written || (!nearby && !grouped)) && (grouped || nearby != written))
        return FAIL_AT_CELL(self, variable, unsure, MSG_ambiguous_separator, error);
    variable->unsure_are_fractions = (mark ? mark : nearby) == written;
    if (!mark && !nearby && ef_raw_needs(self, variable->role.kind))
        ef_raw_note_once(self, MSG_thousands_assumed(variable->shapes[unsure].text));
    /* A spreadsheet that takes 1.230 for a fraction saves it as 1.23. */
    if (variable->unsure_are_fractions && !self->options->decimal_mark && grouped &&
        seen(variable, unsure) > seen(variable, points ? EF_NUMERAL_POINT : EF_NUMERAL_COMMA) &&
        seen(variable, EF_NUMERAL_PLAIN) > seen(variable, unsure) / 10)
        return FAIL_AT_CELL(self, variable, unsure, MSG_ambiguous_separator_converted, error);
    return EPIFIT_OK;
}

static epifit_status resolve_separator(ef_raw_table *self, ef_raw_variable *variable,
                                       epifit_error *error)
{
    if (seen(variable, EF_NUMERAL_UNREADABLE) > 0)
        return FAIL_AT_CELL(self, variable, EF_NUMERAL_UNREADABLE, MSG_not_a_number_cell, error);
    size_t points = seen(variable, EF_NUMERAL_POINT);
    size_t commas = seen(variable, EF_NUMERAL_COMMA);
    char mark = self->options->decimal_mark;
    if (!mark && points + commas > 0)
        mark = points >= commas ? '.' : ',';
    if ((mark == '.' && commas > 0) || (mark == ',' && points > 0)) {
        epifit_status status =
            mark == '.'
                ? FAIL_AT_CELL(self, variable, EF_NUMERAL_COMMA, MSG_mixed_separators_point, error)
                : FAIL_AT_CELL(self, variable, EF_NUMERAL_POINT, MSG_mixed_separators_comma, error);
        if (self->options->decimal_mark)
            ef_error_advise(error, MSG_check_decimal_mark());
        return status;
    }
    return resolve_thousands(self, variable, mark, error);
}

/* TabNet writes each zero as a dash, in tables of periods that have totals. Elsewhere, and in any
 * column that has real zeros, a dash is a missing value. */
static void resolve_dash(ef_raw_table *self, ef_raw_variable *variable)
{
    const ef_source_table *source = &self->sources[variable->source];
    bool tabulated =
        source->wide || source->total_row || ef_calendar_names_periods(source->calendar);
    if (seen(variable, EF_NUMERAL_DASH) == 0)
        return;
    variable->dash_is_zero = ef_role_is_count(variable->role) &&
                             variable->role.hint != EF_HINT_CUMULATIVE &&
                             (source->total_column || (tabulated && !variable->has_zero));
    if (ef_raw_needs(self, variable->role.kind))
        ef_raw_note_once(self, variable->dash_is_zero ? MSG_dash_is_zero() : MSG_dash_is_missing());
}

epifit_status ef_resolve_decimal_separators(ef_raw_table *self, epifit_error *error)
{
    for (size_t i = 0; i < self->variable_count; i++) {
        ef_raw_variable *variable = &self->variables[i];
        int kind = variable->role.kind;
        bool optional = variable->role.second || variable->role.nowcast ||
                        ((kind == EPIFIT_ADMISSIONS || kind == EPIFIT_IMPORTED) &&
                         !self->requests[kind].wanted && i > 0);
        bool needed = ef_raw_needs(self, kind) && !optional;
        epifit_error cause;
        epifit_status status = resolve_separator(self, variable, needed ? error : &cause);
        if (status && needed)
            return status;
        variable->dropped = status != EPIFIT_OK;
        if (variable->dropped && variable->role.kind == EF_POPULATION)
            ef_note(&self->notes,
                    MSG_population_unreadable(variable->name, EF_LINE(self, cause.line)));
        else if (variable->dropped && !variable->role.second && ef_raw_needs(self, kind))
            ef_note(&self->notes, MSG_column_unreadable(variable->name, EF_LINE(self, cause.line)));
        if (!variable->dropped)
            resolve_dash(self, variable);
    }
    return EPIFIT_OK;
}

double ef_resolved_value(const ef_raw_variable *variable, ef_raw_entry entry)
{
    if (variable->dropped)
        return NAN;
    if (entry.shape == EF_NUMERAL_DASH)
        return variable->dash_is_zero ? 0 : NAN;
    bool unsure = ef_numeral_is_unsure(entry.shape);
    return unsure && variable->unsure_are_fractions ? entry.value / 1000 : entry.value;
}
