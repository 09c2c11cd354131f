#ifndef vtkSMHopfColeDistanceProxy_h
#define vtkSMHopfColeDistanceProxy_h

#include "vtkHopfColeDistanceRemotingModule.h"

#include <vtkSMSourceProxy.h>

/**
 * Fetches the filter's results after each run, and words them for the panel. ParaView itself
 * fetches information properties only before a run, so they would describe the run before.
 * It makes grey the default colour of NaN in their arrays.
 *
 * It also keeps the choice of blocks from growing. ParaView's tree stores a group when all its
 * loaded blocks are ticked, so a patch that the reader loaded later would join the wall.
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
  void MarkDirtyFromProducer(vtkSMProxy *modifiedProxy, vtkSMProxy *producer,
                             vtkSMProperty *property) override;

private:
  /// Replaces each chosen group by the blocks that it holds now.
  void PinBlocks();
};

#endif
