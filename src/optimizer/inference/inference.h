/* From an optimum to the epifit_fit that users see. The steps write to the fit alone, and those
 * that return a bool give false when memory runs out. */
#ifndef EPIFIT_OPTIMIZER_INFERENCE_H
#define EPIFIT_OPTIMIZER_INFERENCE_H

#include "optimizer/inference/covariance.h"

typedef epifit_status ef_fit_function(const epifit_region *region, const epifit_model *model,
                                      const epifit_fit_options *options, epifit_fit **fit,
                                      epifit_error *error);

typedef struct {
    const ef_fit_problem *problem;
    const ef_optimum *optimum;
    const ef_fit_noise *noise;       /* NULL without intervals */
    const ef_covariance *covariance; /* likewise */
    ef_fit_dynamics *dynamics;
    ef_arena *arena;
    epifit_fit *fit;
    ef_fit_function *refit;    /* for other data, with windows dated as this fit's still are */
    ef_fit_function *fit_wave; /* the same for a problem that `is_one_wave` */
} ef_inference;

/* Allocates the fit, and fills its series and statistics. */
bool ef_inference_begin(ef_inference *self, bool automatic);

/* Fills the windows' estimates, and those that belong to no window. */
bool ef_inference_estimates(const ef_inference *self);

/* Fills a window's R0, Rt and growth rate, once its parameters are filled. */
void ef_inference_derive(const ef_inference *self, int window, double *scratch);

/* Fills each window's infectious period, with the interval that its recovery rate's implies. */
void ef_inference_periods(const ef_inference *self);

/* Fills the alternatives, when the recovery rate was assumed. */
bool ef_inference_alternatives(const ef_inference *self);

/* Each of these replaces the fast intervals. */
bool ef_inference_profiles(const ef_inference *self);
epifit_status ef_inference_bootstrap(const ef_inference *self, const epifit_region *region,
                                     epifit_error *error);

/* Says what was assumed and how the result was reached, and then what is doubtful in it. */
void ef_inference_explain(const ef_inference *self);
void ef_inference_diagnose(const ef_inference *self);

/* Says so if a wave that took several windows needs only one when few cases are reported. */
bool ef_inference_underreporting(const ef_inference *self, const epifit_region *region);

enum {
    EF_FEWEST_CASES = 10, /* in a window, for its estimates to mean anything */
    EF_LARGE_MISS = 5     /* a factor between a row and its fit */
};

/* What makes a window's rates meaningless, however narrow their intervals. */
enum {
    EF_TOO_FEW_CASES = 1,
    EF_MOSTLY_MISSING = 2,     /* only counts are fitted, and a long gap hides most of it */
    EF_STARTS_FROM_NOBODY = 4, /* I(0) is far below one case, and the first rate makes up for it */
    EF_I0_AT_CEILING = 8,
    EF_MISSES_ROWS = 16 /* the fit is off most of them by a large factor */
};

/* Those that apply, added up. */
unsigned ef_window_defects(const ef_inference *self, int window);

/* The reproduction number that the windows show, for a note to name. */
static inline const char *ef_number_shown(const ef_inference *self)
{
    return self->problem->data.boundless ? "Rt" : "R0";
}

static inline epifit_estimate ef_exactly(double value, epifit_estimate_status status)
{
    return (epifit_estimate){isfinite(value) ? value : NAN, NAN, NAN, status};
}

#endif
