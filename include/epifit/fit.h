/* Fitting a model to one region, window by window. docs/methods.md gives the methods. */
#ifndef EPIFIT_FIT_H
#define EPIFIT_FIT_H

#include <epifit/model.h>
#include <epifit/rt.h>

typedef enum {
    EPIFIT_LOSS_SSE,
    EPIFIT_LOSS_LOG,
    EPIFIT_LOSS_POISSON,
    EPIFIT_LOSS_NEGBIN
} epifit_loss;

typedef enum {
    EPIFIT_INTERVALS_FAST,
    EPIFIT_INTERVALS_PROFILE,
    EPIFIT_INTERVALS_BOOTSTRAP,
    EPIFIT_INTERVALS_NONE
} epifit_intervals;

typedef struct {
    const char *name;
    double lower;
    double upper;
} epifit_bounds;

/* Start from epifit_fit_defaults(). Everything is borrowed for the length of the call. */
typedef struct {
    const char *windows;       /* "auto", "auto:K", "1", "every:8w", "every:28d" or "DATE,DATE" */
    size_t min_window;         /* periods in the shortest automatic window; 0 suits the spacing */
    double window_sensitivity; /* 1; higher finds more automatic windows, lower fewer */

    size_t set_count; /* parameters to hold */
    const epifit_setting *set;
    size_t fit_count; /* parameters to estimate in each window */
    const char *const *fit;
    size_t shared_count; /* parameters to estimate once for all windows */
    const char *const *shared;
    size_t bounds_count;
    const epifit_bounds *bounds;
    size_t init_count; /* compartments whose initial value is held */
    const epifit_setting *init;
    const char *disease; /* a preset whose periods replace the model's defaults, or NULL */
    double importation;  /* infections a day that come from outside */

    epifit_loss loss;
    bool day_of_week; /* estimate how daily counts depend on the day of the week */
    bool robust;      /* give backlog spikes and other outliers less weight */
    epifit_method method;
    double step; /* days; 0 lets the solver choose */

    size_t starts; /* further seeded starting points, beyond those tried when a search fails */
    epifit_intervals intervals;
    size_t replicates; /* of the bootstrap */
    uint64_t seed;

    epifit_duration generation_time; /* as in epifit_rt_options; zeros when not given */
    epifit_duration delay;
} epifit_fit_options;

EPIFIT_API epifit_fit_options epifit_fit_defaults(void);

/* The model that a disease preset goes with, or NULL when there is no such preset. */
EPIFIT_API const char *epifit_disease_model(const char *disease);

/* Loads the model that a fit with `options` takes: that of `name`, or with NULL one that observes
 * the series of `data`, which may be NULL too. Given a generation time or a disease, and no periods
 * of the user's own, NULL and "seir" give the SEIR that has that generation time. */
EPIFIT_API EPIFIT_CHECKED epifit_status epifit_fit_model(const char *name, const epifit_data *data,
                                                         const epifit_fit_options *options,
                                                         epifit_model **model, epifit_error *error);

/* Finds the mistakes in `options` that no data could mend. epifit_fit_region() calls it too. */
EPIFIT_API EPIFIT_CHECKED epifit_status epifit_fit_check(const epifit_model *model,
                                                         const epifit_fit_options *options,
                                                         epifit_error *error);

/* The generation time that `options` give, or that of their disease, or else that of `model`
 * with the values that they hold. A model such as SI has none, which is an error. */
EPIFIT_API EPIFIT_CHECKED epifit_status epifit_generation_time(const epifit_model *model,
                                                               const epifit_fit_options *options,
                                                               epifit_duration *generation_time,
                                                               epifit_error *error);

typedef enum {
    EPIFIT_FITTED,
    EPIFIT_FIXED,
    EPIFIT_ASSUMED,
    EPIFIT_DERIVED,
    EPIFIT_AT_BOUND,
    EPIFIT_UNIDENTIFIED
} epifit_estimate_status;

/* A value with its 95% interval. What does not exist, or has no finite value, is NaN. */
typedef struct {
    double value;
    double lower;
    double upper;
    epifit_estimate_status status;
} epifit_estimate;

typedef struct {
    double start;
    double end;
    double start_lower; /* the bootstrap's interval for an automatic edge; else NaN */
    double start_upper;
    epifit_estimate *parameters; /* in the model's order */
    epifit_estimate r0;
    epifit_estimate rt;                /* in the middle of the window */
    epifit_estimate growth_rate;       /* per day, in the middle of the window */
    epifit_estimate infectious_period; /* days, over all infectious stages */
    double *state;                     /* the compartments at `end` */
} epifit_window;

enum {
    EPIFIT_NAME_SIZE = 80
};

/* An estimate that belongs to no window: "I(0)", "dispersion", "importation", "monday"... */
typedef struct {
    char name[EPIFIT_NAME_SIZE];
    epifit_estimate estimate;
} epifit_named_estimate;

typedef struct {
    double start; /* as in epifit_point */
    double end;
    double observed;
    double fitted;
    double lower; /* the 95% interval of the expected value, not of a new report */
    double upper;
    bool excluded;
} epifit_fitted_point;

typedef struct {
    size_t count; /* 0 for a series that was not fitted */
    epifit_fitted_point *points;
    double rmse;
    double mape; /* percent, over the rows that are not zero */
    double r2;
} epifit_fitted_series;

enum {
    EPIFIT_PROFILE_SIZE = 25
};

/* How the fit worsens as one estimate is moved and the others are fitted again. */
typedef struct {
    char name[EPIFIT_NAME_SIZE];
    size_t window; /* from 1; 0 for an estimate that belongs to no window */
    size_t count;
    double value[EPIFIT_PROFILE_SIZE];    /* increasing */
    double deviance[EPIFIT_PROFILE_SIZE]; /* 0 at the estimate */
    double threshold;                     /* the deviance at the ends of the 95% interval */
} epifit_profile;

/* Each window's R0, had the assumed infectious period been another. */
typedef struct {
    double infectious_period;
    double *r0; /* one per window */
} epifit_alternative;

/* Read-only, and independent of the region, model and options that it came from. */
typedef struct {
    epifit_axis axis;
    double population;
    epifit_loss loss;
    epifit_intervals intervals;
    bool automatic; /* the windows were found, not given */

    size_t parameter_count;
    /* States hold the declared compartments, and then the later stages of those that have stages.
     * Such a compartment's own entry is only its first stage. */
    size_t compartment_count;
    int transmission; /* the index of beta, or of what plays its part; -1 if nothing does */
    int recovery;     /* likewise for gamma */
    double *initial_state;
    size_t window_count;
    epifit_window *windows;
    size_t extra_count;
    epifit_named_estimate *extras;
    epifit_fitted_series series[EPIFIT_SERIES_COUNT];

    size_t profile_count;
    epifit_profile *profiles;
    size_t alternative_count;
    epifit_alternative *alternatives;

    size_t observation_count;
    size_t estimate_count; /* free parameters, automatic edges included */
    double objective;      /* the loss at the optimum */
    double aicc;           /* comparable between fits of the same rows under the same loss */
    bool converged;
    size_t evaluations; /* trajectories computed */
    epifit_notes notes;
} epifit_fit;

/* Fits `model` to `region`. EPIFIT_ERROR_DATA means that the region gives nothing to fit. Threads
 * may call it at once. */
EPIFIT_API EPIFIT_CHECKED epifit_status epifit_fit_region(const epifit_region *region,
                                                          const epifit_model *model,
                                                          const epifit_fit_options *options,
                                                          epifit_fit **fit, epifit_error *error);
EPIFIT_API void epifit_fit_free(epifit_fit *fit);

#endif
