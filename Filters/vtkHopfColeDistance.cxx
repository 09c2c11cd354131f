#include "vtkHopfColeDistance.h"

#include "CellReader.h"
#include "Failure.h"
#include "Output.h"
#include "Progress.h"
#include "Ranks.h"
#include "Reference.h"
#include "Solve.h"
#include "Summary.h"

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

// With `isMesh`, only lower cells count, unless there are none.
void listIds(vtkDataObject *input, WallArray array, bool isMesh, vtkIntArray &ids) {
  ids.Reset();
  try {
    const std::vector<Block> blocks = listBlocks(input, true);
    const std::size_t usual = findUsualWallArray(blocks);
    if (array.name.empty() && usual < usualWallArrays().size())
      array = usualWallArrays()[usual];
    array.onPoints = array.onPoints == array.isIn(blocks);
    std::pair<int, int> range = {3, 0};
    for (const Block &block : blocks) {
      const auto [low, high] = CellReader(block).dimensionRange();
      range = {std::min(range.first, low), std::max(range.second, high)};
    }
    for (const int id : listWallIds(
             blocks, array, isMesh && range.first < range.second ? range.second : anyDimension))
      ids.InsertNextValue(id);
  } catch (const std::exception &) {
    // The list stays empty, and a run explains why.
    ids.Reset();
  }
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
  options.scheme = choiceOf("Scheme", filter.GetScheme(), HCD_SCHEME_GEOMETRIC);
  options.correction = choiceOf("Correction", filter.GetCorrection(), HCD_CORRECTION_SHARP);
  options.outer_condition =
      choiceOf("Outer Condition", filter.GetOuterCondition(), HCD_OUTER_ROBIN);
  options.solver = choiceOf("Solver", filter.GetSolver(), HCD_SOLVER_MULTIGRID);
  options.viscosity = filter.GetViscosity();
  options.tolerance = filter.GetTolerance();
  options.max_iterations = filter.GetMaxIterations();
  return options;
}

unsigned outputsOf(vtkHopfColeDistance &filter, bool hasWallArrays) {
  const auto bit = [](bool isAsked, hcd_output output) { return isAsked ? unsigned{output} : 0U; };
  return bit(filter.GetComputeDirection(), HCD_OUTPUT_DIRECTION) |
         bit(filter.GetComputeNearestWallId(), HCD_OUTPUT_LABELS) |
         bit(filter.GetReference() == vtkHopfColeDistance::SHORTEST_WAY, HCD_OUTPUT_SHORTEST_WAY) |
         bit(filter.GetComputeSignedDistance(), HCD_OUTPUT_SIGNED_DISTANCE) |
         bit(filter.GetComputeNearestWallPoint(), HCD_OUTPUT_NEAREST_POINT) |
         bit(hasWallArrays, HCD_OUTPUT_WALL_VALUES) |
         bit(filter.GetComputeCellDistance(), HCD_OUTPUT_CELL_DISTANCE) |
         bit(filter.GetComputeFirstCellDistance(), HCD_OUTPUT_FIRST_CELL_DISTANCE);
}

std::vector<hcd_period> periodsOf(vtkHopfColeDistance &filter,
                                  const std::vector<double> &translations) {
  if (translations.size() % 3 != 0)
    throw Failure(text("Periodic Translations has ", translations.size(),
                       " numbers. Give three for each periodic translation."));
  std::vector<hcd_period> periods;
  for (std::size_t first = 0; first < translations.size(); first += 3)
    std::copy_n(&translations[first], 3, periods.emplace_back().translation);
  if (filter.GetPeriodicAngle() != 0) {
    hcd_period &rotation = periods.emplace_back();
    rotation.angle = filter.GetPeriodicAngle();
    filter.GetPeriodicAxis(rotation.axis);
    filter.GetPeriodicCenter(rotation.centre);
  }
  return periods;
}

hcd_image imageSettingsOf(vtkHopfColeDistance &filter, const Settings &settings,
                          bool hasWallArrays) {
  hcd_image image = HCD_DEFAULT_IMAGE;
  image.route = settings.route;
  image.scheme = settings.options.scheme;
  image.max_distance = filter.GetMaxDistance();
  image.outputs = settings.outputs;
  image.needs_problem = hasWallArrays || !settings.periods.empty();
  return image;
}

std::deque<PlainBlock> describeBlocks(const Input &input, Progress &progress) {
  std::deque<PlainBlock> blocks;
  PlainBlock::PointCopies copies;
  for (const Block &block : input.blocks)
    blocks.emplace_back(block, input.isSurface(blocks.size()), copies, progress);
  return blocks;
}

} // namespace

struct vtkHopfColeDistance::Internals {
  vtkSmartPointer<vtkMultiProcessController> Controller =
      vtkMultiProcessController::GetGlobalController();
  hopfcole::Solver Core;
  std::array<Selection, 3> Roles;

