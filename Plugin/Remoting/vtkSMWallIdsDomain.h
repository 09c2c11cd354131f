#ifndef vtkSMWallIdsDomain_h
#define vtkSMWallIdsDomain_h

#include "vtkHopfColeDistanceRemotingModule.h"

#include <vtkSMEnumerationDomain.h>

/**
 * The ids that could be walls. ParaView shows an enumeration on a repeatable property as a list
 * to tick, so the plugin needs no Qt code.
 *
 * Its required properties have the functions `Input` and `ArraySelection`, and perhaps `Walls`.
 * Where `Walls` has the array, its ids are listed in place of the mesh's. The proxy's `HasIds` is
 * set to whether there are any.
 */
class VTKHOPFCOLEDISTANCEREMOTING_EXPORT vtkSMWallIdsDomain : public vtkSMEnumerationDomain {
public:
  static vtkSMWallIdsDomain *New();
  vtkTypeMacro(vtkSMWallIdsDomain, vtkSMEnumerationDomain);
  vtkSMWallIdsDomain(const vtkSMWallIdsDomain &) = delete;
  void operator=(const vtkSMWallIdsDomain &) = delete;

  void Update(vtkSMProperty *requestingProperty) override;

  /// Ticks nothing, which makes the whole boundary the wall.
  int SetDefaultValues(vtkSMProperty *property, bool useUncheckedValues) override;

protected:
  vtkSMWallIdsDomain() = default;
  ~vtkSMWallIdsDomain() override = default;
};

#endif
