#ifndef vtkPVLoadedBlocksInformation_h
#define vtkPVLoadedBlocksInformation_h

#include "vtkHopfColeDistanceRemotingModule.h"
#include "vtkPVWallIdsInformation.h"

#include <string>
#include <vector>

/**
 * Asks every rank of the server, once for all selectors, which of them choose a block with points.
 * GetIds then gives their numbers.
 */
class VTKHOPFCOLEDISTANCEREMOTING_EXPORT vtkPVLoadedBlocksInformation
    : public vtkPVWallIdsInformation {
public:
  static vtkPVLoadedBlocksInformation *New();
  vtkTypeMacro(vtkPVLoadedBlocksInformation, vtkPVWallIdsInformation);
  vtkPVLoadedBlocksInformation(const vtkPVLoadedBlocksInformation &) = delete;
  void operator=(const vtkPVLoadedBlocksInformation &) = delete;

  /// Call it before gathering.
  void SetSelectors(int port, const std::string &tree, const std::vector<std::string> &selectors);

  void CopyFromObject(vtkObject *source) override;
  void CopyParametersToStream(vtkMultiProcessStream &stream) override;
  void CopyParametersFromStream(vtkMultiProcessStream &stream) override;

protected:
  vtkPVLoadedBlocksInformation() = default;
  ~vtkPVLoadedBlocksInformation() override = default;

private:
  std::string Tree;
  std::vector<std::string> Selectors;
};

#endif
