// What a solve gives, in plain arrays that can be sent and kept.
#pragma once

#include "Geometry.h"

#include <cstdint>
#include <limits>
#include <string>
#include <vector>

namespace hopfcole {

constexpr double notANumber = std::numeric_limits<double>::quiet_NaN();

struct Outputs {
  bool direction = false;
  bool labels = false;
  bool cellDistance = false;
};

struct Summary {
  double viscosity = 0;
  hcd_correction correction = HCD_CORRECTION_NONE;
  hcd_solver solver = HCD_SOLVER_MUMPS;
  int iterations = 0;
  bool hasStraightDistance = false;
  Outputs outputs;
};

struct Result {
  Summary summary;
  std::vector<double> residuals;
  std::vector<std::string> warnings; // on the first rank only

  // For each point of the piece, or empty.
  std::vector<double> distance, viscousDistance, phi, straightDistance;
  Points direction;
  std::vector<std::int32_t> labels;
  std::vector<std::uint8_t> isOriginal; // set at one of the copies of each point of the domain

  std::vector<double> cellDistance; // for each cell of the input, or empty

  // Visits, by pointers to members, the point arrays that the summary says there are.
  template <typename Visit>
  void forEachPointArray(Visit visit) const {
    visit(&Result::distance), visit(&Result::viscousDistance), visit(&Result::phi);
    visit(&Result::isOriginal);
    if (summary.hasStraightDistance)
      visit(&Result::straightDistance);
    if (summary.outputs.direction)
      visit(&Result::direction);
    if (summary.outputs.labels)
      visit(&Result::labels);
  }
};

} // namespace hopfcole
