/* How the parts of a fit are named and shown, alike in tables, plots and the page. */
#ifndef EPIFIT_REPORTER_WORDING_H
#define EPIFIT_REPORTER_WORDING_H

#include "optimizer/derived.h"
#include "reporter/format/document.h"
#include "rt/verdict.h"

/* The word of the result files. */
const char *ef_status_name(epifit_estimate_status status);
/* "Cases", "Active cases"... */
const char *ef_series_label(epifit_series_kind kind);

/* "Cases per week" for a period of 7 days, as a value; for a level, its label alone. */
#define EF_PER_PERIOD(kind, days)                                                                  \
    EF_SAY(ef_per_period_form(kind, days), EF_TERM(ef_series_label(kind)), EF_NUMBER(days, 3))
const char *ef_per_period_form(epifit_series_kind kind, double period);

/* A date, or "day 14", as a value. */
#define EF_WHEN(axis, time) EF_SAY(ef_time_form(axis), EF_TIME(axis, time))
const char *ef_time_form(epifit_axis axis);

/* Appends a sentence to a paragraph. */
void ef_put_sentence(ef_buffer *out, epifit_language language, ef_value sentence);

/* "SIR" for a built-in model, or the name of the user's file, as a value. */
#define EF_MODEL_NAME(model) EF_TEXT(ef_model_label(model, (char[EPIFIT_NAME_SIZE]){0}))
const char *ef_model_label(const epifit_model *model, char room[EPIFIT_NAME_SIZE]);
/* What an additive generation time is made of, for brackets. The phrase borrows `room`. */
ef_value ef_generation_parts(const epifit_model *model, ef_held_periods periods,
                             const char *disease, ef_value room[3]);
/* Appends what R0 rests on, when the infectious period was not estimated: a sentence and a space.
 * `disease` is the preset that gave the periods, or NULL. With `of_rt`, it speaks of Rt. */
void ef_put_assumed_periods(ef_buffer *out, epifit_language language, const epifit_model *model,
                            const epifit_fit *fit, const char *disease, bool of_rt);

/* A bit for each status that a table has shown, so that its footnotes explain only those. */
typedef unsigned ef_footnotes;

typedef enum {
    EF_AS_RATE,  /* 3 significant digits */
    EF_AS_RATIO, /* 2 decimals */
    EF_AS_DAYS   /* 1 decimal */
} ef_precision;

/* Adds a cell such as "1.44", or "1.44 (1.39–1.50)" with the interval, and the status's symbol. */
void ef_tabular_estimate(ef_tabular *table, epifit_estimate estimate, ef_precision precision,
                         bool interval, ef_footnotes *footnotes);
/* Adds "doubles in 22 days" or the like. */
void ef_tabular_trend(ef_tabular *table, epifit_estimate growth, ef_footnotes *footnotes);
void ef_add_footnotes(ef_document *document, ef_footnotes footnotes);

/* Whole people, unless there are few and the series is in fractions. */
ef_value ef_people(double value);
/* Each adds a cell, which is empty for NaN: "12 to 30" people, and a share as "45%". */
void ef_tabular_range(ef_tabular *table, double lower, double upper);
void ef_tabular_percent(ef_tabular *table, double share);

#endif
