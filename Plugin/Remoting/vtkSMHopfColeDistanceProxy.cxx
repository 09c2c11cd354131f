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
  const std::string correction = word("UsedCorrection");
  if (correction.empty()) {
    return "No distance was computed.";
  }

  std::ostringstream text;
  text.precision(4);
  text << "Viscosity   " << number("UsedViscosity") << "\nCorrection  " << correction
       << "\nSolver      " << word("UsedSolver") << "\nIterations  " << number("Iterations");
  if (!std::isnan(number("ErrorMax"))) {
    text << "\nError max   " << number("ErrorMax") << "\nError mean  " << number("ErrorMean");
    if (correction == "Sharp" && number("Reference") == vtkHopfColeDistance::NEAREST_WALL) {
      text << "\nSharp uses the nearest wall, so\nthis error proves nothing.";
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
