// The places at which the distance of cells is evaluated.
#pragma once

#include "Simplices.h"

#include <vector>

namespace hopfcole {

class Progress;

// The arguments of hcd_solution_probe.
struct CellCentres {
  std::vector<Index> cells; // of the input
  Points places;            // their centroids
  std::vector<Index> firstSimplex;
  std::vector<Index> simplices;
};

// `simplices`, of `dimension`, are tagged with their cells. Those of a lower dimension than the
// mesh become flat ones of its dimension.
CellCentres findCellCentres(const Points &points, Simplices simplices, int dimension,
                            int meshDimension, Progress &progress);

} // namespace hopfcole
