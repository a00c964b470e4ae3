/* Carries a fitted model on from the end of its last window, and changes it on the way. */
#ifndef EPIFIT_FORECAST_PROJECTOR_H
#define EPIFIT_FORECAST_PROJECTOR_H

#include <epifit/fit.h>

/* One thread's workspace, with the fit that it carries on. It borrows the model. */
typedef struct ef_projector ef_projector;

/* Fits the model to the region. Without a population, the susceptible never run short. */
EPIFIT_CHECKED epifit_status ef_projector_create(const epifit_region *region,
                                                 const epifit_model *model,
                                                 const epifit_fit_options *options,
                                                 ef_projector **projector, epifit_error *error);
void ef_projector_free(ef_projector *self);

const epifit_fit *ef_projector_fit(const ef_projector *self);
/* Whether the model needs a population, and the region has none. */
bool ef_projector_is_boundless(const ef_projector *self);

/* Takes the state and the parameters at the end of the fit for those of the date `time`. */
void ef_projector_start(ef_projector *self, double time);

/* Moves the clock, and nothing else. */
void ef_projector_set_time(ef_projector *self, double time);

/* Goes on to `time`, and gives each series' count on the way or level on arrival. False when the
 * trajectory breaks down. */
bool ef_projector_advance(ef_projector *self, double time, double series[EPIFIT_SERIES_COUNT]);

/* Under the present parameters. */
double ef_projector_r0(ef_projector *self);

/* Sets the transmission rate so as to give that R0. False when no rate does. */
bool ef_projector_set_r0(ef_projector *self, double r0);
void ef_projector_scale_transmission(ef_projector *self, double factor);

/* Sets the transmission rate that gives a growth per day, and shares the infected among their
 * compartments as that growth would. False when the model can only come near it. */
bool ef_projector_set_growth(ef_projector *self, double growth);

/* Changes the number infected so that a series has that `value`: a count's rate per day, or a
 * level. Where that cannot do it, returns the factor that the series needs; else 1. */
double ef_projector_set_value(ef_projector *self, epifit_series_kind kind, double value);

/* Makes that share of the susceptible immune. */
void ef_projector_vaccinate(ef_projector *self, double share);

#endif
