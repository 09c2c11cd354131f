"""The scripts in Examples/."""
import re

import numpy as np
from matplotlib.image import imread
from paraview import simple
from support import PLUGIN, ROOT, PluginTest, coordinates, main, point_array

EXAMPLES = ROOT / "Examples"


class Examples(PluginTest):
    def test_airfoil_distance(self):
        self.run_pvpython(EXAMPLES / "airfoil_distance.py", PLUGIN, "result.vtu")
        result = simple.OpenDataFile(str(self.folder / "result.vtu"))
        distance = point_array(result, "Distance")
        self.assertEqual(distance.min(), 0)
        # The airfoils lie on their chords, give or take half their thickness of 0.12.
        x, y, _ = coordinates(result).T
        to_chords = np.min([np.hypot(x - x.clip(x0, x0 + 1), y - y0)
                            for x0, y0 in ((-0.75, 0.25), (-0.25, -0.25))], axis=0)
        np.testing.assert_allclose(distance, to_chords - 0.03, atol=0.07)

    def test_show_phi(self):
        self.run_pvpython(EXAMPLES / "show_phi.py", PLUGIN, "phi.png")
        pixels = imread(self.folder / "phi.png")
        self.assertGreater(len(np.unique(pixels.reshape(-1, 4), axis=0)), 200)

    def test_paper_figures(self):
        printed = self.run_pvpython(EXAMPLES / "paper_figures.py", PLUGIN, ".", "--quick")
        shown = re.findall(r"images/(paper-[\w-]+\.png)", (ROOT / "docs" / "paper.md").read_text())
        self.assertCountEqual([path.name for path in self.folder.iterdir()], shown)
        errors = dict(re.findall(r"(Soner|Robin): largest error ([\d.]+)", printed))
        self.assertLess(float(errors["Soner"]), float(errors["Robin"]))


if __name__ == "__main__":
    main()
