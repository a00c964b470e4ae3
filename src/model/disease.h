/* The generation times of common diseases. docs/methods.md says which figures are published. */
#ifndef EPIFIT_MODEL_DISEASE_H
#define EPIFIT_MODEL_DISEASE_H

#include <epifit/rt.h>

typedef struct {
    const char *name;
    epifit_duration generation_time;
    /* The first part of the mean, for a model with periods of its own: the latent period, or the
     * incubation in the vector, which that in the human follows. */
    double latent_days;
    const char *source; /* of the mean */
    bool published_sd;  /* the source gives the SD too */
    bool has_vector;
} ef_disease;

/* NULL when `name` is NULL or unknown. */
const ef_disease *ef_disease_find(const char *name);

#endif
