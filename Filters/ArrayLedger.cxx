#include "ArrayLedger.h"

#include "Failure.h"
#include "Ranks.h"

#include <vtkDataObject.h>
#include <vtkFieldData.h>
#include <vtkNew.h>
#include <vtkSmartPointer.h>
#include <vtkStringArray.h>

namespace hopfcole {
namespace {

constexpr const char *listName = "HopfColeArrays";

// What counts as an earlier run's where its list is gone, as after Append Datasets.
const std::set<std::string> &usualResults() {
  static const std::set<std::string> names = [] {
    std::set<std::string> all = {"cell array 'Distance'", "cell array 'FirstCellDistance'"};
    for (const char *name :
         {"Distance", "ViscousDistance", "Phi", "ExactDistance", "Error", "ViscousError",
          "RelativeError", "Direction", "NearestWallId", "SignedDistance"})
      all.insert(text("point array '", name, "'"));
    for (const char *name : {"Wall", "Periods", "Accuracy", "Viscosity", "Iterations", "Residuals",
                             "Correction", "Solver", "ErrorMax", "ErrorMean"})
      all.insert(text("field array '", name, "'"));
    return all;
  }();
  return names;
}

struct Entry {
  vtkFieldData *owner;
  vtkSmartPointer<vtkAbstractArray> array;
};

std::map<std::string, Entry> arraysOf(const std::map<std::string, vtkFieldData *> &owners) {
  std::map<std::string, Entry> entries;
  for (const auto &[kind, owner] : owners) {
    for (int number = 0; number < owner->GetNumberOfArrays(); ++number)
      if (const char *name = owner->GetArrayName(number))
        entries[kind + " array '" + name + "'"] = {owner, owner->GetAbstractArray(number)};
  }
  return entries;
}

} // namespace

ArrayLedger::ArrayLedger(vtkDataObject &output)
    : output(output), followsRun(output.GetFieldData()->HasArray("Wall") &&
                                 output.GetFieldData()->HasArray("ErrorMean")) {
  auto *list = vtkStringArray::SafeDownCast(output.GetFieldData()->GetAbstractArray(listName));
  for (vtkIdType number = 0; list && number < list->GetNumberOfValues(); ++number)
    earlier.insert(list->GetValue(number));
}

void ArrayLedger::watchMesh(vtkDataObject &block, const std::function<void()> &write) {
  vtkFieldData *points = block.GetAttributesAsFieldData(vtkDataObject::POINT);
  watch({{"point", points}, {"cell", block.GetAttributesAsFieldData(vtkDataObject::CELL)}},
        followsRun || points->HasArray("ViscousDistance"), write);
}

void ArrayLedger::watchRoot(const std::function<void()> &write) {
  watch({{"field", output.GetFieldData()}}, followsRun, write);
}

void ArrayLedger::watch(const Owners &owners, bool holdsResults,
                        const std::function<void()> &write) {
  auto before = arraysOf(owners);
  for (const std::string &name : earlier.empty() && holdsResults ? usualResults() : earlier)
    if (const auto entry = before.find(name); entry != before.end()) {
      entry->second.owner->RemoveArray(entry->second.array->GetName());
      // Other programs write these names too, so with no list their loss is told.
      if (!earlier.empty() ||
          (name != "point array 'Direction'" && name != "point array 'SignedDistance'"))
        before.erase(entry);
    }
  write();
  for (const auto &[name, entry] : arraysOf(owners))
    if (const auto old = before.find(name); old != before.end() && old->second.array == entry.array)
      before.erase(old);
    else
      added.insert(name);
  for (const auto &[name, entry] : before)
    lost.insert(name);
}

std::string ArrayLedger::close(const Ranks &ranks) {
  vtkNew<vtkStringArray> list;
  list->SetName(listName);
  for (const std::string &name : ranks.unite(added))
    list->InsertNextValue(name);
  output.GetFieldData()->AddArray(list);
  const std::set<std::string> names = ranks.unite(lost);
  if (names.empty())
    return "";
  return text(
      "The filter's results have these names, so the input's own are replaced or left out: ",
      listed(names), ". To keep them, apply Rename Arrays first.");
}

} // namespace hopfcole
