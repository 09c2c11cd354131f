// Tells the user of what was chosen and is not there.
#include "Choices.h"

#include "Failure.h"
#include "Ranks.h"

#include <vtkDataAssembly.h>
#include <vtkDataSet.h>
#include <vtkDataSetAttributes.h>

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
    const bool isSegmented = isWall && !input.hasLowerCells && !input.surfaceHasArray;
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
  if (array.onPoints && role != HCD_ROLE_WALL)
    return text(roleNames[role], " Ids choose faces, but the ids are in the ", array.description(),
                ". Choose a cell array, or ", roleNames[role], " Blocks.");

  const std::set<int> present = idsPresent(input, role, ranks);
  const bool isOfFaces = (input.hasLowerCells || role != HCD_ROLE_WALL) && !input.surfaceHasArray;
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

std::string explainSelectors(const std::vector<std::string> &missing, hcd_role role,
                             const Input &input, const Ranks &ranks) {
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

void checkRole(const Input &input, const Choices &choices, hcd_role role, const Ranks &ranks,
               std::vector<std::string> &warnings) {
  const Selection &asked = input.request.roles[role];
  const bool hasSurface = role == HCD_ROLE_WALL && input.request.surface;
  if (role == HCD_ROLE_WALL ? input.isWholeBoundary : asked.isEmpty())
    return;
  std::vector<int> missingIds;
  for (const int id : asked.ids)
    if (!ranks.any(choices.idsFound[role].count(id) > 0))
      missingIds.push_back(id);
  std::vector<std::string> missingSelectors;
  for (const std::string &selector : asked.selectors)
    if (!ranks.any(choices.selectorsFound[role].count(selector) > 0))
      missingSelectors.push_back(selector);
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
  for (const hcd_role role : {HCD_ROLE_WALL, HCD_ROLE_OBSTACLE, HCD_ROLE_PERIODIC})
    checkRole(input, choices, role, ranks, warnings);
  return warnings;
}

} // namespace hopfcole
