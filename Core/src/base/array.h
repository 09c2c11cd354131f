/* Reads the caller's arrays, whatever their types. */
#ifndef HCD_ARRAY_H
#define HCD_ARRAY_H

#include "hcd.h"

static inline bool hcd_holds_indices(hcd_array array) {
  return array.data && (array.type == HCD_INT32 || array.type == HCD_INT64);
}

/* Of an array that holds indices. */
static inline int64_t hcd_integer_at(hcd_array array, int64_t position) {
  return array.type == HCD_INT32 ? ((const int32_t *)array.data)[position]
                                 : ((const int64_t *)array.data)[position];
}

static inline bool hcd_is_real(hcd_type type) {
  return type == HCD_DOUBLE || type == HCD_FLOAT;
}

/* Whether a value can be chosen as a label. */
static inline bool hcd_is_id(double value) {
  return value >= INT32_MIN && value <= INT32_MAX && value == (int32_t)value;
}

size_t hcd_size_of_type(hcd_type type);

double hcd_number_at(hcd_array array, int64_t position);

/* Where the run of values that equal the one at `first` ends, at `end` or before. */
int64_t hcd_end_of_equal_values(hcd_array array, int64_t first, int64_t end);

#endif
