"""Sequential MUMPS has stand-ins for MPI. They must not meet the real one, in either direction."""
import ctypes.util
import re

from support import DATA, PLUGIN, PluginTest, main

SOLVE_AFTER_FORTRAN_MPI = f"""
import ctypes
ctypes.CDLL({ctypes.util.find_library("mpi_mpifh")!r}, ctypes.RTLD_GLOBAL)
assert ctypes.CDLL(None).mpi_comm_size_

from paraview import simple
simple.LoadPlugin({PLUGIN!r})
mesh = simple.OpenDataFile({str(DATA / "annulus.vtk")!r})
distance = simple.HopfColeDistance(Input=mesh, WallIds=[1], Solver="MUMPS")
distance.UpdatePipeline()
print(distance.UsedSolver, "gave", round(distance.PointData["Distance"].GetRange()[1], 1))
"""


class MPISymbols(PluginTest):
    def symbols(self, which, pattern):
        names = self.run_program("nm", "--dynamic", "--just-symbols", which, PLUGIN).split()
        return [name for name in names if re.match(pattern, name)]

    def test_the_plugin_exports_no_mpi_and_keeps_mumps_from_the_real_one(self):
        self.assertTrue(self.symbols("--defined-only", "pv_plugin_instance"))
        self.assertEqual(self.symbols("--defined-only", r"(?i)p?mpi_|d?mumps"), [])
        # The core calls MPI by its C names, and MUMPS by the Fortran ones.
        self.assertEqual(self.symbols("--undefined-only", r"p?mpi_|d?mumps"), [])

    def test_mumps_solves_with_fortran_mpi_loaded_globally(self):
        script = self.folder / "solve.py"
        script.write_text(SOLVE_AFTER_FORTRAN_MPI)
        self.assertIn("MUMPS gave 1.0", self.run_pvpython(script))


if __name__ == "__main__":
    main()
