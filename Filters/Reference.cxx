#include "Reference.h"

#include "Failure.h"
#include "vtkHopfColeDistance.h"

#include <vtkCallbackCommand.h>
#include <vtkDataArray.h>
#include <vtkDataSet.h>
#include <vtkExprTkFunctionParser.h>
#include <vtkNew.h>

#include <array>

namespace hopfcole {
namespace {

void requireArray(const std::string &name, const Input &input) {
  if (name.empty())
    throw Failure("Reference is Array, but no Reference Array is chosen. Choose a point array.");
  for (std::size_t number = 0; number < input.meshBlockCount; ++number) {
    const Block &block = input.blocks[number];
    // A patch may lack it.
    if (!findScalars(block, name, true) && input.blockDimensions[number] == input.dimension)
      throw Failure(text("The mesh", ofBlock(block), " has no point array '", name,
                         "'. Choose another Reference Array."));
  }
}

} // namespace

Reference::Reference(int kind, const std::string &expression, std::string arrayName,
                     const Input &input)
    : kind(kind), arrayName(std::move(arrayName)) {
  if (kind == vtkHopfColeDistance::EXPRESSION)
    parse(expression);
  else if (kind == vtkHopfColeDistance::ARRAY)
    requireArray(this->arrayName, input);
  else if (kind < 0 || kind > vtkHopfColeDistance::SHORTEST_WAY)
    throw Failure(text("Reference is ", kind, ". Choose one from 0 to 4."));
}

Reference::~Reference() = default;

void Reference::parse(const std::string &expression) {
  parser = vtkSmartPointer<vtkExprTkFunctionParser>::New();
  // An observer keeps the parser's own messages from the user, who gets one from the filter.
  vtkNew<vtkCallbackCommand> silence;
  parser->AddObserver(vtkCommand::ErrorEvent, silence);
  parser->AddObserver(vtkCommand::WarningEvent, silence);
  parser->ReplaceInvalidValuesOn();
  parser->SetReplacementValue(notANumber);
  for (const char *name : {"x", "y", "z"})
    parser->SetScalarVariableValue(name, 0);
  parser->SetFunction(expression.c_str());
  if (expression.empty() || !parser->IsScalarResult())
    throw Failure(text("The Reference Expression '", expression, "' does not parse. Write a ",
                       "number in terms of x, y and z, such as sqrt(x^2 + y^2) - 1."));
}

bool Reference::exists(const hcd_report &report) const {
  return kind == vtkHopfColeDistance::NEAREST_WALL ? report.has_straight_distance
                                                   : kind != vtkHopfColeDistance::NO_REFERENCE;
}

bool Reference::isOfWall() const {
  return kind == vtkHopfColeDistance::NEAREST_WALL || kind == vtkHopfColeDistance::SHORTEST_WAY;
}

bool Reference::isDistanceInShadow(const hcd_report &report) const {
  return kind == vtkHopfColeDistance::SHORTEST_WAY && report.is_marched;
}

void Reference::evaluate(const Block &block, int number, const Solver &solver,
                         double *values) const {
  const vtkIdType count = block.data->GetNumberOfPoints();
  if (kind == vtkHopfColeDistance::NEAREST_WALL) {
    solver.check(hcd_result_get_field(solver.resultFor(number, *block.data), number,
                                      HCD_FIELD_STRAIGHT_DISTANCE, values));
  } else if (kind == vtkHopfColeDistance::SHORTEST_WAY) {
    solver.check(hcd_result_get_field(solver.resultFor(number, *block.data), number,
                                      HCD_FIELD_SHORTEST_WAY, values));
  } else if (kind == vtkHopfColeDistance::ARRAY) {
    vtkDataArray *array = findScalars(block, arrayName, true);
    for (vtkIdType point = 0; point < count; ++point)
      values[point] = array ? array->GetComponent(point, 0) : notANumber;
  } else {
    for (vtkIdType point = 0; point < count; ++point) {
      std::array<double, 3> place{};
      block.data->GetPoint(point, place.data());
      for (int axis = 0; axis < 3; ++axis)
        parser->SetScalarVariableValue(axis, place[axis]);
      values[point] = parser->GetScalarResult();
    }
  }
}

} // namespace hopfcole
