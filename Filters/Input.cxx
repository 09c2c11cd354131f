#include "Input.h"

#include "CellReader.h"
#include "Failure.h"
#include "Ranks.h"

#include <vtkDataSet.h>

#include <algorithm>

namespace hopfcole {
namespace {

WallArray agreeOnUsualArray(const std::vector<Block> &mesh, const std::vector<Block> &surface,
                            const Ranks &ranks) {
  for (const auto *blocks : {&mesh, &surface})
    if (const std::size_t position = ranks.min(findUsualWallArray(*blocks));
        position < usualWallArrays().size())
      return usualWallArrays()[position];
  std::set<std::string> names;
  for (const WallArray &array : usualWallArrays())
    names.insert(array.name);
  throw Failure(text("Ids are given, but no Boundary Array, and the mesh has none of the ",
                     "usual ones (", listed(names), "). Choose the array that holds the ids."));
}

// The core would tell the same, but only after a grid's points had been made for it.
void requireWithinLimit(vtkDataSet &data, int dimension, bool isStraight) {
  if (data.GetNumberOfPoints() > HCD_MAX_COUNT)
    throw Failure(text("The mesh has ", data.GetNumberOfPoints(), " points, and the limit is ",
                       HCD_MAX_COUNT, " on each rank. Use a coarser mesh, or more ranks."));
  const vtkIdType count = 6 * data.GetNumberOfCells();
  if (!isStraight && data.GetExtentType() == VTK_3D_EXTENT && dimension == 3 &&
      count > HCD_MAX_COUNT && !data.HasAnyBlankCells())
    throw Failure(text("The grid has ", count,
                       " cells once split into tetrahedra, and the limit is ", HCD_MAX_COUNT,
                       " on each rank. Use a coarser grid, more ranks, or the Straight route."));
}

// An id that a face has is that face's, since Gmsh numbers the groups of each dimension apart.
std::set<int> findObstacleFaceIds(const Input &input, const Ranks &ranks) {
  const std::set<int> &asked = input.request.roles[HCD_ROLE_OBSTACLE].ids;
  std::set<int> own, all;
  if (asked.empty() || !input.hasLowerCells || input.request.array.onPoints)
    return all;
  ranks.together([&] { own = listWallIds(input.blocks, input.request.array, input.dimension); });
  for (const int id : asked)
    if (ranks.any(own.count(id) > 0 || (own.size() == mostListedIds && id > *own.rbegin())))
      all.insert(id);
  return all;
}

// A script that gives only the array's name leaves it on the points, wherever it is.
void settleArray(Input &input, const std::vector<Block> &surface, const Ranks &ranks) {
  WallArray &array = input.request.array;
  const auto &roles = input.request.roles;
  if (array.name.empty() && std::any_of(roles.begin(), roles.end(),
                                        [](const Selection &role) { return !role.ids.empty(); }))
    array = agreeOnUsualArray(input.blocks, surface, ranks);
  const WallArray other = {array.name, !array.onPoints};
  if (!ranks.any(array.isIn(input.blocks) || array.isIn(surface)) &&
      ranks.any(other.isIn(input.blocks) || other.isIn(surface)))
    array = other;
  input.surfaceHasArray = ranks.any(array.isIn(surface));
}

} // namespace

Input surveyInput(vtkDataObject *mesh, Request request, const Ranks &ranks) {
  Input input;
  input.request = std::move(request);
  const Request &asked = input.request;
  std::vector<Block> surface;
  int lowest = 3;
  ranks.together([&] {
    input.blocks = listBlocks(mesh, asked.isStraight);
    surface = listBlocks(asked.surface, true);
    for (Block &block : surface)
      block.name = block.name.empty() ? "Walls" : "Walls/" + block.name;
    for (const Block &block : input.blocks) {
      CellReader reader(block);
      const auto [low, high] = reader.dimensionRange();
      input.isLoneImage = ranks.isAlone() && input.blocks.size() == 1 &&
                          block.data->IsA("vtkImageData") && !reader.hidesCells();
      if (!input.isLoneImage)
        requireWithinLimit(*block.data, high, asked.isStraight);
      input.blockDimensions.push_back(high);
      input.dimension = std::max(input.dimension, high);
      lowest = std::min(lowest, low);
      input.isEmpty = input.isEmpty && block.data->GetNumberOfPoints() == 0;
    }
    for (std::size_t role = 0; role < asked.roles.size(); ++role)
      input.selected[role] =
          selectBlocks(mesh, input.blocks, asked.roles[role].selectors, asked.assemblyName);
  });
  input.dimension = ranks.max(input.dimension);
  input.hasLowerCells = ranks.min(lowest) < input.dimension;
  input.isEmpty = !ranks.any(!input.isEmpty) && input.dimension < 0;
  if (input.isEmpty)
    return input;

  // An array with no ids at all is a choice that was begun, and not one of the whole boundary.
  const bool hasOtherIds =
      !asked.roles[HCD_ROLE_OBSTACLE].ids.empty() || !asked.roles[HCD_ROLE_PERIODIC].ids.empty();
  input.isWholeBoundary = asked.roles[HCD_ROLE_WALL].isEmpty() && !asked.surface &&
                          (asked.array.name.empty() || hasOtherIds);
  if (input.isWholeBoundary && ranks.any(mesh && mesh->IsA("vtkUniformGridAMR")))
    throw Failure("The levels of an AMR dataset have no one boundary to take as the wall. Choose a "
                  "wall, or give a surface as the Walls input.");
  settleArray(input, surface, ranks);
  input.obstacleFaceIds = findObstacleFaceIds(input, ranks);
  input.meshBlockCount = input.blocks.size();
  input.blocks.insert(input.blocks.end(), surface.begin(), surface.end());
  return input;
}

} // namespace hopfcole
