/* A switching Kalman filter that merges histories by their moments, after Harrison and Stevens
 * (1976), "Bayesian forecasting", JRSS B 38, 205-247. Outliers enter by the score and the
 * information of their likelihood: Masreliez (1975), IEEE Trans. Automatic Control 20, 107-110. */
#include "rt/filter.h"

#include "platform/portable.h"

#include <math.h>

#define OUTLIER_SHARE 0.02   /* of the reports */
#define OUTLIER_VARIANCE 0.5 /* what is added to theirs: a factor of two is usual for them */
#define OUTLIER_TAIL 0.1     /* and this much of their own squared miss, so that none is too far */
#define FIRST_LEVEL_VARIANCE 9.0
#define FIRST_GROWTH_VARIANCE 0.5
#define LEAST_LIKELIHOOD 1e-100
#define ROUGH_DISPERSION 0.1

/* The Poisson likelihood is expanded about the likely mean, which is the count itself unless that
 * is small. */
void ef_knot_count(ef_knot *self, double count, double exposure, double rate)
{
    double mean =
        rate * exposure * (1 + ROUGH_DISPERSION * count) / (1 + ROUGH_DISPERSION * rate * exposure);
    self->value = log(mean / exposure) + (count - mean) / mean;
    self->variance = 1 / mean;
}

void ef_filter_start(ef_mixture *self, const ef_knot *knots, size_t count, double drift)
{
    const ef_histories ones = {1, 1, 1, 1};
    size_t first = 0;
    while (first + 1 < count && isinf(knots[first].variance))
        first++;
    *self = (ef_mixture){.weight = {1, 0, 0, 0}};
    for (int i = EF_RT_REPORTS; i <= EF_RT_INFECTIOUS; i++) {
        self->mean[i] = ones * knots[first].value;
        self->covariance[i][i] = ones * FIRST_LEVEL_VARIANCE;
    }
    self->covariance[EF_RT_GROWTH][EF_RT_GROWTH] = ones * FIRST_GROWTH_VARIANCE;
    self->covariance[EF_RT_DRIFT][EF_RT_DRIFT] = ones * drift * drift;
}

/* Each history grows a block older, the two oldest become one, and a jump may start from any. */
static inline void enter_block(ef_mixture *self, double jump_odds)
{
    ef_histories old;
    ef_long_ago_shares(self, &old);
    const ef_histories all = self->weight;
    ef_histories off_old[EF_RT_STATES];
    ef_histories off_all[EF_RT_STATES];
    for (int i = 0; i < EF_RT_STATES; i++) {
        ef_histories mean = self->mean[i];
        ef_histories of_old = old * mean;
        ef_histories of_all = all * mean;
        self->mean[i] = (ef_histories){EF_HISTORY_SUM(of_old), EF_HISTORY_SUM(of_all),
                                       mean[EF_JUMP_NOW], mean[EF_JUMP_ONE_AGO]};
        off_old[i] = mean - self->mean[i][EF_JUMP_LONG_AGO];
        off_all[i] = mean - self->mean[i][EF_JUMP_NOW];
    }
    for (int i = 0; i < EF_RT_STATES; i++)
        for (int j = i; j < EF_RT_STATES; j++) {
            ef_histories own = self->covariance[i][j];
            ef_histories of_old = old * (own + off_old[i] * off_old[j]);
            ef_histories of_all = all * (own + off_all[i] * off_all[j]);
            self->covariance[i][j] = self->covariance[j][i] =
                (ef_histories){EF_HISTORY_SUM(of_old), EF_HISTORY_SUM(of_all), own[EF_JUMP_NOW],
                               own[EF_JUMP_ONE_AGO]};
        }
    self->weight = (ef_histories){all[EF_JUMP_LONG_AGO] + all[EF_JUMP_TWO_AGO], jump_odds,
                                  all[EF_JUMP_NOW], all[EF_JUMP_ONE_AGO]} *
                   (1 / (1 + jump_odds));
}

static inline void predict(ef_mixture *self, const ef_knot *knot, double drift)
{
    const ef_histories jumping = {0, 1, 0, 0};
    const ef_rt_step *step = knot->step;
    ef_histories moved[EF_RT_STATES][EF_RT_STATES];
    for (int i = 0; i < EF_RT_STATES; i++) {
        self->mean[i] *= step->move[i][i];
        for (int k = i + 1; k < EF_RT_STATES; k++)
            self->mean[i] += step->move[i][k] * self->mean[k];
        for (int j = i; j < EF_RT_STATES; j++) {
            moved[i][j] = step->move[i][i] * self->covariance[i][j];
            for (int k = i + 1; k < EF_RT_STATES; k++)
                moved[i][j] += step->move[i][k] * self->covariance[k][j];
        }
    }
    for (int i = 0; i < EF_RT_STATES; i++)
        for (int j = i; j < EF_RT_STATES; j++) {
            ef_histories sum =
                jumping * step->jump.at[i][j] + (drift * drift * step->drift.at[i][j] +
                                                 knot->demographic * step->demographic.at[i][j]);
            for (int k = j; k < EF_RT_STATES; k++)
                sum += moved[i][k] * step->move[j][k];
            self->covariance[i][j] = self->covariance[j][i] = sum;
        }
}

