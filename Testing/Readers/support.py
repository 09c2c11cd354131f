"""Opens files with the built plugin, whose path is in HCD_PLUGIN, as a user's script would."""
import os
import re
import subprocess
import sys
import tempfile
import unittest
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkLogger, vtkOutputWindow, vtkStringOutputWindow

vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)
simple.LoadPlugin(os.environ["HCD_PLUGIN"], remote=False, ns=vars(simple))

SQUARE = """NDIME= 2
NELEM= 2
5 0 1 2
5 0 2 3
NPOIN= 4
0.0 0.0
1.0 0.0
1.0 0.12345678901234567
0.0 0.5
NMARK= 2
MARKER_TAG= floor
MARKER_ELEMS= 1
3 0 1
MARKER_TAG= lid
MARKER_ELEMS= 1
3 2 3
"""


def named_blocks(tree, prefix=""):
    blocks = {}
    for index in range(tree.GetNumberOfBlocks()):
        name, child = prefix + tree.GetMetaData(index).Get(tree.NAME()), tree.GetBlock(index)
        is_zone = child.IsA("vtkMultiBlockDataSet")
        blocks.update(named_blocks(child, name + "/") if is_zone else {name: child})
    return blocks


def points(block):
    return vtk_to_numpy(block.GetPoints().GetData())


@dataclass
class Output:
    proxy: object
    blocks: dict
    messages: list


def update(proxy):
    previous, window = vtkOutputWindow.GetInstance(), vtkStringOutputWindow()
    vtkOutputWindow.SetInstance(window)
    try:
        proxy.UpdatePipeline()
    finally:
        vtkOutputWindow.SetInstance(previous)
    messages = re.findall(r"(?:ERROR|Warning): In [^\n]*\n(.*?)\n\n", window.GetOutput(), re.S)
    return Output(proxy, named_blocks(proxy.GetClientSideObject().GetOutputDataObject(0)), messages)


def opened(path):
    return update(simple.OpenDataFile(str(path)))


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def written(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")
        return self.folder / name

    def saved_by_gmsh(self, model, name="mesh.msh", *flags, **options):
        """`options` are those of Gmsh that begin with "Mesh."."""
        settings = "".join(f"Mesh.{option} = {value};\n" for option, value in options.items())
        script = self.written("model.geo", settings + model)
        subprocess.run(["gmsh", script, "-3", "-v", "1", "-o", self.folder / name, *flags],
                       check=True)
        return self.folder / name

    def assert_distance(self, mesh, exact, tolerance=1e-9, **wall):
        """`exact` is a function of the points. Sharp is exact in sight of the wall."""
        result = update(simple.HopfColeDistance(Input=mesh.proxy, Correction="Sharp", **wall))
        self.assertEqual(result.messages, [])
        self.assertEqual(list(result.blocks), list(mesh.blocks))
        for block in (block for block in result.blocks.values() if block.GetNumberOfPoints()):
            np.testing.assert_allclose(vtk_to_numpy(block.GetPointData().GetArray("Distance")),
                                       exact(points(block)), rtol=0, atol=tolerance)


def main():
    program = unittest.main(exit=False, testRunner=unittest.TextTestRunner(sys.__stderr__))
    if not program.result.wasSuccessful() or program.result.testsRun == 0:
        sys.exit(1)
