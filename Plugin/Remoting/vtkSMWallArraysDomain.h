#ifndef vtkSMWallArraysDomain_h
#define vtkSMWallArraysDomain_h

#include "vtkHopfColeDistanceRemotingModule.h"

#include <vtkSMArrayListDomain.h>

/**
 * The arrays of the required property with the function `Input`, and of that with `Walls`, if any.
 * Its `none_string` stands for a choice that the filter makes, so it gets no "forbidden" icon.
 */
class VTKHOPFCOLEDISTANCEREMOTING_EXPORT vtkSMWallArraysDomain : public vtkSMArrayListDomain {
public:
  static vtkSMWallArraysDomain *New();
  vtkTypeMacro(vtkSMWallArraysDomain, vtkSMArrayListDomain);
  vtkSMWallArraysDomain(const vtkSMWallArraysDomain &) = delete;
  void operator=(const vtkSMWallArraysDomain &) = delete;

  void Update(vtkSMProperty *requestingProperty) override;

  /// The panel asks this which entry to cross out, so it answers only while the list is built.
  char *GetNoneString() override { return this->IsUpdating ? this->NoneString : nullptr; }

protected:
  vtkSMWallArraysDomain() = default;
  ~vtkSMWallArraysDomain() override = default;

  vtkPVDataInformation *GetExtraDataInformation() override;

private:
  bool IsUpdating = false;
};

#endif
