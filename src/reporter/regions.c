#include "reporter/regions.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_LEFT_OUT = 8,
    MOST_LEFT_OUT_IN_BRIEF = 2,
    BRIEF_LINES = 26 /* of 40, less a table of ten rows and the closing line */
};

/* NULL past the last. */
static const epifit_note *note_at(const ef_region_result *region, size_t index)
{
    for (size_t i = 0; i < EF_COUNT_OF(region->notes); i++) {
        if (!region->notes[i])
            continue;
        if (index < region->notes[i]->count)
            return region->notes[i]->items[index];
        index -= region->notes[i]->count;
    }
    return NULL;
}

static bool is_among(const ef_gathered_note *notes, size_t count, const char *english)
{
    for (size_t i = 0; i < count; i++)
        if (strcmp(notes[i].english, english) == 0)
            return true;
    return false;
}

/* Whether every region with a result has the note `all[at]`, the first of them at that place. */
static bool is_common(const ef_region_results *self, const ef_gathered_note *all, size_t count,
                      size_t at)
{
    const ef_region_result *counted = NULL;
    size_t regions = 0;
    for (size_t i = at; i < count; i++) {
        if (all[i].region->status == EPIFIT_REGION_OK && all[i].region != counted &&
            strcmp(all[i].english, all[at].english) == 0) {
            counted = all[i].region;
            regions++;
        }
    }
    return regions == self->with_status[EPIFIT_REGION_OK];
}

static bool is_alike(const epifit_note *a, const epifit_note *b)
{
    return epifit_note_kind_of(a) == epifit_note_kind_of(b) &&
           strcmp(epifit_note_code(a), epifit_note_code(b)) == 0;
}

static void count_alike(ef_gathered_note *notes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const ef_region_result *counted = NULL;
        for (size_t j = i; j < count && !notes[i].repeats; j++) {
            if (!is_alike(notes[i].note, notes[j].note))
                continue;
            notes[j].repeats = j > i;
            notes[i].alike += notes[j].region != counted;
            counted = notes[j].region;
        }
    }
}

/* Appends `all`, which are in order of region: the common notes once, and then the others. */
static void merge_notes(ef_region_results *self, const ef_gathered_note *all, size_t count)
{
    const ef_region_result *first = NULL;
    for (size_t i = 0; i < count; i++) {
        if (!first && all[i].region->status == EPIFIT_REGION_OK)
            first = all[i].region;
        if (all[i].region == first && !is_among(self->notes, self->note_count, all[i].english) &&
            is_common(self, all, count, i))
            self->notes[self->note_count++] = (ef_gathered_note){
                .note = all[i].note, .english = all[i].english, .of_data = all[i].of_data};
    }
    size_t common = self->note_count;
    for (size_t i = 0; i < count; i++)
        if (!is_among(self->notes, common, all[i].english))
            self->notes[self->note_count++] = all[i];
    count_alike(self->notes + common, self->note_count - common);
}

static bool append_note(ef_gathered_note *notes, size_t *count, const epifit_note *note,
                        const ef_region_result *region, bool of_data)
{
    notes[*count] = (ef_gathered_note){.note = note,
                                       .english = ef_note_text(note, EPIFIT_ENGLISH),
                                       .region = region,
                                       .of_data = of_data};
    return notes[(*count)++].english != NULL;
}

static bool gather_notes(ef_region_results *self, const epifit_notes *notes)
{
    size_t most = notes->count + 1;
    for (size_t i = 0; i < self->count; i++)
        for (size_t j = 0; note_at(&self->items[i], j); j++)
            most++;
    self->notes = calloc(most, sizeof *self->notes);
    ef_gathered_note *all = calloc(most, sizeof *all);
    size_t count = 0;
    bool done = self->notes && all;
    for (size_t i = 0; done && i < notes->count; i++)
        done = append_note(self->notes, &self->note_count, notes->items[i], NULL, true);
    for (size_t i = 0; i < self->count; i++)
        for (size_t j = 0; done && note_at(&self->items[i], j); j++)
            done = append_note(all, &count, note_at(&self->items[i], j), &self->items[i],
                               self->items[i].notes[0] && j < self->items[i].notes[0]->count);
    if (done)
        merge_notes(self, all, count);
    free(all);
    return done;
}

bool ef_gather_regions(ef_region_results *self, const epifit_notes *notes, size_t count,
                       ef_region_getter *region_at, const void *run)
{
    *self = (ef_region_results){.count = count, .items = calloc(count + 1, sizeof *self->items)};
    for (size_t i = 0; self->items && i < count; i++) {
        self->items[i] = region_at(run, i);
        self->with_status[self->items[i].status]++;
    }
    return self->items && gather_notes(self, notes);
}

void ef_region_results_free(ef_region_results *self)
{
    free(self->items);
    free(self->notes);
}

const char *ef_note_form(const ef_gathered_note *entry)
{
    return !entry->region      ? "{0}"
           : entry->alike == 1 ? "{1}: {0}"
                               : EF_MESSAGE("In {2} regions, such as {1}: {0}");
}

