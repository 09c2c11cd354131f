import sys

import numpy as np
from hopfcoledistance.vtkHopfColeDistanceFilters import vtkHopfColeDistance
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOLegacy import vtkUnstructuredGridReader

reader = vtkUnstructuredGridReader()
reader.SetFileName(sys.argv[1])
distance = vtkHopfColeDistance()
distance.SetInputConnection(reader.GetOutputPort())
distance.AddWallId(1)
distance.Update()

result = distance.GetOutput()
radius = np.linalg.norm(vtk_to_numpy(result.GetPoints().GetData()), axis=1)
np.testing.assert_allclose(
    vtk_to_numpy(result.GetPointData().GetArray("Distance")), radius - 1, atol=0.03)
assert "paraview" not in sys.modules
