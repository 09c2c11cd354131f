#include "Output.h"

#include "ArrayLedger.h"
#include "Failure.h"
#include "Ranks.h"
#include "Summary.h"

#include <vtkCellData.h>
#include <vtkDataSet.h>
#include <vtkDoubleArray.h>
#include <vtkIntArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkStringArray.h>

#include <algorithm>
#include <cmath>
#include <optional>

namespace hopfcole {
namespace {

void addCopy(vtkFieldData &data, const char *name, const double *values, vtkIdType count) {
  std::copy_n(values, count, addArray<vtkDoubleArray>(data, name, count));
}

void addText(vtkFieldData &data, const char *name, const char *value) {
  vtkNew<vtkStringArray> array;
  array->SetName(name);
  array->InsertNextValue(value);
  data.AddArray(array);
}

// Counts each point of the domain once, however many blocks and ranks hold it.
struct ErrorTally {
  double max = 0, sum = 0, count = 0;
};

class BlockWriter {
public:
  BlockWriter(vtkDataSet &data, int block, const Solver &solver, const OutputChoice &choice)
      : data(data), points(*data.GetPointData()), count(data.GetNumberOfPoints()), block(block),
        solver(solver), result(choice.image ? nullptr : solver.resultFor(block, data)),
        choice(choice) {}

  void addSolution() {
    if (choice.image) {
      distance = choice.image->addFields(data);
      return;
    }
    distance = addField("Distance", HCD_FIELD_DISTANCE);
    points.SetActiveScalars("Distance");
    if (choice.report.has_phi) {
      viscous = addField("ViscousDistance", HCD_FIELD_VISCOUS_DISTANCE);
      addField("Phi", HCD_FIELD_PHI);
    }
    if (isAsked(HCD_OUTPUT_DIRECTION))
      addField("Direction", HCD_FIELD_DIRECTION, 3);
    if (isAsked(HCD_OUTPUT_SIGNED_DISTANCE))
      addField("SignedDistance", HCD_FIELD_SIGNED_DISTANCE);
    if (isAsked(HCD_OUTPUT_LABELS))
      solver.check(hcd_result_get_labels(result, block,
                                         addArray<vtkIntArray>(points, "NearestWallId", count)));
    if (isAsked(HCD_OUTPUT_NEAREST_POINT))
      addField("NearestWallPoint", HCD_FIELD_NEAREST_POINT, 3);
    for (const auto &array : choice.wallValues.at(block).onPoints)
      points.AddArray(array);
    if (isAsked(HCD_OUTPUT_CELL_DISTANCE))
      addAtCentres();
    if (isAsked(HCD_OUTPUT_FIRST_CELL_DISTANCE))
      addCellField("FirstCellDistance", HCD_CELL_FIRST_DISTANCE);
  }

  void addErrors(const Block &source, const Reference &reference, ErrorTally &tally) {
    const double *exact = addReference(source, reference);
    double *error = addDifference("Error", distance, exact);
    if (reference.isDistanceInShadow(choice.report)) {
      solver.check(hcd_result_get_field(result, block, HCD_FIELD_STRAIGHT_DISTANCE, error));
      for (vtkIdType point = 0; point < count; ++point)
        error[point] = std::isnan(error[point]) && distance[point] != 0 ? notANumber : 0;
    }
    if (viscous)
      addDifference("ViscousError", viscous, exact);
    const auto isOriginal = std::make_unique<bool[]>(result ? std::max<vtkIdType>(count, 0) : 0);
    if (result)
      solver.check(hcd_result_get_originals(result, block, isOriginal.get()));
    for (vtkIdType point = 0; point < count; ++point)
      if ((!result || isOriginal[point]) && std::isfinite(error[point]))
        tally = {std::max(tally.max, error[point]), tally.sum + error[point], tally.count + 1};
    if (!choice.relativeError)
      return;
    // On the wall the reference is 0, or its rounding noise, and the ratio would mean nothing.
    double *relative = addArray<vtkDoubleArray>(points, "RelativeError", count);
    for (vtkIdType point = 0; point < count; ++point) {
      const bool isOnWall = distance[point] == 0 && !std::isnan(error[point]);
      relative[point] = isOnWall ? 0 : error[point] / std::abs(exact[point]);
    }
  }

private:
  bool isAsked(hcd_output output) const { return (choice.outputs & output) != 0; }

