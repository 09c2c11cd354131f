vtk_module_add_module(HopfColeDistance::Filters
  CLASSES vtkHopfColeDistance)