/* The normal density, less its constant, within 0.1% up to four standard deviations. The
 * exponential is the 64th power of a short series, since calls to exp() would take a third of the
 * time. */
static inline void density(ef_histories *out, const ef_histories *miss,
                           const ef_histories *precision)
{
    ef_histories x = *miss * *miss * *precision * (1.0 / 128);
    ef_histories power = 1 + x * (1 + x * (0.5 + x * (1.0 / 6)));
    for (int i = 0; i < 6; i++)
        power *= power;
    *out = (ef_histories){sqrt((*precision)[0]), sqrt((*precision)[1]), sqrt((*precision)[2]),
                          sqrt((*precision)[3])} /
           power;
}

/* Takes in a knot's value, and returns its likelihood. */
static inline double observe(ef_mixture *self, const ef_knot *knot, double dispersion,
                             ef_filter_record *record)
{
    ef_histories miss = knot->value - self->mean[EF_RT_REPORTS];
    ef_histories variance =
        self->covariance[EF_RT_REPORTS][EF_RT_REPORTS] + (knot->variance + dispersion);
    ef_histories regular = 1 / variance;
    ef_histories outlying = 1 / (variance + OUTLIER_VARIANCE + miss * miss * OUTLIER_TAIL);
    ef_histories if_regular;
    ef_histories if_outlying;
    density(&if_regular, &miss, &regular);
    density(&if_outlying, &miss, &outlying);
    if_regular *= 1 - OUTLIER_SHARE;
    ef_histories either = if_regular + OUTLIER_SHARE * if_outlying + LEAST_LIKELIHOOD;
    ef_histories trust = if_regular / either;
    ef_histories precision = outlying + trust * (regular - outlying);
    ef_histories gap = miss * (regular - outlying);
    record->score = miss * precision;
    record->information = precision - trust * (1 - trust) * gap * gap;

    ef_histories gain[EF_RT_STATES];
    for (int i = 0; i < EF_RT_STATES; i++) {
        gain[i] = self->covariance[EF_RT_REPORTS][i];
        self->mean[i] += gain[i] * record->score;
    }
    for (int i = 0; i < EF_RT_STATES; i++)
        for (int j = i; j < EF_RT_STATES; j++)
            self->covariance[j][i] = self->covariance[i][j] -=
                gain[i] * record->information * gain[j];
    self->weight *= either;
    double likelihood = EF_HISTORY_SUM(self->weight);
    self->weight /= likelihood;
    return likelihood;
}

EF_WIDE __attribute__((flatten)) double ef_filter(const ef_knot *knots, size_t count,
                                                  ef_volatility volatility,
                                                  ef_filter_record *records, ef_mixture *last)
{
    ef_mixture state;
    ef_filter_record unkept;
    double logarithm = 0;
    double product = 1;
    ef_filter_start(&state, knots, count, volatility.drift);
    for (size_t i = 0; i < count; i++) {
        ef_filter_record *record = records ? &records[i] : &unkept;
        if (knots[i].block > 0) {
            if (records)
                record->before = state;
            enter_block(&state, volatility.jump_rate * knots[i].block);
            if (records)
                record->entered = state;
        }
        predict(&state, &knots[i], volatility.drift);
        if (records)
            record->predicted = state;
        record->score = record->information = (ef_histories){0};
        if (isfinite(knots[i].variance))
            product *= observe(&state, &knots[i], volatility.dispersion, record);
        if (product < LEAST_LIKELIHOOD || product > 1 / LEAST_LIKELIHOOD) {
            logarithm += log(product);
            product = 1;
        }
    }
    *last = state;
    return logarithm + log(product);
}

EF_WIDE __attribute__((flatten)) double ef_filter_step(ef_mixture *self, const ef_knot *knot,
                                                       ef_volatility volatility)
{
    ef_filter_record unkept;
    if (knot->block > 0)
        enter_block(self, volatility.jump_rate * knot->block);
    predict(self, knot, volatility.drift);
    return isfinite(knot->variance) ? observe(self, knot, volatility.dispersion, &unkept) : 1;
}
