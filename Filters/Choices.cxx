#include "Choices.h"

#include "CellReader.h"
#include "Failure.h"

#include <vtkDataArray.h>
#include <vtkDataSet.h>
#include <vtkDataSetAttributes.h>
#include <vtkUnsignedCharArray.h>

#include <utility>

namespace hopfcole {
namespace {

class Chooser {
public:
  Chooser(const Input &input, std::size_t number, const PlainBlock &plain, hcd_role role,
          Choices &choices)
      : input(input), number(number), block(input.blocks[number]), plain(plain), role(role),
        asked(input.request.roles[role]),
        choices(choices), cells{role, static_cast<int>(number), false, {}, {}},
        points{role, static_cast<int>(number), true, {}, {}} {}

  void run() {
    if (input.isSurface(number))
      chooseInSurface();
    else
      chooseInMesh();
    for (Choice *choice : {&cells, &points})
      if (!choice->numbers.empty())
        choices.list.push_back(std::move(*choice));
  }

private:
  void chooseInSurface() {
    if (role != HCD_ROLE_WALL)
      return;
    if (input.surfaceHasArray && !asked.ids.empty())
      chooseByIds(3);
    else
      chooseAll(3);
    choices.surfaceGivesWall |= !cells.numbers.empty() || !points.numbers.empty();
  }

  void chooseInMesh() {
    const int below = input.dimension - 1;
    // With no faces to mark, as in a segmented image, the ids mark solid cells.
    const bool isSegmented = role == HCD_ROLE_WALL ? !input.hasLowerCells && !input.surfaceHasArray
                                                   : role == HCD_ROLE_OBSTACLE && below > 0;
    // The straight route can measure from one sheet or line to another.
    const bool takesPeers = role == HCD_ROLE_WALL && input.request.isStraight &&
                            input.dimension < 3 && !input.hasLowerCells;
    if (!asked.ids.empty())
      chooseByIds(isSegmented ? input.dimension : below);
    const std::vector<std::size_t> &selectors = input.selected[role][number];
    if (!selectors.empty() && chooseAll(takesPeers ? input.dimension : below))
      for (const std::size_t selector : selectors)
        choices.selectorsFound[role].insert(asked.selectors[selector]);
  }

  // The vertices of a patch are a node set, which stands for the faces among them.
  bool chooseAll(int highestDimension) {
    const std::size_t before = cells.numbers.size() + points.numbers.size();
    const bool isBare = block.data->GetNumberOfCells() == 0 && role == HCD_ROLE_WALL;
    for (Index point = 0; isBare && point < plain.get().point_count; ++point)
      addPoint(point, block.label);
    for (Index cell = 0; cell < plain.cellCount(); ++cell) {
      const int dimension = plain.dimensionOf(cell);
      if (dimension == 0 && role == HCD_ROLE_WALL && highestDimension >= 0)
        addPoint(plain.firstPointOf(cell), block.label);
      else if (dimension >= 0 && dimension <= highestDimension)
        addCell(cell, block.label);
    }
    count([&](int) { return block.name; });
    return cells.numbers.size() + points.numbers.size() > before;
  }

  void chooseByIds(int highestDimension) {
    const WallArray &array = input.request.array;
    vtkDataArray *ids = array.in(block);
    int id = 0;
    if (ids && array.onPoints && role == HCD_ROLE_WALL) {
      for (Index point = 0; point < plain.get().point_count; ++point)
        if (isAsked(ids->GetComponent(point, 0), 0, id))
          addPoint(point, id);
    } else if (ids && !array.onPoints) {
      for (Index cell = 0; cell < plain.cellCount(); ++cell)
        if (const int dimension = plain.dimensionOf(cell);
            dimension >= 0 && dimension <= highestDimension &&
            isAsked(ids->GetComponent(plain.wholeOf(cell), 0), dimension, id))
          addCell(cell, id);
    } else if (ids && highestDimension == input.dimension && !input.hasLowerCells) {
      chooseCellsAtPoints(*ids);
    }
    count([&](int label) { return text(array.name, " ", label); });
  }

  // A cell with a point that is an obstacle is one itself, so that none leads through.
  void chooseCellsAtPoints(vtkDataArray &ids) {
    CellReader reader(block);
    for (Index cell = 0; cell < plain.cellCount(); ++cell) {
      if (reader.moveTo(plain.wholeOf(cell)) < 0)
        continue;
      int id = 0;
      bool isObstacle = false;
      for (const vtkIdType *point = reader.begin(); point != reader.end(); ++point)
        isObstacle |= isAsked(ids.GetComponent(*point, 0), 0, id);
      if (isObstacle)
        cells.numbers.push_back(cell);
    }
    cells.labels.resize(cells.numbers.size());
  }

  bool isAsked(double value, int dimension, int &id) {
    if (!(value >= *asked.ids.begin() && value <= *asked.ids.rbegin()))
      return false;
    id = static_cast<int>(value);
    if (id != value || asked.ids.count(id) == 0)
      return false;
    if (role == HCD_ROLE_OBSTACLE && dimension == input.dimension &&
        input.obstacleFaceIds.count(id) > 0)
      return false;
    choices.idsFound[role].insert({id, dimension});
    return true;
  }

  void addPoint(Index point, int label) {
    points.numbers.push_back(point);
    points.labels.push_back(label);
    ++uncounted[{label, 0}];
  }

  void addCell(Index cell, int label) {
    const Index whole = plain.wholeOf(cell);
    const bool isGhost = ghosts && whole < ghosts->GetNumberOfValues() &&
                         (ghosts->GetValue(whole) & vtkDataSetAttributes::DUPLICATECELL) != 0;
    if (!isGhost && (cells.numbers.empty() || plain.wholeOf(cells.numbers.back()) != whole))
      ++uncounted[{label, plain.dimensionOf(cell)}];
    cells.numbers.push_back(cell);
    cells.labels.push_back(label);
  }

  template <typename Name>
  void count(Name nameOfLabel) {
    for (const auto &[key, number] : std::exchange(uncounted, {})) {
      const int dimension = key.second;
      // In a flat mesh too, solvers call the sides of cells faces.
      const bool isFace =
          dimension == input.dimension - 1 || (dimension == 2 && input.isSurface(this->number));
      const char *thing = dimension == 0   ? "point"
                          : isFace         ? "face"
                          : dimension == 1 ? "line"
                                           : "cell";
      if (role == HCD_ROLE_WALL)
        choices.wallCounts[{nameOfLabel(key.first), thing}] += number;
    }
  }

  const Input &input;
  std::size_t number;
  const Block &block;
  const PlainBlock &plain;
  hcd_role role;
  const Selection &asked;
  Choices &choices;
  Choice cells, points;
  vtkUnsignedCharArray *ghosts = block.data->GetCellGhostArray();
  std::map<std::pair<int, int>, double> uncounted; // by label and dimension
};

} // namespace

Choices findChoices(const Input &input, const std::deque<PlainBlock> &blocks) {
  Choices choices;
  for (std::size_t number = 0; number < blocks.size(); ++number)
    for (const hcd_role role : {HCD_ROLE_WALL, HCD_ROLE_OBSTACLE, HCD_ROLE_PERIODIC})
      Chooser(input, number, blocks[number], role, choices).run();
  return choices;
}

} // namespace hopfcole
