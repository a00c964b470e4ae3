#include "cli/progress.h"

#include "platform/program.h"

#include <math.h>

static const double REDRAW_SECONDS = 0.1;

typedef struct {
    epifit_language language;
    double started;
    double drawn;
} progress_bar;

static void draw(epifit_language language, size_t done, size_t total, double elapsed)
{
    static const char full[] = "##############################";
    int width = (int)sizeof full - 1;
    double share = (double)done / (double)total;
    long left = lround(ceil(elapsed * (1 - share) / share));
    /* The cursor goes back to the margin, so that an error would overwrite the bar. */
    (void)fprintf(stderr, "[%-*.*s] %zu/%zu, %ld:%02ld %s\033[K\r", width, (int)(share * width),
                  full, done, total, left / 60, left % 60,
                  ef_translate(EF_MESSAGE("left"), language));
}

static bool update(size_t done, size_t total, void *context)
{
    progress_bar *bar = context;
    double time = ef_clock_seconds();
    if (done >= total && bar->drawn > bar->started) {
        (void)fputs("\033[K", stderr);
    } else if (done > 0 && done < total && time - bar->drawn >= REDRAW_SECONDS) {
        bar->drawn = time;
        draw(bar->language, done, total, time - bar->started);
    }
    (void)fflush(stderr);
    return true;
}

void cli_show_progress(ef_call *call, epifit_batch_options *batch)
{
    if (call->quiet || !ef_is_terminal(stderr))
        return;
    progress_bar *bar = ef_call_alloc(call, 1, sizeof *bar);
    double time = ef_clock_seconds();
    *bar = (progress_bar){call->language, time, time};
    batch->progress = update;
    batch->context = bar;
}
