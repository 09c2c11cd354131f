// Keeps account of the arrays that a run adds, and of the input's arrays that it displaces.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>

class vtkDataObject;
class vtkFieldData;

namespace hopfcole {

class Ranks;

class ArrayLedger {
public:
  // `output` is the copy of the input, as yet without results.
  explicit ArrayLedger(vtkDataObject &output);

  // These remove an earlier run's arrays, which would pass for this one's, from a block's points
  // and cells or from the output's field data. Then they run `write`, and note what it changed.
  void watchMesh(vtkDataObject &block, const std::function<void()> &write);
  void watchRoot(const std::function<void()> &write);

  // Lists the added arrays in the output's field data, for a later run. Gives a warning if the
  // input has lost any of its own, or else nothing. All ranks call it together.
  std::string close(const Ranks &ranks);

private:
  using Owners = std::map<std::string, vtkFieldData *>; // by "point", "cell" or "field"

  void watch(const Owners &owners, bool holdsResults, const std::function<void()> &write);

  vtkDataObject &output;
  std::set<std::string> earlier, added, lost; // each as "point array 'Phi'"
  bool followsRun;
};

} // namespace hopfcole
