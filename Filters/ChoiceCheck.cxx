// Tells the user of what was chosen and is not there, or is likely not what was meant.
#include "Choices.h"

#include "Failure.h"
#include "Ranks.h"

#include <vtkDataArray.h>
#include <vtkDataAssembly.h>
#include <vtkDataSet.h>
#include <vtkDataSetAttributes.h>

#include <algorithm>
#include <cmath>
#include <iomanip>

namespace hopfcole {
namespace {

std::set<std::string> arrayNames(const Input &input, bool onPoints) {
  std::set<std::string> names;
  for (const Block &block : input.blocks) {
    vtkFieldData *arrays =
        block.data->GetAttributes(onPoints ? vtkDataObject::POINT : vtkDataObject::CELL);
    for (int number = 0; number < arrays->GetNumberOfArrays(); ++number)
      if (const char *name = arrays->GetArrayName(number))
        names.insert(name);
  }
  return names;
}

std::set<int> idsPresent(const Input &input, hcd_role role, const Ranks &ranks) {
  const auto middle = input.blocks.begin() + static_cast<std::ptrdiff_t>(input.meshBlockCount);
  const bool isWall = role == HCD_ROLE_WALL;
  std::set<std::string> own;
  ranks.together([&] {
    const bool isSegmented =
        isWall ? !input.hasLowerCells && !input.surfaceHasArray : role == HCD_ROLE_OBSTACLE;
    for (const int id : listWallIds({input.blocks.begin(), middle}, input.request.array,
                                    input.dimension + isSegmented))
      own.insert(std::to_string(id));
    for (const int id : listWallIds({middle, isWall ? input.blocks.end() : middle},
                                    input.request.array, anyDimension))
      own.insert(std::to_string(id));
  });
  std::set<int> present;
  for (const std::string &id : ranks.unite(own))
    present.insert(std::stoi(id));
  return present;
}

std::string explainIds(const std::vector<int> &missing, hcd_role role, const Input &input,
                       const Ranks &ranks) {
  const WallArray &array = input.request.array;
  const auto names = ranks.unite(arrayNames(input, array.onPoints));
  if (names.count(array.name) == 0)
    return text("The mesh has no ", array.description(),
                ". Choose a Boundary Array among: ", listed(names), ".");
  const bool takesSolids = !input.hasLowerCells && role != HCD_ROLE_PERIODIC;
  if (array.onPoints && role != HCD_ROLE_WALL && !takesSolids)
    return text(roleNames[role], " Ids choose faces, but the ids are in the ", array.description(),
                ". Choose a cell array, or ", roleNames[role], " Blocks.");

  const std::set<int> present = idsPresent(input, role, ranks);
  const bool isOfFaces = !takesSolids && !input.surfaceHasArray;
  const char *carrier = array.onPoints         ? "point"
                        : !isOfFaces           ? "cell"
                        : input.dimension == 3 ? "face"
                                               : "line";
  const std::string fault = missing.empty()
                                ? text("No Wall Ids are chosen in the ", array.description(), ".")
                                : text("No ", carrier, " has the id ", listed(missing), " in the ",
                                       array.description(), ".");
  if (present.empty() && !array.onPoints)
    return text(fault,
                " Only cells of a lower dimension than the mesh can be chosen here, and none ",
                "has an id. Export the boundary's cells too, or tag points.");
  return text(fault, " Choose ", roleNames[role], " Ids among those present: ", listed(present),
              ".");
}

// ParaView's reader loads only the block of this name until it is told otherwise.
bool isFoamWithoutPatches(const Input &input, const Ranks &ranks) {
  return !input.hasLowerCells &&
         ranks.any(std::any_of(input.blocks.begin(), input.blocks.end(),
                               [](const Block &block) { return block.name == "internalMesh"; }));
}

constexpr const char *loadPatches = "In the reader, tick the patches under Mesh Regions and Apply. "
                                    "Then tick the walls under Wall Blocks.";

std::string explainSelectors(const std::vector<std::string> &missing, hcd_role role,
                             const Input &input, const Ranks &ranks) {
  if (isFoamWithoutPatches(input, ranks))
    return text(roleNames[role], " Blocks ", listed(missing), " chose nothing, as this OpenFOAM ",
                "case has no patch loaded. ", loadPatches);
  std::set<std::string> ownNames;
  for (std::size_t number = 0; number < input.meshBlockCount; ++number)
    if (const Block &block = input.blocks[number];
        !block.name.empty() && block.data->GetNumberOfPoints() > 0)
      ownNames.insert("//" + vtkDataAssembly::MakeValidNodeName(block.name.c_str()));
  return text(
      roleNames[role], " Blocks ", listed(missing), " chose no block with cells of a lower ",
      "dimension than the mesh. The blocks are: ", listed(ranks.unite(ownNames)),
      ". Readers load patches only when they are ticked: under Mesh Regions for OpenFOAM, ",
      "Side Sets for Exodus, and Load Patches for CGNS. Where the CGNS Series Reader still ",
      "loads none, as in parallel, a file of structured zones can be opened with the IOSS Reader, ",
      "with its Side Sets ticked. On an unstructured one, that may abort ParaView.");
}

// Gives the ids that no rank has found. It warns of those on cells of several dimensions, since
// Gmsh numbers the groups of each dimension apart.
std::vector<int> checkIds(const Input &input, const Choices &choices, hcd_role role,
                          const Ranks &ranks, std::vector<std::string> &warnings) {
  constexpr std::array<const char *, 4> cellNames = {"points", "lines", "surfaces", "volumes"};
  const std::set<int> &ids = input.request.roles[role].ids;
  std::vector<double> finds;
  for (const int id : ids)
    for (int dimension = 0; dimension < anyDimension; ++dimension)
      finds.push_back(static_cast<double>(choices.idsFound[role].count({id, dimension})));
  finds = ranks.sum(std::move(finds));

  std::vector<int> missing;
  std::vector<std::string> mixed;
  auto find = finds.begin();
  for (const int id : ids) {
    std::vector<const char *> carriers;
    for (const char *name : cellNames)
      if (*find++ > 0)
        carriers.push_back(name);
    if (carriers.empty())
      missing.push_back(id);
    else if (carriers.size() > 1)
      mixed.push_back(text(id, " (", listed(carriers), ")"));
  }
  if (!mixed.empty())
    warnings.push_back(text(roleNames[role], " Ids chose groups of more than one dimension in the ",
                            input.request.array.description(), ": ", listed(mixed),
                            ". All of them count. If only one was meant, give each group an id of ",
                            "its own in the mesher."));
  return missing;
}

std::vector<std::string> findMissingSelectors(const Selection &asked,
                                              const std::set<std::string> &found,
                                              const Ranks &ranks) {
  std::vector<double> finds;
  finds.reserve(asked.selectors.size());
  for (const std::string &selector : asked.selectors)
    finds.push_back(static_cast<double>(found.count(selector)));
  finds = ranks.sum(std::move(finds));
  std::vector<std::string> missing;
  for (std::size_t number = 0; number < finds.size(); ++number)
    if (finds[number] == 0)
      missing.push_back(asked.selectors[number]);
  return missing;
}

// An id is an int, so the panel does not list such a label, and no script can choose it.
std::string warnOfLargeLabels(const Input &input, const Ranks &ranks) {
  constexpr int lowest = std::numeric_limits<int>::min(), highest = std::numeric_limits<int>::max();
  double above = 0, below = 0;
  ranks.together([&] {
    for (const Block &block : input.blocks) {
      vtkDataArray *labels = input.request.array.in(block);
      if (!labels || labels->GetDataTypeMax() <= highest)
        continue;
      const auto [low, high] = findLargeLabels(*labels);
      above = std::max(above, high);
      below = std::min(below, low);
    }
  });
  above = ranks.max(above);
  below = -ranks.max(-below);
  if (above <= highest && below >= lowest)
    return "";
  return text("The ", input.request.array.description(), " holds labels too large to be chosen, ",
              "such as ", std::setprecision(std::numeric_limits<double>::digits10),
              above > highest ? above : below, ": an id lies between ", lowest, " and ", highest,
              ". To choose one, renumber the labels first, as with the Calculator.");
}

void checkRole(const Input &input, const Choices &choices, hcd_role role, const Ranks &ranks,
               std::vector<std::string> &warnings) {
  const Selection &asked = input.request.roles[role];
  const bool hasSurface = role == HCD_ROLE_WALL && input.request.surface;
  if (role == HCD_ROLE_WALL ? input.isWholeBoundary : asked.isEmpty())
    return;
  const std::vector<int> missingIds = checkIds(input, choices, role, ranks, warnings);
  const auto missingSelectors = findMissingSelectors(asked, choices.selectorsFound[role], ranks);
  const bool surfaceGivesWall = hasSurface && ranks.any(choices.surfaceGivesWall);

  std::vector<std::string> faults;
  if (!missingIds.empty() || (asked.isEmpty() && !hasSurface))
    faults.push_back(explainIds(missingIds, role, input, ranks));
  if (!missingSelectors.empty())
    faults.push_back(explainSelectors(missingSelectors, role, input, ranks));
  if (hasSurface && !surfaceGivesWall && !(input.surfaceHasArray && !asked.ids.empty()))
    faults.emplace_back("The Walls input is empty. Give it cells or points.");
  if (surfaceGivesWall || missingIds.size() < asked.ids.size() ||
      missingSelectors.size() < asked.selectors.size()) {
    warnings.insert(warnings.end(), faults.begin(), faults.end());
    return;
  }
  std::string message =
      text("No ", std::array{"wall", "obstacle", "periodic side"}[role], " was found.");
  for (const std::string &fault : faults)
    message += " " + fault;
  throw Failure(message);
}

} // namespace

std::vector<std::string> checkChoices(const Input &input, const Choices &choices,
                                      const Ranks &ranks) {
  std::vector<std::string> warnings;
  const std::string largeLabels = warnOfLargeLabels(input, ranks);
  try {
    for (const hcd_role role : {HCD_ROLE_WALL, HCD_ROLE_OBSTACLE, HCD_ROLE_PERIODIC})
      checkRole(input, choices, role, ranks, warnings);
  } catch (const Failure &failure) {
    throw Failure(text(failure.what(), largeLabels.empty() ? "" : " ", largeLabels));
  }
  if (!largeLabels.empty())
    warnings.push_back(largeLabels);
  if (input.isWholeBoundary && isFoamWithoutPatches(input, ranks))
    warnings.push_back(text("This OpenFOAM case has no patch loaded. ", loadPatches,
                            " Until then inlets, outlets and empty sides are wall too."));
  return warnings;
}

} // namespace hopfcole
