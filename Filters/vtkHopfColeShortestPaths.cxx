#include "vtkHopfColeShortestPaths.h"

#include "Case.h"
#include "Failure.h"
#include "Library.h"
#include "Ranks.h"
#include "vtkHopfColeDistance.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkCompositeDataSet.h>
#include <vtkDoubleArray.h>
#include <vtkErrorCode.h>
#include <vtkIdTypeArray.h>
#include <vtkInformation.h>
#include <vtkMultiProcessController.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkPoints.h>
#include <vtkPolyData.h>
#include <vtkWeakPointer.h>

#include <algorithm>
#include <numeric>

using namespace hopfcole;

namespace {

// ParaView puts a filter of its own after each one, which only converts arrays.
vtkHopfColeDistance *distanceBefore(vtkAlgorithm &filter) {
  vtkAlgorithm *producer = filter.GetInputAlgorithm(0, 0);
  while (producer && producer->IsA("vtkPVPostFilter"))
    producer = producer->GetInputAlgorithm(0, 0);
  return vtkHopfColeDistance::SafeDownCast(producer);
}

std::vector<double> coordinatesOf(vtkDataObject *data) {
  std::vector<double> x;
  for (vtkDataSet *block : vtkCompositeDataSet::GetDataSets(data))
    for (vtkIdType point = 0; point < block->GetNumberOfPoints(); ++point) {
      x.resize(x.size() + 3);
      block->GetPoint(point, &x[x.size() - 3]);
    }
  return x;
}

void writePaths(const hcd_paths &paths, vtkPolyData &output) {
  const std::int64_t cornerCount = paths.offsets[paths.count];
  vtkNew<vtkDoubleArray> corners;
  vtkNew<vtkIdTypeArray> numbers;
  corners->SetNumberOfComponents(3);
  if (!corners->SetNumberOfValues(3 * cornerCount) || !numbers->SetNumberOfValues(cornerCount))
    throw std::bad_alloc();
  std::copy_n(paths.corners, 3 * cornerCount, corners->GetPointer(0));
  std::iota(numbers->GetPointer(0), numbers->GetPointer(cornerCount), 0);

  vtkNew<vtkIdTypeArray> offsets;
  vtkNew<vtkDoubleArray> lengths;
  vtkNew<vtkIdTypeArray> startIds;
  lengths->SetName("Length");
  startIds->SetName("StartId");
  offsets->InsertNextValue(0);
  for (std::int64_t start = 0; start < paths.count; ++start)
    if (paths.offsets[start] < paths.offsets[start + 1]) {
      offsets->InsertNextValue(paths.offsets[start + 1]);
      lengths->InsertNextValue(paths.lengths[start]);
      startIds->InsertNextValue(start);
    }

  vtkNew<vtkPoints> points;
  vtkNew<vtkCellArray> lines;
  points->SetData(corners);
  lines->SetData(offsets, numbers);
  output.SetPoints(points);
  output.SetLines(lines);
  output.GetCellData()->AddArray(lengths);
  output.GetCellData()->AddArray(startIds);
}

} // namespace

struct vtkHopfColeShortestPaths::Internals {
  Library Core;
  Handle<hcd_tracer> Tracer{nullptr, hcd_tracer_destroy};

  // Whose solve the tracer is of.
  vtkWeakPointer<vtkHopfColeDistance> Distance;
  int DistanceSolveCount = 0;
};

vtkStandardNewMacro(vtkHopfColeShortestPaths);

vtkHopfColeShortestPaths::vtkHopfColeShortestPaths() : Internal(std::make_unique<Internals>()) {
  this->vtkAlgorithm::SetNumberOfInputPorts(2);
}

vtkHopfColeShortestPaths::~vtkHopfColeShortestPaths() = default;

void vtkHopfColeShortestPaths::Run(vtkDataObject *mesh, vtkDataObject *starts,
                                   vtkPolyData *output) {
  vtkHopfColeDistance *distance = distanceBefore(*this);
  if (!distance)
    throw Failure("The input is not a Hopf-Cole Distance filter, so its wall is unknown. Choose "
                  "that filter itself as the Input, with no other filter or file between.");
  if (!Ranks(distance->GetController()).isAlone())
    throw Failure("Shortest paths need the whole mesh in one process, but there are several ranks. "
                  "Run ParaView without MPI, or with one rank.");
  if (distance->GetErrorCode() != vtkErrorCode::NoError)
    throw Failure("Hopf-Cole Distance has failed, so there are no paths. Mend its error first.");
  if (mesh->GetNumberOfElements(vtkDataObject::POINT) == 0)
    return;

  Internals &own = *this->Internal;
  if (own.Distance != distance || own.DistanceSolveCount != distance->GetSolveCount()) {
    own.Distance = nullptr;
    own.Tracer.reset();
    Case stated;
    const bool hasWalls = distance->GetNumberOfInputConnections(1) > 0;
    distance->State(distance->GetInputDataObject(0, 0),
                    hasWalls ? distance->GetInputDataObject(1, 0) : nullptr, stated);
    hcd_tracer *made = nullptr;
    own.Core.watch(
        *this, [&] { return hcd_case_create_tracer(own.Core.context(), &stated.settings, &made); });
    own.Tracer.reset(made);
    own.Distance = distance;
    own.DistanceSolveCount = distance->GetSolveCount();
    ++this->SolveCount;
  }
  const std::vector<double> x = coordinatesOf(starts);
  const hcd_paths *paths = nullptr;
  own.Core.watch(*this, [&] {
    return hcd_tracer_trace(own.Tracer.get(), static_cast<std::int64_t>(x.size() / 3), x.data(),
                            &paths);
  });
  writePaths(*paths, *output);
  for (int number = 0; number < paths->warning_count; ++number)
    vtkWarningMacro(<< paths->warnings[number]);
}

int vtkHopfColeShortestPaths::RequestData(vtkInformation * /*request*/,
                                          vtkInformationVector **inputs,
                                          vtkInformationVector *outputs) {
  vtkPolyData *output = vtkPolyData::GetData(outputs);
  const bool speaks = Ranks(vtkMultiProcessController::GetGlobalController()).isFirst();
  this->ErrorCode = runAndTell(this, *output, speaks, [&] {
    this->Run(vtkDataObject::GetData(inputs[0]), vtkDataObject::GetData(inputs[1]), output);
  });
  return 1;
}

int vtkHopfColeShortestPaths::FillInputPortInformation(int /*port*/, vtkInformation *info) {
  info->Remove(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE());
  info->Append(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), "vtkDataSet");
  info->Append(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), "vtkCompositeDataSet");
  return 1;
}

void vtkHopfColeShortestPaths::SetStartsConnection(vtkAlgorithmOutput *starts) {
  this->SetInputConnection(1, starts);
}

void vtkHopfColeShortestPaths::PrintSelf(ostream &os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  os << indent << "SolveCount: " << this->SolveCount << "\n";
}
