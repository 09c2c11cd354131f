#include "vtkHopfColeDistance.h"

#include "CellReader.h"
#include "Failure.h"
#include "Output.h"
#include "PieceReader.h"
#include "Progress.h"
#include "Ranks.h"
#include "Reference.h"
#include "ResultCache.h"
#include "Solve.h"
#include "WallCheck.h"

#include <vtkDataObject.h>
#include <vtkErrorCode.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkIntArray.h>
#include <vtkMultiProcessController.h>
#include <vtkObjectFactory.h>
#include <vtkSmartPointer.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <cstring>
#include <optional>

using namespace hopfcole;

namespace {

constexpr hcd_options defaults = HCD_DEFAULT_OPTIONS;

// ParaView's menu of arrays cannot be blank, so it names no array "Automatic".
WallArray arrayAt(int association, const char *name) {
  const bool isNamed = name && std::strcmp(name, "Automatic") != 0;
  return {isNamed ? name : "", association == vtkDataObject::FIELD_ASSOCIATION_POINTS};
}

WallArray chosenArray(vtkAlgorithm &filter, int number) {
  vtkInformation *choice = filter.GetInputArrayInformation(number);
  return arrayAt(choice->Get(vtkDataObject::FIELD_ASSOCIATION()),
                 choice->Get(vtkDataObject::FIELD_NAME()));
}

// C++ cannot hold a number that its enumeration has no room for, so the core would not see it.
template <typename Choice>
Choice choiceOf(const char *property, int value, Choice last) {
  if (value < 0 || value > last)
    throw Failure(text(property, " is ", value, ". Choose one from 0 to ", last, "."));
  return static_cast<Choice>(value);
}

hcd_options optionsOf(vtkHopfColeDistance &filter) {
  hcd_options options = defaults;
  options.scheme = choiceOf("Scheme", filter.GetScheme(), HCD_SCHEME_PAPER_LUMPED);
  options.correction = choiceOf("Correction", filter.GetCorrection(), HCD_CORRECTION_SHARP);
  options.outer_condition =
      choiceOf("Outer Condition", filter.GetOuterCondition(), HCD_OUTER_ROBIN);
  options.solver = choiceOf("Solver", filter.GetSolver(), HCD_SOLVER_ITERATIVE);
  options.viscosity = filter.GetViscosity();
  options.tolerance = filter.GetTolerance();
  options.max_iterations = filter.GetMaxIterations();
  return options;
}

} // namespace

struct vtkHopfColeDistance::Internals {
  vtkSmartPointer<vtkMultiProcessController> Controller =
      vtkMultiProcessController::GetGlobalController();
  ResultCache Cache;
};

vtkStandardNewMacro(vtkHopfColeDistance);

vtkHopfColeDistance::vtkHopfColeDistance()
    : Scheme(defaults.scheme), Viscosity(defaults.viscosity), Correction(defaults.correction),
      OuterCondition(defaults.outer_condition), Solver(defaults.solver),
      Tolerance(defaults.tolerance), MaxIterations(defaults.max_iterations),
      Internal(std::make_unique<Internals>()) {
  this->vtkAlgorithm::SetNumberOfInputPorts(2);
  this->ForgetLastRun();
}

vtkHopfColeDistance::~vtkHopfColeDistance() = default;

void vtkHopfColeDistance::Run(vtkDataObject *mesh, vtkDataObject *walls, vtkDataObject *output) {
  const Ranks ranks(this->Internal->Controller);
  hopfcole::Progress progress(*this);
  ResultCache &cache = this->Internal->Cache;

  WallChoice wall = {chosenArray(*this, 0), std::set(this->WallIds.begin(), this->WallIds.end()),
                     this->WallBlocks, this->AssemblyName, walls};
  const Input input = surveyInput(mesh, std::move(wall), ranks);
  if (input.isEmpty) {
    copyBlocks(mesh, output);
    return;
  }

  const Problem problem = {
      optionsOf(*this),
      input.wall.isWholeBoundary(),
      {this->ComputeDirection, this->ComputeNearestWallId, this->ComputeCellDistance}};
  std::optional<hopfcole::Reference> reference;
  Reading reading;
  ranks.together([&] {
    progress.begin("Reading the mesh", 0);
    reference.emplace(this->Reference, this->ReferenceExpression, chosenArray(*this, 1).name,
                      input);
    reading = readPiece(input, this->ComputeCellDistance, progress);
  });
  std::vector<std::string> warnings = checkWall(input, reading, ranks);

  const ResultCache::Key key = ResultCache::keyOf(reading.piece, problem);
  if (ranks.any(!cache.holds(key))) {
    cache.clear();
    cache.keep(key, ranks.solveOnFirst(std::move(reading.piece), [&](Piece whole) {
      return solve(std::move(whole), problem, progress);
    }));
    ++this->SolveCount;
  }

  const Result &result = cache.get();
  ranks.together([&] { copyBlocks(mesh, output); });
  const Errors errors = writeOutput(*output, input, reading.placements, result, *reference,
                                    {problem.outputs, this->ComputeRelativeError}, ranks);
  this->UsedViscosity = result.summary.viscosity;
  this->UsedCorrection = nameOf(result.summary.correction);
  this->UsedSolver = nameOf(result.summary.solver);
  this->Iterations = result.summary.iterations;
  this->ErrorMax = errors.max;
  this->ErrorMean = errors.mean;

  warnings.insert(warnings.end(), result.warnings.begin(), result.warnings.end());
  if (ranks.isFirst())
    for (const std::string &warning : warnings)
      vtkWarningMacro(<< warning);
}

