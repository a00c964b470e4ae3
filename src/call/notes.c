#include "call/notes.h"

#include "base/notes.h"
#include "base/string_set.h"
#include "batch/comparisons.h"
#include "call/spelling.h"
#include "call/table.h"
#include "forecast/bulletin/bulletin.h"

#include <string.h>

typedef struct {
    ef_buffer *cells;
    epifit_syntax syntax;
    epifit_language language;
    ef_buffer row;      /* one note's region and text */
    ef_string_set seen; /* those, since results copy the notes of their data */
} note_writer;

static void add_note(note_writer *self, const char *region, const epifit_note *note)
{
    static const char *const kinds[] = {[EPIFIT_NOTE_READING] = "reading",
                                        [EPIFIT_NOTE_ASSUMPTION] = "assumption",
                                        [EPIFIT_NOTE_METHOD] = "method",
                                        [EPIFIT_NOTE_WARNING] = "warning"};
    if (!note)
        return;
    ef_buffer_clear(&self->row);
    ef_buffer_printf(&self->row, "%s\n", region);
    size_t start = self->row.length;
    ef_put_spelled(&self->row, self->syntax, self->language, ef_note_message(note));
    size_t known = self->seen.count;
    if (self->row.failed ||
        ef_string_set_add(&self->seen, self->row.data, self->row.length) != known)
        return;
    ef_put_tagged(self->cells, EF_TAG_TEXT, kinds[epifit_note_kind_of(note)]);
    ef_put_tagged(self->cells, EF_TAG_TEXT, epifit_note_code(note));
    ef_put_tagged(self->cells, EF_TAG_TEXT, region);
    ef_put_tagged(self->cells, EF_TAG_TEXT, self->row.data + start);
}

static void add_notes(note_writer *self, const char *region, const epifit_notes *notes)
{
    for (size_t i = 0; notes && i < notes->count; i++)
        add_note(self, region, notes->items[i]);
}

static void add_data(note_writer *self, const epifit_data *data)
{
    add_notes(self, "", data ? &data->notes : NULL);
    for (size_t i = 0; data && i < data->region_count; i++)
        add_notes(self, data->regions[i].name, &data->regions[i].notes);
}

static void add_batch(note_writer *self, const epifit_batch *batch)
{
    add_notes(self, "", batch ? &batch->notes : NULL);
    for (size_t i = 0; batch && i < batch->count; i++) {
        const epifit_outcome *region = &batch->outcomes[i];
        add_note(self, region->name, region->reason);
        add_notes(self, region->name, &region->notes);
        add_notes(self, region->name, region->fit ? &region->fit->notes : NULL);
        add_notes(self, region->name, region->rt ? &region->rt->notes : NULL);
    }
}

static void add_nowcast(note_writer *self, const epifit_nowcast *nowcast)
{
    add_notes(self, "", nowcast ? &nowcast->notes : NULL);
    for (size_t i = 0; nowcast && i < nowcast->count; i++) {
        add_note(self, nowcast->regions[i].name, nowcast->regions[i].reason);
        add_notes(self, nowcast->regions[i].name, &nowcast->regions[i].notes);
    }
}

static void add_forecast(note_writer *self, const epifit_forecast *forecast)
{
    add_notes(self, "", forecast ? &forecast->notes : NULL);
    for (size_t i = 0; forecast && i < forecast->count; i++) {
        add_note(self, forecast->outlooks[i].name, forecast->outlooks[i].reason);
        add_notes(self, forecast->outlooks[i].name, &forecast->outlooks[i].notes);
    }
}

static void add_bulletin(note_writer *self, const epifit_bulletin *bulletin)
{
    add_notes(self, "", &bulletin->notes);
    for (size_t i = 0; i < bulletin->count; i++)
        add_notes(self, bulletin->places[i].name, &bulletin->places[i].notes);
    for (size_t part = 0; part < EF_PART_COUNT; part++) {
        const epifit_note *reason = bulletin->missing[part].reason;
        /* Most data has no second date, so the lack of a nowcast is no cause for a warning. */
        if (reason && strcmp(epifit_note_code(reason), "no_second_date") != 0)
            add_note(self, "", reason);
    }
    add_batch(self, bulletin->curves);
    add_nowcast(self, bulletin->nowcast);
    add_forecast(self, bulletin->forecast);
    add_batch(self, bulletin->fits);
}

static void add_comparisons(note_writer *self, const epifit_comparisons *all)
{
    for (size_t i = 0; i < all->count; i++) {
        const ef_compared_region *at = &all->regions[i];
        add_note(self, at->name, at->reason);
        add_notes(self, at->name, at->comparison ? &at->comparison->notes : NULL);
    }
}

void ef_put_job_notes(ef_buffer *cells, const ef_job *job, const epifit_output *kept,
                      epifit_syntax syntax)
{
    note_writer self = {.cells = cells, .syntax = syntax, .language = job->call->language};
    ef_put_tagged_header(cells, EF_NOTE_COLUMNS);
    add_data(&self, job->data);
    add_batch(&self, job->batch);
    add_nowcast(&self, job->nowcast);
    add_forecast(&self, job->forecast);
    if (job->bulletin)
        add_bulletin(&self, job->bulletin);
    if (job->comparisons)
        add_comparisons(&self, job->comparisons);
    add_notes(&self, "", job->comparison ? &job->comparison->notes : NULL);
    add_notes(&self, "", job->simulation ? &job->simulation->notes : NULL);
    add_notes(&self, "", job->analysis ? &job->analysis->notes : NULL);
    add_notes(&self, "", job->reproduction ? epifit_reproduction_notes(job->reproduction) : NULL);
    add_notes(&self, "", kept ? epifit_output_notes(kept) : NULL);
    add_notes(&self, "", job->output ? epifit_output_notes(job->output) : NULL);
    cells->failed |= self.row.failed || self.seen.failed;
    ef_buffer_free(&self.row);
    ef_string_set_free(&self.seen);
}