  Selection &edit(hcd_role role, vtkObject &filter) {
    filter.Modified();
    return Roles[role];
  }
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
  hopfcole::Solver &core = this->Internal->Core;
  const hcd_route route = choiceOf("Route", this->Route, HCD_ROUTE_STRAIGHT);
  const bool isStraight = route == HCD_ROUTE_STRAIGHT;
  Input input = surveyInput(
      mesh, {chosenArray(*this, 0), this->Internal->Roles, this->AssemblyName, walls, isStraight},
      ranks);
  if (input.isEmpty) {
    copyBlocks(mesh, output);
    return;
  }

  const Settings settings = {optionsOf(*this),
                             route,
                             outputsOf(*this, !this->WallArrays.empty()),
                             periodsOf(*this, this->PeriodicTranslations),
                             input.isWholeBoundary,
                             this->MaxDistance};
  const Image image(input, imageSettingsOf(*this, settings, !this->WallArrays.empty()), progress);
  std::optional<hopfcole::Reference> reference;
  std::deque<PlainBlock> blocks;
  Choices choices;
  ranks.together([&] {
    progress.begin("Reading the mesh", 0);
    reference.emplace(this->Reference, this->ReferenceExpression, chosenArray(*this, 1).name,
                      input);
    if (image.isTransformed())
      return;
    blocks = describeBlocks(input, progress);
    choices = findChoices(input, blocks);
  });
  image.addFinds(input, choices);
  std::vector<std::string> warnings = checkChoices(input, choices, ranks);
  if (image.isTransformed())
    core.forget();
  this->SolveCount +=
      image.isTransformed() || core.update(blocks, choices, settings, progress, ranks);
  blocks.clear();

  const hcd_report report = image.isTransformed() ? image.report() : core.report();
  const OutputChoice choice = {
      settings.outputs,
      this->ComputeRelativeError,
      describeWall(input, choices, report, ranks),
      describePeriods(report),
      readWallValues(this->WallArrays, this->ComputeCellDistance, input, core, ranks, warnings),
      report,
      image.isTransformed() ? &image : nullptr};
  ranks.together([&] { copyBlocks(mesh, output); });
  Errors errors{};
  image.fill(*output, warnings, [&](vtkDataObject &target) {
    errors = writeOutput(target, input, core, *reference, choice, ranks, warnings);
  });
  this->UsedWall = choice.wall;
  this->UsedPeriods = choice.periods;
  this->UsedRanks = describeRanks(report);
  this->UsedViscosity = report.viscosity;
  this->UsedCorrection = nameOf(report.correction);
  this->UsedSolver = nameOf(report.solver);
  this->Accuracy = describeAccuracy(report, settings.outputs);
  this->Iterations = report.iterations;
  this->ErrorMax = errors.max;
  this->ErrorMean = errors.mean;

  warnings.insert(warnings.end(), report.warnings, report.warnings + report.warning_count);
  if (std::string patches = warnOfInnerPatches(input, core, ranks); !patches.empty())
    warnings.push_back(std::move(patches));
  if (this->ComputeFirstCellDistance && !input.hasLowerCells)
    warnings.emplace_back(
        "FirstCellDistance is shown on the wall's faces, but the input has none, so it is "
        "all NaN. Load the wall's patches, or use Compute Cell Distance.");
  if (ranks.isFirst())
    for (const std::string &warning : warnings)
      vtkWarningMacro(<< warning);
}

