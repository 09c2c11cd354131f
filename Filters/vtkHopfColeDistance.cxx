#include "vtkHopfColeDistance.h"

#include "Case.h"
#include "Failure.h"
#include "Library.h"
#include "Ranks.h"

#include <vtkDataSet.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkIntArray.h>
#include <vtkMultiProcessController.h>
#include <vtkObjectFactory.h>
#include <vtkSmartPointer.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>
#include <array>
#include <cstring>

using namespace hopfcole;

namespace {

constexpr hcd_options defaults = HCD_DEFAULT_OPTIONS;

// ParaView's menu of arrays cannot be blank, so it names no array "Automatic".
const char *arrayNamed(const char *name) {
  return name && std::strcmp(name, "Automatic") != 0 ? name : nullptr;
}

void chooseIdArray(hcd_case &settings, int association, const char *name) {
  settings.id_array = arrayNamed(name);
  settings.id_association =
      association == vtkDataObject::FIELD_ASSOCIATION_POINTS ? HCD_ON_POINTS : HCD_ON_CELLS;
}

void listIds(vtkDataObject *mesh, vtkDataObject *walls, int association, const char *arrayName,
             hcd_role role, vtkIntArray &ids) {
  std::array<std::int32_t, HCD_MOST_IDS> found{};
  int count = 0;
  try {
    Library core;
    Case stated;
    stated.settings.route = HCD_ROUTE_STRAIGHT; // which takes any input
    chooseIdArray(stated.settings, association, arrayName);
    stated.describe(mesh, walls, "");
    core.check(hcd_case_list_ids(core.context(), &stated.settings, role, found.data(), &count));
  } catch (const std::exception &) {
    count = 0; // a run explains why
  }
  ids.Reset();
  for (int number = 0; number < count; ++number)
    ids.InsertNextValue(found[number]);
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

unsigned outputsOf(vtkHopfColeDistance &filter) {
  const auto bit = [](bool isAsked, hcd_output output) { return isAsked ? unsigned{output} : 0U; };
  return bit(filter.GetComputeDirection(), HCD_OUTPUT_DIRECTION) |
         bit(filter.GetComputeNearestWallId(), HCD_OUTPUT_LABELS) |
         bit(filter.GetComputeSignedDistance(), HCD_OUTPUT_SIGNED_DISTANCE) |
         bit(filter.GetComputeNearestWallPoint(), HCD_OUTPUT_NEAREST_POINT) |
         bit(filter.GetComputeCellDistance(), HCD_OUTPUT_CELL_DISTANCE) |
         bit(filter.GetComputeFirstCellDistance(), HCD_OUTPUT_FIRST_CELL_DISTANCE);
}

template <typename Items>
std::string listed(const Items &items) {
  std::string list;
  for (const auto &item : items)
    list += text(list.empty() ? "" : ", ", item);
  return list.empty() ? "none" : list;
}

struct Selection {
  std::vector<std::int32_t> ids;
  std::vector<std::string> selectors;
};

} // namespace

struct vtkHopfColeDistance::Internals {
  vtkSmartPointer<vtkMultiProcessController> Controller =
      vtkMultiProcessController::GetGlobalController();
  Library Core;
  Handle<hcd_runner> Runner{nullptr, hcd_runner_destroy};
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
  this->TakeReport(false);
  this->Summary = "Choose the wall, and Apply.";
}

vtkHopfColeDistance::~vtkHopfColeDistance() = default;

void vtkHopfColeDistance::State(vtkDataObject *mesh, vtkDataObject *walls, Case &stated) {
  hcd_case &settings = stated.settings;
  vtkInformation *ids = this->GetInputArrayInformation(0);
  chooseIdArray(settings, ids->Get(vtkDataObject::FIELD_ASSOCIATION()),
                ids->Get(vtkDataObject::FIELD_NAME()));
  for (std::size_t role = 0; role < this->Internal->Roles.size(); ++role) {
    const Selection &own = this->Internal->Roles[role];
    settings.selections[role] = {countOf(own.ids), own.ids.data(), countOf(own.selectors),
                                 stated.keep(own.selectors)};
  }
  settings.translation_count = countOf(this->PeriodicTranslations);
  settings.translations = this->PeriodicTranslations.data();
  settings.rotation.angle = this->PeriodicAngle;
  this->GetPeriodicAxis(settings.rotation.axis);
  this->GetPeriodicCenter(settings.rotation.centre);
  settings.route = choiceOf("Route", this->Route, HCD_ROUTE_STRAIGHT);
  settings.max_distance = this->MaxDistance;
  settings.options = optionsOf(*this);
  settings.outputs = outputsOf(*this);
  settings.needs_relative_error = this->ComputeRelativeError;
  settings.reference = choiceOf("Reference", this->Reference, HCD_REFERENCE_SHORTEST_WAY);
  settings.reference_array =
      arrayNamed(this->GetInputArrayInformation(1)->Get(vtkDataObject::FIELD_NAME()));
  settings.wall_array_count = countOf(this->WallArrays);
  settings.wall_arrays = stated.keep(this->WallArrays);
  stated.describe(mesh, walls, this->AssemblyName);
}

void vtkHopfColeDistance::Run(vtkDataObject *mesh, vtkDataObject *walls, vtkDataObject *output) {
  Internals &own = *this->Internal;
  const Ranks ranks(own.Controller);
  Case stated;
  ranks.together([&] {
    this->State(mesh, walls, stated);
    stated.writeTo(mesh, *output, this->ReferenceExpression);
    if (!own.Runner)
      own.Runner = own.Core.make(hcd_runner_create, hcd_runner_destroy);
  });
  own.Core.watch(*this, [&] { return ranks.run(*own.Runner, stated.settings); });
  this->TakeReport(true);
  const hcd_report &solve = *hcd_runner_get_report(own.Runner.get())->solve;
  for (int number = 0; ranks.isFirst() && number < solve.warning_count; ++number)
    vtkWarningMacro(<< solve.warnings[number]);
}

int vtkHopfColeDistance::RequestData(vtkInformation * /*request*/, vtkInformationVector **inputs,
                                     vtkInformationVector *outputs) {
  vtkDataObject *output = vtkDataObject::GetData(outputs);
  const int solves = hcd_runner_get_report(this->Internal->Runner.get())->solve_count;
  this->TakeReport(false);
  this->ErrorCode = runAndTell(this, *output, Ranks(this->Internal->Controller).isFirst(), [&] {
    this->Run(vtkDataObject::GetData(inputs[0]), vtkDataObject::GetData(inputs[1]), output);
  });
  this->SolveCount += hcd_runner_get_report(this->Internal->Runner.get())->solve_count - solves;
  return 1;
}

void vtkHopfColeDistance::TakeReport(bool hasRun) {
  const hcd_case_report &report =
      *hcd_runner_get_report(hasRun ? this->Internal->Runner.get() : nullptr);
  this->UsedWall = report.wall;
  this->UsedPeriods = report.periods;
  this->UsedRanks = report.ranks;
  this->UsedViscosity = report.solve->viscosity;
  this->UsedCorrection = report.correction;
  this->UsedSolver = report.solver;
  this->Accuracy = report.accuracy;
  this->Iterations = report.solve->iterations;
  this->ErrorMax = report.error_max;
  this->ErrorMean = report.error_mean;
  this->Summary = report.summary;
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
  this->Internal->edit(HCD_ROLE_WALL, *this).ids.push_back(id);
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
  this->Internal->edit(HCD_ROLE_OBSTACLE, *this).ids.push_back(id);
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
  this->Internal->edit(HCD_ROLE_PERIODIC, *this).ids.push_back(id);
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
    this->Internal->Runner.reset();
    this->Modified();
  }
}

vtkMultiProcessController *vtkHopfColeDistance::GetController() {
  return this->Internal->Controller;
}

void vtkHopfColeDistance::ListWallIds(vtkDataObject *input, int association, const char *arrayName,
                                      vtkIntArray *ids) {
  listIds(input, nullptr, association, arrayName, HCD_ROLE_WALL, *ids);
}

void vtkHopfColeDistance::ListSurfaceIds(vtkDataObject *input, int association,
                                         const char *arrayName, vtkIntArray *ids) {
  listIds(nullptr, input, association, arrayName, HCD_ROLE_WALL, *ids);
}

void vtkHopfColeDistance::ListIds(int role, vtkDataObject *input, int association,
                                  const char *arrayName, vtkIntArray *ids) {
  listIds(input, nullptr, association, arrayName,
          static_cast<hcd_role>(std::clamp<int>(role, WALL, PERIODIC)), *ids);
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
  const std::array roleNames = {"Wall", "Obstacle", "Periodic"};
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
