vtk_module_add_module(HopfColeDistance::Filters
  CLASSES
    vtkHopfColeDistance
  PRIVATE_CLASSES
    Blocks
    CellCentres
    CellPatterns
    CellReader
    FaceSplitter
    Gaps
    Input
    Lattices
    Output
    Piece
    PieceReader
    Ranks
    Reference
    ResultCache
    SharedCorners
    Simplices
    Sites
    Solve
    WallArray
    WallCheck
    WallFinder
    WallFit
    Weld
  PRIVATE_HEADERS
    Cells.h
    Failure.h
    Geometry.h
    LargePages.h
    PointTree.h
    Progress.h
    Result.h)

find_path(NANOFLANN_INCLUDE_DIR nanoflann.hpp REQUIRED)
vtk_module_include(HopfColeDistance::Filters SYSTEM PRIVATE "${NANOFLANN_INCLUDE_DIR}")
vtk_module_link(HopfColeDistance::Filters PRIVATE hcd_static)
