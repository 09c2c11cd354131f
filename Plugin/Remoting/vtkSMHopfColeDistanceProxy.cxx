#include "vtkSMHopfColeDistanceProxy.h"

#include "LeafSelectors.h"

#include <vtkObjectFactory.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMSettings.h>
#include <vtkSMStringVectorProperty.h>

#include <string>

vtkStandardNewMacro(vtkSMHopfColeDistanceProxy);

namespace {

// ParaView paints NaN yellow, like a value. As a default for these arrays, below the user's own
// settings, it becomes grey.
void MakeNanGrey() {
  vtkSMSettings *settings = vtkSMSettings::GetInstance();
  std::string missing;
  for (const std::string name :
       {"Distance", "ViscousDistance", "Phi", "ExactDistance", "Error", "ViscousError",
        "RelativeError", "Direction", "SignedDistance", "FirstCellDistance"}) {
    if (!settings->HasSetting((".array_lookup_tables." + name).c_str())) {
      missing += (missing.empty() ? "\"" : ", \"") + name +
                 R"(": {"PVLookupTable": {"NanColor": [0.6, 0.6, 0.6]}})";
    }
  }
  if (!missing.empty()) {
    settings->AddCollectionFromString(R"({"array_lookup_tables": {)" + missing + "}}", 0);
  }
}

} // namespace

void vtkSMHopfColeDistanceProxy::PostUpdateData(bool usingCache) {
  this->Superclass::PostUpdateData(usingCache);
  MakeNanGrey();
  this->UpdatePropertyInformation();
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
