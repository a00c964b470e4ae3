/* Leaving each region with its entries in order of time, one for each time and column. */
#include "loader/series/resolve/resolve.h"

#include "loader/series/resolve/reports.h"
#include "loader/series/resolve/subtotals.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    double time;
    double days;
    size_t label;
} labelled_period;

static int compare_periods(const void *a, const void *b)
{
    const labelled_period *first = a;
    const labelled_period *second = b;
    if (first->time != second->time)
        return first->time > second->time ? 1 : -1;
    return (first->days > second->days) - (first->days < second->days);
}

/* Lists the distinct periods, and gives each label's position among them. */
static epifit_status rank_labels(ef_raw_table *self, uint32_t *ranks, epifit_error *error)
{
    self->times = calloc(self->label_count + 1, sizeof *self->times);
    self->days = calloc(self->label_count + 1, sizeof *self->days);
    labelled_period *periods = calloc(self->label_count + 1, sizeof *periods);
    size_t count = 0;
    if (!self->times || !self->days || !periods) {
        free(periods);
        return ef_out_of_memory(error);
    }
    for (size_t i = 0; i < self->label_count; i++) {
        ranks[i] = UINT32_MAX;
        if (!isnan(self->labels[i].time))
            periods[count++] = (labelled_period){self->labels[i].time, self->labels[i].days, i};
    }
    qsort(periods, count, sizeof *periods, compare_periods);
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || compare_periods(&periods[i - 1], &periods[i]) != 0) {
            self->times[self->time_count] = periods[i].time;
            self->days[self->time_count++] = periods[i].days;
        }
        ranks[periods[i].label] = (uint32_t)self->time_count - 1;
    }
    free(periods);
    return EPIFIT_OK;
}

/* Applies what was decided. Under --sum, rows of totals give way to their parts. */
static void apply_decisions(const ef_raw_table *self, ef_region_rows *rows, const uint32_t *ranks)
{
    unsigned fewest = EF_MOST_KEYS;
    for (size_t i = 0; i < rows->count; i++)
        fewest = rows->entries[i].totals < fewest ? rows->entries[i].totals : fewest;
    size_t kept = 0;
    for (size_t i = 0; i < rows->count; i++) {
        ef_raw_entry entry = rows->entries[i];
        entry.value = ef_resolved_value(&self->variables[entry.variable], entry);
        entry.when = ranks[entry.when];
        if (entry.when != UINT32_MAX && entry.totals == fewest)
            rows->entries[kept++] = entry;
    }
    rows->count = kept;
}

static uint64_t key_of(const ef_raw_table *self, const ef_raw_entry *entry)
{
    return (uint64_t)entry->when << 32 | self->variables[entry->variable].primary << 16 |
           entry->variable;
}

/* Merge sort, which keeps the file's order among equals and skips what is already in order. `spare`
 * has room for half of the entries. */
static void sort(const ef_raw_table *self, ef_raw_entry *entries, size_t count, ef_raw_entry *spare)
{
    if (count < 2)
        return;
    size_t half = count / 2;
    sort(self, entries, half, spare);
    sort(self, entries + half, count - half, spare);
    if (key_of(self, &entries[half - 1]) <= key_of(self, &entries[half]))
        return;
    memcpy(spare, entries, half * sizeof *entries);
    for (size_t left = 0, right = half, to = 0; left < half; to++) {
        bool overtakes =
            right < count && key_of(self, &entries[right]) < key_of(self, &spare[left]);
        entries[to] = overtakes ? entries[right++] : spare[left++];
    }
}

static bool put_in_order(const ef_raw_table *self, ef_region_rows *rows)
{
    size_t ordered = 1;
    while (ordered < rows->count &&
           key_of(self, &rows->entries[ordered - 1]) <= key_of(self, &rows->entries[ordered]))
        ordered++;
    if (ordered >= rows->count)
        return true;
    ef_raw_entry *spare = malloc(rows->count / 2 * sizeof *spare);
    if (!spare)
        return false;
    sort(self, rows->entries, rows->count, spare);
    free(spare);
    return true;
}

