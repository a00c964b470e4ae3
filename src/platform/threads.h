/* Work on other threads. They end with it, so the library works in a child after fork(). */
#ifndef EPIFIT_PLATFORM_THREADS_H
#define EPIFIT_PLATFORM_THREADS_H

#include <stddef.h>

/* The processors that this process may use. */
size_t ef_processor_count(void);
/* OMP_NUM_THREADS, which clusters set, or else one for each of those. */
size_t ef_default_threads(void);

typedef struct ef_iteration ef_iteration;
typedef void ef_loop_body(ef_iteration *iteration, size_t index, void *context);

/* Calls `body` for each index below `count`, starting them in order, on up to `threads` threads.
 * The caller's is one of them, so the work is done even when no other can be started. */
void ef_parallel_for(size_t count, size_t threads, ef_loop_body *body, void *context);

/* A body may call one of these, once. The rest of it then runs in one thread at a time; with the
 * second, which every iteration must then call, in the order of the indices too. */
void ef_continue_alone(ef_iteration *iteration);
void ef_continue_in_order(ef_iteration *iteration);

/* Calls `task` on another thread, and `watch` on this one about 20 times a second until that ends.
 * When no thread can be started, this one does the work. */
void ef_run_watched(void (*task)(void *context), void (*watch)(void *context), void *context);

#endif
