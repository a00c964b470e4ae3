/* A region is found by its name or its code; namesakes are told apart by what else is known of it,
 * such as its state. */
#include "loader/series/population.h"

#include "base/text.h"
#include "loader/schema/label.h"
#include "loader/schema/states.h"
#include "loader/series/population_table.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_CLUES = 32,
    LONGEST_HEADER = 256,
    FEWEST_VOTERS = 3,
    MOST_SUGGESTIONS = 100
};

typedef struct {
    ef_population_table table;
    size_t *votes;   /* for each word, the regions found without doubt that have it */
    size_t sure;     /* those regions; 0 until they are all counted */
    size_t *counted; /* for each word, the latest sum that had it as a town */
    size_t sums;
    bool of_frame;
} population_finder;

/* What is known of a region, as words of the file. A row must have a strong one to be a match. */
typedef struct {
    size_t words[MOST_CLUES];
    bool strong[MOST_CLUES];
    size_t count;
    ef_word_set level; /* EF_WORD_TOWN or EF_WORD_STATE, if its column says just one of them */
    bool of_states;    /* the column of the clue that is being added */
    bool district;     /* it is made of towns, and is no state: a health region, say */
} place_clues;

static void add_clue(ef_population_table *self, place_clues *known, const char *text, size_t length,
                     bool strong)
{
    size_t id = ef_population_table_word(self, text, length, known->of_states);
    if (id == EF_NOWHERE || known->count == MOST_CLUES)
        return;
    for (size_t i = 0; i < known->count; i++)
        if (known->words[i] == id && known->strong[i] == strong)
            return;
    /* "SP" is the state, though "São Paulo" may be the town. */
    const char *word = self->words.texts[id];
    if (strong && length == 2 && !ef_is_digit(*word) && ef_state_of(word))
        known->level = EF_WORD_STATE;
    known->strong[known->count] = strong;
    known->words[known->count++] = id;
}

static void add_label(ef_population_table *self, place_clues *known, const char *text, bool strong)
{
    size_t code = ef_code_length(text);
    size_t name = code > 0 ? code + 1 : 0;
    if (code > 0)
        add_clue(self, known, text, code, strong);
    add_clue(self, known, text + name, strlen(text + name), strong);
}

/* The name, and the parts of one such as "BA/Salvador", of which the last is the place itself. */
static void add_name(ef_population_table *self, place_clues *known, const char *name)
{
    add_label(self, known, name, true);
    for (const char *part = name; strchr(name, '/') && *part;) {
        size_t length = strcspn(part, "/");
        add_clue(self, known, part, length, part[length] == '\0');
        part += length + (part[length] == '/');
    }
}

/* The filter that chooses the place itself, and not its state: its column has the most values. */
static const ef_row_filter *finest_filter(const ef_raw_table *raw)
{
    const ef_row_filter *finest = NULL;
    for (size_t i = 0; i < raw->options->where_count; i++) {
        const ef_row_filter *filter = &raw->filters[i];
        if (*filter->value && !filter->excludes &&
            (!finest || filter->seen.count > finest->seen.count ||
             (filter->seen.count == finest->seen.count && filter->column > finest->column)))
            finest = filter;
    }
    return finest;
}

static const char *header_of_regions(const ef_raw_table *raw)
{
    const ef_row_filter *finest = finest_filter(raw);
    const char *header = raw->options->by ? ef_buffer_text(&raw->by) : finest ? finest->name : "";
    const char *comma = strrchr(header, ',');
    return comma ? comma + 1 : header;
}

/* Health regions, and IBGE's own groups of towns, take the name of their chief town. */
static bool names_districts(const char *header)
{
    static const char *const parts[] = {"saude", "salud", "health",   "regiona",      "macro",
                                        "micro", "meso",  "imediata", "intermediaria"};
    char room[LONGEST_HEADER];
    ef_buffer folded = ef_buffer_over(room, sizeof room);
    ef_text_fold(&folded, header, strlen(header));
    const char *text = ef_buffer_text(&folded);
    for (size_t i = 0; i < EF_COUNT_OF(parts); i++)
        if (strstr(text, parts[i]))
            return true;
    return ef_has_listed_word(text, "rs|rg|drs|gve|cir|rras|crs|geres|nrs|");
}

static bool is_code(const char *label)
{
    return strspn(label, "0123456789") >= EF_TOWN_CODE;
}

/* A case has several towns, such as those where it lives and where it was notified. Once one is
 * chosen by its code, the codes of the others are not the region's. */
static bool is_town_of_cases(const ef_raw_table *raw, size_t region)
{
    const ef_row_filter *finest = finest_filter(raw);
    const char *name = raw->options->by ? raw->regions.texts[region] : finest ? finest->value : "";
    const char *slash = strrchr(name, '/');
    return raw->options->line_list && is_code(slash ? slash + 1 : name);
}

