#include "base/array.h"

#include <string.h>

static const uint8_t LOG_SIZES[] = {
    [HCD_INT8] = 0,   [HCD_UINT8] = 0, [HCD_INT16] = 1, [HCD_UINT16] = 1, [HCD_INT32] = 2,
    [HCD_UINT32] = 2, [HCD_FLOAT] = 2, [HCD_INT64] = 3, [HCD_UINT64] = 3, [HCD_DOUBLE] = 3};

size_t hcd_size_of_type(hcd_type type) {
  return (size_t)1 << LOG_SIZES[type];
}

double hcd_number_at(hcd_array array, int64_t position) {
  switch (array.type) {
  case HCD_INT8:
    return ((const int8_t *)array.data)[position];
  case HCD_UINT8:
    return ((const uint8_t *)array.data)[position];
  case HCD_INT16:
    return ((const int16_t *)array.data)[position];
  case HCD_UINT16:
    return ((const uint16_t *)array.data)[position];
  case HCD_INT32:
    return ((const int32_t *)array.data)[position];
  case HCD_UINT32:
    return ((const uint32_t *)array.data)[position];
  case HCD_INT64:
    return (double)((const int64_t *)array.data)[position];
  case HCD_UINT64:
    return (double)((const uint64_t *)array.data)[position];
  case HCD_FLOAT:
    return ((const float *)array.data)[position];
  default:
    return ((const double *)array.data)[position];
  }
}

/* It compares the bytes with those one value before, a word at a time. */
int64_t hcd_end_of_equal_values(hcd_array array, int64_t first, int64_t end) {
  const int shift = LOG_SIZES[array.type];
  const uint8_t *bytes = array.data;
  const int width = 1 << shift;
  int64_t at = (first + 1) << shift;
  while (at + 8 <= end << shift && memcmp(&bytes[at], &bytes[at - width], 8) == 0)
    at += 8;
  while (at < end << shift && bytes[at] == bytes[at - width])
    at++;
  return at >> shift;
}
