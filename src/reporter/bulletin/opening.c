/* The first screen, for a reader who is no modeller: the verdict and the week's figures. */
#include "reporter/bulletin/report.h"

#include "forecast/quantiles.h"

#include <math.h>

static bool has_figures(const ef_bulletin_report *self)
{
    return isfinite(self->latest.period.end);
}

void ef_put_bulletin_headline(ef_buffer *out, epifit_language language,
                              const ef_bulletin_report *self)
{
    const epifit_point *period = &self->latest.period;
    ef_put_subject(out, language, self->run->subject);
    if (!has_figures(self)) {
        ef_say(out, language, EF_MESSAGE("Situation report"), EF_NO_VALUES);
        return;
    }
    epifit_axis axis = self->latest.place->axis;
    bool is_week = ef_is_week(axis, period);
    ef_week week = is_week ? ef_week_ending(period->end) : (ef_week){0};
    ef_say(out, language,
           is_week ? EF_MESSAGE("Epidemiological week {0} of {1}")
                   : EF_MESSAGE("Situation up to {2}"),
           EF_VALUES(EF_PLAIN(week.number), EF_PLAIN(week.year), EF_WHEN(axis, period->end)));
}

/* The word stands alone in large type. The style sheet adds a colour and an arrow. */
static void add_banner(ef_document *page, const ef_verdict *verdict)
{
    ef_buffer_printf(ef_document_raw(page, ""), "<div class=\"verdict %s\">\n",
                     ef_trend_name(verdict->trend));
    ef_document_tagged(page, "<strong>", EF_TERM(ef_trend_label(verdict->trend)), "</strong>\n");
}

void ef_add_verdict_of_week(ef_document *document, const ef_bulletin_report *self)
{
    epifit_language language = document->sink.language;
    const ef_verdict *verdict = ef_verdict_at(self, 0);
    ef_buffer text = {0};
    if (!verdict) {
        ef_document_add(
            document, EF_FINDING,
            EF_TERM(EF_MESSAGE("The data cannot tell whether the epidemic is growing.")));
    } else if (self->bulletin->by_region) {
        ef_put_regional_verdict(&text, language, &self->regions, &self->ranking);
        ef_document_buffer(document, EF_FINDING, &text);
    } else {
        if (document->html)
            add_banner(document, verdict);
        ef_put_verdict(&text, language, verdict);
        ef_document_buffer(document, EF_PARAGRAPH, &text);
        if (document->html)
            ef_document_raw(document, "</div>\n");
    }
}

/* `detail` is shown only with `detailed`. */
static void add_figure(ef_document *document, ef_value label, ef_value value, bool detailed,
                       ef_value detail)
{
    if (!document->html) {
        ef_document_add(document, EF_ITEM,
                        EF_SAY(detailed ? "{0}: {1} ({2})" : "{0}: {1}", label, value, detail));
        return;
    }
    ef_document_tagged(document, "<div><dt>", label, "</dt>");
    ef_document_tagged(document, "<dd>", value, "</dd>");
    ef_document_tagged(document, "<dd class=\"note\">", detailed ? detail : EF_NOTHING,
                       "</dd></div>\n");
}

static void add_count(ef_document *document, const ef_latest *latest)
{
    bool expected = isfinite(latest->expected);
    add_figure(document, EF_TERM(ef_series_label(latest->place->kind)),
               ef_people(latest->period.value), latest->place->provisional,
               EF_SAY(expected ? EF_MESSAGE("so far; about {0} once late reports are in")
                               : EF_MESSAGE("so far"),
                      ef_people(expected ? round(latest->expected) : 0)));
}

static void add_incidence(ef_document *document, const ef_latest *latest)
{
    int decimals = fabs(latest->incidence) < 1 ? 2 : 1;
    const char *detail = isfinite(latest->expected)
                             ? EF_MESSAGE("so far; about {0} once late reports are in")
                         : latest->place->provisional ? EF_MESSAGE("so far, in a population of {1}")
                                                      : EF_MESSAGE("in a population of {1}");
    add_figure(document, EF_TERM(EF_MESSAGE("Per 100,000 people")),
               EF_FIXED(latest->incidence, decimals), true,
               EF_SAY(detail, EF_FIXED(latest->expected_incidence, decimals),
                      EF_WHOLE(latest->population)));
}

