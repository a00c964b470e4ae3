/* One cell as a time. What the cell alone cannot tell is left to its column: see
 * series/resolve/date_formats.c. */
#ifndef EPIFIT_LOADER_TIMESTAMP_H
#define EPIFIT_LOADER_TIMESTAMP_H

#include <epifit/base.h>

typedef enum {
    EF_STAMP_NONE,
    EF_STAMP_NUMBER, /* 12, 0.5, 202053, 44212: an index, or a time in disguise */
    EF_STAMP_DATE,   /* 2021-01-16, 20210116, 16 jan 2021: month `first`, day `second` */
    EF_STAMP_EITHER, /* 03/04/2021: `first` and `second` are the day and month in some order */
    EF_STAMP_WEEK,   /* 2020-W53, SE 05: week `first` */
    EF_STAMP_MONTH,  /* Mar/2021, março: month `first` */
    EF_STAMP_PERIOD  /* 2020-05, 05/2020: week or month `first` */
} ef_timestamp_kind;

typedef struct {
    ef_timestamp_kind kind;
    int year; /* -1 when there is none; below 100 when it has two digits */
    int first;
    int second;
    double number;
    bool iso;    /* written as ISO writes weeks, with a W */
    bool epi;    /* called an epidemiological week */
    bool dotted; /* 03.04.2021, which nobody writes month first; or 1.234, which may be whole */
    struct {
        int year;
        int first; /* 0 unless the cell is a range of dates */
        int second;
    } opening; /* the first day of a range, written as its last is */
} ef_timestamp;

ef_timestamp ef_timestamp_read(const char *text);

/* A year of two digits in full: the nearest to `around`, or from 1950 to 2049 when that is 0. */
static inline int ef_full_year(int year, int around)
{
    int latest = around ? around + 50 : 2049;
    return year < 100 ? latest - (latest - year) % 100 : year;
}

static inline bool ef_timestamp_lacks_year(ef_timestamp stamp)
{
    return stamp.kind == EF_STAMP_NUMBER ? stamp.number < 1000 : stamp.year < 0;
}

static inline bool ef_timestamp_is_date(ef_timestamp stamp)
{
    return stamp.kind == EF_STAMP_DATE || stamp.kind == EF_STAMP_EITHER;
}

#endif
