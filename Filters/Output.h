// Puts a result on a copy of the input.
#pragma once

#include "Reference.h"
#include "Solve.h"

namespace hopfcole {

struct Errors {
  double max;
  double mean;
};

struct OutputChoice {
  unsigned outputs = 0; // of hcd_output
  bool relativeError = false;
  std::string wall, periods;
};

// Adds the arrays to `output`, a copy of the input, and the field data to its root. Gives the
// errors over all ranks, or NaN. All ranks call it together.
Errors writeOutput(vtkDataObject &output, const Input &input, const Solver &solver,
                   const Reference &reference, const OutputChoice &choice, const Ranks &ranks,
                   std::vector<std::string> &warnings);

} // namespace hopfcole
