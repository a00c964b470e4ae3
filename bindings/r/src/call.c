/* Runs a call of <epifit/call.h> for R/run.R.
 *
 * R leaves a function by a long jump on an error or an interrupt. So the call is freed by a
 * cleanup handler, all other memory is R's, and no jump may cross epifit_call_run. */
#define R_NO_REMAP
#define STRICT_R_HEADERS

#include <epifit/call.h>

#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>
#include <Rinternals.h>
#include <gsl/gsl_errno.h>

#include <math.h>
#include <setjmp.h>

typedef struct {
    epifit_call *call;
    SEXP settings, columns; /* lists of list(option, name, values) */
    SEXP jump;              /* where R was going when it was interrupted */
    bool interrupted;
    jmp_buf asking;
} run_state;

typedef void receiver(epifit_call *call, const char *option, const char *name, epifit_type type,
                      const void *values, size_t count);

/* ---- From R ---- */

static const char *text_at(SEXP texts, R_xlen_t index)
{
    SEXP text = STRING_ELT(texts, index);
    return text == NA_STRING ? NULL : CHAR(text);
}

/* NULL for R's NULL and for "". */
static const char *label_of(SEXP label)
{
    const char *text = Rf_isNull(label) ? NULL : text_at(label, 0);
    return text && *text ? text : NULL;
}

/* The array lasts until R's .Call returns. */
static const void *array_of(SEXP vector, epifit_type *type)
{
    R_xlen_t count = XLENGTH(vector);
    if (Rf_isString(vector)) {
        const char **texts = (const char **)R_alloc((size_t)count + 1, sizeof *texts);
        for (R_xlen_t i = 0; i < count; i++)
            texts[i] = text_at(vector, i);
        *type = EPIFIT_TEXTS;
        return texts;
    }
    if (Rf_isLogical(vector)) {
        double *flags = (double *)R_alloc((size_t)count + 1, sizeof *flags);
        for (R_xlen_t i = 0; i < count; i++)
            flags[i] = LOGICAL(vector)[i] == NA_LOGICAL ? (double)NAN : LOGICAL(vector)[i] != 0;
        *type = EPIFIT_FLAGS;
        return flags;
    }
    *type = Rf_inherits(vector, "Date") ? EPIFIT_DATES : EPIFIT_NUMBERS;
    return REAL(vector);
}

static void give(epifit_call *call, SEXP entries, receiver *receive)
{
    for (R_xlen_t i = 0; i < Rf_xlength(entries); i++) {
        SEXP entry = VECTOR_ELT(entries, i), vector = VECTOR_ELT(entry, 2);
        epifit_type type;
        const void *values = array_of(vector, &type);
        const char *name = label_of(VECTOR_ELT(entry, 1));
        receive(call, label_of(VECTOR_ELT(entry, 0)), name, type, values, (size_t)XLENGTH(vector));
    }
}

/* ---- To R ---- */

static SEXP texts_of(const char *const *texts, R_xlen_t count)
{
    SEXP vector = PROTECT(Rf_allocVector(STRSXP, count)), text = NA_STRING;
    for (R_xlen_t i = 0; i < count; i++) {
        if (i == 0 || texts[i] != texts[i - 1])
            text = texts[i] ? Rf_mkCharCE(texts[i], CE_UTF8) : NA_STRING;
        SET_STRING_ELT(vector, i, text);
    }
    UNPROTECT(1);
    return vector;
}

static void set_class(SEXP object, const char *name)
{
    Rf_setAttrib(object, R_ClassSymbol, PROTECT(Rf_mkString(name)));
    UNPROTECT(1);
}

static SEXP numbers_of(const double *numbers, R_xlen_t count, epifit_type type)
{
    SEXP vector = PROTECT(Rf_allocVector(REALSXP, count));
    double *out = REAL(vector);
    for (R_xlen_t i = 0; i < count; i++)
        out[i] = isnan(numbers[i]) ? NA_REAL : numbers[i];
    if (type == EPIFIT_DATES)
        set_class(vector, "Date");
    else if (type == EPIFIT_FLAGS)
        vector = Rf_coerceVector(vector, LGLSXP);
    UNPROTECT(1);
    return vector;
}

