// Puts a result on a copy of the input.
#pragma once

#include "PieceReader.h"
#include "Reference.h"
#include "Result.h"

#include <vector>

namespace hopfcole {

struct Errors {
  double max;
  double mean;
};

struct OutputChoice {
  Outputs optional;
  bool relativeError = false;
};

// Adds the arrays to `output`, a copy of the input, and the field data to its root. Gives the
// errors over all ranks, or NaN. All ranks call it together.
Errors writeOutput(vtkDataObject &output, const Input &input,
                   const std::vector<Placement> &placements, const Result &result,
                   const Reference &reference, const OutputChoice &choice, const Ranks &ranks);

// The names that the panel shows.
const char *nameOf(hcd_correction correction);
const char *nameOf(hcd_solver solver);

} // namespace hopfcole
