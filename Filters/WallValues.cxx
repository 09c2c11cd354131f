#include "WallValues.h"

#include "Failure.h"
#include "Ranks.h"

#include <vtkCellData.h>
#include <vtkDataSet.h>
#include <vtkDoubleArray.h>
#include <vtkPointData.h>
#include <vtkTypeInt64Array.h>

#include <cmath>

namespace hopfcole {
namespace {

// The core holds whole numbers as doubles.
constexpr double largestWholeNumber = 0x1p53;

class WallReader {
public:
  WallReader(const Input &input, const Solver &solver, const Ranks &ranks)
      : input(input), solver(solver), ranks(ranks) {
    for (std::size_t number = 0; number < input.blocks.size(); ++number)
      if (hcd_result_holds_wall(solver.result(), static_cast<int>(number)))
        holders.push_back(number);
  }

  std::set<std::string> listNames(bool onCells) const {
    std::set<std::string> names;
    for (const std::size_t number : holders)
      for (int k = 0; k < dataOf(number, onCells).GetNumberOfArrays(); ++k)
        if (const char *name = dataOf(number, onCells).GetArrayName(k);
            name && find(number, name, onCells))
          names.insert(name);
    return ranks.unite(names);
  }

  std::set<std::string> listBlocksWithout(const std::string &name, bool onCells) const {
    std::set<std::string> names;
    for (const std::size_t number : holders)
      if (!find(number, name, onCells))
        names.insert("'" + input.blocks[number].name + "'");
    return ranks.unite(names);
  }

  // Reads the wall's point or cell array, for the mesh's points or cells.
  void read(const std::string &name, bool fromCells, bool toCells,
            std::vector<WallValues> &all) const {
    int components = 0;
    bool hasFractions = false;
    for (const std::size_t number : holders)
      if (vtkDataArray *array = find(number, name, fromCells)) {
        components = std::max(components, array->GetNumberOfComponents());
        hasFractions |= array->GetDataType() == VTK_FLOAT || array->GetDataType() == VTK_DOUBLE;
      }
    hcd_wall_array request{};
    request.size = sizeof request;
    request.components = ranks.max(components);
    request.is_on_cells = fromCells;
    request.is_discrete = !ranks.any(hasFractions);

    std::vector<std::vector<double>> copies(input.blocks.size());
    std::vector<std::vector<double>> results(input.meshBlockCount);
    std::vector<const double *> sources(input.blocks.size());
    std::vector<double *> targets(input.blocks.size());
    ranks.together([&] {
      for (const std::size_t number : holders)
        if (vtkDataArray *array = find(number, name, fromCells))
          sources[number] = (copies[number] = copyOf(*array, request)).data();
      for (std::size_t number = 0; number < results.size(); ++number) {
        results[number].resize(countOf(number, toCells) * request.components);
        targets[number] = results[number].data();
      }
    });
    request.sources = sources.data();
    (toCells ? request.at_cells : request.at_points) = targets.data();
    solver.check(ranks.getWallValues(*solver.result(), request));
    ranks.together([&] {
      for (std::size_t number = 0; number < results.size(); ++number)
        (toCells ? all[number].onCells : all[number].onPoints)
            .push_back(arrayOf("Wall_" + name, results[number], request));
    });
  }

private:
  vtkDataSetAttributes &dataOf(std::size_t number, bool onCells) const {
    return *input.blocks[number].data->GetAttributes(onCells ? vtkDataObject::CELL
                                                             : vtkDataObject::POINT);
  }

  vtkIdType countOf(std::size_t number, bool onCells) const {
    vtkDataSet &data = *input.blocks[number].data;
    return onCells ? data.GetNumberOfCells() : data.GetNumberOfPoints();
  }

  vtkDataArray *find(std::size_t number, const std::string &name, bool onCells) const {
    vtkDataArray *array = dataOf(number, onCells).GetArray(name.c_str());
    return array && array->GetNumberOfTuples() >= countOf(number, onCells) ? array : nullptr;
  }

  static std::vector<double> copyOf(vtkDataArray &array, const hcd_wall_array &request) {
    if (array.GetNumberOfComponents() != request.components)
      throw Failure(text("The wall's array '", array.GetName(), "' has ",
                         array.GetNumberOfComponents(), " components in one block and ",
                         request.components, " in another. Rename one of them."));
    std::vector<double> values(array.GetNumberOfValues());
    for (vtkIdType tuple = 0; tuple < array.GetNumberOfTuples(); ++tuple)
      array.GetTuple(tuple, &values[tuple * request.components]);
    for (const double value : values)
      if (request.is_discrete && std::abs(value) >= largestWholeNumber)
        throw Failure(text(
            "The wall's array '", array.GetName(),
            "' has whole numbers from 2^53 up, which would be rounded. Number its values anew."));
    return values;
  }

  static vtkSmartPointer<vtkDataArray> arrayOf(const std::string &name,
                                               const std::vector<double> &values,
                                               const hcd_wall_array &request) {
    vtkSmartPointer<vtkDataArray> array = vtkSmartPointer<vtkDoubleArray>::New();
    if (request.is_discrete)
      array = vtkSmartPointer<vtkTypeInt64Array>::New();
    array->SetName(name.c_str());
    array->SetNumberOfComponents(request.components);
    if (!array->SetNumberOfValues(static_cast<vtkIdType>(values.size())))
      throw std::bad_alloc();
    for (vtkIdType k = 0; k < array->GetNumberOfValues(); ++k)
      array->SetComponent(k / request.components, static_cast<int>(k % request.components),
                          request.is_discrete && std::isnan(values[k]) ? -1 : values[k]);
    return array;
  }

  const Input &input;
  const Solver &solver;
  const Ranks &ranks;
  std::vector<std::size_t> holders; // the blocks that hold some of the wall
};

} // namespace

std::vector<WallValues> readWallValues(const std::vector<std::string> &names, bool withCells,
                                       const Input &input, const Solver &solver, const Ranks &ranks,
                                       std::vector<std::string> &warnings) {
  std::vector<WallValues> all(input.meshBlockCount);
  if (names.empty())
    return all;
  const WallReader reader(input, solver, ranks);
  const std::set<std::string> onPoints = reader.listNames(false);
  const std::set<std::string> onCells = reader.listNames(true);
  for (const std::string &name : std::set<std::string>(names.begin(), names.end())) {
    const bool isOnPoints = onPoints.count(name) > 0;
    const bool isOnCells = onCells.count(name) > 0;
    if (!isOnPoints && !isOnCells)
      throw Failure(text("The wall has no array '", name, "'. Its point arrays: ", listed(onPoints),
                         ". Its cell arrays: ", listed(onCells),
                         ". Choose Wall Arrays among those, or load that one in the reader."));
    // Where the wall has both, points take the point array, and cells the cell array.
    reader.read(name, !isOnPoints, false, all);
    if (withCells)
      reader.read(name, isOnCells, true, all);
    if (const auto without = reader.listBlocksWithout(name, !isOnPoints); !without.empty())
      warnings.push_back(text("Part of the wall has no array '", name, "': ", listed(without),
                              ". Wall_", name, " is NaN, or -1, where that part is nearest."));
  }
  return all;
}

} // namespace hopfcole
