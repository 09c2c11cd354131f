vtk_module_add_module(HopfColeDistance::Readers
  CLASSES
    vtkHopfColeGmshReader
    vtkHopfColeMeshReader
    vtkHopfColeSU2Reader
  PRIVATE_CLASSES
    FileBlocks)

vtk_module_link(HopfColeDistance::Readers PRIVATE hcd_parsers)
