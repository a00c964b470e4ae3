/* What a header means. A header is read as a run of known words, whatever its case, accents and
 * punctuation: "casosNovos", "New cases" and "NUOVI_POSITIVI" all say "new cases". One unknown
 * word, as in "new_cases_per_million", and the header is not recognised. */
#ifndef EPIFIT_LOADER_HEADER_WORDS_H
#define EPIFIT_LOADER_HEADER_WORDS_H

#include "base/buffer.h"

#include <epifit/series.h>

/* A set of the words below. Those for series have the highest bits. */
typedef uint64_t ef_word_set;

#define EF_WORD_OF(series) ((ef_word_set)1 << (48 + (series)))
#define EF_WORD_CASES EF_WORD_OF(EPIFIT_CASES)
#define EF_WORDS_SERIES (EF_WORD_OF(EPIFIT_SERIES_COUNT) - EF_WORD_OF(0))

enum {
    EF_WORD_POPULATION = 1 << 0,
    EF_WORD_NEW = 1 << 1,
    EF_WORD_CUMULATIVE = 1 << 2,
    EF_WORD_TOTAL = 1 << 3, /* a running total in most files, a period's total in some */
    EF_WORD_CONFIRMED = 1 << 4,
    EF_WORD_DATE = 1 << 5,
    EF_WORD_DAY = 1 << 6,
    EF_WORD_WEEK = 1 << 7,
    EF_WORD_MONTH = 1 << 8,
    EF_WORD_YEAR = 1 << 9,
    EF_WORD_TIME = 1 << 10,
    EF_WORD_START = 1 << 11,
    EF_WORD_END = 1 << 12,
    EF_WORD_EPI = 1 << 13,
    EF_WORD_ISO = 1 << 14,
    EF_WORD_PLACE = 1 << 15,
    EF_WORD_GROUP = 1 << 16, /* age, sex, or a code */
    EF_WORD_INDICATOR = 1 << 17,
    EF_WORD_VALUE = 1 << 18,
    EF_WORD_EDITION = 1 << 19, /* "updated": about the file, not the epidemic */
    EF_WORD_DATED = 1 << 20,   /* has a year in it, as "population_2019" */
    EF_WORD_VAGUE = 1 << 21,   /* "infected" may be new, all or active cases; "incidence" a rate */
    EF_WORD_TOWN = 1 << 22,    /* a place that is part of a state */
    EF_WORD_STATE = 1 << 23,   /* a place that is made of towns */
    EF_WORD_CODE = 1 << 24,
    EF_WORD_ONSET = 1 << 25,
    EF_WORD_ENTRY = 1 << 26, /* into the system: the date of the report */
    EF_WORD_BIRTH = 1 << 27,
    EF_WORD_NOWCAST = 1 << 28, /* the publisher's estimate of a count that is still incomplete */
    EF_WORD_MANY = 1 << 29,    /* "cases" counts them, where "case" may number them */
    EF_WORD_CURRENT = 1 << 30,

    EF_WORDS_TIME =
        EF_WORD_DATE | EF_WORD_DAY | EF_WORD_WEEK | EF_WORD_MONTH | EF_WORD_YEAR | EF_WORD_TIME
};

#define EF_WORD_7_DAYS ((ef_word_set)1 << 32)
#define EF_WORD_14_DAYS ((ef_word_set)1 << 33)
#define EF_WORD_LOCAL ((ef_word_set)1 << 34) /* not imported */

typedef struct {
    ef_word_set words; /* those that it has */
    bool known;        /* it has no others */
    size_t length;     /* in words, when it is known */
} ef_header_words;

ef_header_words ef_header_read(const char *header);

/* The series that `words` speak of, as in a title; EPIFIT_SERIES_COUNT for none or several. */
epifit_series_kind ef_words_series(ef_word_set words);
/* The series that a name stands for, or EPIFIT_SERIES_COUNT. */
epifit_series_kind ef_header_series(ef_header_words name);
bool ef_header_is_time(ef_header_words name);
bool ef_header_is_population(ef_header_words name);
/* "value", "count", "total": numbers of no series in particular. */
bool ef_header_is_value(ef_header_words name);
/* The days that a name such as "weekly cases" says each count covers; else 0. */
int ef_header_days(ef_header_words name);

/* Whether the two have the same letters and digits, whatever their case and accents. */
bool ef_same_letters(const char *a, const char *b, size_t b_length);

#endif
