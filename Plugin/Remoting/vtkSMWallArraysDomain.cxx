#include "vtkSMWallArraysDomain.h"

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkSMWallArraysDomain);

void vtkSMWallArraysDomain::Update(vtkSMProperty *requestingProperty) {
  const DeferDomainModifiedEvents untilTheEnd(this);
  this->IsUpdating = true;
  this->Superclass::Update(requestingProperty);
  this->IsUpdating = false;
}

vtkPVDataInformation *vtkSMWallArraysDomain::GetExtraDataInformation() {
  return this->GetRequiredProperty("Walls") ? this->GetInputDataInformation("Walls") : nullptr;
}
