// A dataset as the core takes it. Where VTK's own arrays will do, nothing is copied.
#pragma once

#include "Blocks.h"
#include "Cells.h"

#include <map>

class vtkDataArray;

namespace hopfcole {

class Progress;

class PlainBlock {
public:
  // Datasets that share one array of points must share its copy too.
  using PointCopies = std::map<vtkDataArray *, const double *>;

  PlainBlock(const Block &block, bool isFree, PointCopies &copies, Progress &progress);

  PlainBlock(const PlainBlock &) = delete;
  PlainBlock &operator=(const PlainBlock &) = delete;

  const hcd_block &get() const { return plain; }
  Index cellCount() const { return static_cast<Index>(plain.cell_count); }
  std::int64_t wholeCount() const { return plain.wholes ? plain.whole_count : plain.cell_count; }

  // Of one of the linear cells: its dimension, and the dataset's cell that it is a piece of.
  int dimensionOf(Index cell) const;
  Index wholeOf(Index cell) const { return plain.wholes ? plain.wholes[cell] : cell; }

  Index firstPointOf(Index cell) const;

  // Mixes all of the content into `hash`.
  void addTo(std::size_t &hash) const;

private:
  void takePoints(vtkDataSet &data, PointCopies &copies);
  void takeIdentities(vtkDataSet &data);
  bool takeLattice(const Block &block);
  bool borrowCells(const Block &block);
  void convertCells(const Block &block, Progress &progress);

  hcd_block plain{};
  std::string name;
  std::vector<double> points;
  std::vector<std::int64_t> globalIds;
  CellList cells;
  std::vector<Index> wholes;
  std::int64_t nodeCount = 0;
};

void mix(std::size_t &hash, const void *data, std::size_t bytes);

template <typename T>
void mix(std::size_t &hash, const std::vector<T> &values) {
  mix(hash, values.data(), values.size() * sizeof(T));
}

} // namespace hopfcole
