#include "vtkSMHopfColeDistanceProxy.h"

#include "vtkHopfColeDistance.h"

#include <vtkObjectFactory.h>
#include <vtkSMPropertyHelper.h>

#include <cmath>
#include <sstream>
#include <string>

vtkStandardNewMacro(vtkSMHopfColeDistanceProxy);

namespace {

std::string Summarise(vtkSMProxy *proxy) {
  const auto number = [proxy](const char *name) {
    return vtkSMPropertyHelper(proxy, name).GetAsDouble();
  };
  const auto word = [proxy](const char *name) {
    const char *value = vtkSMPropertyHelper(proxy, name).GetAsString();
    return std::string(value ? value : "");
  };
  if (word("UsedWall").empty()) {
    return "No distance was computed.";
  }

  std::ostringstream text;
  text.precision(4);
  text << word("UsedWall");
  for (const char *name : {"UsedPeriods", "UsedRanks"}) {
    if (!word(name).empty()) {
      text << '\n' << word(name);
    }
  }
  const std::string correction = word("UsedCorrection");
  if (correction.empty()) {
    text << "\nRoute       Straight";
  } else {
    text << "\nViscosity   " << number("UsedViscosity") << "\nCorrection  " << correction
         << "\nSolver      " << word("UsedSolver") << "\nIterations  " << number("Iterations");
  }
  if (!std::isnan(number("ErrorMax"))) {
    text << "\nError max   " << number("ErrorMax") << "\nError mean  " << number("ErrorMean");
    const bool isOwnReference = number("Reference") == vtkHopfColeDistance::NEAREST_WALL ||
                                number("Reference") == vtkHopfColeDistance::SHORTEST_WAY;
    if (isOwnReference && correction == "Sharp") {
      text << "\nSharp's error proves nothing\nhere: see ViscousError.";
    } else if (isOwnReference && correction.empty()) {
      text << "\nStraight is its own reference:\nthis error proves nothing.";
    }
  }
  return text.str();
}

} // namespace

void vtkSMHopfColeDistanceProxy::PostUpdateData(bool usingCache) {
  this->Superclass::PostUpdateData(usingCache);
  this->UpdatePropertyInformation();
  vtkSMPropertyHelper(this, "Summary").Set(Summarise(this).c_str());
}
