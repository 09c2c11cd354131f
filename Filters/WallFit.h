// Puts the wall on the welded mesh.
#pragma once

#include "Piece.h"
#include "Sites.h"

#include <string>
#include <vector>

namespace hopfcole {

// Rewrites the piece's wall in welded points: as the domain's own facets where it lies on them, and
// on both sides where it has no thickness. Warns of parts off the mesh, or throws if most are.
void fitWall(Piece &piece, const Sites &sites, const std::vector<Index> &welded,
             std::vector<std::string> &warnings);

} // namespace hopfcole
