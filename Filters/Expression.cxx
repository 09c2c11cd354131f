#include "Expression.h"

#include "Failure.h"

#include <vtkCallbackCommand.h>
#include <vtkDataSet.h>

#include <array>
#include <limits>

namespace hopfcole {

Expression::Expression(const std::string &formula) {
  // An observer keeps the parser's own messages from the user, who gets one from the filter.
  vtkNew<vtkCallbackCommand> silence;
  parser->AddObserver(vtkCommand::ErrorEvent, silence);
  parser->AddObserver(vtkCommand::WarningEvent, silence);
  parser->ReplaceInvalidValuesOn();
  parser->SetReplacementValue(std::numeric_limits<double>::quiet_NaN());
  for (const char *name : {"x", "y", "z"})
    parser->SetScalarVariableValue(name, 0);
  parser->SetFunction(formula.c_str());
  if (formula.empty() || !parser->IsScalarResult())
    throw Failure(text("The Reference Expression '", formula, "' does not parse. Write a ",
                       "number in terms of x, y and z, such as sqrt(x^2 + y^2) - 1."));
}

void Expression::evaluate(vtkDataSet &data, double *values) {
  for (vtkIdType point = 0; point < data.GetNumberOfPoints(); ++point) {
    std::array<double, 3> place{};
    data.GetPoint(point, place.data());
    for (int axis = 0; axis < 3; ++axis)
      parser->SetScalarVariableValue(axis, place[axis]);
    values[point] = parser->GetScalarResult();
  }
}

} // namespace hopfcole
