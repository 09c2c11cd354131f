#include "base/sort.h"

/* Longer digits need fewer passes, but their counts outgrow the cache. */
enum { DIGIT_BITS = 11, DIGIT_VALUES = 1 << DIGIT_BITS };

/* For each axis. More would part points that are closer, and cost the sort another pass. */
enum { CURVE_BITS = 18 };

/* Moves bit k of a number below 2^21 to place 3k. */
static uint64_t spread_bits(double number) {
  uint64_t bits = (uint64_t)number;
  bits = (bits | bits << 32) & UINT64_C(0x001f00000000ffff);
  bits = (bits | bits << 16) & UINT64_C(0x001f0000ff0000ff);
  bits = (bits | bits << 8) & UINT64_C(0x100f00f00f00f00f);
  bits = (bits | bits << 4) & UINT64_C(0x10c30c30c30c30c3);
  return (bits | bits << 2) & UINT64_C(0x1249249249249249);
}

uint64_t hcd_morton_key(const hcd_bounds *box, double size, hcd_vec x) {
  const hcd_vec step =
      hcd_scale(size > 0 ? ((1 << CURVE_BITS) - 1) / size : 0, hcd_subtract(x, box->low));
  return spread_bits(step.x) | spread_bits(step.y) << 1 | spread_bits(step.z) << 2;
}

/* Words are mixed in several lanes, so that no product waits for the one before. */
uint64_t hcd_hash_bytes(uint64_t key, const void *bytes, size_t size) {
  enum { LANES = 4 };
  uint64_t lanes[LANES] = {0};
  uint64_t words[LANES] = {0};
  size_t at = 0;
  for (; at + sizeof words <= size; at += sizeof words) {
    memcpy(words, (const char *)bytes + at, sizeof words);
    for (int k = 0; k < LANES; k++)
      lanes[k] = hcd_hash(lanes[k] ^ words[k]);
  }
  if (at < size)
    memcpy(words, (const char *)bytes + at, size - at);
  for (int k = 0; k < LANES; k++)
    key = hcd_hash(hcd_hash(key ^ lanes[k]) ^ words[k]);
  return hcd_hash(key + size);
}

int64_t hcd_lower_bound(const hcd_keyed_list *sorted, uint64_t key) {
  int64_t low = 0;
  for (int64_t high = sorted->count; low < high;) {
    const int64_t middle = low + (high - low) / 2;
    if (sorted->items[middle].key < key)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

int64_t hcd_run_end(const hcd_keyed_list *sorted, int64_t first) {
  int64_t end = first;
  while (end < sorted->count && sorted->items[end].key == sorted->items[first].key)
    end++;
  return end;
}

hcd_index hcd_look_up(const hcd_keyed_list *sorted, uint64_t key) {
  const int64_t at = hcd_lower_bound(sorted, key);
  return at < sorted->count && sorted->items[at].key == key ? sorted->items[at].item : HCD_NONE;
}

hcd_status hcd_sort(hcd_context *context, hcd_index count, hcd_keyed *entries) {
  const hcd_allocation *checkpoint = context->scratch.newest;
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
  hcd_arena_rewind(&context->scratch, checkpoint);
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
