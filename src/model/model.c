#include "model/model.h"

#include "base/error.h"

#include <stdlib.h>
#include <string.h>

void epifit_model_free(epifit_model *model)
{
    if (!model)
        return;
    ef_arena_free(&model->arena);
    free(model->text);
    free(model);
}

void ef_model_watch(epifit_model *model, const atomic_bool *stop)
{
    model->stop = stop;
}

epifit_status ef_unless_stopped(const epifit_model *model, epifit_status status,
                                epifit_error *error)
{
    return ef_model_is_stopped(model) ? ef_stopped(error) : status;
}

const char *epifit_model_name(const epifit_model *model)
{
    return model->name;
}

const char *epifit_model_text(const epifit_model *model)
{
    return model->text;
}

const char *epifit_model_description(const epifit_model *model)
{
    return model->description;
}

size_t epifit_model_compartment_count(const epifit_model *model)
{
    return (size_t)model->declared_count;
}

const char *epifit_model_compartment_name(const epifit_model *model, size_t index)
{
    return index < (size_t)model->declared_count ? model->compartments[index].name : NULL;
}

size_t epifit_model_parameter_count(const epifit_model *model)
{
    return (size_t)model->parameter_count;
}

const char *epifit_model_parameter_name(const epifit_model *model, size_t index)
{
    return index < (size_t)model->parameter_count ? model->parameters[index].name : NULL;
}

bool epifit_model_observes(const epifit_model *model, epifit_series_kind kind)
{
    return kind < EPIFIT_SERIES_COUNT && model->program.observation[kind] != EF_NONE;
}

int ef_model_find_parameter(const epifit_model *model, const char *name)
{
    for (int p = 0; p < model->parameter_count; p++)
        if (strcmp(model->parameters[p].name, name) == 0)
            return p;
    return EF_NONE;
}

int ef_model_find_compartment(const epifit_model *model, const char *name)
{
    for (int c = 0; c < model->compartment_count; c++)
        if (strcmp(model->compartments[c].name, name) == 0)
            return c;
    return EF_NONE;
}

bool ef_compartment_is(const ef_compartment *compartment, const char *name)
{
    size_t stem = (size_t)compartment->stem;
    return strcmp(compartment->name, name) == 0 ||
           (strlen(name) == stem && strncmp(compartment->name, name, stem) == 0);
}

double *ef_share(ef_compartment *compartment, ef_role role)
{
    double *shares[] = {&compartment->susceptible_share, &compartment->seed_share,
                        &compartment->removed_share, &compartment->dead_share};
    return shares[role - EF_ROLE_SUSCEPTIBLE];
}

int *ef_role_parameter(epifit_model *model, ef_role role)
{
    int *parameters[] = {&model->transmission, &model->recovery, &model->latency,
                         &model->reporting};
    return parameters[role];
}

void ef_sum_stages(const epifit_model *model, const double *state, double *sums)
{
    for (int c = 0; c < model->compartment_count; c++) {
        int whole = model->compartments[c].whole;
        sums[whole] = c == whole ? state[c] : sums[whole] + state[c];
    }
}
