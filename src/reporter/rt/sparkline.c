/* Small curves for the rows of a page. They are drawn here, as there may be thousands. */
#include "reporter/rt/report.h"

#include <math.h>

enum {
    PERIODS = 26,
    WIDTH = 100,
    HEIGHT = 24
};

void ef_tabular_sparkline(ef_tabular *table, const epifit_series *periods)
{
    ef_buffer svg = {0};
    if (periods->count > 1) {
        const epifit_point *last = periods->points + periods->count - 1;
        const epifit_point *first =
            periods->count > PERIODS ? last - (PERIODS - 1) : periods->points;
        double top = 0;
        for (const epifit_point *at = first; at <= last; at++)
            top = fmax(top, at->value);
        ef_buffer_printf(&svg,
                         "<svg viewBox=\"-1 -1 %d %d\" aria-hidden=\"true\"><polyline points=\"",
                         WIDTH + 2, HEIGHT + 2);
        for (const epifit_point *at = first; at <= last; at++)
            ef_buffer_printf(&svg, "%ld,%ld ",
                             lround(WIDTH * (at->end - first->end) / (last->end - first->end)),
                             HEIGHT - (at->value > 0 ? lround(HEIGHT * (at->value / top)) : 0));
        ef_buffer_puts(&svg, "\"/></svg>");
    }
    ef_tabular_markup(table, &svg);
}
