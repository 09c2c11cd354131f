// Keeps the last result for as long as the mesh, the wall and the method stay the same. It looks at
// their content, since a reader makes new objects at each time step of a fixed mesh.
#pragma once

#include "Solve.h"

#include <cstddef>
#include <optional>

namespace hopfcole {

class ResultCache {
public:
  struct Key {
    std::size_t points = 0; // the hash of what decides the point arrays
    std::size_t cells = 0;  // and of what else decides the cell array
    Outputs outputs;
  };

  static Key keyOf(const Piece &piece, const Problem &problem);

  bool holds(const Key &wanted) const;
  const Result &get() const { return result; }
  void keep(const Key &newKey, Result newResult);
  void clear();

private:
  std::optional<Key> key;
  Result result;
};

} // namespace hopfcole