/* The short form of the row names 1 to `rows`. */
static void number_rows(SEXP frame, R_xlen_t rows)
{
    SEXP names = PROTECT(Rf_allocVector(INTSXP, rows > 0 ? 2 : 0));
    if (rows > 0) {
        INTEGER(names)[0] = NA_INTEGER;
        INTEGER(names)[1] = -(int)rows;
    }
    Rf_setAttrib(frame, R_RowNamesSymbol, names);
    UNPROTECT(1);
}

static SEXP frame_of(const epifit_table *table)
{
    epifit_type type;
    const void *values;
    R_xlen_t rows = (R_xlen_t)epifit_table_rows(table), count = 0;
    while (epifit_table_column(table, (size_t)count, &type, &values))
        count++;
    SEXP frame = PROTECT(Rf_allocVector(VECSXP, count));
    SEXP names = PROTECT(Rf_allocVector(STRSXP, count));
    for (R_xlen_t i = 0; i < count; i++) {
        const char *name = epifit_table_column(table, (size_t)i, &type, &values);
        SET_STRING_ELT(names, i, Rf_mkCharCE(name, CE_UTF8));
        SET_VECTOR_ELT(frame, i,
                       type == EPIFIT_TEXTS ? texts_of(values, rows)
                                            : numbers_of(values, rows, type));
    }
    Rf_setAttrib(frame, R_NamesSymbol, names);
    number_rows(frame, rows);
    set_class(frame, "data.frame");
    UNPROTECT(2);
    return frame;
}

static SEXP frames_of(const epifit_call *call)
{
    R_xlen_t count = 0;
    while (epifit_call_table(call, (size_t)count))
        count++;
    SEXP frames = PROTECT(Rf_allocVector(VECSXP, count));
    SEXP names = PROTECT(Rf_allocVector(STRSXP, count));
    for (R_xlen_t i = 0; i < count; i++) {
        const epifit_table *table = epifit_call_table(call, (size_t)i);
        SET_STRING_ELT(names, i, Rf_mkCharCE(epifit_table_name(table), CE_UTF8));
        SET_VECTOR_ELT(frames, i, frame_of(table));
    }
    Rf_setAttrib(frames, R_NamesSymbol, names);
    UNPROTECT(2);
    return frames;
}

/* ---- Interrupts ---- */

static SEXP check_interrupt(void *unused)
{
    (void)unused;
    R_CheckUserInterrupt();
    return R_NilValue;
}

static void hold_jump(void *context, Rboolean jumping)
{
    run_state *state = context;
    state->interrupted = jumping;
    if (jumping)
        longjmp(state->asking, 1);
}

/* R's jump, for an interrupt or a time limit, is held here and goes on once the work has ended. */
static bool should_stop(void *context)
{
    run_state *state = context;
    if (state->interrupted)
        return true;
    if (setjmp(state->asking))
        return true;
    R_UnwindProtect(check_interrupt, NULL, hold_jump, state, state->jump);
    return false;
}

/* ---- The call ---- */

static SEXP run_call(void *context)
{
    run_state *state = context;
    give(state->call, state->settings, epifit_call_set);
    give(state->call, state->columns, epifit_call_add_column);
    gsl_error_handler_t *hosts = gsl_set_error_handler_off();
    epifit_status status = epifit_call_run(state->call, should_stop, state);
    gsl_set_error_handler(hosts);
    (void)status; /* the table .error has it */
    if (state->interrupted)
        R_ContinueUnwind(state->jump);
    return frames_of(state->call);
}

static void free_call(void *context)
{
    epifit_call_free(((run_state *)context)->call);
}

/* Gives the call's tables as a named list of data frames, which is empty if memory ran out. */
static SEXP run(SEXP command, SEXP settings, SEXP columns)
{
    run_state state = {.settings = settings, .columns = columns};
    state.jump = PROTECT(R_MakeUnwindCont());
    state.call = epifit_call_create(text_at(command, 0), EPIFIT_SYNTAX_R);
    SEXP frames = state.call ? R_ExecWithCleanup(run_call, &state, free_call, &state) : R_NilValue;
    UNPROTECT(1);
    return frames;
}

attribute_visible void R_init_epifit(DllInfo *library);

void R_init_epifit(DllInfo *library)
{
    static const R_CallMethodDef methods[] = {{"run", (DL_FUNC)(void (*)(void))run, 3}, {0}};
    R_registerRoutines(library, NULL, methods, NULL, NULL);
    R_useDynamicSymbols(library, FALSE);
    R_forceSymbols(library, TRUE);
}
