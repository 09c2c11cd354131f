"""Runs the built plugin, whose path is in HCD_PLUGIN, as a user's script would."""
import os
import re
import sys
import unittest
from dataclasses import dataclass

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkLogger, vtkOutputWindow, vtkStringOutputWindow

vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)
simple.LoadPlugin(os.environ["HCD_PLUGIN"], remote=False, ns=vars(simple))


def leaves(data):
    if not data.IsA("vtkCompositeDataSet"):
        return [data]
    found, walk = [], data.NewIterator()
    walk.InitTraversal()
    while not walk.IsDoneWithTraversal():
        found.append(walk.GetCurrentDataObject())
        walk.GoToNextItem()
    return found


def coordinates(data):
    return np.array([leaf.GetPoint(point) for leaf in leaves(data)
                     for point in range(leaf.GetNumberOfPoints())]).reshape(-1, 3)


@dataclass
class Run:
    """An output. Its arrays come joined over all blocks."""
    proxy: object
    data: object
    errors: list
    warnings: list

    @property
    def x(self):
        return coordinates(self.data)

    def has(self, name):
        return any(leaf.GetPointData().HasArray(name) for leaf in leaves(self.data))

    def __getitem__(self, name):
        assert self.has(name), f"no array {name}: {self.errors}"
        return np.concatenate([vtk_to_numpy(leaf.GetPointData().GetArray(name))
                               for leaf in leaves(self.data)])

    def cells(self, name):
        return np.concatenate([vtk_to_numpy(leaf.GetCellData().GetArray(name))
                               for leaf in leaves(self.data)])

    def field(self, name):
        return self.data.GetFieldData().GetAbstractArray(name).GetValue(0)


def source(data):
    if hasattr(data, "SMProxy"):
        return data
    producer = simple.TrivialProducer()
    producer.GetClientSideObject().SetOutput(data)
    producer.UpdatePipeline()
    return producer


def output_of(proxy):
    return proxy.GetClientSideObject().GetOutputDataObject(0)


def create(mesh, walls=None):
    if walls is None:
        return simple.HopfColeDistance(Input=source(mesh))
    return simple.HopfColeDistanceToSurface(Input=source(mesh), Walls=source(walls))


def update(proxy, time=None, **properties):
    for name, value in properties.items():
        setattr(proxy, name, value)
    previous, window = vtkOutputWindow.GetInstance(), vtkStringOutputWindow()
    vtkOutputWindow.SetInstance(window)
    try:
        proxy.UpdatePipeline(time)
    finally:
        vtkOutputWindow.SetInstance(previous)
    messages = re.findall(r"(ERROR|Warning): In [^\n]*\n(.*?)\n\n", window.GetOutput(), re.S)
    errors, warnings = ([re.sub(r"^\w+ \(0x\w+\): ", "", text) for kind, text in messages
                         if kind == wanted] for wanted in ("ERROR", "Warning"))
    return Run(proxy, output_of(proxy), errors, warnings)


def run(mesh, walls=None, **properties):
    return update(create(mesh, walls), **properties)


def sharp(mesh, walls=None, **properties):
    """Sharp is exact in sight of the wall, so any error there is one of the conversion."""
    return run(mesh, walls, Correction="Sharp", **properties)


class Case(unittest.TestCase):
    def assert_close(self, values, exact, tolerance=1e-9):
        np.testing.assert_allclose(values, exact, rtol=0, atol=tolerance)

    def assert_distance(self, result, exact, tolerance=1e-9):
        """`exact` is an array, or a function of the points."""
        self.assertEqual(result.errors + result.warnings, [])
        self.assert_close(result["Distance"], exact(result.x) if callable(exact) else exact,
                          tolerance)

    def assert_one(self, messages, *words):
        self.assertEqual(len(messages), 1, messages)
        for word in words:
            self.assertIn(word, messages[0])

    def assert_refused(self, result, *words):
        self.assert_one(result.errors, *words)
        self.assertEqual(result.warnings, [])
        self.assertEqual(len(result.x), 0)


def main():
    program = unittest.main(exit=False, testRunner=unittest.TextTestRunner(sys.__stderr__))
    if not program.result.wasSuccessful() or program.result.testsRun == 0:
        sys.exit(1)
