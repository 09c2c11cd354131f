// The distance that the result is compared with.
#pragma once

#include "Input.h"
#include "Result.h"

#include <vtkSmartPointer.h>

#include <string>

class vtkExprTkFunctionParser;

namespace hopfcole {

class Reference {
public:
  // `kind` is one of the filter's References. Throws if the reference cannot be had for `input`.
  Reference(int kind, const std::string &expression, std::string arrayName, const Input &input);
  ~Reference();

  bool exists(const Result &result) const;

  // Fills `values` for the points of `block`, which start at `firstPoint` in `result`.
  void evaluate(const Block &block, Index firstPoint, const Result &result, double *values) const;

private:
  void parse(const std::string &expression);

  int kind;
  std::string arrayName;
  vtkSmartPointer<vtkExprTkFunctionParser> parser;
};

} // namespace hopfcole
