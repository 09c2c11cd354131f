// The user's formula for the exact distance.
#pragma once

#include <vtkExprTkFunctionParser.h>
#include <vtkNew.h>

#include <string>

class vtkDataSet;

namespace hopfcole {

class Expression {
public:
  // Throws unless it gives a number in terms of x, y and z.
  explicit Expression(const std::string &formula);

  // Fills `values` for each point.
  void evaluate(vtkDataSet &data, double *values);

private:
  vtkNew<vtkExprTkFunctionParser> parser;
};

} // namespace hopfcole
