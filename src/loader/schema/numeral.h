/* One cell as a number. Whether "1.234" is whole is left to its column: see
 * series/resolve/decimal_separator.c. */
#ifndef EPIFIT_LOADER_NUMERAL_H
#define EPIFIT_LOADER_NUMERAL_H

#include "loader/formats/row.h"

typedef enum {
    EF_NUMERAL_PLAIN,        /* says nothing about the separators: 1234 */
    EF_NUMERAL_POINT,        /* the decimal mark is a point: 12.5 or 1,234,567 */
    EF_NUMERAL_COMMA,        /* it is a comma: 12,5 or 1.234.567 */
    EF_NUMERAL_UNSURE_POINT, /* 1.234, with the value 1234 */
    EF_NUMERAL_UNSURE_COMMA, /* 1,234, likewise */
    EF_NUMERAL_DASH,         /* zero in some tables and missing in others */
    EF_NUMERAL_MISSING,      /* empty, "NA", "..." */
    EF_NUMERAL_UNREADABLE,
    EF_NUMERAL_SHAPES
} ef_numeral_shape;

typedef struct {
    ef_numeral_shape shape;
    double value; /* NaN unless it is a number */
} ef_numeral;

ef_numeral ef_numeral_read(ef_input_cell cell);

static inline bool ef_cell_is_number(ef_input_cell cell)
{
    return ef_numeral_read(cell).shape < EF_NUMERAL_DASH;
}

static inline bool ef_numeral_is_unsure(ef_numeral_shape shape)
{
    return shape == EF_NUMERAL_UNSURE_POINT || shape == EF_NUMERAL_UNSURE_COMMA;
}

#endif
