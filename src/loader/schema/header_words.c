#include "loader/schema/header_words.h"

#include "base/text.h"
#include "loader/schema/numeral.h"
#include "platform/portable.h"

#include <string.h>

enum {
    LONGEST_NAME = 96,
    LONGEST_COMPARED = 4 * LONGEST_NAME, /* in bytes, before folding */
    SQUASHED_SIZE = 3 * LONGEST_COMPARED + 1
};

/* The one table of header words: English, Portuguese, Spanish and Italian, with a few in German and
 * French. A phrase that means other than its words is entered whole, and wins by its length. */
static const struct {
    ef_word_set meaning;
    const char *words;
} vocabulary[] = {
    {EF_WORD_CASES, "case caso cas fall"},
    {EF_WORD_CASES | EF_WORD_MANY, "cases casos casi falle faelle infections infeccoes contagios "
                                   "contagi notificacoes notificaciones notifications"},
    {EF_WORD_CASES | EF_WORD_VAGUE, "infected infectious infectados incidence incidencia"},
    {EF_WORD_CASES | EF_WORD_NEW, "incidentcases"},
    {EF_WORD_CONFIRMED,
     "confirmed confirmados confirmado confirmadas confirmati confermati confirmes "
     "positive positives positivos positivi"},
    {EF_WORD_OF(EPIFIT_DEATHS),
     "deaths death dead deceased died fatalities obitos obito mortes mortos muertes "
     "muertos fallecidos fallecimientos defunciones def decesos deceduti decessi "
     "morti deces todesfall todesfalle todesfaelle"},
    {EF_WORD_OF(EPIFIT_RECOVERED),
     "recovered recoveries recovery cured recuperados recuperado recuperadas "
     "recuperacoes curados guariti dimessiguariti gueris genesen"},
    {EF_WORD_OF(EPIFIT_RECOVERED) | EF_WORD_CUMULATIVE, "recuperadosnovos"},
    {EF_WORD_OF(EPIFIT_ACTIVE),
     "active ativos ativo activos attivi emacompanhamento emacompanhamentonovos "
     "totalepositivi attualmentepositivi currentlyinfected"},
    {EF_WORD_OF(EPIFIT_HOSPITALIZED),
     "hospitalized hospitalised hospitalizados internados ospedalizzati ricoverati"},
    {EF_WORD_OF(EPIFIT_HOSPITALIZED) | EF_WORD_VAGUE, "beds leitos camas icu uti uci intensiva"},
    {EF_WORD_OF(EPIFIT_HOSPITALIZED) | EF_WORD_CURRENT,
     "inhospital hosppatients currenthospitalizations currenthospitalisations"},
    {EF_WORD_OF(EPIFIT_ADMISSIONS),
     "admissions admitted hospitaladmissions hospadmissions hospitalizations hospitalisations "
     "internacoes hospitalizacoes admissoes hospitalizaciones ingresos ricoveri"},
    {EF_WORD_OF(EPIFIT_ADMISSIONS) | EF_WORD_VAGUE, "admission interna internacao ingreso"},
    {EF_WORD_OF(EPIFIT_IMPORTED), "imported importados importado importadas importati importes"},
    {EF_WORD_POPULATION, "population pop popdata populacao poblacion popolazione habitantes "
                         "inhabitants abitanti einwohner"},
    {EF_WORD_NEW, "new daily monthly increase incident novos novo novas diarios diario "
                  "nuevos nuevas nuovi giornalieri nouveaux neu 24h "
                  "ultimas24h ultimas24horas last24h last24hours"},
    {EF_WORD_NEW | EF_WORD_7_DAYS,
     "weekly semanais semanal semanales settimanali 7d 7day 7days 7dias 7daysum last7days ultimos7dias"},
    {EF_WORD_NEW | EF_WORD_14_DAYS,
     "biweekly fortnightly 14d 14day 14days 14dias last14days ultimos14dias"},
    {EF_WORD_NOWCAST, "est nowcast nowcasting"},
    {EF_WORD_CURRENT, "current currently"},
    {EF_WORD_NEW | EF_WORD_CONFIRMED, "newconf"},
    {EF_WORD_TOTAL | EF_WORD_CONFIRMED, "totalconf numconf"},
    {EF_WORD_CUMULATIVE, "cumulative cumulated cumul cum accumulated todate acumulados acumulado "
                         "acumuladas acumulada acum cumulativo cumulativos cumulativi gesamt "
                         "lastavailable"},
    {EF_WORD_TOTAL, "total totals tot totais totales totale totali"},
    {EF_WORD_DATE, "date dates datetime timestamp data datahora dt fecha datum meldedatum"},
    {EF_WORD_DAY, "day days dia dias giorno giorni jour tag"},
    {EF_WORD_WEEK, "week weeks wk settimana semaine woche meldewoche"},
    {EF_WORD_WEEK | EF_WORD_EPI, "semana semanas sem se sepi ew"},
    {EF_WORD_MONTH, "month months mes meses mese mois monat"},
    {EF_WORD_YEAR, "year years yr ano anos anio anno annee jahr meldejahr"},
    {EF_WORD_TIME, "t time tempo tiempo period periodo step"},
    {EF_WORD_TIME | EF_WORD_14_DAYS, "biweek biweeks fortnight bisemana"},
    {EF_WORD_ONSET,
     "onset symptom symptoms sintomas sintoma sintomi 1osintoma 1osintomas 1osintomass primeirossintomas sinpri pri"},
    {EF_WORD_ENTRY, "digita digitacao entry"},
    {EF_WORD_BIRTH, "birth dob nasc nascimento nacimiento nascita"},
    {EF_WORD_START, "start starting begin beginning commencing ini inicio inicial inizio"},
    {EF_WORD_END, "end ending ended fim fin final fine"},
    {EF_WORD_EPI, "epi epid epidem epidemiological epidemiologic epidemiologica epidemiologico "
                  "mmwr cdc"},
    {EF_WORD_ISO, "iso"},
    {EF_WORD_PLACE, "region regions territories district location entity place jurisdiction area "
                    "localidade departamento fips ibge geocode rgresi idregiona"},
    {EF_WORD_LOCAL | EF_WORD_PLACE, "local"},
    {EF_WORD_LOCAL | EF_WORD_VAGUE, "locais locales autoctones autoctonos locallyacquired"},
    {EF_WORD_PLACE | EF_WORD_STATE,
     "state country countries province regiao estado uf sguf "
     "unidadedafederacao pais provincia entidad ccaa regione stato bundesland"},
    {EF_WORD_PLACE | EF_WORD_TOWN,
     "county city municipality municipio municip munic mun cidade "
     "bairro comuna ciudad comune landkreis mnresi comunres comunnot"},
    {EF_WORD_GROUP, "age sex gender group idade faixa sexo edad grupo eta sesso altersgruppe "
                    "geschlecht disease doenca agravo evento"},
    {EF_WORD_GROUP | EF_WORD_CODE, "code cod codigo codice id"},
    {EF_WORD_INDICATOR, "indicator series variable metric measure type status indicador serie "
                        "variavel tipo medida indicatore variabile"},
    {EF_WORD_VALUE, "number num n numero nu nombre"},
    {EF_WORD_VALUE | EF_WORD_MANY,
     "value values count counts valor valores quantidade qtd qtde qt cantidad conteo frequencia freq valore anzahl"},
    {EF_WORD_EDITION, "update updated version extraction atualizacao atualizado versao extracao "
                      "actualizacion aggiornamento datenstand"},
    {0,
     "of de do da dos das del di no por by rep report reported reporting reporte publish "
     "published publicacao divulgacao boletim referencia ref notificacao notificacion notification "
     "notif notific not notificados registrados provaveis probable probables "
     "specimen observation submission name nome "
     "estimated estimada residente tcu from nas reportados ateaultimaatualizacao diagnostico diagnosis presidenc pocorrenc "
     "rollingsum somamovel calendar byspecimendate bypublishdate bydeathdate"},
    {0,
     "covid covid19 dengue zika chikungunya ebola measles sarampo sarampion cholera colera mpox malaria influenza srag"},
};

