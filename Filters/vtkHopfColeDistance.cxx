#include "vtkHopfColeDistance.h"

#include <vtkInformation.h>
#include <vtkMultiProcessController.h>
#include <vtkObjectFactory.h>
#include <vtkSmartPointer.h>

struct vtkHopfColeDistance::Internals {
  vtkSmartPointer<vtkMultiProcessController> Controller;
};

vtkStandardNewMacro(vtkHopfColeDistance);

vtkHopfColeDistance::vtkHopfColeDistance()
    : Scheme(0), Viscosity(0), Correction(0), OuterCondition(0), Solver(0), Tolerance(1e-4),
      MaxIterations(2000), Internal(new Internals) {
  this->SetNumberOfInputPorts(2);
}
vtkHopfColeDistance::~vtkHopfColeDistance() = default;
void vtkHopfColeDistance::PrintSelf(ostream &os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
}
void vtkHopfColeDistance::SetWallsConnection(vtkAlgorithmOutput *walls) {
  this->SetInputConnection(1, walls);
}
void vtkHopfColeDistance::AddWallId(int id) {
  this->WallIds.push_back(id);
  this->Modified();
}
void vtkHopfColeDistance::ClearWallIds() {
  this->WallIds.clear();
  this->Modified();
}
void vtkHopfColeDistance::AddWallBlock(const char *selector) {
  this->WallBlocks.emplace_back(selector);
  this->Modified();
}
void vtkHopfColeDistance::ClearWallBlocks() {
  this->WallBlocks.clear();
  this->Modified();
}
void vtkHopfColeDistance::SetController(vtkMultiProcessController *controller) {
  this->Internal->Controller = controller;
}
vtkMultiProcessController *vtkHopfColeDistance::GetController() {
  return this->Internal->Controller;
}
void vtkHopfColeDistance::ListWallIds(vtkDataObject *, int, const char *, vtkIntArray *) {}
int vtkHopfColeDistance::FillInputPortInformation(int port, vtkInformation *info) {
  info->Set(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), "vtkDataObject");
  info->Set(vtkAlgorithm::INPUT_IS_OPTIONAL(), port);
  return 1;
}
int vtkHopfColeDistance::RequestData(vtkInformation *, vtkInformationVector **,
                                     vtkInformationVector *) {
  vtkErrorMacro("This build cannot compute a distance yet.");
  return 0;
}
