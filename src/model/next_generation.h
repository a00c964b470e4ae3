/* Reproduction numbers, periods and growth, derived from a model's equations. Nothing here
 * allocates after ef_next_generation_create, since fits call it in their inner loops. */
#ifndef EPIFIT_MODEL_NEXT_GENERATION_H
#define EPIFIT_MODEL_NEXT_GENERATION_H

#include "model/evaluate.h"

/* One thread's workspace. It borrows the model, which is the only field for others to read. */
typedef struct {
    const epifit_model *model;
    ef_arena arena; /* holds the arrays */
    int count;      /* of infected compartments */
    int core;       /* the first of them, which may lead to an infection */
    int entries;    /* the core's first compartments, where new infections arrive */
    int *order;
    bool *needed;
    ef_dual *values;
    double *state;
    double *parameters;
    double *stay;
    double *vector;
    double *jacobian;   /* count by count */
    double *infections; /* entries by count */
    double *matrix;
    double *work;
} ef_next_generation;

/* NULL when memory runs out. */
ef_next_generation *ef_next_generation_create(const epifit_model *model);
void ef_next_generation_free(ef_next_generation *self);

/* R0: the spectral radius of the next-generation matrix with everyone susceptible. Infinite when
 * nobody leaves the infected compartments, and NaN when the model has no infection or does
 * not give the size of a second host. */
double ef_next_generation_r0(ef_next_generation *self, const ef_conditions *at);

/* Rt: the same, with the uninfected compartments as they are in `state`. */
double ef_next_generation_rt(ef_next_generation *self, const ef_conditions *at,
                             const double *state);

/* The cases in hosts that one case in a host gives, by way of any vectors, when all transmission is
 * scaled so that R0 or Rt is `radius`. Without vectors that is `radius` itself. */
double ef_next_generation_host_number(ef_next_generation *self, const ef_conditions *at,
                                      double radius);

/* Whether any compartment marked in `sources` directly gives new infections in `compartment`. */
bool ef_next_generation_infects(ef_next_generation *self, const ef_conditions *at,
                                const bool *sources, int compartment);

/* Means for a typical case in a host, over all its stages, with everyone susceptible. */
typedef struct {
    double latent; /* 0 when a case is infectious at once */
    double infectious;
    double generation; /* from a host's infection to the next host's, through any vector */
    double generation_sd;
} ef_periods;

/* NaN without transmission, and an infinite `infectious` when nobody recovers. Unless NULL,
 * `phases` (zeroed; one per compartment) gets the period that each counts in. */
ef_periods ef_next_generation_periods(ef_next_generation *self, const ef_conditions *at,
                                      ef_phase *phases);

/* The rate of steady growth with the uninfected compartments as in `state`: the leading eigenvalue
 * of the infected compartments' Jacobian. Unless NULL, `mix` gets the eigenvector, one entry per
 * compartment: zero for the uninfected, summing to 1, and smooth in the parameters to 1e-13.
 * Infected compartments that lead to no infection follow the others and do not set the rate. A
 * model with no infection is linearized at `state` itself. */
double ef_next_generation_growth(ef_next_generation *self, const ef_conditions *at,
                                 const double *state, double *mix);

#endif
