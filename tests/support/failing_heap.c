#include "support/failing_heap.h"

#include "base/random.h"
#include "support/check.h"

#include <execinfo.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_BLOCKS = 1 << 14,
    STACK_DEPTH = 10
};

static struct {
    bool watching;
    size_t calls;
    size_t doomed; /* the call that fails, from 1 */
    void *stack[STACK_DEPTH];
    int depth;
    size_t live;
    void *blocks[MOST_BLOCKS];
} heap;

static bool is_doomed(void)
{
    if (!heap.watching || ++heap.calls != heap.doomed)
        return false;
    heap.depth = backtrace(heap.stack, STACK_DEPTH);
    return true;
}

static void *track(void *block)
{
    if (heap.watching && block) {
        assert_true(heap.live < MOST_BLOCKS);
        heap.blocks[heap.live++] = block;
    }
    return block;
}

static void forget(const void *block)
{
    size_t at = heap.live;
    while (at > 0 && heap.blocks[at - 1] != block)
        at--;
    if (at > 0)
        heap.blocks[at - 1] = heap.blocks[--heap.live];
}

void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_realloc(void *block, size_t size) __asm__("__real_realloc");
void real_free(void *block) __asm__("__real_free");
void *failing_malloc(size_t size) __asm__("__wrap_malloc");
void *failing_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *failing_realloc(void *block, size_t size) __asm__("__wrap_realloc");
void counting_free(void *block) __asm__("__wrap_free");

void *failing_malloc(size_t size)
{
    return is_doomed() ? NULL : track(real_malloc(size));
}

void *failing_calloc(size_t count, size_t size)
{
    return is_doomed() ? NULL : track(real_calloc(count, size));
}

void *failing_realloc(void *block, size_t size)
{
    if (is_doomed())
        return NULL;
    forget(block);
    return track(real_realloc(block, size));
}

void counting_free(void *block)
{
    forget(block);
    real_free(block);
}

typedef struct {
    epifit_error error;
    epifit_status status;
    char *bytes;
    size_t size;
} attempt;

static void try_job(job *run, const void *input, size_t doomed, attempt *result)
{
    epifit_sink sink = {.stream = open_memstream(&result->bytes, &result->size)};
    assert_non_null(sink.stream);
    result->error.status = EPIFIT_OK;
    heap.calls = heap.live = 0;
    heap.doomed = doomed;
    heap.watching = true;
    result->status = run(input, &sink, &result->error);
    heap.watching = false;
    assert_int_equal(fclose(sink.stream), 0);
}

static const char *fault_of(const attempt *tried, const attempt *usual)
{
    if (heap.live > 0)
        return "a leak";
    if (tried->status == EPIFIT_ERROR_MEMORY)
        return tried->error.status == EPIFIT_ERROR_MEMORY ? NULL : "an error that is not filled";
    if (tried->status != EPIFIT_OK)
        return tried->error.message;
    bool same = tried->size == usual->size && memcmp(tried->bytes, usual->bytes, usual->size) == 0;
    return same ? NULL : "another result";
}

void check_job(job *run, const void *input, size_t most)
{
    attempt usual;
    attempt tried;
    try_job(run, input, 0, &usual);
    assert_ok(usual.status, &usual.error);
    size_t total = heap.calls;
    size_t stride = (total + most - 1) / most;
    size_t faults = 0;
    size_t refusals = 0;
    ef_random random;
    ef_random_init(&random, 1, 0);
    for (size_t first = 1; first <= total; first += stride) {
        size_t doomed = first + (size_t)ef_random_uniform(&random, 0, (double)stride);
        try_job(run, input, doomed, &tried);
        refusals += tried.status == EPIFIT_ERROR_MEMORY;
        const char *fault = fault_of(&tried, &usual);
        if (fault) {
            print_error("Failing allocation %zu of %zu gives %s:\n", doomed, total, fault);
            backtrace_symbols_fd(heap.stack, heap.depth, 2);
            faults++;
        }
        free(tried.bytes);
    }
    free(usual.bytes);
    print_message("%zu allocations, one in %zu failed\n", total, stride);
    assert_true(usual.size > 0 && refusals > 0);
    assert_int_equal(faults, 0);
}
