"""Plays gui_events.xml in the real GUI, then checks what the GUI holds, and replays its trace."""
import json
import os
import shutil

import numpy as np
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
simple.SaveData("gui.vtu", distance, DataMode="Binary")
with open("report.json", "w") as file:
    json.dump({"trace": trace, "colour": simple.GetDisplayProperties().ColorArrayName[1]}, file)
"""
SAVE_REPLAYED = """
SaveData("trace.vtu", hopfColeDistance1, DataMode="Binary")
"""


class GUI(PluginTest):
    def test_pick_a_wall_and_apply(self):
        macros = self.folder / "ParaView" / "Macros"
        macros.mkdir(parents=True)
        shutil.copy(MACRO, macros)
        (macros / "StartTrace.py").write_text(START_TRACE)
        (macros / "Report.py").write_text(REPORT)
        self.run_program(
            os.environ["HCD_PARAVIEW"], "--no-mpi", "--disable-registry", "--exit",
            f"--data-directory={DATA}", f"--test-script={HERE / 'gui_events.xml'}",
            XDG_CONFIG_HOME=str(self.folder), **FINDS_PLUGIN)

        report = json.loads((self.folder / "report.json").read_text())
        result = simple.OpenDataFile(str(self.folder / "gui.vtu"))
        assert_distance_to_unit_circle(result)
        self.assertEqual(report["colour"], "Distance")

        script = self.folder / "replay.py"
        script.write_text(report["trace"] + SAVE_REPLAYED)
        self.run_pvpython(script, **FINDS_PLUGIN)
        replayed = simple.OpenDataFile(str(self.folder / "trace.vtu"))
        for name in "Distance", "Error":
            np.testing.assert_array_equal(point_array(replayed, name), point_array(result, name))


if __name__ == "__main__":
    main()
