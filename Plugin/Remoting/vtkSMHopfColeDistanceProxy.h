#ifndef vtkSMHopfColeDistanceProxy_h
#define vtkSMHopfColeDistanceProxy_h

#include "vtkHopfColeDistanceRemotingModule.h"

#include <vtkSMSourceProxy.h>

/**
 * Fetches the filter's results after each run, and words them for the panel. ParaView itself
 * fetches information properties only before a run, so they would describe the run before.
 */
class VTKHOPFCOLEDISTANCEREMOTING_EXPORT vtkSMHopfColeDistanceProxy : public vtkSMSourceProxy {
public:
  static vtkSMHopfColeDistanceProxy *New();
  vtkTypeMacro(vtkSMHopfColeDistanceProxy, vtkSMSourceProxy);
  vtkSMHopfColeDistanceProxy(const vtkSMHopfColeDistanceProxy &) = delete;
  void operator=(const vtkSMHopfColeDistanceProxy &) = delete;

protected:
  vtkSMHopfColeDistanceProxy() = default;
  ~vtkSMHopfColeDistanceProxy() override = default;

  void PostUpdateData(bool usingCache) override;
};

#endif