int vtkHopfColeDistance::RequestData(vtkInformation * /*request*/, vtkInformationVector **inputs,
                                     vtkInformationVector *outputs) {
  vtkDataObject *output = vtkDataObject::GetData(outputs);
  const bool speaks = Ranks(this->Internal->Controller).isFirst();
  const auto fail = [&](const char *message) {
    output->Initialize();
    this->ErrorCode = vtkErrorCode::UserError;
    if (speaks)
      vtkErrorMacro(<< message);
  };
  this->ForgetLastRun();
  try {
    this->Run(vtkDataObject::GetData(inputs[0]), vtkDataObject::GetData(inputs[1]), output);
  } catch (const Aborted &aborted) {
    // The pipeline then runs the filter again at the next update, and that run must go on.
    this->SetAbortOutput(true);
    this->AbortExecute = 0;
    output->Initialize();
    if (speaks)
      vtkWarningMacro(<< aborted.what());
  } catch (const std::bad_alloc &) {
    fail(outOfMemory);
  } catch (const std::exception &failure) {
    fail(failure.what());
  }
  this->SetProgressText(nullptr);
  // A 0 would make the executive bury the message under a dump of its request.
  return 1;
}

void vtkHopfColeDistance::ForgetLastRun() {
  this->ErrorCode = vtkErrorCode::NoError;
  this->UsedViscosity = 0;
  this->UsedCorrection.clear();
  this->UsedSolver.clear();
  this->Iterations = 0;
  this->ErrorMax = notANumber;
  this->ErrorMean = notANumber;
}

// The distance in a part of a grid depends on all of it.
int vtkHopfColeDistance::RequestUpdateExtent(vtkInformation * /*request*/,
                                             vtkInformationVector **inputs,
                                             vtkInformationVector * /*outputs*/) {
  using Pipeline = vtkStreamingDemandDrivenPipeline;
  for (int port = 0; port < this->GetNumberOfInputPorts(); ++port) {
    vtkInformation *input = inputs[port]->GetInformationObject(0);
    if (input && input->Has(Pipeline::WHOLE_EXTENT()))
      input->Set(Pipeline::UPDATE_EXTENT(), input->Get(Pipeline::WHOLE_EXTENT()), 6);
  }
  return 1;
}

int vtkHopfColeDistance::FillInputPortInformation(int port, vtkInformation *info) {
  info->Remove(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE());
  info->Append(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), "vtkDataSet");
  info->Append(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), "vtkCompositeDataSet");
  info->Set(vtkAlgorithm::INPUT_IS_OPTIONAL(), port == 1 ? 1 : 0);
  return 1;
}

void vtkHopfColeDistance::SetWallsConnection(vtkAlgorithmOutput *walls) {
  this->SetInputConnection(1, walls);
}

void vtkHopfColeDistance::AddWallId(int id) {
  this->WallIds.push_back(id);
  this->Modified();
}

void vtkHopfColeDistance::ClearWallIds() {
  this->WallIds.clear();
  this->Modified();
}

void vtkHopfColeDistance::AddWallBlock(const char *selector) {
  if (selector && *selector) {
    this->WallBlocks.emplace_back(selector);
    this->Modified();
  }
}

void vtkHopfColeDistance::ClearWallBlocks() {
  this->WallBlocks.clear();
  this->Modified();
}

void vtkHopfColeDistance::SetController(vtkMultiProcessController *controller) {
  if (this->Internal->Controller != controller) {
    this->Internal->Controller = controller;
    this->Internal->Cache.clear();
    this->Modified();
  }
}

vtkMultiProcessController *vtkHopfColeDistance::GetController() {
  return this->Internal->Controller;
}

void vtkHopfColeDistance::ListWallIds(vtkDataObject *input, int association, const char *arrayName,
                                      vtkIntArray *ids) {
  ids->Reset();
  try {
    const std::vector<Block> blocks = listBlocks(input);
    WallArray array = arrayAt(association, arrayName);
    const std::size_t usual = findUsualWallArray(blocks);
    if (array.name.empty() && usual < usualWallArrays().size())
      array = usualWallArrays()[usual];
    int dimension = 0;
    for (const Block &block : blocks)
      dimension = std::max(dimension, CellReader(block).highestDimension());
    for (const int id : listWallIds(blocks, array, dimension))
      ids->InsertNextValue(id);
  } catch (const std::exception &) {
    // The list stays empty, and a run explains why.
    ids->Reset();
  }
}

void vtkHopfColeDistance::PrintSelf(ostream &os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  const auto print = [&](const char *name, const auto &value) {
    os << indent << name << ": " << value << "\n";
  };
  print("WallIds", listed(this->WallIds));
  print("WallBlocks", listed(this->WallBlocks));
  print("AssemblyName", this->AssemblyName);
  print("Scheme", this->Scheme);
  print("Viscosity", this->Viscosity);
  print("Correction", this->Correction);
  print("OuterCondition", this->OuterCondition);
  print("Solver", this->Solver);
  print("Tolerance", this->Tolerance);
  print("MaxIterations", this->MaxIterations);
  print("Reference", this->Reference);
  print("ReferenceExpression", this->ReferenceExpression);
  print("ComputeDirection", this->ComputeDirection);
  print("ComputeNearestWallId", this->ComputeNearestWallId);
  print("ComputeRelativeError", this->ComputeRelativeError);
  print("ComputeCellDistance", this->ComputeCellDistance);
}
