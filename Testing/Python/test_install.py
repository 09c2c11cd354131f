"""The wheel, installed by pip, and what the bundle takes from the system."""
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PACKAGE = Path(os.environ["HCD_BUNDLE"]) / "hopfcole"
USE = """import hopfcole, sys
result = hopfcole.distance([(0, 0), (3, 0), (3, 4)], [(0, 1, 2)], wall=[0], solver="mumps")
print(result.distance.round(6).tolist(), result.solver, "vtkmodules" in sys.modules)"""


def run(*command, **options):
    return subprocess.run(command, check=True, text=True, stdout=subprocess.PIPE, **options).stdout


class Install(unittest.TestCase):
    def test_pip_installs_a_wheel_that_runs_elsewhere(self):
        with tempfile.TemporaryDirectory() as folder:
            pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
            alone = dict(cwd=folder, env={**os.environ, "PYTHONPATH": f"{folder}/site"})
            run(*pip, "wheel", "--no-index", "--no-deps", ROOT,
                f"--config-settings=library={os.environ['HCD_LIBRARY']}", **alone)
            run(*pip, "install", "--no-index", "--no-deps", "--find-links=.", "--target=site",
                "--root-user-action=ignore", "hopfcole", **alone)
            printed = run(sys.executable, "-c", USE, **alone)
            self.assertEqual(printed, "[0.0, 3.0, 5.0] MUMPS False\n")
            self.assertTrue(Path(folder, "site/hopfcole/py.typed").exists())

    def test_the_bundle_needs_only_the_c_library(self):
        found = re.findall(r"(\S+) => (.*)", run("ldd", PACKAGE / "libraries/libhcd.so"))
        outside = {name for name, path in found if not path.startswith(str(PACKAGE))}
        self.assertEqual(outside, {"libc.so.6", "libm.so.6"})
        self.assertIn("CeCILL-C", (PACKAGE / "licences/libmumps-seq-dev.txt").read_text())

    def test_a_hosts_own_blas_does_not_answer(self):
        names = re.findall(r" U (d[a-z]+_)\n", run("nm", "-D", PACKAGE / "libraries/libhcd.so"))
        self.assertIn("dgemm_", names)
        with tempfile.TemporaryDirectory() as folder:
            run("cc", "-shared", "-fPIC", "-xc", "-", "-o", f"{folder}/host.so",
                input="".join(f"void {name}(void) {{ __builtin_trap(); }}" for name in names))
            printed = run(sys.executable, "-c", f"""if True:
                from test_package import *
                import ctypes
                ctypes.CDLL("{folder}/host.so", ctypes.RTLD_GLOBAL)
                x, quads, edges = square(30)
                result = hopfcole.distance(x, quads, wall=edges, solver="mumps")
                print(result.viscous_distance.max().round(1))""", cwd=Path(__file__).parent)
        self.assertEqual(printed, "1.0\n")


if __name__ == "__main__":
    unittest.main()
