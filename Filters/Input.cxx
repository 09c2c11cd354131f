#include "Input.h"

#include "CellReader.h"
#include "Failure.h"
#include "Ranks.h"

#include <vtkDataSet.h>

#include <algorithm>

namespace hopfcole {
namespace {

WallArray agreeOnUsualArray(const std::vector<Block> &blocks, const Ranks &ranks) {
  const std::size_t position = ranks.min(findUsualWallArray(blocks));
  if (position < usualWallArrays().size())
    return usualWallArrays()[position];
  std::set<std::string> names;
  for (const WallArray &array : usualWallArrays())
    names.insert(array.name);
  throw Failure(text("Wall Ids are given, but no Boundary Array, and the mesh has none of the ",
                     "usual ones (", listed(names), "). Choose the array that holds the ids."));
}

} // namespace

bool Input::isSelected(std::size_t block) const {
  return std::any_of(selected.begin(), selected.end(),
                     [&](const std::vector<bool> &chosen) { return chosen[block]; });
}

Input surveyInput(vtkDataObject *mesh, WallChoice wall, const Ranks &ranks) {
  Input input;
  input.wall = std::move(wall);
  ranks.together([&] {
    input.blocks = listBlocks(mesh);
    input.surfaceBlocks = listBlocks(input.wall.surface);
    for (Block &block : input.surfaceBlocks)
      block.name = block.name.empty() ? "Walls" : "Walls/" + block.name;
    for (const Block &block : input.blocks) {
      input.blockDimensions.push_back(CellReader(block).highestDimension());
      input.dimension = std::max(input.dimension, input.blockDimensions.back());
      input.isEmpty = input.isEmpty && block.data->GetNumberOfPoints() == 0;
    }
    for (const std::string &selector : input.wall.selectors)
      input.selected.push_back(selectBlocks(mesh, input.blocks, selector, input.wall.assemblyName));
  });
  input.dimension = ranks.max(input.dimension);
  input.isEmpty = !ranks.any(!input.isEmpty) && input.dimension < 0;
  if (input.isEmpty)
    return input;

  if (input.dimension < 2)
    throw Failure(text("The input has only ", input.dimension == 1 ? "lines" : "points",
                       ", and the distance needs surface or volume cells. Load the whole mesh, or ",
                       "make cells with Delaunay 2D or Delaunay 3D."));
  if (input.wall.array.name.empty() && !input.wall.ids.empty())
    input.wall.array = agreeOnUsualArray(input.blocks, ranks);
  return input;
}

} // namespace hopfcole