static place_clues gather(ef_population_table *self, const ef_raw_table *raw, size_t region)
{
    const epifit_load_options *options = raw->options;
    const ef_region_rows *rows = &raw->region_rows[region];
    const char *header = header_of_regions(raw);
    ef_word_set words = ef_header_read(header).words;
    place_clues known = {.level = words & EF_WORD_TOWN ? EF_WORD_TOWN : words & EF_WORD_STATE};
    bool districts = known.level != EF_WORD_TOWN && names_districts(header);
    known.of_states =
        rows->aggregate || known.level == EF_WORD_STATE || strchr(ef_buffer_text(&raw->by), ',');
    if (options->by)
        add_name(self, &known, raw->regions.texts[region]);
    for (const ef_row_filter *filter = raw->filters; filter < raw->filters + options->where_count;
         filter++) {
        known.of_states = filter->of_states;
        if (!filter->excludes)
            add_label(self, &known, filter->value, !options->by && filter == finest_filter(raw));
    }
    known.district = districts || (rows->aggregate && known.level != EF_WORD_STATE);
    known.level = known.district ? 0 : known.level;
    for (size_t i = 0; i < raw->key_count; i++) {
        const ef_key_column *key = &raw->keys[i];
        if (rows->varied >> i & 1U || rows->keys[i] == 0 || rows->keys[i] > key->values.count)
            continue;
        const char *value = key->values.texts[rows->keys[i] - 1];
        bool code = key->place && is_code(value) && !is_town_of_cases(raw, region);
        known.of_states = ef_header_read(key->name).words & EF_WORD_STATE;
        ef_word_set level = known.level; /* a town's row also names its state */
        add_label(self, &known, value, code || (!options->by && !finest_filter(raw)));
        known.level = level;
    }
    return known;
}

/* How many clues a row bears out, and then how much it shares with the regions already found. */
static size_t score(const population_finder *self, const ef_population_row *row,
                    const place_clues *known)
{
    size_t points = 0;
    for (size_t j = 0; j < known->count; j++) {
        bool borne = false;
        for (size_t i = 0; i < row->word_count; i++)
            borne = borne || known->words[j] == row->words[i];
        points += borne ? 100 : 0;
    }
    for (size_t i = 0; i < row->word_count && self->sure >= FEWEST_VOTERS; i++)
        points += self->votes[row->words[i]] >= self->sure - self->sure / 20;
    return points;
}

typedef struct {
    const ef_population_row *row; /* the best */
    size_t points;
    const ef_place_mention *mention; /* that led to it */
    size_t word;
    bool torn;  /* others are as good, and differ */
    bool voted; /* others were as good, but for the votes */
} place_match;

static void weigh(place_match *best, place_match next)
{
    if (next.row == best->row)
        return;
    bool level = next.points / 100 == best->points / 100;
    next.voted = level;
    if (next.points > best->points) {
        *best = next;
    } else if (next.points == best->points && best->row) {
        /* A state's own row stands above those of its towns. */
        bool own = next.row->town == EF_NOWHERE;
        if (own == (best->row->town == EF_NOWHERE) || next.mention->town || best->mention->town)
            best->torn = best->torn || next.row->population != best->row->population;
        else if (own)
            *best = next;
    } else {
        best->voted = best->voted || level;
    }
}

static bool can_be(const place_clues *known, const ef_place_mention *mention,
                   const ef_population_row *row)
{
    if (known->district)
        return !mention->town && !mention->state && (row->town != EF_NOWHERE || !row->coded);
    return !mention->town || known->level != EF_WORD_STATE;
}

/* The town of São Paulo is no match for the state, and wins over the state's other towns. */
static place_match match(const population_finder *self, const place_clues *known)
{
    const ef_population_table *table = &self->table;
    place_match best = {0};
    for (size_t i = 0; i < known->count; i++)
        for (size_t at = known->strong[i] ? table->latest[known->words[i]] : EF_NOWHERE;
             at != EF_NOWHERE; at = table->mentions[at].next) {
            const ef_place_mention *mention = &table->mentions[at];
            const ef_population_row *row = &table->rows[mention->row];
            bool of_a_state = !mention->town && row->town != EF_NOWHERE;
            if (!can_be(known, mention, row))
                continue;
            size_t points = score(self, row, known);
            if (of_a_state && known->level != EF_WORD_TOWN)
                points -= points % 100;
            points += mention->town && known->level == EF_WORD_TOWN ? 50 : 0;
            weigh(&best,
                  (place_match){
                      .row = row, .points = points, .mention = mention, .word = known->words[i]});
        }
    return best;
}

/* The sum of the towns that have `word` as their state, and their number; 0 if one comes twice, as
 * in a file of several years. */
static size_t add_towns(population_finder *self, size_t word, double *sum)
{
    const ef_population_table *table = &self->table;
    size_t towns = 0;
    *sum = 0;
    self->sums++;
    for (size_t at = table->latest[word]; at != EF_NOWHERE; at = table->mentions[at].next) {
        const ef_population_row *row = &table->rows[table->mentions[at].row];
        if (table->mentions[at].town)
            continue;
        if (row->town == EF_NOWHERE || self->counted[row->town] == self->sums ||
            !(row->population >= 0))
            return 0;
        self->counted[row->town] = self->sums;
        *sum += row->population;
        towns++;
    }
    return towns;
}

