/* The members of the ensemble, and the constants that were chosen on data. scripts/tune-forecasts
 * searches for those, on the data that docs/forecasts.md names. Time is in blocks (grid.h). */
#ifndef EPIFIT_FORECAST_SETTINGS_H
#define EPIFIT_FORECAST_SETTINGS_H

/* Each proposes a change from the present level. A forecast is their weighted sum. */
typedef enum {
    EF_LAST_REPORT, /* the last report is right, and the curve is not */
    EF_RECENT_MEAN, /* a noisy series returns to its recent mean */
    EF_GROWTH,      /* the curve's growth goes on, and fades */
    EF_SLOWING,     /* a fast rise that has begun to slow goes on slowing */
    EF_OTHERS,      /* growth comes to be that of all the regions */
    EF_CASES_LEAD,  /* growth comes to be that of the cases */
    EF_LONG_RUN,    /* the series returns to its mean, the faster the higher it is */
    EF_DEPLETION,   /* growth falls as the cases use up the population */
    EF_SEASON,      /* it changes as it did over these weeks in earlier years */
    EF_USUAL_YEAR,  /* it returns to what those years had on the target's date */
    EF_HOLIDAYS,    /* the weeks of Christmas and New Year's Day report less */
    EF_MEMBER_COUNT
} ef_member;

typedef struct {
    double weights[EF_MEMBER_COUNT]; /* before the run's own past has taught any */
    double weight_sd;                /* their standard deviation */
    double growth_kept;              /* from one block to the next */
    double fastest_growth;           /* that a rise is believed to keep up */
    double slight_growth;            /* of which half is believed */
    double departure_kept;           /* of a departure from the mean or from the usual year */
    double season_doubt;             /* the years of data that earn a season half of its weight */
    /* The error that is expected before the past has corrected it. */
    double change;      /* in the first block, from changes in transmission */
    double year_share;  /* of the variance among earlier years */
    double noise_share; /* of the recent one-step errors' variance */
    double trend_share; /* of the variance that the doubt about growth would give */
    /* The scales of the two sides of a forecast, in mean errors. */
    double below;
    double above;
    double skew; /* moves width from above to below as the series rises over its mean */
} ef_forecast_settings;

extern const ef_forecast_settings ef_forecast_tuned;

#endif
