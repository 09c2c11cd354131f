"""Plays gui_events.xml in the real GUI, then checks what the GUI holds, and replays its trace."""
import json
import os
import re
import unittest

import numpy as np
import user_files
from paraview import simple
from support import (DATA, FINDS_PLUGIN, HERE, MACRO, PluginTest, assert_distance_to_unit_circle,
                     main, point_array)

# The events run these as macros, which is how a test's Python gets into the GUI.
START_TRACE = """
from paraview import smtrace
smtrace.start_trace()
"""
REPORT = """
import json
from paraview import simple, smtrace
trace = smtrace.stop_trace()
distance = simple.GetActiveSource()
simple.SaveData("gui.vtm", distance, DataMode="Binary")
with open("report.json", "w") as file:
    json.dump({"trace": trace, "colour": simple.GetDisplayProperties().ColorArrayName[1],
               "blocks": list(distance.WallBlocks), "summary": distance.Summary}, file)
"""
REPORT_TITLE = """
from paraview import simple
table = simple.FindSource("Title").GetClientSideObject().GetOutputDataObject(0)
with open("title.txt", "w") as file:
    file.write(table.GetColumn(0).GetValue(0))
with open("error.txt", "w") as file:
    file.write(f"at most {simple.GetActiveSource().ErrorMax:.3g} ")
"""
OPEN_CHANNEL = """
from paraview import simple
case = simple.OpenFOAMReader(FileName="case/case.foam", MeshRegions=["internalMesh", "patch/walls"])
case.UpdatePipeline()
"""
REPORT_WALL = """
from paraview import simple
with open("wall.txt", "w") as file:
    file.write(simple.GetActiveSource().UsedWall)
"""
SAVE_REPLAYED = """
SaveData("trace.vtm", hopfColeDistance1, DataMode="Binary")
"""


def asks_for_a_reader(path):
    """Later ParaViews offer their Fluent reader for any .msh file."""
    factory = simple.servermanager.vtkSMProxyManager.GetProxyManager().GetReaderFactory()
    factory.UpdateAvailableReaders()
    readers = factory.GetReaders(str(path), simple.servermanager.ActiveConnection.Session)
    return readers.GetNumberOfStrings() > 3  # a group, a name and a label for each


class GUI(PluginTest):
    def play(self, events, data, **macros):
        folder = self.folder / "ParaView" / "Macros"
        folder.mkdir(parents=True)
        for name, code in macros.items():
            (folder / f"{name}.py").write_text(code)
        script = self.folder / "events.xml"
        script.write_text(events)
        self.run_program(
            os.environ["HCD_PARAVIEW"], "--no-mpi", "--disable-registry", "--exit",
            f"--data-directory={data}", f"--test-script={script}",
            XDG_CONFIG_HOME=str(self.folder), **FINDS_PLUGIN)

    def open_merged(self, name):
        return simple.MergeBlocks(Input=simple.OpenDataFile(str(self.folder / name)))

    @unittest.skipUnless(os.environ["HCD_HAS_HELP_PAGE"] == "ON", "Qt's help tools were not found")
    def test_the_help_button_opens_the_filters_page(self):
        self.play((HERE / "gui_help_events.xml").read_text(), DATA)

    def test_a_patch_that_is_loaded_later_stays_out_of_the_wall(self):
        case = simple.OpenFOAMReader(FileName=str(user_files.foam_channel(self.folder)))
        row = sorted(case.MeshRegions.Available).index("patch/top")
        events = (HERE / "gui_patch_events.xml").read_text().replace("ROW_OF_TOP", str(row))
        self.play(events, self.folder, OpenChannel=OPEN_CHANNEL, ReportWall=REPORT_WALL)
        self.assertEqual((self.folder / "wall.txt").read_text(), "walls (10 faces)")

    def test_open_a_gmsh_file_tick_a_wall_by_name_and_run_the_macro(self):
        user_files.gmsh_annulus(self.folder / "annulus.msh")
        events = (HERE / "gui_events.xml").read_text()
        if asks_for_a_reader(self.folder / "annulus.msh"):
            events = re.sub(r"<!-- If it asks for a reader:(.*?)-->", r"\1", events, flags=re.S)
        self.play(events, self.folder, HopfColeView=MACRO.read_text(), StartTrace=START_TRACE,
                  Report=REPORT, ReportTitle=REPORT_TITLE)

        report = json.loads((self.folder / "report.json").read_text())
        result = self.open_merged("gui.vtm")
        assert_distance_to_unit_circle(result)
        self.assertEqual(report["colour"], "Distance")
        self.assertEqual(report["blocks"], ["/Root/wall"])
        self.assertEqual(report["summary"].splitlines()[0], "wall (79 faces)")
        self.assertIn((self.folder / "error.txt").read_text(),
                      (self.folder / "title.txt").read_text())

        script = self.folder / "replay.py"
        script.write_text(report["trace"] + SAVE_REPLAYED)
        self.run_pvpython(script, **FINDS_PLUGIN)
        replayed = self.open_merged("trace.vtm")
        for name in "Distance", "Error":
            np.testing.assert_array_equal(point_array(replayed, name), point_array(result, name))


if __name__ == "__main__":
    main()
