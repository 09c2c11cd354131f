"""Draws the README's picture of phi, and of the viscous distance that it gives.

    pvpython Examples/show_phi.py "$PWD/build/HopfColeDistance.so" phi.png
"""
import sys
from pathlib import Path

from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from paper_figures import DATA, triangulation
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

plugin, picture = sys.argv[1:]
simple.LoadPlugin(str(Path(plugin).absolute()))
mesh = simple.OpenDataFile(str(DATA / "half_annulus.vtk"))
grid = simple.servermanager.Fetch(simple.HopfColeDistance(Input=mesh, WallIds=[1]))

figure = Figure(figsize=(11, 2.9), layout="constrained")
for panel, name, title, scale in zip(figure.subplots(1, 2), ("Phi", "ViscousDistance"),
                                     ("φ: 1 on the wall, at the lower right", "−ν log φ"),
                                     (LogNorm(), None)):
    values = vtk_to_numpy(grid.GetPointData().GetArray(name))
    figure.colorbar(panel.tripcolor(triangulation(grid), values, shading="gouraud", norm=scale))
    panel.set(title=title, aspect="equal")
    panel.set_axis_off()
figure.savefig(picture, dpi=80)
