#include "vtkPVWallIdsInformation.h"

#include "vtkHopfColeDistance.h"

#include <vtkAlgorithm.h>
#include <vtkClientServerStream.h>
#include <vtkIntArray.h>
#include <vtkMultiProcessStream.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkPVWallIdsInformation);

void vtkPVWallIdsInformation::SetArray(int port, int association, const std::string &name) {
  this->Port = port;
  this->Association = association;
  this->ArrayName = name;
}

void vtkPVWallIdsInformation::CopyFromObject(vtkObject *source) {
  this->Ids.clear();
  auto *algorithm = vtkAlgorithm::SafeDownCast(source);
  vtkDataObject *data = algorithm ? algorithm->GetOutputDataObject(this->Port) : nullptr;
  if (!data) {
    return;
  }
  vtkNew<vtkIntArray> ids;
  const char *name = this->ArrayName.c_str();
  if (this->Role == SURFACE) {
    vtkHopfColeDistance::ListSurfaceIds(data, this->Association, name, ids);
  } else {
    vtkHopfColeDistance::ListIds(this->Role, data, this->Association, name, ids);
  }
  this->Ids.insert(ids->Begin(), ids->End());
}

void vtkPVWallIdsInformation::AddInformation(vtkPVInformation *otherRank) {
  if (auto *other = vtkPVWallIdsInformation::SafeDownCast(otherRank)) {
    this->Ids.insert(other->Ids.begin(), other->Ids.end());
  }
}

void vtkPVWallIdsInformation::CopyToStream(vtkClientServerStream *stream) {
  stream->Reset();
  *stream << vtkClientServerStream::Reply;
  for (const int id : this->Ids) {
    *stream << id;
  }
  *stream << vtkClientServerStream::End;
}

void vtkPVWallIdsInformation::CopyFromStream(const vtkClientServerStream *stream) {
  this->Ids.clear();
  for (int argument = 0; argument < stream->GetNumberOfArguments(0); ++argument) {
    int id = 0;
    if (stream->GetArgument(0, argument, &id)) {
      this->Ids.insert(id);
    }
  }
}

void vtkPVWallIdsInformation::CopyParametersToStream(vtkMultiProcessStream &stream) {
  stream << this->Port << this->Association << this->ArrayName << this->Role;
}

void vtkPVWallIdsInformation::CopyParametersFromStream(vtkMultiProcessStream &stream) {
  stream >> this->Port >> this->Association >> this->ArrayName >> this->Role;
}
