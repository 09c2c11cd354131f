#include "vtkSMWallIdsDomain.h"

#include "vtkPVWallIdsInformation.h"

#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkSMProxy.h>
#include <vtkSMUncheckedPropertyHelper.h>

#include <string>

vtkStandardNewMacro(vtkSMWallIdsDomain);

void vtkSMWallIdsDomain::Update(vtkSMProperty *) {
  vtkSMUncheckedPropertyHelper input(this->GetRequiredProperty("Input"));
  vtkSMUncheckedPropertyHelper array(this->GetRequiredProperty("ArraySelection"));
  vtkSMProxy *source = input.GetNumberOfElements() > 0 ? input.GetAsProxy() : nullptr;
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
