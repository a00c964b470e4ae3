/* What POSIX adds to the C library's strings and mathematics, for every platform. Nothing here
 * follows the locale. */
#ifndef EPIFIT_PLATFORM_PORTABLE_H
#define EPIFIT_PLATFORM_PORTABLE_H

#include <stddef.h>

#define EF_PI 3.14159265358979323846
#define EF_LN2 0.69314718055994530942

/* Compiles a function for wide vectors too, and picks the version when the program starts. */
#include <limits.h> /* defines __GLIBC__ */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define EF_WIDE __attribute__((target_clones("avx2", "default")))
#else
#define EF_WIDE
#endif

/* Unrolls a loop of up to `count` turns, whose length is known once its function is inlined. Clang
 * does that unasked; if asked, it unrolls before it inlines, into code that is far slower. */
#ifdef __clang__
#define EF_UNROLL_UP_TO(count)
#else
#define EF_PRAGMA(words) _Pragma(#words)
#define EF_UNROLL_UP_TO(count) EF_PRAGMA(GCC unroll count)
#endif

/* Each does what the function without the prefix does. Case is that of ASCII letters. */
char *ef_strdup(const char *text);
char *ef_strndup(const char *text, size_t most);
size_t ef_strnlen(const char *text, size_t most);
int ef_strcasecmp(const char *a, const char *b);
int ef_strncasecmp(const char *a, const char *b, size_t most);
char *ef_strsep(char **rest, const char *separators);
/* NaN when memory runs out. */
double ef_strtod(const char *text);
/* Unlike lgamma, it writes no global, so threads may share it. */
double ef_lgamma(double x);

#endif
