#include "vtkSMHopfColeDistanceProxy.h"

#include "LeafSelectors.h"
#include "vtkHopfColeDistance.h"

#include <vtkCommand.h>
#include <vtkObjectFactory.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMStringVectorProperty.h>

#include <array>
#include <cmath>
#include <sstream>
#include <string>
#include <utility>

vtkStandardNewMacro(vtkSMHopfColeDistanceProxy);

namespace {

constexpr std::array blockLists = {"WallBlocks", "ObstacleBlocks", "PeriodicBlocks"};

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
  // Sending them now would run the filter again for the same blocks.
  this->HasUnsentPins = this->PinBlocks() || this->HasUnsentPins;
}

void vtkSMHopfColeDistanceProxy::MarkDirty(vtkSMProxy *modifiedProxy) {
  this->Superclass::MarkDirty(modifiedProxy);
  if (std::exchange(this->HasUnsentPins, false)) {
    for (const char *name : blockLists) {
      this->UpdateProperty(name);
    }
  }
}

// Ticks mean the tree that was on show, even if the same Apply loads more patches. A script's
// selectors mean the input of the next run.
void vtkSMHopfColeDistanceProxy::UpdateVTKObjects() {
  if (std::exchange(this->HasNewTicks, false)) {
    this->PinBlocks();
  }
  this->Superclass::UpdateVTKObjects();
}

int vtkSMHopfColeDistanceProxy::ReadXMLAttributes(vtkSMSessionProxyManager *manager,
                                                  vtkPVXMLElement *element) {
  if (!this->Superclass::ReadXMLAttributes(manager, element)) {
    return 0;
  }
  for (const char *name : blockLists) {
    this->GetProperty(name)->AddObserver(vtkCommand::UncheckedPropertyModifiedEvent, this,
                                         &vtkSMHopfColeDistanceProxy::NoteTicks);
  }
  return 1;
}

void vtkSMHopfColeDistanceProxy::NoteTicks(vtkObject *property, unsigned long, void *) {
  auto *list = vtkSMStringVectorProperty::SafeDownCast(property);
  std::vector<std::string> ticked;
  for (unsigned int index = 0; index < list->GetNumberOfUncheckedElements(); ++index) {
    ticked.emplace_back(list->GetUncheckedElement(index));
  }
  this->HasNewTicks = this->HasNewTicks || ticked != list->GetElements();
}

bool vtkSMHopfColeDistanceProxy::PinBlocks() {
  vtkSMPropertyHelper input(this, "Input");
  if (input.GetNumberOfElements() == 0 || !input.GetAsProxy()) {
    return false;
  }
  const std::string tree = vtkSMPropertyHelper(this, "Assembly").GetAsString();
  bool hasChanged = false;
  for (const char *name : blockLists) {
    auto *list = vtkSMStringVectorProperty::SafeDownCast(this->GetProperty(name));
    const auto leaves =
        hopfcole::leafSelectors(*input.GetAsOutputPort(), tree, list->GetElements());
    if (leaves != list->GetElements()) {
      list->SetElements(leaves);
      hasChanged = true;
    }
  }
  return hasChanged;
}
