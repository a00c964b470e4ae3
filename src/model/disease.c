#include "model/disease.h"

#include <epifit/fit.h>

#include "base/error.h"

#include <string.h>

static const ef_disease diseases[] = {
    {"covid", {6.7, 1.8}, 3.3, "Zhao et al. 2021", true, false},
    {"dengue", {16.65, 5.6}, 10.75, "Chan & Johansson 2012", false, true},
    {"influenza", {2.8, 1.5}, 1.4, "Vink et al. 2014", false, false},
    {"measles", {11.7, 2.5}, 5.85, "Vink et al. 2014", false, false},
};

const ef_disease *ef_disease_find(const char *name)
{
    for (size_t i = 0; name && i < EF_COUNT_OF(diseases); i++)
        if (strcmp(diseases[i].name, name) == 0)
            return &diseases[i];
    return NULL;
}

const char *epifit_disease_model(const char *disease)
{
    return ef_disease_find(disease) ? "seir" : NULL;
}
