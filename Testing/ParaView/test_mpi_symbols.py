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
    def test_the_plugin_neither_exports_nor_imports_mpi_or_mumps(self):
        symbols = self.run_program("nm", "--dynamic", "--just-symbols", PLUGIN).split()
        self.assertIn("pv_plugin_instance", symbols)
        self.assertEqual([name for name in symbols if re.match(r"(?i)p?mpi_|d?mumps", name)], [])

    def test_mumps_solves_with_fortran_mpi_loaded_globally(self):
        script = self.folder / "solve.py"
        script.write_text(SOLVE_AFTER_FORTRAN_MPI)
        self.assertIn("MUMPS gave 1.0", self.run_pvpython(script))


if __name__ == "__main__":
    main()