/* Moves the best reading of the first `at` letters on by each word that follows. */
static void extend(const char *text, size_t at, ef_word_set *words, size_t *steps)
{
    for (size_t i = 0; i < EF_COUNT_OF(vocabulary); i++) {
        const char *list = vocabulary[i].words;
        for (const char *word = strchr(list, text[at]); word; word = strchr(word + 1, text[at])) {
            size_t length = word == list || word[-1] == ' ' ? strcspn(word, " ") : 0;
            if (length > 0 && strncmp(text + at, word, length) == 0 &&
                steps[at] + 1 < steps[at + length]) {
                steps[at + length] = steps[at] + 1;
                words[at + length] = words[at] | vocabulary[i].meaning;
            }
        }
    }
    bool year = strspn(text + at, "0123456789") == 4 &&
                (strncmp(text + at, "19", 2) == 0 || strncmp(text + at, "20", 2) == 0);
    if (year && steps[at] + 1 < steps[at + 4]) {
        steps[at + 4] = steps[at] + 1;
        words[at + 4] = words[at] | EF_WORD_DATED;
    }
}

/* Cuts squashed text into the fewest known words. */
static ef_header_words segment(const char *text, size_t length)
{
    ef_word_set words[LONGEST_NAME + 1] = {0};
    size_t steps[LONGEST_NAME + 1] = {0};
    if (length == 0 || length > LONGEST_NAME)
        return (ef_header_words){0};
    for (size_t i = 1; i <= length; i++)
        steps[i] = SIZE_MAX;
    for (size_t at = 0; at < length; at++)
        if (steps[at] != SIZE_MAX)
            extend(text, at, words, steps);
    return (ef_header_words){words[length], steps[length] != SIZE_MAX, steps[length]};
}

