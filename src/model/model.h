/* The inside of a model, for the solver and the optimizer. */
#ifndef EPIFIT_MODEL_MODEL_H
#define EPIFIT_MODEL_MODEL_H

#include <epifit/model.h>

#include "base/arena.h"
#include "model/program.h"
#include "platform/portable.h"

#include <stdatomic.h>

enum {
    EF_MAX_TEXT = 256 * 1024,
    EF_MAX_COMPARTMENTS = 256,
    EF_MAX_PARAMETERS = 1024,
    EF_NAME_SIZE = 64
};

/* What a statement may say of a parameter, a compartment or a flow. */
typedef enum {
    EF_ROLE_TRANSMISSION,
    EF_ROLE_RECOVERY,
    EF_ROLE_LATENCY,
    EF_ROLE_REPORTING,
    EF_ROLE_SUSCEPTIBLE,
    EF_ROLE_SEED,
    EF_ROLE_REMOVED,
    EF_ROLE_DEAD,
    EF_ROLE_VARIES,
    EF_ROLE_SHARED,
    EF_ROLE_INFECTION,
    EF_ROLE_COUNT
} ef_role;

/* A host's part of the course of an infection. */
typedef enum {
    EF_PHASE_NONE,
    EF_PHASE_LATENT, /* not infectious yet */
    EF_PHASE_INFECTIOUS
} ef_phase;

typedef struct {
    char *name;
    int stem;   /* the length of the name without its group: 1 for S and for S_10 */
    int whole;  /* itself, or the declared compartment of which it is a later stage */
    int stages; /* of a declared compartment */
    bool infected;
    bool vector;    /* of a population that only carries the infection from host to host */
    bool prevalent; /* counted in the prevalence: the hosts that transmit, or else the seed */
    /* When a fit starts: this compartment's part of I(0), of those already removed, of those who
     * have died (who otherwise count as removed), and of the rest of the population. Over all
     * compartments each sums to 1, or to 0 in a model with no such people. */
    double seed_share;
    double removed_share;
    double dead_share;
    double susceptible_share;
} ef_compartment;

typedef struct {
    char *name;
    char *description;
    double value; /* the default */
    double lower; /* the values that make sense: 0 to infinity, unless the file says otherwise */
    double upper;
    bool varies;    /* estimated in each window unless the user holds it */
    bool shared;    /* estimated once for all windows unless the user holds it */
    unsigned needs; /* unless 0, the two above apply only if series k is fitted, for a bit k here */
    ef_phase phase; /* whose pace it sets */
    bool duration;  /* it does so as a time, and not as a rate */
} ef_parameter;

struct epifit_model {
    ef_arena arena; /* holds all that the model points to, but for its text */
    char *name;
    char *text;
    char *description;
    bool builtin;
    int declared_count; /* the compartments that users see, each of which is its own first stage */
    int compartment_count; /* those, and then the later stages under the same names */
    ef_compartment *compartments;
    int parameter_count;
    ef_parameter *parameters;
    char seed_name[EF_NAME_SIZE + 1]; /* the "I" of I(0) */
    char prevalence_name[EF_NAME_SIZE + 1];
    int transmission; /* the parameter that plays beta's part, or EF_NONE */
    int recovery;     /* likewise gamma */
    int latency;      /* likewise sigma */
    int reporting;    /* the fraction of cases that is reported, or EF_NONE */
    bool uses_population;
    bool uses_time; /* in its flows */
    bool has_vector;
    /* An infected compartment that the susceptible never reach, or EF_NONE. It belongs to a second
     * population, such as mosquitoes, whose size the model does not give. */
    int second_host;
    double latent_share; /* from ef_renewal_model(): of infections that pass through E; else 0 */
    ef_program program;
    const atomic_bool *stop; /* borrowed; NULL unless the model is watched */
};

/* Once `*stop` is set, from any thread, each fit, simulation or analysis of the model soon fails.
 * It must then stay set until they have returned. Call this before the model is used. */
void ef_model_watch(epifit_model *model, const atomic_bool *stop);

/* Every trajectory then breaks down, so only loops that are long without one need to ask. */
static inline bool ef_model_is_stopped(const epifit_model *model)
{
    return model->stop && atomic_load_explicit(model->stop, memory_order_relaxed);
}

/* `status`, unless the model was stopped: that is a failure, and explains any other. */
EPIFIT_CHECKED epifit_status ef_unless_stopped(const epifit_model *model, epifit_status status,
                                               epifit_error *error);

/* The index of that name, or EF_NONE. */
int ef_model_find_parameter(const epifit_model *model, const char *name);
int ef_model_find_compartment(const epifit_model *model, const char *name);
/* Whether `name` is the compartment's own, or the one that it shares with its other groups. */
bool ef_compartment_is(const ef_compartment *compartment, const char *name);
/* Where the roles from EF_ROLE_SUSCEPTIBLE to EF_ROLE_DEAD are kept, and those before them. */
double *ef_share(ef_compartment *compartment, ef_role role);
int *ef_role_parameter(epifit_model *model, ef_role role);
/* Fills `sums`, which may be `state`, with one amount for each declared compartment. */
void ef_sum_stages(const epifit_model *model, const double *state, double *sums);

#endif
