/* A weighted mean in which old values fade. */
#ifndef EPIFIT_FORECAST_FADING_H
#define EPIFIT_FORECAST_FADING_H

typedef struct {
    double sum;
    double weight;
} ef_fading_mean;

/* What was there keeps the share `kept` of its weight. */
static inline void ef_fading_add(ef_fading_mean *self, double kept, double value, double weight)
{
    self->sum = kept * self->sum + weight * value;
    self->weight = kept * self->weight + weight;
}

/* The same for all the values of `more`, whose weights are multiplied by `weight`. */
static inline void ef_fading_merge(ef_fading_mean *self, double kept, ef_fading_mean more,
                                   double weight)
{
    self->sum = kept * self->sum + weight * more.sum;
    self->weight = kept * self->weight + weight * more.weight;
}

static inline double ef_fading_value(ef_fading_mean self, double prior, double prior_weight)
{
    return (self.sum + prior * prior_weight) / (self.weight + prior_weight);
}

#endif
