#include "platform/threads.h"

#include <fenv.h>
#include <pthread.h>
#include <sched.h>
#include <stdbool.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

enum {
    MOST_THREADS = 1024,
    WATCH_NANOSECONDS = 50000000,
    STACK_BYTES = 8 << 20 /* as a main thread has; some C libraries give others far less */
};

typedef struct {
    size_t count;
    ef_loop_body *body;
    void *context;
    fenv_t arithmetic; /* the caller's: on Windows a new thread starts with less precision */
    pthread_mutex_t mutex;
    pthread_cond_t advanced;
    size_t started;
    size_t finished;
} parallel_loop;

struct ef_iteration {
    parallel_loop *loop;
    size_t index;
    bool alone; /* it holds the mutex */
};

size_t ef_processor_count(void)
{
#ifdef _WIN32
    long count = pthread_num_processors_np();
#else
    cpu_set_t allowed;
    long count = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                     ? CPU_COUNT(&allowed)
                     : sysconf(_SC_NPROCESSORS_ONLN);
#endif
    return count > 0 ? (size_t)count : 1;
}

size_t ef_default_threads(void)
{
    const char *setting = getenv("OMP_NUM_THREADS");
    long asked = setting ? strtol(setting, NULL, 10) : 0;
    return asked > 0 ? (size_t)asked : ef_processor_count();
}

void ef_continue_alone(ef_iteration *iteration)
{
    if (!iteration->alone)
        pthread_mutex_lock(&iteration->loop->mutex);
    iteration->alone = true;
}

void ef_continue_in_order(ef_iteration *iteration)
{
    ef_continue_alone(iteration);
    while (iteration->loop->finished < iteration->index)
        pthread_cond_wait(&iteration->loop->advanced, &iteration->loop->mutex);
}

static void *work(void *shared)
{
    parallel_loop *loop = shared;
    (void)fesetenv(&loop->arithmetic);
    pthread_mutex_lock(&loop->mutex);
    while (loop->started < loop->count) {
        ef_iteration iteration = {.loop = loop, .index = loop->started++};
        pthread_mutex_unlock(&loop->mutex);
        loop->body(&iteration, iteration.index, loop->context);
        ef_continue_alone(&iteration);
        loop->finished++;
        pthread_cond_broadcast(&loop->advanced);
    }
    pthread_mutex_unlock(&loop->mutex);
    return NULL;
}

static bool start_thread(pthread_t *thread, void *(*run)(void *), void *shared)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    (void)pthread_attr_setstacksize(&attributes, STACK_BYTES);
    bool started = pthread_create(thread, &attributes, run, shared) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}

void ef_parallel_for(size_t count, size_t threads, ef_loop_body *body, void *context)
{
    parallel_loop loop = {.count = count,
                          .body = body,
                          .context = context,
                          .mutex = PTHREAD_MUTEX_INITIALIZER,
                          .advanced = PTHREAD_COND_INITIALIZER};
    (void)fegetenv(&loop.arithmetic);
    pthread_t others[MOST_THREADS];
    size_t running = 0;
    while (running + 1 < threads && running + 1 < count && running + 1 < MOST_THREADS &&
           start_thread(&others[running], work, &loop))
        running++;
    work(&loop);
    while (running > 0)
        pthread_join(others[--running], NULL);
    pthread_cond_destroy(&loop.advanced);
    pthread_mutex_destroy(&loop.mutex);
}

typedef struct {
    void (*work)(void *context);
    void *context;
    fenv_t arithmetic;
    pthread_mutex_t mutex;
    pthread_cond_t ended;
    bool done;
} watched_work;

static void *work_watched(void *shared)
{
    watched_work *self = shared;
    (void)fesetenv(&self->arithmetic);
    self->work(self->context);
    pthread_mutex_lock(&self->mutex);
    self->done = true;
    pthread_cond_signal(&self->ended);
    pthread_mutex_unlock(&self->mutex);
    return NULL;
}

static bool ends_soon(watched_work *self)
{
    static const long second = 1000000000;
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += (until.tv_nsec + WATCH_NANOSECONDS) / second;
    until.tv_nsec = (until.tv_nsec + WATCH_NANOSECONDS) % second;
    pthread_mutex_lock(&self->mutex);
    int status = 0;
    while (!self->done && status == 0)
        status = pthread_cond_timedwait(&self->ended, &self->mutex, &until);
    bool done = self->done;
    pthread_mutex_unlock(&self->mutex);
    return done;
}

void ef_run_watched(void (*task)(void *context), void (*watch)(void *context), void *context)
{
    watched_work self = {.work = task,
                         .context = context,
                         .mutex = PTHREAD_MUTEX_INITIALIZER,
                         .ended = PTHREAD_COND_INITIALIZER};
    (void)fegetenv(&self.arithmetic);
    pthread_t thread;
    if (start_thread(&thread, work_watched, &self)) {
        while (!ends_soon(&self))
            watch(context);
        pthread_join(thread, NULL);
    } else {
        task(context);
    }
    pthread_cond_destroy(&self.ended);
    pthread_mutex_destroy(&self.mutex);
}
