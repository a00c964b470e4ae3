/* A file of populations, indexed by the names and codes in its rows. */
#ifndef EPIFIT_LOADER_POPULATION_TABLE_H
#define EPIFIT_LOADER_POPULATION_TABLE_H

#include "base/string_set.h"
#include "loader/formats/stream.h"
#include "loader/schema/numeral.h"

enum {
    EF_PLACE_CELLS = 8 /* of a row that may name its place */
};

/* A word of the file's vocabulary in one of its rows. */
typedef struct {
    size_t row;
    size_t next; /* the mention of the same word before it, or EF_NOWHERE */
    bool town;   /* it is in a column of towns */
    bool state;  /* it is a Brazilian state, in any other column */
} ef_place_mention;

typedef struct {
    double population; /* NaN when missing */
    size_t line;
    size_t town; /* its word in a column of towns; EF_NOWHERE when that is empty or a total */
    size_t words[2 * EF_PLACE_CELLS];
    size_t word_count;
    bool coded; /* it has the code of a town */
} ef_population_row;

typedef struct {
    size_t column; /* of the populations; EF_NOWHERE in a sheet that is passed over */
    size_t width;
    size_t first; /* of the columns that may name a place: 1 when column 0 numbers the rows */
    bool towns[EF_PLACE_CELLS]; /* which columns name towns */
    bool states[EF_PLACE_CELLS];
    bool levels_read[2]; /* whether a sheet without a column of towns has been read, and one with */
    ef_population_row *rows;
    size_t count;
    size_t capacity;
    ef_string_set words; /* folded names and codes */
    size_t *latest;      /* the last mention of each */
    size_t latest_capacity;
    ef_place_mention *mentions;
    size_t mention_count;
    size_t mention_capacity;
    ef_buffer folded;
} ef_population_table;

/* Fills a table of all zeros, which must be freed whatever the outcome. */
epifit_status ef_population_table_read(ef_population_table *self, const ef_input_file *input,
                                       uint32_t *checksum, epifit_error *error);
/* The word for a name or a code, or EF_NOWHERE. A Brazilian state's name and abbreviation are one
 * word, and so is its code in a column `of_states`. */
size_t ef_population_table_word(ef_population_table *self, const char *text, size_t length,
                                bool of_states);
void ef_population_table_free(ef_population_table *self);

#endif
