// All that a solve needs to know of the input, in plain arrays that can be hashed and sent.
#pragma once

#include "Cells.h"

#include <cstdint>
#include <vector>

namespace hopfcole {

struct Piece {
  int dimension = 0;
  Index inputCellCount = 0;

  Points points;
  std::vector<Index> datasetStarts;    // the first point of each dataset
  std::vector<Index> rimPoints;        // where a structured grid may meet itself
  std::vector<Index> ghostPoints;      // may be copies of other points of their own body
  std::vector<std::int64_t> globalIds; // for each point, negative if it has none; or empty

  // With cell distances asked for, both are tagged with the input cell that they come from.
  CellList domain;
  CellList lowerCells; // read only then

  // Both are tagged with their labels.
  CellList wallCells;
  CellList wallPoints; // the edges and faces among them are wall too, where on the boundary

  // Visits the arrays that decide the distance at the points.
  template <typename Self, typename Visit>
  static void forEachDecidingArray(Self &piece, Visit visit) {
    visit(piece.points), visit(piece.datasetStarts), visit(piece.globalIds);
    visit(piece.rimPoints), visit(piece.ghostPoints);
    for (auto *cells : {&piece.domain, &piece.wallCells, &piece.wallPoints})
      visit(cells->shapes), visit(cells->nodes), visit(cells->sizes);
    visit(piece.wallCells.tags), visit(piece.wallPoints.tags);
  }

  // Visits the arrays that only the distance at the cells needs.
  template <typename Self, typename Visit>
  static void forEachCellArray(Self &piece, Visit visit) {
    visit(piece.domain.tags), visit(piece.lowerCells.tags);
    visit(piece.lowerCells.shapes), visit(piece.lowerCells.nodes), visit(piece.lowerCells.sizes);
  }

  // Takes in another rank's piece, numbered after this one.
  void append(const Piece &other);

  Index pointCount() const { return static_cast<Index>(points.size()); }

  // Flags the rim and ghost points: those that may be welded within their own body.
  std::vector<bool> markSeams() const;
};

constexpr const char *splitCellsName = "cells once split into triangles or tetrahedra";

// Throws unless the core can number this many `things`.
void requireWithinLimit(std::int64_t count, const char *things);

} // namespace hopfcole
