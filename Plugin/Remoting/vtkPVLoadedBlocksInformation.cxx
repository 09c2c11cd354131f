#include "vtkPVLoadedBlocksInformation.h"

#include "vtkHopfColeDistance.h"

#include <vtkMultiProcessStream.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkPVLoadedBlocksInformation);

void vtkPVLoadedBlocksInformation::SetSelectors(int port, const std::string &tree,
                                                const std::vector<std::string> &selectors) {
  this->Port = port;
  this->Tree = tree;
  this->Selectors = selectors;
}

void vtkPVLoadedBlocksInformation::CopyFromObject(vtkObject *source) {
  auto *algorithm = vtkAlgorithm::SafeDownCast(source);
  const std::vector<int> loaded = vtkHopfColeDistance::ListLoadedSelectors(
      algorithm ? algorithm->GetOutputDataObject(this->Port) : nullptr, this->Tree,
      this->Selectors);
  this->Ids = {loaded.begin(), loaded.end()};
}

void vtkPVLoadedBlocksInformation::CopyParametersToStream(vtkMultiProcessStream &stream) {
  stream << this->Port << this->Tree << static_cast<int>(this->Selectors.size());
  for (const std::string &selector : this->Selectors) {
    stream << selector;
  }
}

void vtkPVLoadedBlocksInformation::CopyParametersFromStream(vtkMultiProcessStream &stream) {
  int count = 0;
  stream >> this->Port >> this->Tree >> count;
  this->Selectors.resize(count);
  for (std::string &selector : this->Selectors) {
    stream >> selector;
  }
}
