"""The distance to two airfoils, saved for a solver or for ParaView.

    pvpython Examples/airfoil_distance.py "$PWD/build/HopfColeDistance.so" result.vtu
"""
import sys
from pathlib import Path

from paraview import simple

plugin, result = sys.argv[1:]
simple.LoadPlugin(str(Path(plugin).absolute()))

mesh = simple.OpenDataFile(str(Path(__file__).resolve().parent.parent / "data" / "airfoils.vtk"))
distance = simple.HopfColeDistance(
    Input=mesh, BoundaryArray=["CELLS", "CellEntityIds"], WallIds=[1])
simple.SaveData(result, distance, DataMode="Binary")

_, farthest = distance.PointData["Distance"].GetRange()
print(f"The farthest point is {farthest:.3f} from the airfoils.")