static bool count_votes(population_finder *self, const ef_raw_table *raw)
{
    self->votes = calloc(self->table.words.count + 1, sizeof *self->votes);
    self->counted = calloc(self->table.words.count + 1, sizeof *self->counted);
    if (!self->votes || !self->counted)
        return false;
    size_t sure = 0;
    for (size_t region = 0; region < raw->regions.count; region++) {
        place_clues known = gather(&self->table, raw, region);
        place_match found = match(self, &known);
        if (!found.row || found.torn)
            continue;
        for (size_t i = 0; i < found.row->word_count; i++)
            self->votes[found.row->words[i]]++;
        sure++;
    }
    self->sure = sure;
    return true;
}

/* How the regions came by their populations. */
typedef struct {
    size_t found;
    size_t summed;
    size_t towns; /* in those sums */
    size_t voted;
    size_t missed;
    size_t line;
    bool torn;
} population_counts;

static void note_missing(const ef_population_table *table, epifit_region *region, bool suggest)
{
    size_t code = ef_code_length(region->name);
    const char *slash = strrchr(region->name, '/');
    const char *name = slash ? slash + 1 : region->name + (code > 0 ? code + 1 : 0);
    size_t nearest[EF_NEAREST_MOST];
    const char *names[EF_NEAREST_MOST] = {0};
    size_t count = suggest ? ef_text_nearest(name, ef_string_set_texts(&table->words),
                                             table->words.count, nearest)
                           : 0;
    for (size_t i = 0; i < count; i++)
        names[i] = table->words.texts[nearest[i]];
    ef_value list = EF_NAMES(names, count, count);
    ef_note(&region->notes,
            count > 0 ? MSG_population_missing_nearest(list) : MSG_population_missing());
}

static void populate(population_finder *self, const ef_raw_table *raw, size_t index,
                     epifit_region *region, population_counts *result)
{
    place_clues known = gather(&self->table, raw, index);
    place_match found = match(self, &known);
    double sum = 0;
    bool whole = found.row && !found.mention->town && known.level != EF_WORD_TOWN;
    size_t towns = whole ? add_towns(self, found.word, &sum) : 0;
    if (self->table.count == 1 && !raw->options->by && known.count == 0 &&
        raw->options->where_count == 0)
        found.row = self->table.rows;
    if (towns > 0 && sum > 0) {
        region->population = sum;
        result->found++;
        result->summed++;
        result->towns += towns;
    } else if (found.torn || (known.district && found.row && found.row->town != EF_NOWHERE)) {
        result->torn = true;
        ef_note(&region->notes, MSG_population_namesakes());
    } else if (found.row && found.row->population > 0) {
        region->population = found.row->population;
        result->line = found.row->line;
        result->found++;
        result->voted += found.voted && found.points % 50 > 0;
    } else if (found.row) {
        ef_note(&region->notes, MSG_population_missing_value());
    } else {
        note_missing(&self->table, region, result->missed++ < MOST_SUGGESTIONS);
    }
}

static epifit_status assign(population_finder *self, ef_raw_table *raw, epifit_data *data,
                            epifit_error *error)
{
    population_counts result = {0};
    for (size_t i = 0; i < data->region_count; i++)
        populate(self, raw, i, &data->regions[i], &result);
    const char *path = raw->options->population_file;
    if (result.found == 0)
        return ef_fail_at(error, path, 0, 0,
                          result.torn ? MSG_no_population_row_several() : MSG_no_population_row());
    ef_value file = EF_INPUT_NAME(path);
    double first = data->regions[0].population;
    ef_note(&raw->notes, data->region_count > 1
                             ? MSG_population_file_regions(file, result.found, data->region_count)
                         : result.summed > 0
                             ? MSG_population_file_summed(file, first)
                             : MSG_population_file(file, first,
                                                   self->of_frame ? MSG_row_number(result.line)
                                                                  : MSG_line_number(result.line)));
    if (result.summed > 0)
        ef_note(&raw->notes, MSG_population_summed(result.towns));
    if (result.voted > 0)
        ef_note(&raw->notes, MSG_population_voted(result.voted));
    return EPIFIT_OK;
}

epifit_status ef_read_populations(ef_raw_table *raw, const ef_input_file *input, epifit_data *data,
                                  uint32_t *checksum, epifit_error *error)
{
    population_finder self = {.of_frame = input->frame != NULL};
    epifit_status status = ef_population_table_read(&self.table, input, checksum, error);
    if (!status)
        status =
            count_votes(&self, raw) ? assign(&self, raw, data, error) : ef_out_of_memory(error);
    if (!status && self.table.folded.failed)
        status = ef_out_of_memory(error);
    ef_population_table_free(&self.table);
    free(self.votes);
    free(self.counted);
    return status;
}