static epifit_status fail_clash(const ef_raw_table *self, const ef_region_rows *rows,
                                const ef_raw_entry *first, const ef_raw_entry *second,
                                epifit_error *error)
{
    if (first->keys != second->keys && rows->varied)
        return ef_fail_mixed(self, rows, error);
    const ef_source_table *earlier = &self->sources[self->variables[first->variable].source];
    const ef_source_table *later = &self->sources[self->variables[second->variable].source];
    double time = self->times[first->when];
    ef_value file = EF_INPUT_NAME(earlier->name);
    return ef_fail_at(error, later->name, second->line, 0,
                      earlier == later
                          ? MSG_repeated_time(self->axis, time, EF_LINE(self, first->line))
                          : MSG_repeated_time_other_file(self->axis, time, first->line, file));
}

/* Joins `count` entries of one time and column into the first. */
static epifit_status join(ef_raw_table *self, const ef_region_rows *rows, ef_raw_entry *run,
                          size_t count, epifit_error *error)
{
    bool summed = self->options->sum || self->options->line_list;
    const ef_raw_variable *variable = &self->variables[run->variable];
    for (const ef_raw_entry *next = run + 1; next < run + count; next++) {
        bool repeated = next->keys == run->keys && next->value == run->value;
        if (isnan(next->value) && (summed || next->keys == run->keys))
            continue;
        if (isnan(run->value) && (summed || next->keys == run->keys)) {
            *run = *next;
        } else if (summed) {
            run->value += next->value;
        } else if (repeated || (next->value == run->value && next->variable != run->variable)) {
            self->duplicates++;
        } else if (ef_raw_needs(self, variable->role.kind)) {
            return fail_clash(self, rows, run, next, error);
        } else {
            run->value = NAN;
            break;
        }
    }
    return EPIFIT_OK;
}

static epifit_status collapse(ef_raw_table *self, ef_region_rows *rows, epifit_error *error)
{
    epifit_status checked = self->options->sum && !self->options->line_list
                                ? ef_check_sum(self, rows, error)
                                : EPIFIT_OK;
    if (checked)
        return checked;
    ef_raw_entry *entries = rows->entries;
    size_t kept = 0;
    size_t parts = 0; /* of the latest sum of the first column */
    for (size_t i = 0, end = 0; i < rows->count; i = end) {
        end = ef_same_time_end(self, rows, i);
        if (self->options->sum && self->reports.kind != EF_REPORTS &&
            self->variables[entries[i].variable].primary == 0) {
            size_t present = 0;
            for (size_t j = i; j < end; j++)
                present += isnan(entries[j].value) ? 0 : 1;
            rows->uneven_sums += present < parts || (present > 0 && present < end - i) ? 1 : 0;
            parts = present;
        }
        epifit_status status =
            end - i > 1 ? join(self, rows, &entries[i], end - i, error) : EPIFIT_OK;
        if (status)
            return status;
        entries[kept++] = entries[i];
    }
    rows->count = kept;
    return EPIFIT_OK;
}

/* One region of many keeps its fault to itself. */
static epifit_status merge_region(ef_raw_table *self, ef_region_rows *rows, const uint32_t *ranks,
                                  epifit_error *error)
{
    apply_decisions(self, rows, ranks);
    if (!put_in_order(self, rows))
        return ef_out_of_memory(error);
    if (self->regions.count == 1)
        return collapse(self, rows, error);
    epifit_error cause;
    epifit_status status = collapse(self, rows, &cause);
    if (status != EPIFIT_ERROR_DATA)
        return status ? ef_out_of_memory(error) : EPIFIT_OK;
    rows->count = 0;
    if (cause.line > 0)
        ef_error_restate(&cause, MSG_on_line(EF_LINE(self, cause.line), ef_error_cause(&cause)));
    return ef_reason_keep(&cause, &rows->problem, &rows->reason) ? EPIFIT_OK
                                                                 : ef_out_of_memory(error);
}

epifit_status ef_resolve_duplicates(ef_raw_table *self, epifit_error *error)
{
    uint32_t *ranks = calloc(self->label_count + 1, sizeof *ranks);
    epifit_status status = ranks ? rank_labels(self, ranks, error) : ef_out_of_memory(error);
    for (size_t i = 0; !status && i < self->regions.count; i++)
        status = merge_region(self, &self->region_rows[i], ranks, error);
    if (!status)
        ef_rank_reports(&self->reports, ranks);
    free(ranks);
    return status;
}
