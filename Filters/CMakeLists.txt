vtk_module_add_module(HopfColeDistance::Filters
  CLASSES
    vtkHopfColeDistance
    vtkHopfColeShortestPaths
  PRIVATE_CLASSES
    Blocks
    Case
    CellPatterns
    Datasets
    Expression
    HighOrderCells
    Ranks
  PRIVATE_HEADERS
    Cells.h
    Failure.h
    Library.h
    NodeFinder.h
    Progress.h
    VtkVersions.h)

if(HCD_WITH_MPI AND TARGET VTK::ParallelMPI)
  vtk_module_definitions(HopfColeDistance::Filters PRIVATE HCD_WITH_MPI)
  vtk_module_link(HopfColeDistance::Filters PRIVATE hcd_mpi_static)
else()
  vtk_module_link(HopfColeDistance::Filters PRIVATE hcd_static)
endif()
