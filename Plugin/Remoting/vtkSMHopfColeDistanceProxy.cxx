#include "vtkSMHopfColeDistanceProxy.h"

#include "LeafSelectors.h"
#include "vtkHopfColeDistance.h"

#include <vtkObjectFactory.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMStringVectorProperty.h>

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

// This comes when the input is about to change, while it still holds the blocks that were on offer.
void vtkSMHopfColeDistanceProxy::MarkDirtyFromProducer(vtkSMProxy *modifiedProxy,
                                                       vtkSMProxy *producer,
                                                       vtkSMProperty *property) {
  this->Superclass::MarkDirtyFromProducer(modifiedProxy, producer, property);
  if (property == this->GetProperty("Input")) {
    this->PinBlocks();
  }
}

void vtkSMHopfColeDistanceProxy::PinBlocks() {
  vtkSMOutputPort *input = vtkSMPropertyHelper(this, "Input").GetAsOutputPort();
  if (!input) {
    return;
  }
  const std::string tree = vtkSMPropertyHelper(this, "Assembly").GetAsString();
  for (const char *name : {"WallBlocks", "ObstacleBlocks", "PeriodicBlocks"}) {
    auto *list = vtkSMStringVectorProperty::SafeDownCast(this->GetProperty(name));
    const auto applied = hopfcole::leafSelectors(*input, tree, list->GetElements());
    const auto ticked = hopfcole::leafSelectors(*input, tree, list->GetUncheckedElements());
    if (applied != list->GetElements()) {
      list->SetElements(applied);
      this->UpdateProperty(name);
    }
    list->SetUncheckedElements(ticked); // what the panel holds for the next Apply
  }
}
