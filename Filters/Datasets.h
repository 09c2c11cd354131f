// Describes VTK's datasets and arrays as the core takes them. Where VTK's own arrays will do,
// nothing is copied.
#pragma once

#include <hcd_case.h>

#include <vtkDataArray.h>
#include <vtkSmartPointer.h>

#include <map>
#include <memory>
#include <string>
#include <vector>

class vtkCellArray;
class vtkDataSet;
class vtkFieldData;
class vtkIdTypeArray;

namespace hopfcole {

template <typename Items>
int countOf(const Items &items) {
  return static_cast<int>(items.size());
}

// What it gives lasts as long as it and the datasets do.
class Describer {
public:
  // `settings` tell which arrays are read.
  explicit Describer(const hcd_case &settings) : settings(settings) {}

  hcd_dataset describe(vtkDataSet &data);
  void addArrays(vtkFieldData &arrays, hcd_association on, std::vector<hcd_named_array> &list);

  template <typename T>
  const T *keep(std::vector<T> items) {
    const auto kept = std::make_shared<std::vector<T>>(std::move(items));
    lists.push_back(kept);
    return kept->data();
  }
  const char *const *keep(const std::vector<std::string> &texts);

private:
  hcd_array plain(vtkDataArray *array, int type);
  hcd_array reals(vtkDataArray *array);
  hcd_array indices(vtkDataArray *array);
  hcd_rows rowsOf(vtkCellArray *cells);
  hcd_rows rowsOf(vtkIdTypeArray *values);
  bool takeLattice(vtkDataSet &data, hcd_dataset &set);
  std::vector<hcd_cell_group> groupsOf(vtkDataSet &data, hcd_dataset &set);

  const hcd_case &settings;
  // Datasets that share one array of points must share its copy too.
  std::map<std::pair<vtkDataArray *, int>, vtkSmartPointer<vtkDataArray>> copies;
  std::vector<std::shared_ptr<void>> lists;
};

} // namespace hopfcole
