#include "base/sort.h"

enum { DIGIT_BITS = 11, DIGIT_VALUES = 1 << DIGIT_BITS };

hcd_status hcd_sort(hcd_context *context, hcd_index count, hcd_keyed *entries) {
  const hcd_allocation *mark = context->scratch.newest;
  hcd_keyed *from = entries;
  hcd_keyed *to = NULL;
  HCD_NEW(&context->scratch, to, count);
  uint64_t varying_bits = 0;
  for (hcd_index i = 0; i < count; i++)
    varying_bits |= entries[i].key ^ entries[0].key;

  /* Radix sort, from the lowest digit. */
  for (int shift = 0; shift < 64; shift += DIGIT_BITS) {
    if ((varying_bits >> shift) % DIGIT_VALUES == 0)
      continue;
    hcd_index next[DIGIT_VALUES + 1] = {0};
    for (hcd_index i = 0; i < count; i++)
      next[(from[i].key >> shift) % DIGIT_VALUES + 1]++;
    hcd_accumulate(DIGIT_VALUES, next);
    for (hcd_index i = 0; i < count; i++)
      to[next[(from[i].key >> shift) % DIGIT_VALUES]++] = from[i];
    hcd_keyed *sorted = to;
    to = from;
    from = sorted;
    HCD_TRY(hcd_poll(context, 0));
  }
  if (from != entries)
    memcpy(entries, from, (size_t)count * sizeof *entries);
  hcd_pool_rewind(&context->scratch, mark);
  return HCD_OK;
}

void hcd_select(hcd_index count, hcd_keyed *entries, hcd_index rank) {
  hcd_index low = 0;
  hcd_index high = count - 1;
  uint32_t random = 1; /* a fixed sequence of pivots that no mesh's order follows */
  while (low < high) {
    random = random * 1664525U + 1013904223U;
    const uint64_t pivot =
        entries[low + (((uint64_t)random * (uint64_t)(high - low + 1)) >> 32)].key;
    hcd_index left = low;
    hcd_index right = high;
    while (left <= right) {
      while (entries[left].key < pivot)
        left++;
      while (entries[right].key > pivot)
        right--;
      if (left <= right) {
        const hcd_keyed moved = entries[left];
        entries[left++] = entries[right];
        entries[right--] = moved;
      }
    }
    if (right < rank)
      low = left;
    if (rank < left)
      high = right;
  }
}

void hcd_accumulate(hcd_index count, hcd_index *starts) {
  for (hcd_index row = 0; row < count; row++)
    starts[row + 1] += starts[row];
}
