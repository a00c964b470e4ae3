/* Growth at a rate r and a generation time with Laplace transform M give R0 = 1 / M(r): Wallinga
 * and Lipsitch (2007), Proceedings of the Royal Society B 274, 599-604. A gamma distribution whose
 * shape k is whole is a chain of k equal stages. For any other shape the last stage, which
 * transmits, has a length of its own, and a share of infections may pass straight to it: two
 * unknowns match the mean and the variance, and the third keeps M close to the gamma's. */
#include "model/renewal.h"

#include "base/buffer.h"
#include "base/error.h"
#include "base/number.h"

#include <math.h>
#include <string.h>

#define HEADING "# SEIR with a given generation time\n"
/* Of R0, relative to the gamma distribution's. */
#define TOLERANCE 0.015

enum {
    MOST_STAGES = 40,
    MOST_STAGES_A_DAY = 20,
    TRIALS = 400
};

/* In units of the mean generation time. */
typedef struct {
    double stages; /* of E */
    double share;  /* of infections that pass through E */
    double latent;
    double infectious;
} stage_chain;

/* The chain with variance 1 / shape in which E takes up `part` of the mean. */
static stage_chain chain_with(double shape, double stages, double part)
{
    double spread = (1 / shape - (1 - part) * (1 - part)) / (part * part);
    double share = (1 + 1 / stages) / (1 + spread);
    share = share < 1 - 1e-9 ? share : 1;
    return (stage_chain){stages, share, part / share, 1 - part};
}

static bool is_close_to_gamma(stage_chain chain, double shape)
{
    static const double numbers[] = {0.5, 2, 4, 8, 15};
    for (size_t i = 0; i < EF_COUNT_OF(numbers); i++) {
        double growth = shape * (pow(numbers[i], 1 / shape) - 1);
        double through = pow(1 + growth * chain.latent / chain.stages, -chain.stages);
        double r0 = (1 + growth * chain.infectious) / (1 - chain.share + chain.share * through);
        if (!(fabs(r0 / numbers[i] - 1) <= TOLERANCE))
            return false;
    }
    return true;
}

static double shortest_stage(stage_chain chain)
{
    return fmin(chain.latent / chain.stages, chain.infectious);
}

/* At both ends of the range everyone passes through E. If that will not do, the chain with the
 * slowest stages is the cheapest to solve. */
static stage_chain choose_chain(double shape)
{
    double stages = fmax(ceil(shape - 1e-9) - 1, 1);
    double middle = stages / (stages + 1);
    double reach = middle * sqrt(fmax(1 - (1 - 1 / shape) / middle, 0));
    stage_chain best = chain_with(shape, stages, middle - reach);
    if (stages > 1 && is_close_to_gamma(best, shape))
        return best;
    double slowest = 0;
    for (int i = 1; i < TRIALS; i++) {
        stage_chain chain = chain_with(shape, stages, middle + reach * (2.0 * i / TRIALS - 1));
        if (shortest_stage(chain) > slowest && is_close_to_gamma(chain, shape)) {
            best = chain;
            slowest = shortest_stage(chain);
        }
    }
    return best;
}

static void put_line(ef_buffer *text, const char *before, double value, const char *after)
{
    char number[EF_NUMBER_SIZE];
    ef_number_format(value, number);
    ef_buffer_printf(text, "%s%s%s\n", before, number, after);
}

static void put_infection(ef_buffer *text, double share)
{
    if (share == 1) {
        ef_buffer_puts(text, "flow S -> E : beta * S * I / N\n"
                             "observe cases = reporting * (S -> E)\n");
        return;
    }
    put_line(text, "flow S -> E : ", share, " * beta * S * I / N");
    put_line(text, "flow S -> I : ", 1 - share, " * beta * S * I / N");
    ef_buffer_puts(text, "observe cases = reporting * ((S -> E) + (S -> I))\n");
}

static void put_model(ef_buffer *text, stage_chain chain, double mean, epifit_series_kind outcome)
{
    ef_buffer_puts(text, HEADING "compartments S E I R\ninfected E I\n");
    if (chain.stages > 1)
        put_line(text, "stages E ", chain.stages, "");
    put_line(text, "parameter beta = ", 2 / (chain.infectious * mean), "  # transmission rate");
    put_line(text, "parameter sigma = ", 1 / (chain.latent * mean), "  # 1 / time in E");
    put_line(text, "parameter gamma = ", 1 / (chain.infectious * mean), "  # 1 / time in I");
    ef_buffer_puts(text, "parameter mu = 0  # birth and death rate\n"
                         "fraction reporting = 1  # share of cases that is reported\n");
    put_infection(text, chain.share);
    ef_buffer_puts(text, "flow E -> I : sigma * E\nflow I -> R : gamma * I\n"
                         "flow -> S : mu * N\nflow S -> : mu * S\nflow E -> : mu * E\n"
                         "flow I -> : mu * I\nflow R -> : mu * R\n"
                         "observe active = reporting * (E + I)\n");
    if (outcome == EPIFIT_DEATHS)
        ef_buffer_puts(text, "fraction fatality = 0.02  # share of infections that ends in death\n"
                             "observe deaths = fatality * (I -> R)\n");
    if (outcome == EPIFIT_ADMISSIONS)
        ef_buffer_puts(text, "fraction admitted = 0.05  # share of infections sent to hospital\n"
                             "observe admissions = admitted * (I -> R)\n");
}

epifit_status ef_renewal_model(epifit_duration generation_time, epifit_series_kind outcome,
                               epifit_model **model, epifit_error *error)
{
    double ratio = generation_time.mean / generation_time.sd;
    double most = fmin(MOST_STAGES, floor(MOST_STAGES_A_DAY * generation_time.mean));
    ef_buffer text = {0};
    stage_chain chain = choose_chain(fmax(fmin(ratio * ratio, most), 1));
    put_model(&text, chain, generation_time.mean, outcome);
    *model = NULL;
    epifit_status status = text.failed
                               ? ef_out_of_memory(error)
                               : epifit_model_parse(text.data, text.length, "seir", model, error);
    ef_buffer_free(&text);
    if (*model) {
        (*model)->builtin = true;
        (*model)->latent_share = chain.share;
    }
    return status;
}

bool ef_is_renewal_model(const epifit_model *model)
{
    return strncmp(model->text, HEADING, strlen(HEADING)) == 0;
}
