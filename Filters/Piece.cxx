#include "Piece.h"

#include "Failure.h"

namespace hopfcole {
namespace {

template <typename T>
void extend(std::vector<T> &values, const std::vector<T> &more) {
  values.insert(values.end(), more.begin(), more.end());
}

void extend(std::vector<Index> &numbers, const std::vector<Index> &more, Index offset) {
  for (const Index number : more)
    numbers.push_back(number + offset);
}

void extend(CellList &cells, const CellList &more, Index pointOffset, Index tagOffset) {
  extend(cells.shapes, more.shapes);
  extend(cells.sizes, more.sizes);
  extend(cells.nodes, more.nodes, pointOffset);
  extend(cells.tags, more.tags, tagOffset);
}

} // namespace

void Piece::append(const Piece &other) {
  const Index offset = pointCount();
  requireWithinLimit(std::int64_t{offset} + other.pointCount(), "points");
  requireWithinLimit(std::int64_t{inputCellCount} + other.inputCellCount, "cells");
  extend(points, other.points);
  extend(datasetStarts, other.datasetStarts, offset);
  extend(rimPoints, other.rimPoints, offset);
  extend(ghostPoints, other.ghostPoints, offset);
  if (!globalIds.empty() || !other.globalIds.empty()) {
    globalIds.resize(offset, noIndex);
    extend(globalIds, other.globalIds);
    globalIds.resize(points.size(), noIndex);
  }
  extend(domain, other.domain, offset, inputCellCount);
  extend(lowerCells, other.lowerCells, offset, inputCellCount);
  extend(wallCells, other.wallCells, offset, 0);
  extend(wallPoints, other.wallPoints, offset, 0);
  inputCellCount += other.inputCellCount;
}

std::vector<bool> Piece::markSeams() const {
  std::vector<bool> isSeam(points.size());
  for (const auto *seam : {&rimPoints, &ghostPoints})
    for (const Index point : *seam)
      isSeam[point] = true;
  return isSeam;
}

void requireWithinLimit(std::int64_t count, const char *things) {
  if (count > HCD_MAX_COUNT)
    throw Failure(text("The mesh has ", count, " or more ", things, ", and the limit is ",
                       HCD_MAX_COUNT, ". Use a coarser mesh, or a part of it."));
}

} // namespace hopfcole
