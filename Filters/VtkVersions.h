// All that differs between the versions of VTK.
#pragma once

#include <vtkCellArray.h>
#include <vtkIdTypeArray.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>
#include <vtkVersionMacros.h>

#include <utility>

namespace hopfcole {

// From VTK 9.6 on, they may be a constant and not a plain array.
inline vtkDataArray *cellTypesOf(vtkUnstructuredGrid &grid) {
#if VTK_VERSION_NUMBER > VTK_VERSION_CHECK(9, 5, 20250900)
  return grid.GetCellTypes();
#else
  return grid.GetCellTypesArray();
#endif
}

// The faces of polyhedra, and those of each cell: two vtkCellArray, or two plain arrays before 9.4.
inline auto polyhedraOf(vtkUnstructuredGrid &grid) {
#if VTK_VERSION_NUMBER > VTK_VERSION_CHECK(9, 3, 20240000)
  return std::pair(grid.GetPolyhedronFaces(), grid.GetPolyhedronFaceLocations());
#else
  return std::pair(grid.GetFaces(), grid.GetFaceLocations());
#endif
}

} // namespace hopfcole
