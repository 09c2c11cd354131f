// Puts a result on a copy of the input.
#pragma once

#include "Image.h"
#include "Reference.h"
#include "Solve.h"
#include "WallValues.h"

#include <vtkFieldData.h>
#include <vtkNew.h>

namespace hopfcole {

// Allocates the values itself, as VTK would add a message of its own to a lack of memory.
template <typename Array>
auto *allocate(Array &array, vtkIdType count, int components = 1) {
  auto *values = new typename Array::ValueType[count * components];
  array.SetNumberOfComponents(components);
  array.SetArray(values, count * components, 0, Array::VTK_DATA_ARRAY_DELETE);
  return values;
}

template <typename Array>
auto *addArray(vtkFieldData &data, const char *name, vtkIdType count, int components = 1) {
  vtkNew<Array> array;
  array->SetName(name);
  auto *values = allocate(*array, count, components);
  data.AddArray(array);
  return values;
}

struct Errors {
  double max;
  double mean;
};

struct OutputChoice {
  unsigned outputs = 0; // of hcd_output
  bool relativeError = false;
  std::string wall, periods;
  std::vector<WallValues> wallValues; // by block
  const hcd_report &report;
  const Image *image; // if that is transformed, and gives the results in the solver's place
};

// Adds the arrays to `output`, a copy of the input, and the field data to its root. Gives the
// errors over all ranks, or NaN. All ranks call it together.
Errors writeOutput(vtkDataObject &output, const Input &input, const Solver &solver,
                   const Reference &reference, const OutputChoice &choice, const Ranks &ranks,
                   std::vector<std::string> &warnings);

} // namespace hopfcole
