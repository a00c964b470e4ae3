/* How an epidemic moves from one row to the next, as a linear system in logarithms.
 *
 * Under the renewal equation with a generation time of mean m and variation cv, the logarithm of
 * infections is close to `infectious + lead * growth`, with lead = m (1 + cv^2) / 2: a change in
 * transmission moves infections at once, and the infectious only as they pile up. This is exact
 * for an exponential generation time. Reports follow infections with a lag.
 *
 *     reports'    = (infectious + lead growth - reports) / lag
 *     infectious' = growth + demographic noise, the luck of who infects whom
 *     growth'     = drift + noise, and during a jump a quick pull toward a new value around zero
 *     drift'      = -drift / memory + noise
 *
 * Time is in weeks, or in rows where those are longer. */
#ifndef EPIFIT_RT_DYNAMICS_H
#define EPIFIT_RT_DYNAMICS_H

enum {
    EF_RT_REPORTS,
    EF_RT_INFECTIOUS,
    EF_RT_GROWTH,
    EF_RT_DRIFT,
    EF_RT_STATES
};

/* The filter keeps four histories, by the block of days in which transmission last jumped. */
enum {
    EF_JUMP_LONG_AGO,
    EF_JUMP_NOW,
    EF_JUMP_ONE_AGO,
    EF_JUMP_TWO_AGO,
    EF_HISTORIES
};

/* One value for each history. Aligned as a double is, so that any allocation can hold it. */
typedef double ef_histories __attribute__((vector_size(EF_HISTORIES * sizeof(double)), aligned(8)));

typedef struct {
    double at[EF_RT_STATES][EF_RT_STATES];
} ef_rt_matrix;

/* A step of time: what it does to the state, and the covariance that each noise adds. */
typedef struct {
    double length;
    ef_histories move[EF_RT_STATES][EF_RT_STATES]; /* upper triangular */
    ef_rt_matrix jump;
    ef_rt_matrix drift;       /* when the drift's standard deviation is 1 */
    ef_rt_matrix demographic; /* when `infectious` gains a variance of 1 in a unit of time */
} ef_rt_step;

void ef_rt_step_init(ef_rt_step *self, double length, double lead, double lag);

#endif