static bool is_lower(char byte)
{
    return byte >= 'a' && byte <= 'z';
}

static bool is_upper(char byte)
{
    return byte >= 'A' && byte <= 'Z';
}

static bool is_in_word(char byte)
{
    return is_lower(byte) || is_upper(byte) || ef_is_digit(byte) || (unsigned char)byte >= 0x80;
}

/* Writes the letters and digits of `text`, folded, and returns how many bytes they take. */
static size_t squash(char out[SQUASHED_SIZE], const char *text, size_t length)
{
    ef_buffer folded = ef_buffer_over(out, SQUASHED_SIZE);
    ef_text_fold(&folded, text, length < LONGEST_COMPARED ? length : LONGEST_COMPARED);
    size_t kept = 0;
    for (size_t i = 0; i < folded.length; i++) {
        if (strncmp(out + i, "°", 2) == 0)
            i++;
        else if (is_in_word(out[i]) || out[i] == '%')
            out[kept++] = out[i];
    }
    out[kept] = '\0';
    return kept;
}

bool ef_same_letters(const char *a, const char *b, size_t b_length)
{
    char first[SQUASHED_SIZE];
    char second[SQUASHED_SIZE];
    squash(second, b, b_length);
    return squash(first, a, strlen(a)) > 0 && strcmp(first, second) == 0;
}

static ef_header_words read_part(const char *text, size_t length)
{
    char squashed[SQUASHED_SIZE];
    if (length >= (size_t)2 * LONGEST_NAME)
        return (ef_header_words){0};
    return segment(squashed, squash(squashed, text, length));
}

