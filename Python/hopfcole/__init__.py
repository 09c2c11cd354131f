"""The distance to a wall inside any mesh.

    result = hopfcole.distance(points, cells, wall=faces)
    result = hopfcole.distance(pyvista.read("wing.vtu"), wall_ids=[1])
    result.distance, result.phi, result.warnings
"""
from ._distance import Cache, distance
from ._library import Cancelled, DistanceWarning, Error, InputError
from ._result import Paths, Result

__all__ = ["Cache", "Cancelled", "DistanceWarning", "Error", "InputError", "Paths", "Result",
           "distance"]
