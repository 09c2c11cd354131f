vtk_module_add_module(HopfColeDistance::Remoting
  CLASSES vtkPVWallIdsInformation vtkSMHopfColeDistanceProxy vtkSMWallArraysDomain
    vtkSMWallIdsDomain)
