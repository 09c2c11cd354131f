// Two blocks may cut the face between them in different ways, as OpenFOAM's reader does at the
// borders of processors. That leaves a closed gap of no volume, which would pass for boundary.
#pragma once

#include "FaceSplitter.h"

#include <vector>

namespace hopfcole {

// Fills each such gap among welded points with flat tetrahedra, which it appends to `tetrahedra`.
void fillGaps(const Points &points, const std::vector<bool> &isWelded, const FaceSplitter &order,
              std::vector<Index> &tetrahedra);

} // namespace hopfcole
