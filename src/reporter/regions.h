/* What the reports of all commands do alike with their regions: notes and reasons. */
#ifndef EPIFIT_REPORTER_REGIONS_H
#define EPIFIT_REPORTER_REGIONS_H

#include <epifit/batch.h>

#include "reporter/folder/output.h"
#include "reporter/format/document.h"
#include "reporter/result_table.h"

enum {
    EF_REGIONS_IN_TERMINAL = 40
};

/* Borrowed from a command's result. */
typedef struct {
    const char *name;
    size_t index; /* in the whole data */
    epifit_region_status status;
    const char *message; /* why it has no result: in English, and to be worded */
    const epifit_note *reason;
    const epifit_notes *notes[3]; /* of its data and of its estimates; any may be NULL */
} ef_region_result;

typedef struct {
    const epifit_note *note;
    const char *english;
    const ef_region_result *region; /* NULL for the run's notes, and those that every result has */
    bool repeats;                   /* an earlier region's note has its code */
    bool told;                      /* the finding has it, so the lists of notes leave it out */
    bool of_data; /* it is of the files or of a region's rows, not of an estimate */
    bool minor;   /* a brief summary leaves it out */
    size_t alike; /* unless it repeats, how many regions have a note with that code */
} ef_gathered_note;

typedef struct {
    size_t count;
    ef_region_result *items;
    size_t with_status[EPIFIT_REGION_FAILED + 1];
    size_t note_count;
    ef_gathered_note *notes;  /* those of no region first, then by region */
    const char *reasons_file; /* which says why each region has no result; NULL for regions.csv */
} ef_region_results;

typedef ef_region_result ef_region_getter(const void *run, size_t index);

/* Takes `count` regions of `run`, perhaps none, and gathers their notes after the run's own, so
 * that what they all say is said once. False when memory runs out; it must be freed then too. */
bool ef_gather_regions(ef_region_results *self, const epifit_notes *notes, size_t count,
                       ef_region_getter *region_at, const void *run);
void ef_region_results_free(ef_region_results *self);

/* Each adds a section under its heading, unless it would be empty. The first tells if it did. */
bool ef_add_notes(ef_document *document, const ef_region_results *self, epifit_note_kind kind);
void ef_add_all_but_warnings(ef_document *document, const ef_region_results *self);
void ef_add_regions_left_out(ef_document *document, const ef_region_results *self);
/* The warnings, the regions with no result, and the other notes. */
void ef_add_all_notes(ef_document *document, const ef_region_results *self);
/* The same for regions that are gathered for this alone. */
void ef_add_notes_of(ef_document *document, const epifit_notes *notes, size_t count,
                     ef_region_getter *region_at, const void *run, const char *reasons_file);
/* Ends a brief summary: the warnings that a user can act on, what had to be assumed to read the
 * file, and the first regions with no result. Notes that would not fit a screen are counted. */
void ef_add_brief_notes(ef_document *document, const ef_region_results *self);

/* How many of `count` regions a table shows: on a terminal only the first. The second function
 * says so below the table. */
size_t ef_regions_shown(const ef_document *document, size_t count);
void ef_explain_regions_shown(ef_document *document, size_t count);

/* Some text about a note, after the regions that have the note, as a value. */
#define EF_NOTE_SAYING(entry, text)                                                                \
    EF_SAY(ef_note_form(entry), text, EF_TEXT((entry)->region ? (entry)->region->name : ""),       \
           EF_WHOLE((entry)->alike))
const char *ef_note_form(const ef_gathered_note *entry);
/* One note, with the regions that it is of. */
void ef_add_note(ef_document *document, const ef_gathered_note *entry);
/* Whether the note's code is in a list that ends in NULL. */
bool ef_note_is_among(const epifit_note *note, const char *const *codes);

/* Prints every note, by kind, as text, whatever the sink's format. */
EPIFIT_CHECKED epifit_status ef_print_notes(const epifit_notes *notes, size_t count,
                                            ef_region_getter *region_at, const void *run,
                                            const epifit_sink *sink, epifit_error *error);

/* The word of the result files, which is also a message. */
const char *ef_region_status_name(epifit_region_status status);
size_t ef_count_warnings(const ef_region_result *region);
/* For programs: the cells "region,status,message", and a cell with the warnings' codes or texts. */
void ef_tabular_region(ef_tabular *table, const ef_region_result *region);
void ef_tabular_warnings(ef_tabular *table, const ef_region_result *region, bool codes);

#endif
