#include "vtkSMWallIdsDomain.h"

#include "vtkPVWallIdsInformation.h"

#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMUncheckedPropertyHelper.h>

#include <string>

vtkStandardNewMacro(vtkSMWallIdsDomain);

namespace {

vtkSMSourceProxy *SourceOf(const vtkSMPropertyHelper &input) {
  return input.GetNumberOfElements() > 0 ? vtkSMSourceProxy::SafeDownCast(input.GetAsProxy())
                                         : nullptr;
}

} // namespace

void vtkSMWallIdsDomain::Update(vtkSMProperty *) {
  vtkSMUncheckedPropertyHelper input(this->GetRequiredProperty("Input"));
  vtkSMUncheckedPropertyHelper array(this->GetRequiredProperty("ArraySelection"));
  vtkSMSourceProxy *source = SourceOf(input);
  if (!source) {
    return;
  }
  const char *name = array.GetInputArrayNameToProcess();
  vtkNew<vtkPVWallIdsInformation> information;
  information->SetArray(static_cast<int>(input.GetOutputPort()), array.GetInputArrayAssociation(),
                        name ? name : "");
  source->GatherInformation(information);

  this->RemoveAllEntries();
  for (const int id : information->GetIds()) {
    this->AddEntry(std::to_string(id).c_str(), id);
  }
  this->DomainModified();
}

int vtkSMWallIdsDomain::SetDefaultValues(vtkSMProperty *, bool) {
  // A Python state sets the ids next, as text, which ParaView refuses unless it is in the list.
  // Running the input, if it has not run yet, fills the list.
  vtkSMUncheckedPropertyHelper input(this->GetRequiredProperty("Input"));
  if (vtkSMSourceProxy *source = SourceOf(input)) {
    source->UpdatePipeline();
  }
  return 0;
}
