"""Plays gui_events.xml in the real GUI, then checks what the GUI holds, and replays its trace."""
import json
import os
import re
import shutil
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
               "blocks": list(distance.WallBlocks)}, file)
"""
REPORT_TITLE = """
from paraview import simple
with open("title.txt", "w") as file:
    file.write(simple.FindSource("Title").Text)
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
    def play(self, events, data):
        self.run_program(
            os.environ["HCD_PARAVIEW"], "--no-mpi", "--disable-registry", "--exit",
            f"--data-directory={data}", f"--test-script={events}",
            XDG_CONFIG_HOME=str(self.folder), **FINDS_PLUGIN)

    def open_merged(self, name):
        return simple.MergeBlocks(Input=simple.OpenDataFile(str(self.folder / name)))

    @unittest.skipUnless(os.environ["HCD_HAS_HELP_PAGE"] == "ON", "Qt's help tools were not found")
    def test_the_help_button_opens_the_filters_page(self):
        self.play(HERE / "gui_help_events.xml", DATA)

    def test_open_a_gmsh_file_tick_a_wall_by_name_and_run_the_macro(self):
        macros = self.folder / "ParaView" / "Macros"
        macros.mkdir(parents=True)
        shutil.copy(MACRO, macros)
        (macros / "StartTrace.py").write_text(START_TRACE)
        (macros / "Report.py").write_text(REPORT)
        (macros / "ReportTitle.py").write_text(REPORT_TITLE)
        user_files.gmsh_annulus(self.folder / "annulus.msh")
        events = (HERE / "gui_events.xml").read_text()
        if asks_for_a_reader(self.folder / "annulus.msh"):
            events = re.sub(r"<!-- If it asks for a reader:(.*?)-->", r"\1", events, flags=re.S)
        (self.folder / "events.xml").write_text(events)
        self.play(self.folder / "events.xml", self.folder)

        report = json.loads((self.folder / "report.json").read_text())
        result = self.open_merged("gui.vtm")
        assert_distance_to_unit_circle(result)
        self.assertEqual(report["colour"], "Distance")
        self.assertEqual(report["blocks"], ["/Root/wall"])
        self.assertIn("Distance (None)", (self.folder / "title.txt").read_text())

        script = self.folder / "replay.py"
        script.write_text(report["trace"] + SAVE_REPLAYED)
        self.run_pvpython(script, **FINDS_PLUGIN)
        replayed = self.open_merged("trace.vtm")
        for name in "Distance", "Error":
            np.testing.assert_array_equal(point_array(replayed, name), point_array(result, name))


if __name__ == "__main__":
    main()
