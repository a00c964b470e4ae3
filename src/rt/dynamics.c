/* A linear stochastic system over a step, by scaling and squaring: Van Loan (1978), "Computing
 * integrals involving the matrix exponential", IEEE Trans. Automatic Control 23, 395-404. */
#include "rt/dynamics.h"

#include <math.h>

/* docs/rt.md says how these were chosen. */
#define DRIFT_MEMORY 4.3 /* 30 days */
#define JUMP_PULL 2.0    /* a jump forgets the old growth in half a week */
#define JUMP_SPREAD 0.4  /* the standard deviation of growth after it */

enum {
    DOUBLINGS = 12
};

static ef_rt_matrix times(const ef_rt_matrix *a, const ef_rt_matrix *b)
{
    ef_rt_matrix product = {0};
    for (int i = 0; i < EF_RT_STATES; i++)
        for (int k = i; k < EF_RT_STATES; k++)
            for (int j = 0; j < EF_RT_STATES; j++)
                product.at[i][j] += a->at[i][k] * b->at[k][j];
    return product;
}

static ef_rt_matrix short_move(double step, double lead, double lag, double pull)
{
    double caught_up = -expm1(-step / lag);
    return (ef_rt_matrix){{{1 - caught_up, caught_up, caught_up * lead, 0},
                           {0, 1, step, 0},
                           {0, 0, exp(-step * pull), step},
                           {0, 0, 0, exp(-step / DRIFT_MEMORY)}}};
}

/* From one step to two: the first's noise is moved by the second, which adds its own. */
static void double_noise(ef_rt_matrix *noise, const ef_rt_matrix *move)
{
    ef_rt_matrix moved = times(move, noise);
    for (int i = 0; i < EF_RT_STATES; i++)
        for (int j = 0; j < EF_RT_STATES; j++)
            for (int k = j; k < EF_RT_STATES; k++)
                noise->at[i][j] += moved.at[i][k] * move->at[j][k];
}

void ef_rt_step_init(ef_rt_step *self, double length, double lead, double lag)
{
    double step = ldexp(length, -DOUBLINGS);
    ef_rt_matrix calm = short_move(step, lead, lag, 0);
    ef_rt_matrix jumping = short_move(step, lead, lag, JUMP_PULL);
    *self = (ef_rt_step){.length = length};
    self->jump.at[EF_RT_GROWTH][EF_RT_GROWTH] = 2 * JUMP_PULL * JUMP_SPREAD * JUMP_SPREAD * step;
    self->drift.at[EF_RT_DRIFT][EF_RT_DRIFT] = 2 / DRIFT_MEMORY * step;
    self->drift.at[EF_RT_GROWTH][EF_RT_GROWTH] = step;
    self->demographic.at[EF_RT_INFECTIOUS][EF_RT_INFECTIOUS] = step;
    for (int i = 0; i < DOUBLINGS; i++) {
        double_noise(&self->jump, &jumping);
        double_noise(&self->drift, &calm);
        double_noise(&self->demographic, &calm);
        calm = times(&calm, &calm);
        jumping = times(&jumping, &jumping);
    }
    for (int i = 0; i < EF_RT_STATES; i++)
        for (int j = 0; j < EF_RT_STATES; j++)
            for (int h = 0; h < EF_HISTORIES; h++)
                self->move[i][j][h] = (h == EF_JUMP_NOW ? &jumping : &calm)->at[i][j];
}
