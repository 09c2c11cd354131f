"""What the tests of the built plugin share. CMakeLists.txt sets the environment."""
import contextlib
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkOutputWindow, vtkStringOutputWindow
from vtkmodules.vtkIOImage import vtkPNGReader

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
DATA = ROOT / "data"
MACRO = ROOT / "Plugin" / "Macros" / "HopfColeView.py"
PLUGIN = os.environ["HCD_PLUGIN"]
FINDS_PLUGIN = {"PV_PLUGIN_PATH": os.path.dirname(PLUGIN)}


def open_mesh(name):
    return simple.OpenDataFile(str(DATA / f"{name}.vtk"))


def point_array(source, name):
    return vtk_to_numpy(simple.servermanager.Fetch(source).GetPointData().GetArray(name)).copy()


def coordinates(source):
    return vtk_to_numpy(simple.servermanager.Fetch(source).GetPoints().GetData()).copy()


def radii(source):
    return np.linalg.norm(coordinates(source), axis=1)


def read_picture(path):
    """Rows of RGB pixels."""
    reader = vtkPNGReader()
    reader.SetFileName(str(path))
    reader.Update()
    width, height, _ = reader.GetOutput().GetDimensions()
    return vtk_to_numpy(reader.GetOutput().GetPointData().GetScalars()).reshape(height, width, -1)


def assert_distance_to_unit_circle(source, tolerance=0.02):
    np.testing.assert_allclose(point_array(source, "Distance"), radii(source) - 1, atol=tolerance)


@contextlib.contextmanager
def vtk_messages():
    """Collects VTK's errors and warnings; read them with GetOutput."""
    usual, window = vtkOutputWindow.GetInstance(), vtkStringOutputWindow()
    vtkOutputWindow.SetInstance(window)
    try:
        yield window
    finally:
        vtkOutputWindow.SetInstance(usual)


def main():
    """An exit, even with 0, skips ParaView's closing of views and MPI, which then fail."""
    if not unittest.main(exit=False).result.wasSuccessful():
        sys.exit(1)


class PluginTest(unittest.TestCase):
    """Each test has a new session with the plugin loaded, and an empty folder."""

    def setUp(self):
        simple.ResetSession()
        simple.LoadPlugin(PLUGIN)
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

    def run_program(self, *command, status=0, **environment):
        """Returns all that the program printed."""
        result = subprocess.run([str(word) for word in command], cwd=self.folder, text=True,
                                env=os.environ | environment, stdout=subprocess.PIPE,
                                stderr=subprocess.STDOUT)
        self.assertEqual(result.returncode, status, result.stdout)
        return result.stdout

    def run_pvpython(self, *arguments, **options):
        return self.run_program(os.environ["HCD_PVPYTHON"], "--no-mpi", "--disable-registry",
                                *arguments, **options)