void ef_add_note(ef_document *document, const ef_gathered_note *entry)
{
    ef_document_add(document,
                    epifit_note_kind_of(entry->note) == EPIFIT_NOTE_WARNING ? EF_WARNING : EF_ITEM,
                    EF_NOTE_SAYING(entry, ef_note_message(entry->note)));
}

bool ef_note_is_among(const epifit_note *note, const char *const *codes)
{
    while (*codes && strcmp(*codes, epifit_note_code(note)) != 0)
        codes++;
    return *codes != NULL;
}

/* `kinds` has a bit for each kind of note. */
static bool add_notes(ef_document *document, const ef_region_results *self, const char *heading,
                      unsigned kinds)
{
    for (size_t i = 0; i < self->note_count; i++) {
        const ef_gathered_note *entry = &self->notes[i];
        epifit_note_kind kind = epifit_note_kind_of(entry->note);
        if (!(kinds & 1U << kind) || entry->repeats || entry->told)
            continue;
        if (heading)
            ef_document_heading(document, heading);
        heading = NULL;
        ef_add_note(document, entry);
    }
    return !heading;
}

bool ef_add_notes(ef_document *document, const ef_region_results *self, epifit_note_kind kind)
{
    static const char *const headings[] = {
        [EPIFIT_NOTE_READING] = EF_MESSAGE("How the file was read"),
        [EPIFIT_NOTE_ASSUMPTION] = EF_MESSAGE("Assumptions"),
        [EPIFIT_NOTE_METHOD] = EF_MESSAGE("Details of the method"),
        [EPIFIT_NOTE_WARNING] = EF_MESSAGE("Warnings")};
    return add_notes(document, self, headings[kind], 1U << kind);
}

void ef_add_all_but_warnings(ef_document *document, const ef_region_results *self)
{
    add_notes(document, self, EF_MESSAGE("Notes"), ~(1U << EPIFIT_NOTE_WARNING));
}

static void add_left_out(ef_document *document, const ef_region_results *self, size_t most)
{
    size_t count = self->count - self->with_status[EPIFIT_REGION_OK];
    if (count > 0)
        ef_document_heading(document, self->reasons_file ? EF_MESSAGE("Regions with no result")
                                                         : EF_MESSAGE("Regions with no fit"));
    size_t shown = 0;
    for (int status = EPIFIT_REGION_FAILED; status > EPIFIT_REGION_OK; status--) {
        for (size_t i = 0; self->items && i < self->count && shown < most; i++) {
            const ef_region_result *region = &self->items[i];
            if ((int)region->status != status)
                continue;
            ef_document_add(document, EF_ITEM,
                            EF_SAY("{0} ({1}): {2}", EF_TEXT(region->name),
                                   EF_TERM(ef_region_status_name(region->status)),
                                   ef_reason(region->message, region->reason)));
            shown++;
        }
    }
    if (count > shown)
        ef_document_add(document, EF_ITEM,
                        EF_SAY(EF_MESSAGE("{0} more are in {1}."), EF_WHOLE(count - shown),
                               EF_TEXT(self->reasons_file ? self->reasons_file : "regions.csv")));
}

void ef_add_regions_left_out(ef_document *document, const ef_region_results *self)
{
    add_left_out(document, self, MOST_LEFT_OUT);
}

void ef_add_all_notes(ef_document *document, const ef_region_results *self)
{
    ef_add_notes(document, self, EPIFIT_NOTE_WARNING);
    ef_add_regions_left_out(document, self);
    ef_add_all_but_warnings(document, self);
}

void ef_add_notes_of(ef_document *document, const epifit_notes *notes, size_t count,
                     ef_region_getter *region_at, const void *run, const char *reasons_file)
{
    ef_region_results gathered;
    document->out.failed |= !ef_gather_regions(&gathered, notes, count, region_at, run);
    gathered.reasons_file = reasons_file;
    ef_add_all_notes(document, &gathered);
    ef_region_results_free(&gathered);
}

/* The guesses, for any kind but warnings, are what was assumed of the input or chosen in it. */
static bool is_brief(const ef_gathered_note *entry, epifit_note_kind kind)
{
    static const char *const no_remedy[] = {"residual_structure", "aggregate_region", NULL};
    static const char *const choices[] = {"rival_columns", "onset_taken", "year_from_title",
                                          "other_release", "gaps",        NULL};
    epifit_note_kind own = epifit_note_kind_of(entry->note);
    if (entry->repeats || entry->told || entry->minor)
        return false;
    if (kind == EPIFIT_NOTE_WARNING)
        return own == kind && !ef_note_is_among(entry->note, no_remedy);
    return entry->of_data && (own == kind || ef_note_is_among(entry->note, choices));
}

