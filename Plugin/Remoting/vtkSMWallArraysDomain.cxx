#include "vtkSMWallArraysDomain.h"

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkSMWallArraysDomain);

vtkPVDataInformation *vtkSMWallArraysDomain::GetExtraDataInformation() {
  return this->GetInputDataInformation("Walls");
}