/* Takes how many periods were compared, and their mean. */
static const char *comparison_form(const ef_latest *latest)
{
    if (isfinite(latest->expected))
        return EF_MESSAGE("of the expected count, from an earlier mean of {1}");
    if (latest->place->provisional)
        return EF_MESSAGE("so far, from an earlier mean of {1}; late reports will raise it");
    if (!ef_is_week(latest->place->axis, &latest->period))
        return EF_MESSAGE("from {1}, the mean of the {0} periods before, scaled to its length");
    return latest->compared > 1 ? EF_MESSAGE("from {1}, the mean of the {0} weeks before")
                                : EF_MESSAGE("from the {1} before");
}

static void add_each_figure(ef_document *document, const ef_latest *latest)
{
    add_count(document, latest);
    if (isfinite(latest->deaths) && latest->place->kind != EPIFIT_DEATHS)
        add_figure(document, EF_TERM(ef_series_label(EPIFIT_DEATHS)), ef_people(latest->deaths),
                   false, EF_NOTHING);
    if (isfinite(latest->incidence))
        add_incidence(document, latest);
    if (isfinite(latest->change))
        add_figure(
            document, EF_TERM(EF_MESSAGE("Change")), EF_CHANGE(latest->change), true,
            EF_SAY(comparison_form(latest), EF_WHOLE(latest->compared), ef_people(latest->before)));
}

void ef_add_figures(ef_document *document, const ef_bulletin_report *self)
{
    if (!has_figures(self))
        return;
    const epifit_point *period = &self->latest.period;
    epifit_axis axis = self->latest.place->axis;
    ef_value when = EF_SAY(axis.dated ? EF_MESSAGE("From {0} to {1}") : EF_MESSAGE("In {1}"),
                           EF_WHEN(axis, period->start + 1), EF_WHEN(axis, period->end));
    ef_document_add(document, EF_HEADING,
                    EF_SAY(self->summed > 1 ? EF_MESSAGE("{0}, in {1} regions together")
                           : self->summed   ? "{0}: {2}"
                                            : "{0}",
                           when, EF_WHOLE(self->summed), EF_TEXT(self->latest.place->name)));
    if (document->html)
        ef_document_raw(document, "<dl class=\"figures\">\n");
    add_each_figure(document, &self->latest);
    if (document->html)
        ef_document_raw(document, "</dl>\n");
}

static void put_zone(ef_buffer *out, epifit_language language, const ef_latest *latest)
{
    static const char *const zones[] = {
        [EF_BELOW_CHANNEL] = EF_MESSAGE(
            "The week is below its endemic channel, {0} to {1}, which is from {2} earlier years."),
        [EF_WITHIN_CHANNEL] = EF_MESSAGE(
            "The week is within its endemic channel, {0} to {1}, which is from {2} earlier years."),
        [EF_ABOVE_CHANNEL] = EF_MESSAGE(
            "The week is above its endemic channel, {0} to {1}, which is from {2} earlier years.")};
    if (latest->zone != EF_NO_CHANNEL)
        ef_put_sentence(out, language,
                        EF_SAY(zones[latest->zone], ef_people(latest->channel.lower),
                               ef_people(latest->channel.upper), EF_WHOLE(latest->channel.years)));
}

void ef_add_outlook(ef_document *document, const ef_bulletin_report *self)
{
    if (self->bulletin->by_region)
        return;
    ef_buffer text = {0};
    put_zone(&text, document->sink.language, &self->latest);
    const epifit_outlook *outlook = ef_outlook_at(self->bulletin, 0);
    if (outlook) {
        epifit_series_kind target = self->bulletin->forecast->target;
        epifit_prediction last = epifit_outlook_prediction(outlook, outlook->prediction_count - 1);
        ef_put_sentence(
            &text, document->sink.language,
            EF_SAY(EF_MESSAGE("{0}, forecast for {1}: {2} (95% interval {3} to {4})."),
                   EF_PER_PERIOD(target, outlook->period), EF_WHEN(outlook->axis, last.end),
                   ef_people(last.quantiles[EF_MEDIAN]), ef_people(last.quantiles[EF_LOWER_95]),
                   ef_people(last.quantiles[EF_UPPER_95])));
    }
    ef_document_buffer(document, EF_PARAGRAPH, &text);
}
