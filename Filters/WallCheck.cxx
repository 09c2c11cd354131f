#include "WallCheck.h"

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

std::string explainIds(const std::vector<int> &missing, const Input &input, const Ranks &ranks) {
  const WallArray &array = input.wall.array;
  const auto names = ranks.unite(arrayNames(input, array.onPoints));
  if (names.count(array.name) == 0)
    return text("The mesh has no ", array.description(),
                ". Choose a Boundary Array among: ", listed(names), ".");

  std::set<std::string> ownIds;
  ranks.together([&] {
    for (const int id : listWallIds(input.blocks, array, input.dimension))
      ownIds.insert(std::to_string(id));
  });
  std::set<int> present;
  for (const std::string &id : ranks.unite(ownIds))
    present.insert(std::stoi(id));

  const char *carrier = array.onPoints ? "point" : input.dimension == 3 ? "face" : "line";
  const std::string fault = missing.empty()
                                ? text("No Wall Ids are chosen in the ", array.description(), ".")
                                : text("No ", carrier, " has the id ", listed(missing), " in the ",
                                       array.description(), ".");
  if (present.empty() && !array.onPoints)
    return text(fault, " Only cells of a lower dimension than the mesh can be wall, and none has ",
                "an id. Export the boundary's cells too, or tag points.");
  return text(fault, " Choose Wall Ids among those present: ", listed(present), ".");
}

std::string explainSelectors(const std::vector<std::string> &missing, const Input &input,
                             const Ranks &ranks) {
  std::set<std::string> ownNames;
  for (const Block &block : input.blocks)
    if (!block.name.empty() && block.data->GetNumberOfPoints() > 0)
      ownNames.insert("//" + vtkDataAssembly::MakeValidNodeName(block.name.c_str()));
  return text("Wall Blocks ", listed(missing), " chose no block with cells of a lower dimension ",
              "than the mesh. The blocks are: ", listed(ranks.unite(ownNames)), ". Readers load ",
              "patches and side sets only when they are ticked in the reader's properties.",
              ranks.isAlone() ? "" : " The CGNS Series Reader loads none in parallel.");
}

} // namespace

std::vector<std::string> checkWall(const Input &input, const Reading &reading, const Ranks &ranks) {
  const WallChoice &wall = input.wall;
  if (wall.isWholeBoundary())
    return {};

  std::vector<int> missingIds;
  for (const int id : wall.ids)
    if (!ranks.any(reading.idsFound.count(id) > 0))
      missingIds.push_back(id);

  std::vector<std::string> missingSelectors;
  for (std::size_t selector = 0; selector < wall.selectors.size(); ++selector) {
    bool isFound = false;
    for (std::size_t block = 0; block < input.blocks.size(); ++block)
      isFound = isFound || (input.selected[selector][block] && reading.givesWall[block]);
    if (!ranks.any(isFound))
      missingSelectors.push_back(wall.selectors[selector]);
  }

  const bool surfaceGivesWall = ranks.any(reading.surfaceGivesWall);
  std::vector<std::string> faults;
  if (!missingIds.empty() || (wall.ids.empty() && wall.selectors.empty() && !wall.surface))
    faults.push_back(explainIds(missingIds, input, ranks));
  if (!missingSelectors.empty())
    faults.push_back(explainSelectors(missingSelectors, input, ranks));
  if (wall.surface && !surfaceGivesWall)
    faults.emplace_back("The Walls input is empty. Give it cells or points of the mesh.");

  if (surfaceGivesWall || missingIds.size() < wall.ids.size() ||
      missingSelectors.size() < wall.selectors.size())
    return faults;
  std::string message = "No wall was found.";
  for (const std::string &fault : faults)
    message += " " + fault;
  throw Failure(message);
}

} // namespace hopfcole