ef_header_words ef_header_read(const char *header)
{
    size_t size = ef_strnlen(header, (size_t)2 * LONGEST_NAME);
    if (size > 4 && header[size - 3] == '(' && header[size - 1] == ')' && header[size - 2] != '%')
        size -= 3; /* the mark of a footnote: "Deaths (b)" */
    ef_header_words name = read_part(header, size);
    if (name.known)
        return name;
    for (size_t at = 0; at < size;) { /* word by word, for what it mentions */
        size_t end = at + 1;
        while (is_in_word(header[at]) && end < size && is_in_word(header[end]) &&
               !(is_lower(header[end - 1]) && is_upper(header[end])))
            end++;
        if (end - at > 1)
            name.words |= read_part(header + at, end - at).words;
        at = end;
    }
    return name;
}

epifit_series_kind ef_words_series(ef_word_set words)
{
    ef_word_set series = words & EF_WORDS_SERIES;
    if (series != EF_WORD_CASES) /* "casos ativos" are active */
        series &= ~(ef_word_set)EF_WORD_CASES;
    if (!series && words & EF_WORD_CONFIRMED)
        return EPIFIT_CASES;
    bool counted = words & (EF_WORD_NEW | EF_WORD_CUMULATIVE);
    if (counted && series == EF_WORD_OF(EPIFIT_HOSPITALIZED))
        return EPIFIT_ADMISSIONS;
    for (epifit_series_kind kind = 0; kind < EPIFIT_SERIES_COUNT; kind++)
        if (series == EF_WORD_OF(kind) && (epifit_series_is_count(kind) || !counted))
            return kind;
    return EPIFIT_SERIES_COUNT;
}

epifit_series_kind ef_header_series(ef_header_words name)
{
    ef_word_set foreign = EF_WORD_POPULATION | EF_WORD_DATE | EF_WORD_YEAR | EF_WORD_TIME |
                          EF_WORD_PLACE | EF_WORD_GROUP | EF_WORD_INDICATOR | EF_WORD_EDITION |
                          EF_WORD_START | EF_WORD_END | EF_WORD_VAGUE | EF_WORD_NOWCAST |
                          EF_WORD_BIRTH;
    return name.known && !(name.words & foreign) ? ef_words_series(name.words)
                                                 : EPIFIT_SERIES_COUNT;
}

bool ef_header_is_time(ef_header_words name)
{
    ef_word_set foreign = EF_WORDS_SERIES | EF_WORD_CONFIRMED | EF_WORD_POPULATION | EF_WORD_PLACE |
                          EF_WORD_EDITION | EF_WORD_TOTAL | EF_WORD_NEW | EF_WORD_CUMULATIVE |
                          EF_WORD_BIRTH;
    return name.known && name.words & EF_WORDS_TIME && !(name.words & foreign);
}

bool ef_header_is_population(ef_header_words name)
{
    ef_word_set allowed = EF_WORD_POPULATION | EF_WORD_DATED | EF_WORD_TOTAL | EF_WORD_VALUE |
                          EF_WORD_MANY | EF_WORD_CURRENT | EF_WORD_NOWCAST;
    return name.known && name.words & EF_WORD_POPULATION && !(name.words & ~allowed);
}

bool ef_header_is_value(ef_header_words name)
{
    ef_word_set telling = EF_WORD_VALUE | EF_WORD_NEW | EF_WORD_CUMULATIVE | EF_WORD_TOTAL;
    ef_word_set idle =
        EF_WORD_MANY | EF_WORD_ONSET | EF_WORD_CURRENT | EF_WORD_7_DAYS | EF_WORD_14_DAYS;
    return name.known && name.words & telling && !(name.words & ~(telling | idle));
}

int ef_header_days(ef_header_words name)
{
    if (!name.known)
        return 0;
    return name.words & EF_WORD_14_DAYS ? 14 : name.words & (EF_WORD_7_DAYS | EF_WORD_WEEK) ? 7 : 0;
}
