/* Quadratics z'Mz / 2 in a window's local coordinates, where z[0] = 1. M is symmetric, and stored
 * whole with rows of `size` numbers. */
#ifndef EPIFIT_OPTIMIZER_QUADRATIC_H
#define EPIFIT_OPTIMIZER_QUADRATIC_H

#include "optimizer/problem/problem.h"
#include "platform/portable.h"

/* out = `block` + `later` in terms of the coordinates one window earlier: `transition` gives the
 * later state, and the other coordinates carry over. `out` may be `later`, and `half` is
 * scratch. Callers pass constant sizes where they can, which unrolls it. */
EF_INLINE void ef_quadratic_pull_back(int size, int states, const double *later,
                                      const double *restrict transition,
                                      const double *restrict block, double *restrict half,
                                      double *out)
{
    EF_UNROLL_UP_TO(6)
    for (int i = 0; i < size; i++) {
        EF_UNROLL_UP_TO(6)
        for (int j = 0; j < size; j++) {
            double sum = j == 0 || j > states ? later[i * size + j] : 0;
            EF_UNROLL_UP_TO(4)
            for (int k = 0; k < states; k++)
                sum += later[i * size + 1 + k] * transition[k * size + j];
            half[i * size + j] = sum;
        }
    }
    EF_UNROLL_UP_TO(6)
    for (int i = 0; i < size; i++) {
        EF_UNROLL_UP_TO(6)
        for (int j = 0; j <= i; j++) {
            double sum = block[i * size + j] + (i == 0 || i > states ? half[i * size + j] : 0);
            EF_UNROLL_UP_TO(4)
            for (int k = 0; k < states; k++)
                sum += transition[k * size + i] * half[(1 + k) * size + j];
            out[i * size + j] = out[j * size + i] = sum;
        }
    }
}

/* Puts the best value, under the curvature `pivot`, in the place of the last coordinate `j`. */
EF_INLINE void ef_quadratic_minimize(double *m, int size, int j, double pivot)
{
    const double *row = ef_at(m, j, size);
    double inverse = 1 / pivot;
    for (int i = 0; i < j; i++)
        for (int k = 0; k < j; k++)
            m[i * size + k] -= row[i] * row[k] * inverse;
}

/* Puts `value` in the place of the last coordinate `j`. */
EF_INLINE void ef_quadratic_fix(double *m, int size, int j, double value)
{
    const double *row = ef_at(m, j, size);
    m[0] += value * (2 * row[0] + value * row[j]);
    for (int i = 1; i < j; i++)
        *ef_at(m, i, size) = m[i] += value * row[i];
}

/* Forgets the coordinates from `first` on. */
static inline void ef_quadratic_truncate(double *m, int size, int first)
{
    for (int j = first; j < size; j++)
        for (int i = 0; i < size; i++)
            m[i * size + j] = m[j * size + i] = 0;
}

EF_INLINE double ef_dot(const double *a, const double *b, int count)
{
    double sum = 0;
    EF_UNROLL_UP_TO(4)
    for (int i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

#endif
