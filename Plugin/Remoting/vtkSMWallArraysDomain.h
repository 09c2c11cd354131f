#ifndef vtkSMWallArraysDomain_h
#define vtkSMWallArraysDomain_h

#include "vtkHopfColeDistanceRemotingModule.h"

#include <vtkSMArrayListDomain.h>

/**
 * The arrays of two inputs: the required properties with the functions `Input` and `Walls`.
 */
class VTKHOPFCOLEDISTANCEREMOTING_EXPORT vtkSMWallArraysDomain : public vtkSMArrayListDomain {
public:
  static vtkSMWallArraysDomain *New();
  vtkTypeMacro(vtkSMWallArraysDomain, vtkSMArrayListDomain);
  vtkSMWallArraysDomain(const vtkSMWallArraysDomain &) = delete;
  void operator=(const vtkSMWallArraysDomain &) = delete;

protected:
  vtkSMWallArraysDomain() = default;
  ~vtkSMWallArraysDomain() override = default;

  vtkPVDataInformation *GetExtraDataInformation() override;
};

#endif
