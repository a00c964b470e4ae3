/* The Runge-Kutta step of a model from ef_renewal_model(), whose number of stages is not known when
 * the other kernels are generated. It agrees with the interpreter but for rounding. */
#ifndef EPIFIT_SOLVER_RENEWAL_KERNEL_H
#define EPIFIT_SOLVER_RENEWAL_KERNEL_H

#include "model/model.h"
#include "solver/rk4.h"

/* Rates are per head. */
typedef struct {
    ef_dual contact;     /* beta / N */
    ef_dual importation; /* over N */
    ef_dual recovery;
    ef_dual reporting;
    ef_dual outcome; /* the share of those who leave I that a second count shows */
    double progress; /* from one stage of E to the next */
    double latent_share;
} ef_renewal_kernel;

/* `parameters` end with importation. False when the kernel does not cover this model, or these
 * parameters: with births, or with a derivative by sigma. */
bool ef_renewal_kernel_prepare(ef_renewal_kernel *self, const epifit_model *model,
                               const ef_dual *parameters, double population);

/* As ef_rk4. */
double ef_renewal_kernel_step(const ef_renewal_kernel *self, const ef_rk4_work *work, double h,
                              const ef_dual *restrict from, ef_dual *restrict to);

#endif
