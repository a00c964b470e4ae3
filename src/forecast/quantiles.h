/* Where the median and the ends of the central intervals are, among the 23 quantiles. */
#ifndef EPIFIT_FORECAST_QUANTILES_H
#define EPIFIT_FORECAST_QUANTILES_H

enum {
    EF_LOWER_95 = 1,
    EF_LOWER_90 = 2,
    EF_LOWER_80 = 3,
    EF_LOWER_50 = 6,
    EF_MEDIAN = 11,
    EF_UPPER_50 = 16,
    EF_UPPER_80 = 19,
    EF_UPPER_90 = 20,
    EF_UPPER_95 = 21
};

#endif
