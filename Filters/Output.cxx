#include "Output.h"

#include "Ranks.h"

#include <vtkCellData.h>
#include <vtkDataSet.h>
#include <vtkDoubleArray.h>
#include <vtkIntArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkStringArray.h>

namespace hopfcole {
namespace {

// Allocates the values itself, as VTK would add a message of its own to a lack of memory.
template <typename Array>
auto *addArray(vtkFieldData &data, const char *name, vtkIdType count, int components = 1) {
  using Value = typename Array::ValueType;
  vtkNew<Array> array;
  array->SetName(name);
  array->SetNumberOfComponents(components);
  auto *values = new Value[count * components];
  array->SetArray(values, count * components, 0, Array::VTK_DATA_ARRAY_DELETE);
  data.AddArray(array);
  return values;
}

void addCopy(vtkFieldData &data, const char *name, const double *values, vtkIdType count,
             int components = 1) {
  std::copy_n(values, count * components, addArray<vtkDoubleArray>(data, name, count, components));
}

void addText(vtkFieldData &data, const char *name, const char *value) {
  vtkNew<vtkStringArray> array;
  array->SetName(name);
  array->InsertNextValue(value);
  data.AddArray(array);
}

void addSolution(vtkDataSet &data, const Placement &place, const Result &result,
                 const Outputs &optional) {
  vtkPointData &points = *data.GetPointData();
  const vtkIdType count = data.GetNumberOfPoints();
  const std::size_t first = place.firstPoint;
  addCopy(points, "Distance", result.distance.data() + first, count);
  addCopy(points, "ViscousDistance", result.viscousDistance.data() + first, count);
  addCopy(points, "Phi", result.phi.data() + first, count);
  points.SetActiveScalars("Distance");
  if (optional.direction)
    addCopy(points, "Direction", coordinates(result.direction) + 3 * first, count, 3);
  if (optional.labels)
    std::copy_n(result.labels.data() + first, count,
                addArray<vtkIntArray>(points, "NearestWallId", count));
  if (optional.cellDistance)
    addCopy(*data.GetCellData(), "Distance", result.cellDistance.data() + place.firstCell,
            data.GetNumberOfCells());
}

// Counts each point of the domain once, however many blocks and ranks hold it.
struct ErrorTally {
  std::vector<std::uint8_t> isUncounted;
  double max = 0, sum = 0, count = 0;

  void add(std::size_t point, double error) {
    if (!isUncounted[point] || !std::isfinite(error))
      return;
    isUncounted[point] = 0;
    max = std::max(max, error);
    sum += error;
    ++count;
  }
};

void addErrors(const Block &source, vtkPointData &points, Index first, const Result &result,
               const Reference &reference, bool withRelative, ErrorTally &tally) {
  const vtkIdType count = source.data->GetNumberOfPoints();
  double *exact = addArray<vtkDoubleArray>(points, "ExactDistance", count);
  double *error = addArray<vtkDoubleArray>(points, "Error", count);
  reference.evaluate(source, first, result, exact);
  for (vtkIdType point = 0; point < count; ++point) {
    error[point] = std::abs(result.distance[first + point] - exact[point]);
    tally.add(first + point, error[point]);
  }
  if (!withRelative)
    return;
  // On the wall the reference is 0, or its rounding noise, and the ratio would mean nothing.
  double *relative = addArray<vtkDoubleArray>(points, "RelativeError", count);
  for (vtkIdType point = 0; point < count; ++point) {
    const bool isOnWall = result.distance[first + point] == 0 && !std::isnan(error[point]);
    relative[point] = isOnWall ? 0 : error[point] / std::abs(exact[point]);
  }
}

// An earlier run of the filter may have left these, and they would pass for this one's.
void removeEarlierResults(vtkDataSet &data) {
  if (!data.GetPointData()->HasArray("ViscousDistance"))
    return;
  for (const char *name : {"ExactDistance", "Error", "RelativeError", "Direction", "NearestWallId"})
    data.GetPointData()->RemoveArray(name);
  data.GetCellData()->RemoveArray("Distance");
}

void addSummary(vtkFieldData &data, const Result &result) {
  const Summary &summary = result.summary;
  addCopy(data, "Viscosity", &summary.viscosity, 1);
  *addArray<vtkIntArray>(data, "Iterations", 1) = summary.iterations;
  addCopy(data, "Residuals", result.residuals.data(), summary.iterations);
  addText(data, "Correction", nameOf(summary.correction));
  addText(data, "Solver", nameOf(summary.solver));
}

} // namespace

Errors writeOutput(vtkDataObject &output, const Input &input,
                   const std::vector<Placement> &placements, const Result &result,
                   const Reference &reference, const OutputChoice &choice, const Ranks &ranks) {
  const bool hasReference = reference.exists(result);
  ErrorTally tally;
  ranks.together([&] {
    tally.isUncounted = result.isOriginal;
    const std::vector<Block> targets = listBlocks(&output);
    for (std::size_t number = 0; number < targets.size(); ++number) {
      vtkDataSet &data = *targets[number].data;
      removeEarlierResults(data);
      addSolution(data, placements[number], result, choice.optional);
      if (hasReference)
        addErrors(input.blocks[number], *data.GetPointData(), placements[number].firstPoint, result,
                  reference, choice.relativeError, tally);
    }
    addSummary(*output.GetFieldData(), result);
  });

  const double count = ranks.sum(tally.count);
  const Errors errors = count > 0 ? Errors{ranks.max(tally.max), ranks.sum(tally.sum) / count}
                                  : Errors{notANumber, notANumber};
  addCopy(*output.GetFieldData(), "ErrorMax", &errors.max, 1);
  addCopy(*output.GetFieldData(), "ErrorMean", &errors.mean, 1);
  return errors;
}

const char *nameOf(hcd_correction correction) {
  static constexpr std::array<const char *, 4> names = {"Automatic", "None", "Extrapolated",
                                                        "Sharp"};
  return names.at(correction);
}

const char *nameOf(hcd_solver solver) {
  static constexpr std::array<const char *, 3> names = {"Automatic", "MUMPS", "Iterative"};
  return names.at(solver);
}

} // namespace hopfcole
