#include "ResultCache.h"

#include <functional>
#include <string_view>

namespace hopfcole {
namespace {

template <typename T>
void mix(std::size_t &hash, const std::vector<T> &values) {
  constexpr std::size_t largePrime = 1099511628211U;
  const std::string_view bytes(reinterpret_cast<const char *>(values.data()),
                               values.size() * sizeof(T));
  hash = hash * largePrime + std::hash<std::string_view>{}(bytes);
}

} // namespace

ResultCache::Key ResultCache::keyOf(const Piece &piece, const Problem &problem) {
  const hcd_options &options = problem.options;
  Key made;
  made.outputs = problem.outputs;
  mix(made.points, std::vector<double>{options.viscosity, options.tolerance});
  mix(made.points,
      std::vector<int>{options.scheme, options.correction, options.outer_condition, options.solver,
                       options.max_iterations, piece.dimension, problem.isWholeBoundary});
  Piece::forEachDecidingArray(piece, [&](const auto &array) { mix(made.points, array); });
  mix(made.cells, std::vector<Index>{piece.inputCellCount});
  Piece::forEachCellArray(piece, [&](const auto &array) { mix(made.cells, array); });
  return made;
}

bool ResultCache::holds(const Key &wanted) const {
  return key && key->points == wanted.points &&
         (!wanted.outputs.direction || key->outputs.direction) &&
         (!wanted.outputs.labels || key->outputs.labels) &&
         (!wanted.outputs.cellDistance ||
          (key->outputs.cellDistance && key->cells == wanted.cells));
}

void ResultCache::keep(const Key &newKey, Result newResult) {
  result = std::move(newResult);
  key = newKey;
}

void ResultCache::clear() {
  key.reset();
  result = {};
}

} // namespace hopfcole
