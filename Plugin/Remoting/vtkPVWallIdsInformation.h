#ifndef vtkPVWallIdsInformation_h
#define vtkPVWallIdsInformation_h

#include "vtkHopfColeDistanceRemotingModule.h"

#include <vtkPVInformation.h>

#include <set>
#include <string>

/**
 * Gathers, from every rank of the server, the ids in a source's output that could be given a role.
 */
class VTKHOPFCOLEDISTANCEREMOTING_EXPORT vtkPVWallIdsInformation : public vtkPVInformation {
public:
  static vtkPVWallIdsInformation *New();
  vtkTypeMacro(vtkPVWallIdsInformation, vtkPVInformation);
  vtkPVWallIdsInformation(const vtkPVWallIdsInformation &) = delete;
  void operator=(const vtkPVWallIdsInformation &) = delete;

  /// Says where the ids are. Call it before gathering.
  void SetArray(int port, int association, const std::string &name);

  /// One of the filter's Roles; or this for the second input, where any cell can be wall.
  static constexpr int SURFACE = -1;
  void SetRole(int role) { this->Role = role; }

  const std::set<int> &GetIds() const { return this->Ids; }

  void CopyFromObject(vtkObject *source) override;
  void AddInformation(vtkPVInformation *otherRank) override;
  void CopyToStream(vtkClientServerStream *stream) override;
  void CopyFromStream(const vtkClientServerStream *stream) override;
  void CopyParametersToStream(vtkMultiProcessStream &stream) override;
  void CopyParametersFromStream(vtkMultiProcessStream &stream) override;

protected:
  vtkPVWallIdsInformation() = default;
  ~vtkPVWallIdsInformation() override = default;

  int Port = 0;
  std::set<int> Ids;

private:
  int Association = 0;
  std::string ArrayName;
  int Role = 0;
};

#endif