  const double *addReference(const Block &source, const Reference &reference) {
    if (choice.image && reference.isOfWall())
      return choice.image->addExactDistance(data);
    double *exact = addArray<vtkDoubleArray>(points, "ExactDistance", count);
    reference.evaluate(source, block, solver, exact);
    return exact;
  }

  const double *addField(const char *name, hcd_field field, int components = 1) {
    double *values = addArray<vtkDoubleArray>(points, name, count, components);
    solver.check(hcd_result_get_field(result, block, field, values));
    return values;
  }

  void addAtCentres() {
    vtkCellData &cells = *data.GetCellData();
    addCellField("Distance", HCD_CELL_DISTANCE);
    if (isAsked(HCD_OUTPUT_LABELS))
      solver.check(hcd_result_get_cell_labels(
          result, block, addArray<vtkIntArray>(cells, "NearestWallId", data.GetNumberOfCells())));
    if (isAsked(HCD_OUTPUT_NEAREST_POINT))
      addCellField("NearestWallPoint", HCD_CELL_NEAREST_POINT, 3);
    for (const auto &array : choice.wallValues.at(block).onCells)
      cells.AddArray(array);
  }

  void addCellField(const char *name, hcd_cell_field field, int components = 1) {
    double *values =
        addArray<vtkDoubleArray>(*data.GetCellData(), name, data.GetNumberOfCells(), components);
    solver.check(hcd_result_get_cell_field(result, block, field, values));
  }

  double *addDifference(const char *name, const double *values, const double *exact) {
    double *error = addArray<vtkDoubleArray>(points, name, count);
    for (vtkIdType point = 0; point < count; ++point)
      error[point] = std::abs(values[point] - exact[point]);
    return error;
  }

  vtkDataSet &data;
  vtkPointData &points;
  vtkIdType count;
  int block;
  const Solver &solver;
  const hcd_result *result;
  const OutputChoice &choice;
  const double *distance = nullptr;
  const double *viscous = nullptr;
};

void addSummary(vtkFieldData &data, const OutputChoice &choice) {
  const hcd_report &report = choice.report;
  addText(data, "Wall", choice.wall.c_str());
  addText(data, "Accuracy", describeAccuracy(report, choice.outputs).c_str());
  if (!choice.periods.empty())
    addText(data, "Periods", choice.periods.c_str());
  if (!report.has_phi)
    return;
  addCopy(data, "Viscosity", &report.viscosity, 1);
  *addArray<vtkIntArray>(data, "Iterations", 1) = report.iterations;
  addCopy(data, "Residuals", report.residuals, report.iterations);
  addText(data, "Correction", nameOf(report.correction));
  addText(data, "Solver", nameOf(report.solver));
}

} // namespace

Errors writeOutput(vtkDataObject &output, const Input &input, const Solver &solver,
                   const Reference &reference, const OutputChoice &choice, const Ranks &ranks,
                   std::vector<std::string> &warnings) {
  ErrorTally tally;
  std::optional<ArrayLedger> ledger;
  const auto writeBlock = [&](vtkDataSet &data, std::size_t number) {
    BlockWriter writer(data, static_cast<int>(number), solver, choice);
    writer.addSolution();
    if (reference.exists(choice.report))
      writer.addErrors(input.blocks[number], reference, tally);
  };
  ranks.together([&] {
    ledger.emplace(output);
    const std::vector<Block> targets = listBlocks(&output, true);
    for (std::size_t number = 0; number < targets.size(); ++number)
      ledger->watchMesh(*targets[number].data, [&] { writeBlock(*targets[number].data, number); });
  });

  const double count = ranks.sum(tally.count);
  const Errors errors = count > 0 ? Errors{ranks.max(tally.max), ranks.sum(tally.sum) / count}
                                  : Errors{notANumber, notANumber};
  ranks.together([&] {
    vtkFieldData &root = *output.GetFieldData();
    ledger->watchRoot([&] {
      addSummary(root, choice);
      addCopy(root, "ErrorMax", &errors.max, 1);
      addCopy(root, "ErrorMean", &errors.mean, 1);
    });
  });
  if (std::string lost = ledger->close(ranks); !lost.empty())
    warnings.push_back(std::move(lost));
  return errors;
}

} // namespace hopfcole
