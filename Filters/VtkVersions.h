// All that differs between the versions of VTK.
#pragma once

#include <vtkCellArray.h>
#include <vtkIdList.h>
#include <vtkIdTypeArray.h>
#include <vtkNew.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>
#include <vtkVersionMacros.h>

namespace hopfcole {

// From VTK 9.6 on, they may be a constant and not a plain array.
inline vtkDataArray *cellTypesOf(vtkUnstructuredGrid &grid) {
#if VTK_VERSION_NUMBER > VTK_VERSION_CHECK(9, 5, 20250900)
  return grid.GetCellTypes();
#else
  return grid.GetCellTypesArray();
#endif
}

// Whether GetFaceStream can read a polyhedron. It does not check the grid's list itself.
inline bool hasWholeFaceList(vtkUnstructuredGrid &grid, vtkIdType cell) {
#if VTK_VERSION_NUMBER > VTK_VERSION_CHECK(9, 3, 20240000)
  vtkCellArray *faces = grid.GetPolyhedronFaces();
  vtkCellArray *facesOfCells = grid.GetPolyhedronFaceLocations();
  if (!faces || !facesOfCells || cell >= facesOfCells->GetNumberOfCells())
    return false;
  vtkNew<vtkIdList> numbers;
  facesOfCells->GetCellAtId(cell, numbers);
  for (const vtkIdType face : *numbers)
    if (face < 0 || face >= faces->GetNumberOfCells())
      return false;
  return true;
#else
  vtkIdTypeArray *stream = grid.GetFaces();
  vtkIdTypeArray *starts = grid.GetFaceLocations();
  if (!stream || !starts || cell >= starts->GetNumberOfValues())
    return false;
  const vtkIdType size = stream->GetNumberOfValues();
  vtkIdType position = starts->GetValue(cell);
  if (position < 0 || position >= size)
    return false;
  for (vtkIdType left = stream->GetValue(position++); left > 0; --left) {
    if (position >= size || stream->GetValue(position) < 1 ||
        stream->GetValue(position) >= size - position)
      return false;
    position += stream->GetValue(position) + 1;
  }
  return true;
#endif
}

} // namespace hopfcole
