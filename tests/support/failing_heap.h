/* Whichever allocation fails, a job must give EPIFIT_ERROR_MEMORY or its usual result, and leak
 * nothing. The linker sends epifit's calls of malloc and its kin here; other libraries keep theirs.
 */
#ifndef EPIFIT_TESTS_FAILING_HEAP_H
#define EPIFIT_TESTS_FAILING_HEAP_H

#include <epifit/epifit.h>

/* Calls the library, and prints all that it gave. */
typedef epifit_status job(const void *input, const epifit_sink *sink, epifit_error *error);

/* Fails each allocation in turn, or a random one in each of `most` equal runs of them. */
void check_job(job *run, const void *input, size_t most);

#endif
