// The distance that the result is compared with.
#pragma once

#include "Input.h"
#include "Solve.h"

#include <vtkSmartPointer.h>

#include <string>

class vtkExprTkFunctionParser;

namespace hopfcole {

class Reference {
public:
  // `kind` is one of the filter's References. Throws if the reference cannot be had for `input`.
  Reference(int kind, const std::string &expression, std::string arrayName, const Input &input);
  ~Reference();

  bool exists(const hcd_report &report) const;

  // Whether the core gives it, and not the user.
  bool isOfWall() const;

  // Whether it is, in shadow, the very field that it would be compared with.
  bool isDistanceInShadow(const hcd_report &report) const;

  // Fills `values` for the points of `block`, which has this `number` in the result.
  void evaluate(const Block &block, int number, const Solver &solver, double *values) const;

private:
  void parse(const std::string &expression);

  int kind;
  std::string arrayName;
  vtkSmartPointer<vtkExprTkFunctionParser> parser;
};

} // namespace hopfcole
