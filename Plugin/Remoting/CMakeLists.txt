vtk_module_add_module(HopfColeDistance::Remoting
  CLASSES vtkPVWallIdsInformation vtkSMHopfColeDistanceProxy vtkSMWallArraysDomain
    vtkSMWallIdsDomain
  PRIVATE_CLASSES LeafSelectors)
