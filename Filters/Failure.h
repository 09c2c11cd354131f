// How a run ends early.
#pragma once

#include <limits>
#include <sstream>
#include <stdexcept>
#include <string>

namespace hopfcole {

constexpr double notANumber = std::numeric_limits<double>::quiet_NaN();

// Its text is the one message that the user sees.
struct Failure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Aborted : Failure {
  Aborted() : Failure("The run was aborted, so the output is empty.") {}
};

constexpr const char *outOfMemory =
    "Memory ran out. Delete other data, or use a coarser mesh or a larger machine.";

template <typename... Parts>
std::string text(const Parts &...parts) {
  std::ostringstream stream;
  (stream << ... << parts);
  return stream.str();
}

// "1, 2, 3", cut short where a message could not hold them all.
template <typename Items>
std::string listed(const Items &items) {
  constexpr std::size_t mostItems = 40;
  std::string list;
  std::size_t count = 0;
  for (const auto &item : items) {
    if (count == mostItems)
      return list + ", ...";
    list += text(count++ > 0 ? ", " : "", item);
  }
  return count > 0 ? list : "none";
}

} // namespace hopfcole