void vtkHopfColeDistance::MakeTracer(hopfcole::Solver &core, hopfcole::Progress &progress) {
  const hcd_route route = choiceOf("Route", this->Route, HCD_ROUTE_STRAIGHT);
  vtkDataObject *walls =
      this->GetNumberOfInputConnections(1) > 0 ? this->GetInputDataObject(1, 0) : nullptr;
  Input input = surveyInput(this->GetInputDataObject(0, 0),
                            {chosenArray(*this, 0), this->Internal->Roles, this->AssemblyName,
                             walls, route == HCD_ROUTE_STRAIGHT},
                            Ranks(nullptr));
  Settings settings;
  settings.route = route;
  settings.periods = periodsOf(*this, this->PeriodicTranslations);
  settings.isWholeBoundary = input.isWholeBoundary;
  const Image image(input, imageSettingsOf(*this, settings, false), progress); // for a mask
  const std::deque<PlainBlock> blocks = describeBlocks(input, progress);
  core.makeTracer(blocks, findChoices(input, blocks), settings, progress);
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
  this->UsedWall.clear();
  this->UsedPeriods.clear();
  this->UsedRanks.clear();
  this->UsedViscosity = 0;
  this->UsedCorrection.clear();
  this->UsedSolver.clear();
  this->Accuracy.clear();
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

void vtkHopfColeDistance::SetInputArrayToProcess(int index, int port, int connection,
                                                 int association, const char *name) {
  // ParaView converts only the arrays of a port that exists, and this one may be of either.
  this->Superclass::SetInputArrayToProcess(index, index == 0 ? -1 : port, connection, association,
                                           name);
}

void vtkHopfColeDistance::AddWallId(int id) {
  this->Internal->edit(HCD_ROLE_WALL, *this).ids.insert(id);
}

void vtkHopfColeDistance::ClearWallIds() {
  this->Internal->edit(HCD_ROLE_WALL, *this).ids.clear();
}

void vtkHopfColeDistance::AddWallBlock(const char *selector) {
  if (selector && *selector)
    this->Internal->edit(HCD_ROLE_WALL, *this).selectors.emplace_back(selector);
}

void vtkHopfColeDistance::ClearWallBlocks() {
  this->Internal->edit(HCD_ROLE_WALL, *this).selectors.clear();
}

void vtkHopfColeDistance::AddObstacleId(int id) {
  this->Internal->edit(HCD_ROLE_OBSTACLE, *this).ids.insert(id);
}

void vtkHopfColeDistance::ClearObstacleIds() {
  this->Internal->edit(HCD_ROLE_OBSTACLE, *this).ids.clear();
}

void vtkHopfColeDistance::AddObstacleBlock(const char *selector) {
  if (selector && *selector)
    this->Internal->edit(HCD_ROLE_OBSTACLE, *this).selectors.emplace_back(selector);
}

void vtkHopfColeDistance::ClearObstacleBlocks() {
  this->Internal->edit(HCD_ROLE_OBSTACLE, *this).selectors.clear();
}

void vtkHopfColeDistance::AddPeriodicId(int id) {
  this->Internal->edit(HCD_ROLE_PERIODIC, *this).ids.insert(id);
}

void vtkHopfColeDistance::ClearPeriodicIds() {
  this->Internal->edit(HCD_ROLE_PERIODIC, *this).ids.clear();
}

void vtkHopfColeDistance::AddPeriodicBlock(const char *selector) {
  if (selector && *selector)
    this->Internal->edit(HCD_ROLE_PERIODIC, *this).selectors.emplace_back(selector);
}

void vtkHopfColeDistance::ClearPeriodicBlocks() {
  this->Internal->edit(HCD_ROLE_PERIODIC, *this).selectors.clear();
}

void vtkHopfColeDistance::AddPeriodicTranslationComponent(double component) {
  this->PeriodicTranslations.push_back(component);
  this->Modified();
}

void vtkHopfColeDistance::ClearPeriodicTranslations() {
  this->PeriodicTranslations.clear();
  this->Modified();
}

void vtkHopfColeDistance::AddWallArray(const char *name) {
  if (name && *name)
    this->WallArrays.emplace_back(name);
  this->Modified();
}

void vtkHopfColeDistance::ClearWallArrays() {
  this->WallArrays.clear();
  this->Modified();
}

void vtkHopfColeDistance::SetController(vtkMultiProcessController *controller) {
  if (this->Internal->Controller != controller) {
    this->Internal->Controller = controller;
    this->Internal->Core.forget();
    this->Modified();
  }
}

vtkMultiProcessController *vtkHopfColeDistance::GetController() {
  return this->Internal->Controller;
}

void vtkHopfColeDistance::ListWallIds(vtkDataObject *input, int association, const char *arrayName,
                                      vtkIntArray *ids) {
  listIds(input, arrayAt(association, arrayName), true, *ids);
}

void vtkHopfColeDistance::ListSurfaceIds(vtkDataObject *input, int association,
                                         const char *arrayName, vtkIntArray *ids) {
  listIds(input, arrayAt(association, arrayName), false, *ids);
}

std::vector<int>
vtkHopfColeDistance::ListLoadedSelectors(vtkDataObject *input, const std::string &assemblyName,
                                         const std::vector<std::string> &selectors) {
  std::vector<int> loaded;
  try {
    const std::vector<Block> blocks = listBlocks(input, true);
    const BlockSelectors selected = selectBlocks(input, blocks, selectors, assemblyName);
    for (std::size_t number = 0; number < blocks.size(); ++number)
      if (blocks[number].data->GetNumberOfPoints() > 0)
        loaded.insert(loaded.end(), selected[number].begin(), selected[number].end());
  } catch (const std::exception &) {
    loaded.clear(); // a run explains why
  }
  return loaded;
}

void vtkHopfColeDistance::PrintSelf(ostream &os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  const auto print = [&](const char *name, const auto &value) {
    os << indent << name << ": " << value << "\n";
  };
  for (std::size_t role = 0; role < roleNames.size(); ++role) {
    print(text(roleNames[role], "Ids").c_str(), listed(this->Internal->Roles[role].ids));
    print(text(roleNames[role], "Blocks").c_str(), listed(this->Internal->Roles[role].selectors));
  }
  print("PeriodicTranslations", listed(this->PeriodicTranslations));
  print("PeriodicAngle", this->PeriodicAngle);
  print("PeriodicAxis", listed(this->PeriodicAxis));
  print("PeriodicCenter", listed(this->PeriodicCenter));
  print("Route", this->Route);
  print("MaxDistance", this->MaxDistance);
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
  print("ComputeFirstCellDistance", this->ComputeFirstCellDistance);
  print("ComputeSignedDistance", this->ComputeSignedDistance);
  print("ComputeNearestWallPoint", this->ComputeNearestWallPoint);
  print("WallArrays", listed(this->WallArrays));
}
