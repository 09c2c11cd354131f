// Touching new memory a small page at a time can cost more than all the work done in it.
#pragma once

#include <cstdint>
#include <vector>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace hopfcole {

// Reserves room in an empty array, and asks the system for large pages there.
template <typename T>
void reserveLarge(std::vector<T> &values, std::size_t count) {
  values.reserve(count);
#ifdef __linux__
  constexpr std::size_t page = 2 << 20;
  auto *start = reinterpret_cast<char *>(values.data());
  const std::size_t lead = -reinterpret_cast<std::uintptr_t>(start) % page;
  if (count * sizeof(T) >= lead + page)
    madvise(start + lead, (count * sizeof(T) - lead) / page * page, MADV_HUGEPAGE);
#endif
}

} // namespace hopfcole
