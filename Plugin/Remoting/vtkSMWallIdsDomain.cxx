#include "vtkSMWallIdsDomain.h"

#include "vtkHopfColeDistance.h"
#include "vtkPVWallIdsInformation.h"

#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkSMProperty.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMUncheckedPropertyHelper.h>

#include <set>
#include <string>

vtkStandardNewMacro(vtkSMWallIdsDomain);

namespace {

vtkSMSourceProxy *SourceOf(vtkSMProperty *input) {
  if (!input) {
    return nullptr;
  }
  const vtkSMUncheckedPropertyHelper helper(input);
  return helper.GetNumberOfElements() > 0 ? vtkSMSourceProxy::SafeDownCast(helper.GetAsProxy())
                                          : nullptr;
}

std::set<int> GatherIds(vtkSMProperty *input, vtkSMProperty *arraySelection, int role) {
  vtkSMSourceProxy *source = SourceOf(input);
  if (!source) {
    return {};
  }
  const vtkSMUncheckedPropertyHelper array(arraySelection);
  const char *name = array.GetInputArrayNameToProcess();
  vtkNew<vtkPVWallIdsInformation> information;
  information->SetArray(static_cast<int>(vtkSMUncheckedPropertyHelper(input).GetOutputPort()),
                        array.GetInputArrayAssociation(), name ? name : "");
  information->SetRole(role);
  source->GatherInformation(information);
  return information->GetIds();
}

} // namespace

void vtkSMWallIdsDomain::Update(vtkSMProperty *) {
  vtkSMProperty *array = this->GetRequiredProperty("ArraySelection");
  const auto isOf = [&](const char *name) {
    return this->GetProperty() == array->GetParent()->GetProperty(name);
  };
  const int role = isOf("ObstacleIds")   ? vtkHopfColeDistance::OBSTACLE
                   : isOf("PeriodicIds") ? vtkHopfColeDistance::PERIODIC
                                         : vtkHopfColeDistance::WALL;
  std::set<int> ids =
      GatherIds(this->GetRequiredProperty("Walls"), array, vtkPVWallIdsInformation::SURFACE);
  if (ids.empty()) {
    ids = GatherIds(this->GetRequiredProperty("Input"), array, role);
  }

  this->RemoveAllEntries();
  for (const int id : ids) {
    this->AddEntry(std::to_string(id).c_str(), id);
  }
  this->DomainModified();
  if (role == vtkHopfColeDistance::WALL) {
    vtkSMPropertyHelper(array->GetParent(), "HasIds").Set(ids.empty() ? 0 : 1);
  }
}

int vtkSMWallIdsDomain::SetDefaultValues(vtkSMProperty *, bool) {
  // A Python state sets the ids next, as text, which ParaView refuses unless it is in the list.
  // Running the inputs, if they have not run yet, fills the list.
  for (const char *function : {"Input", "Walls"}) {
    if (vtkSMSourceProxy *source = SourceOf(this->GetRequiredProperty(function))) {
      source->UpdatePipeline();
    }
  }
  return 0;
}
