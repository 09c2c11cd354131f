"""The portable plugin beside the compiled one, whose own tests hold it to exact distances."""
import os
import pickle
import shutil
import subprocess
import sys
import tempfile
import textwrap
import unittest
from pathlib import Path

import numpy as np

HERE = Path(__file__).resolve().parent
BUNDLE, COMPILED = Path(os.environ["HCD_BUNDLE"]), os.environ["HCD_PLUGIN"]
PORTABLE = BUNDLE / "HopfColeDistance.py"


class Plugin(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

    def run_script(self, code):
        """Gives all that it printed."""
        start = f"from scenes import *\nPORTABLE, COMPILED = {str(PORTABLE)!r}, {COMPILED!r}\n"
        done = subprocess.run([sys.executable, "-c", start + textwrap.dedent(code)], cwd=HERE,
                              text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self.assertEqual(done.returncode, 0, done.stdout)
        return done.stdout

    def outcomes(self, plugin):
        self.run_script(f"main({plugin}, {str(self.folder / plugin)!r})")
        return pickle.loads((self.folder / plugin).read_bytes())

    def test_both_give_the_same_arrays_properties_and_messages(self):
        portable = self.outcomes("PORTABLE")
        for scene, wanted in self.outcomes("COMPILED").items():
            with self.subTest(scene):
                self.assertEqual(portable[scene]["messages"], wanted["messages"])
                self.assertEqual(sorted(portable[scene]), sorted(wanted))
                has_result = any(key.endswith(("0 Distance", "1 Length")) for key in wanted)
                self.assertEqual(has_result, not scene.startswith(("error", "empty")))
                self.assertTrue(wanted["messages"] or ":" not in scene)
                for key, value in wanted.items():
                    value, got = np.asarray(value), np.asarray(portable[scene][key])
                    self.assertEqual((got.shape, got.dtype), (value.shape, value.dtype), key)
                    if value.dtype.kind == "f":
                        np.testing.assert_allclose(got, value, 1e-9, 1e-12, err_msg=key)
                    else:
                        np.testing.assert_array_equal(got, value, key)

    def test_the_portable_plugin_alone_and_then_the_compiled_one(self):
        self.assertEqual("", self.run_script("""
            load(PORTABLE)
            curved = made(vtkCellTypeSource(), CellType=vtk.VTK_QUADRATIC_TETRA)
            (message,) = messages_of(filter_on(curved).UpdatePipeline)
            assert "Apply Tessellate" in message, message

            proxy = filter_on(image(3, 3, 3), ComputeDirection=1, Correction="Sharp")
            for name, value, solves in [("Reference", "None", 1), ("ComputeDirection", 0, 1),
                                        ("Viscosity", 0.1, 2), ("ComputeCellDistance", 1, 3)]:
                proxy.UpdatePipeline()
                setattr(proxy, name, value)
                proxy.UpdatePipeline()
                assert proxy.GetClientSideObject().GetSolveCount() == solves, name

            load(COMPILED)
            proxy.Viscosity, later = 0.2, filter_on(image(3, 3, 3), Correction="Sharp")
            assert later.GetClientSideObject().IsA("vtkHopfColeDistance")
            for each in (proxy, later):
                outcome = outcome_of(each)
                assert abs(outcome["0 Distance"].max() - 0.1) < 1e-12 and not outcome["messages"]
            """))

    def test_a_broken_bundle_says_why_and_a_whole_one_yields_to_the_compiled_plugin(self):
        for name in ("alone", "damaged"):
            (self.folder / name).mkdir()
            shutil.copy(PORTABLE, self.folder / name)
        shutil.copytree(BUNDLE / "hopfcole", self.folder / "damaged/hopfcole",
                        ignore=shutil.ignore_patterns("libmetis*"))
        printed = self.run_script(f"""
            for name in ("alone", "damaged"):
                try:
                    load(Path({str(self.folder)!r}, name, "HopfColeDistance.py"))
                except RuntimeError:
                    print("refused", flush=True)
            load(COMPILED)
            load(PORTABLE)
            assert filter_on(image(3, 3, 3)).GetClientSideObject().IsA("vtkHopfColeDistance")
            """)
        self.assertRegex(printed, "(?s)Unpack the whole bundle.*refused.*"
                                  "does not load on this system.*libmetis.*refused\n$")


if __name__ == "__main__":
    unittest.main()
