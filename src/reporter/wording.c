#include "reporter/wording.h"

#include "base/number.h"
#include "model/disease.h"
#include "model/renewal.h"
#include "platform/files.h"

#include <math.h>
#include <string.h>

static const struct {
    const char *name;
    const char *symbol;
    const char *meaning;
} statuses[] = {
    [EPIFIT_FITTED] = {"fitted", "", NULL},
    [EPIFIT_FIXED] = {"fixed", " =", EF_MESSAGE("held at the given value")},
    [EPIFIT_ASSUMED] = {"assumed", " *", EF_MESSAGE("assumed, not estimated from the data")},
    [EPIFIT_DERIVED] = {"derived", "", NULL},
    [EPIFIT_AT_BOUND] = {"at_bound", " !",
                         EF_MESSAGE(
                             "at a bound: the search stopped at a limit, so do not quote it")},
    [EPIFIT_UNIDENTIFIED] = {"unidentified", " ?",
                             EF_MESSAGE("unidentified: the data cannot tell, so do not quote it")},
};

const char *ef_status_name(epifit_estimate_status status)
{
    return statuses[status].name;
}

const char *ef_series_label(epifit_series_kind kind)
{
    static const char *const labels[] = {[EPIFIT_CASES] = EF_MESSAGE("Cases"),
                                         [EPIFIT_DEATHS] = EF_MESSAGE("Deaths"),
                                         [EPIFIT_RECOVERED] = EF_MESSAGE("Recoveries"),
                                         [EPIFIT_ACTIVE] = EF_MESSAGE("Active cases"),
                                         [EPIFIT_HOSPITALIZED] = EF_MESSAGE("In hospital"),
                                         [EPIFIT_ADMISSIONS] = EF_MESSAGE("Admissions"),
                                         [EPIFIT_IMPORTED] = EF_MESSAGE("Imported cases")};
    return kind < EF_COUNT_OF(labels) ? labels[kind] : epifit_series_name(kind);
}

const char *ef_per_period_form(epifit_series_kind kind, double period)
{
    return !epifit_series_is_count(kind) ? "{0}"
           : period == 1                 ? EF_MESSAGE("{0} per day")
           : period == 7                 ? EF_MESSAGE("{0} per week")
                                         : EF_MESSAGE("{0} per {1} days");
}

const char *ef_time_form(epifit_axis axis)
{
    if (axis.dated)
        return "{0}";
    return axis.unit == 7   ? EF_MESSAGE("week {0}")
           : axis.unit == 1 ? EF_MESSAGE("day {0}")
                            : EF_MESSAGE("period {0}");
}

void ef_put_sentence(ef_buffer *out, epifit_language language, ef_value sentence)
{
    bool parted = out->length == 0 || out->data[out->length - 1] == ' ';
    ef_say(out, language, parted ? "{0}" : " {0}", &sentence, 1);
}

const char *ef_model_label(const epifit_model *model, char room[EPIFIT_NAME_SIZE])
{
    const char *name = ef_path_name(model->name);
    if (!model->builtin || *name != 's')
        return name;
    for (size_t i = 0; name[i] && i + 1 < EPIFIT_NAME_SIZE; i++)
        room[i] = (char)(name[i] >= 'a' && name[i] <= 'z' ? name[i] - 32 : name[i]);
    return room;
}

ef_value ef_generation_parts(const epifit_model *model, ef_held_periods periods,
                             const char *disease, ef_value room[3])
{
    const ef_disease *preset = ef_disease_find(disease);
    bool incubations = preset && preset->has_vector &&
                       fabs(periods.generation / preset->generation_time.mean - 1) < 1e-6;
    double first = incubations ? preset->latent_days : periods.latent;
    room[0] = EF_NUMBER(first, 4);
    room[1] = EF_NUMBER(periods.generation - first, 4);
    room[2] = EF_NUMBER(periods.generation_sd, 3);
    if (incubations)
        return EF_PHRASE(
            EF_MESSAGE("incubation of {0} in the mosquito plus {1} in the human; SD {2}"), room, 3);
    return EF_PHRASE(ef_is_renewal_model(model) ? EF_MESSAGE("SD {2}")
                                                : EF_MESSAGE("{0} latent plus {1} infectious"),
                     room, 3);
}

/* Each takes the generation time, the two periods, the recovery rate's name and value, the
 * generation time's parts, and the name of the number. */
static const char *periods_form(ef_held_periods periods, epifit_estimate rate, const char *disease)
{
    if (periods.additive && periods.assumed)
        return EF_MESSAGE("{6} rests on an assumed generation time of {0} days ({5}).");
    if (periods.additive)
        return EF_MESSAGE("{6} rests on a given generation time of {0} days ({5}).");
    if (!isfinite(periods.infectious))
        return EF_MESSAGE("{6} rests on the values of {3} that were given.");
    if (rate.status != EPIFIT_ASSUMED)
        return EF_MESSAGE("{6} rests on a given infectious period of {2} days ({3} = {4} a day).");
    return disease && periods.latent == 0
               ? EF_MESSAGE(
                     "{6} rests on an assumed generation time of {0} days ({3} = {4} a day).")
               : EF_MESSAGE(
                     "{6} rests on an assumed infectious period of {2} days ({3} = {4} a day).");
}

