/* Tables with one row for each case. */
#include "loader/schema/recognise.h"

#include "loader/schema/label.h"

enum {
    FEWEST_RECORD_FIELDS = 3,
    CONVINCING_RECORD_FIELDS = 8 /* more than anyone tabulates by */
};

/* Fields of the notification forms of SINAN and SIVEP-Gripe. */
static const char record_fields[] =
    "nu_notific|tp_not|id_agravo|dt_notific|sem_not|nu_ano|sg_uf_not|id_municip|id_regiona|"
    "id_unidade|co_mun_not|dt_sin_pri|sem_pri|dt_nasc|ano_nasc|nu_idade_n|cs_sexo|cs_gestant|"
    "cs_raca|cs_escol_n|sg_uf|id_mn_resi|co_mun_res|id_rg_resi|id_pais|dt_invest|febre|mialgia|"
    "cefaleia|tosse|hospitaliz|hospital|dt_interna|classi_fin|criterio|evolucao|dt_evoluca|"
    "dt_obito|dt_encerra|dt_digita|";

epifit_series_kind ef_line_list_series(const ef_raw_table *raw)
{
    epifit_series_kind kind = ef_raw_sole_request(raw);
    return epifit_series_is_count(kind) ? kind : EPIFIT_CASES;
}

/* A column whose header and numbers both say that it counts cases. A serial number goes by ones,
 * and a person's yes or no is at most 1. */
static size_t find_counts(const ef_schema *self)
{
    for (size_t i = 0; i < self->columns.count; i++) {
        const ef_input_column *column = &self->columns.items[i];
        bool named =
            ef_header_series(column->name) == EPIFIT_CASES || ef_header_is_value(column->name);
        bool plural = column->name.words & (EF_WORD_MANY | EF_WORD_TOTAL | EF_WORD_NEW);
        if (named && ef_columns_is_measure(&self->columns, i) && column->largest > 1 &&
            column->fractions == 0 &&
            (plural || (column->name.words == EF_WORD_VALUE && !column->runs_on)))
            return i;
    }
    return EF_NOWHERE;
}

void ef_recognise_case_records(ef_schema *self)
{
    ef_raw_table *raw = self->raw;
    size_t fields = 0;
    size_t strangers = 0; /* columns of numbers that may be counts */
    for (size_t i = 0; i < self->columns.count; i++) {
        const char *header = self->columns.headers[i];
        bool listed = ef_text_is_listed(header, record_fields);
        fields += listed;
        strangers += !listed && ef_columns_is_measure(&self->columns, i);
    }
    bool plain = fields >= (strangers > 0 ? CONVINCING_RECORD_FIELDS : FEWEST_RECORD_FIELDS);
    for (epifit_series_kind kind = 0; kind < EPIFIT_SERIES_COUNT; kind++)
        plain = plain && !raw->requests[kind].column;
    if (plain && raw->source_count == 1 && !raw->options->line_list &&
        find_counts(self) == EF_NOWHERE) {
        raw->settled.line_list = true;
        ef_note(&raw->notes, MSG_case_records());
    }
}

epifit_status ef_recognise_line_list(ef_schema *self, epifit_error *error)
{
    if (self->source->wide || self->regions_across)
        return ef_fail(error, MSG_not_a_line_list());
    size_t counts = find_counts(self);
    if (counts != EF_NOWHERE)
        return ef_fail_at(error, "", self->columns.head->header.line, counts + 1,
                          MSG_not_a_line_list_counts(self->columns.headers[counts]));
    epifit_series_kind kind = ef_line_list_series(self->raw);
    if (kind != EPIFIT_CASES && self->source->time_words & EF_WORD_ONSET &&
        self->raw->options->where_count == 0)
        ef_raw_note_once(self->raw, MSG_every_row_counted(epifit_series_name(kind)));
    ef_column_role role = {.kind = (int)kind, .hint = EF_HINT_PERIOD, .forced = true};
    return ef_schema_add_variable(self, EF_NOWHERE, role, error);
}