/* Returns how many notes found no room. The first of each kind always does. */
static size_t add_brief(ef_document *document, const ef_region_results *self, epifit_note_kind kind,
                        const char *heading, size_t most_lines)
{
    size_t untold = 0;
    for (const ef_gathered_note *at = self->notes; at < self->notes + self->note_count; at++) {
        if (!is_brief(at, kind))
            continue;
        size_t lines =
            ef_document_item_lines(document, EF_NOTE_SAYING(at, ef_note_message(at->note)));
        if (!heading && document->lines + lines > most_lines) {
            untold++;
            continue;
        }
        if (heading)
            ef_document_heading(document, heading);
        heading = NULL;
        ef_add_note(document, at);
    }
    return untold;
}

/* The lines that must be kept for the first guess, with its heading. */
static size_t room_for_guess(ef_document *document, const ef_region_results *self)
{
    for (const ef_gathered_note *at = self->notes; at < self->notes + self->note_count; at++)
        if (is_brief(at, EPIFIT_NOTE_ASSUMPTION))
            return 2 +
                   ef_document_item_lines(document, EF_NOTE_SAYING(at, ef_note_message(at->note)));
    return 0;
}

void ef_add_brief_notes(ef_document *document, const ef_region_results *self)
{
    size_t kept = room_for_guess(document, self);
    size_t untold = add_brief(document, self, EPIFIT_NOTE_WARNING, EF_MESSAGE("Warnings"),
                              kept < BRIEF_LINES ? BRIEF_LINES - kept : 0);
    untold += add_brief(document, self, EPIFIT_NOTE_ASSUMPTION,
                        EF_MESSAGE("How the input was taken"), BRIEF_LINES);
    add_left_out(document, self, MOST_LEFT_OUT_IN_BRIEF);
    ef_document_add(
        document, EF_PARAGRAPH,
        EF_SAY(
            untold
                ? EF_MESSAGE(
                      "More warnings or guesses: {0}. Read them with `--verbose` before you quote these results.")
                : EF_MESSAGE(
                      "`--verbose` gives the details, every assumption and how the file was read."),
            EF_WHOLE(untold)));
}

/* Warnings come last, where a terminal leaves them in sight. */
epifit_status ef_print_notes(const epifit_notes *notes, size_t count, ef_region_getter *region_at,
                             const void *run, const epifit_sink *sink, epifit_error *error)
{
    ef_region_results gathered;
    ef_document document = {.sink = *sink};
    document.sink.format = EPIFIT_FORMAT_TABLE;
    document.out.failed = !ef_gather_regions(&gathered, notes, count, region_at, run);
    for (epifit_note_kind kind = EPIFIT_NOTE_READING; kind <= EPIFIT_NOTE_WARNING; kind++)
        ef_add_notes(&document, &gathered, kind);
    ef_add_regions_left_out(&document, &gathered);
    ef_region_results_free(&gathered);
    return ef_document_end(&document, error);
}

epifit_status epifit_notes_print(const epifit_notes *notes, const epifit_sink *sink,
                                 epifit_error *error)
{
    return ef_print_notes(notes, 0, NULL, NULL, sink, error);
}

size_t ef_regions_shown(const ef_document *document, size_t count)
{
    bool terminal = !document->html && document->sink.format == EPIFIT_FORMAT_TABLE;
    return terminal && count > EF_REGIONS_IN_TERMINAL ? EF_REGIONS_IN_TERMINAL : count;
}

void ef_explain_regions_shown(ef_document *document, size_t count)
{
    size_t shown = ef_regions_shown(document, count);
    if (shown < count)
        ef_document_add(
            document, EF_FOOTNOTE,
            EF_SAY(EF_MESSAGE("Only the first {0} of {1} regions are shown. The files have all."),
                   EF_WHOLE(shown), EF_WHOLE(count)));
}

const char *ef_region_status_name(epifit_region_status status)
{
    static const char *const names[] = {[EPIFIT_REGION_OK] = "ok",
                                        [EPIFIT_REGION_SKIPPED] = EF_MESSAGE("skipped"),
                                        [EPIFIT_REGION_FAILED] = EF_MESSAGE("failed")};
    return names[status];
}

size_t ef_count_warnings(const ef_region_result *region)
{
    size_t count = 0;
    for (size_t i = 0; note_at(region, i); i++)
        count += epifit_note_kind_of(note_at(region, i)) == EPIFIT_NOTE_WARNING;
    return count;
}

void ef_tabular_region(ef_tabular *table, const ef_region_result *region)
{
    ef_tabular_text(table, region->name);
    ef_tabular_text(table, ef_region_status_name(region->status));
    ef_tabular_text(table, region->message);
}

void ef_tabular_warnings(ef_tabular *table, const ef_region_result *region, bool codes)
{
    ef_buffer text = {0};
    for (size_t i = 0; note_at(region, i); i++) {
        const epifit_note *note = note_at(region, i);
        if (epifit_note_kind_of(note) != EPIFIT_NOTE_WARNING)
            continue;
        ef_buffer_puts(&text, text.length > 0 ? " " : "");
        ef_put_value(&text, EPIFIT_ENGLISH,
                     codes ? EF_TEXT(epifit_note_code(note)) : ef_note_message(note));
    }
    ef_tabular_buffer(table, &text);
}