void ef_put_assumed_periods(ef_buffer *out, epifit_language language, const epifit_model *model,
                            const epifit_fit *fit, const char *disease, bool of_rt)
{
    if (!fit || fit->recovery < 0 || !ef_is_held(fit->windows->parameters[fit->recovery]))
        return;
    ef_held_periods periods;
    out->failed |= !ef_held_periods_of(model, fit, &periods);
    epifit_estimate rate = fit->windows->parameters[fit->recovery];
    int digits = periods.additive ? 4 : 3;
    double days = periods.additive ? periods.infectious : fit->windows->infectious_period.value;
    ef_value room[3];
    ef_value rests =
        EF_SAY(periods_form(periods, rate, disease), EF_NUMBER(periods.generation, digits),
               EF_NUMBER(periods.latent, digits), EF_NUMBER(days, digits),
               EF_TEXT(epifit_model_parameter_name(model, (size_t)fit->recovery)),
               EF_NUMBER(rate.value, 3), ef_generation_parts(model, periods, disease, room),
               EF_TEXT(of_rt || ef_has_rt_alone(fit) ? "Rt" : "R0"));
    ef_say(out, language, periods.latent > 0 && !periods.additive ? "{0} {1} " : "{0} ",
           EF_VALUES(rests, EF_SAY(EF_MESSAGE("The latent period is taken as {0} days."),
                                   EF_NUMBER(periods.latent, 3))));
}

/* Enough decimals that the ends of a narrow interval differ. */
static int choose_decimals(epifit_estimate estimate, ef_precision precision, bool interval)
{
    int decimals = precision == EF_AS_RATIO  ? 2
                   : precision == EF_AS_DAYS ? 1
                                             : ef_number_decimals(estimate.value, 3);
    if (interval && ef_number_decimals(estimate.upper - estimate.lower, 1) > decimals &&
        estimate.upper - estimate.lower > 1e-4 * fabs(estimate.value))
        decimals++;
    return decimals;
}

/* A wild value, such as the open end of an interval, does not get to widen its column. */
static ef_value bounded(double value, int decimals, double limit)
{
    if (!isfinite(value))
        return EF_TEXT("…");
    if (value > limit)
        return EF_TEXT(limit > 1e3 ? ">1e12" : ">999");
    if (decimals > 9)
        return value > 0 && value < 1e-7 ? EF_TEXT("<1e-7") : EF_FIXED(value, value == 0 ? 0 : 9);
    return EF_FIXED(value, decimals);
}

void ef_tabular_estimate(ef_tabular *table, epifit_estimate estimate, ef_precision precision,
                         bool interval, ef_footnotes *footnotes)
{
    if (!isfinite(estimate.value)) {
        ef_tabular_text(table, NULL);
        return;
    }
    interval =
        interval && (isfinite(estimate.lower) || isfinite(estimate.upper)) && !ef_is_held(estimate);
    int decimals = choose_decimals(estimate, precision, interval);
    double limit = precision == EF_AS_RATE ? 1e12 : 999;
    *footnotes |= 1U << estimate.status;
    ef_tabular_value(table, EF_SAY(interval ? "{0} ({2}–{3}){1}" : "{0}{1}",
                                   bounded(estimate.value, decimals, limit),
                                   EF_TEXT(statuses[estimate.status].symbol),
                                   bounded(estimate.lower, decimals, limit),
                                   bounded(estimate.upper, decimals, limit)));
}

void ef_tabular_trend(ef_tabular *table, epifit_estimate growth, ef_footnotes *footnotes)
{
    double days = ef_doubling_time(growth.value);
    if (!isfinite(growth.value)) {
        ef_tabular_text(table, NULL);
        return;
    }
    const char *trend = isinf(days)        ? EF_MESSAGE("steady")
                        : growth.value > 0 ? EF_MESSAGE("doubles in {0} d")
                                           : EF_MESSAGE("halves in {0} d");
    bool doubtful = ef_is_doubtful(growth);
    *footnotes |= doubtful ? 1U << growth.status : 0;
    ef_tabular_value(table, EF_SAY("{0}{1}", EF_SAY(trend, EF_FIXED(days, days < 9.95)),
                                   EF_TEXT(doubtful ? statuses[growth.status].symbol : "")));
}

void ef_add_footnotes(ef_document *document, ef_footnotes footnotes)
{
    for (size_t i = 0; i < EF_COUNT_OF(statuses); i++)
        if (footnotes & 1U << i && statuses[i].meaning)
            ef_document_add(
                document, EF_FOOTNOTE,
                EF_SAY("{0} {1}", EF_TEXT(statuses[i].symbol + 1), EF_TERM(statuses[i].meaning)));
}

ef_value ef_people(double value)
{
    return fabs(value) >= 100 || value == floor(value) ? EF_WHOLE(value) : EF_NUMBER(value, 3);
}

void ef_tabular_range(ef_tabular *table, double lower, double upper)
{
    if (isnan(lower))
        ef_tabular_text(table, NULL);
    else
        ef_tabular_value(table,
                         EF_SAY(EF_MESSAGE("{0} to {1}"), ef_people(lower), ef_people(upper)));
}

void ef_tabular_percent(ef_tabular *table, double share)
{
    if (isfinite(share))
        ef_tabular_value(table, EF_SAY("{0}%", EF_WHOLE(100 * share)));
    else
        ef_tabular_text(table, NULL);
}
