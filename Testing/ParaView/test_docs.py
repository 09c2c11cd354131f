"""Runs the Python blocks of each page, in order, in a folder that stands for the source tree.

A block that follows the line `<!-- needs your own file -->` is not run. It must still parse, and
give the filters only properties that they have.
"""
import ast
import contextlib
import io
import os
import re

from paraview import simple
from support import DATA, ROOT, PluginTest, main, vtk_messages

BLOCK = re.compile(r"^(<!-- needs your own file -->\s*)?```python\n(.*?)^```", re.M | re.S)
BUILD = os.environ["HCD_BUILD_DIR"]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


class Docs(PluginTest):
    def check_properties(self, code):
        known = simple.servermanager.filters.HopfColeDistanceToSurface().ListProperties()
        for node in ast.walk(ast.parse(code)):
            if isinstance(node, ast.Call) and "HopfColeDistance" in ast.unparse(node.func):
                for keyword in node.keywords:
                    self.assertIn(keyword.arg, known)

    def test_python_blocks(self):
        (self.folder / "data").symlink_to(DATA)
        (self.folder / "build").symlink_to(BUILD)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.folder)
        run = 0
        for page in PAGES:
            namespace = dict(vars(simple))
            for needs_file, code in BLOCK.findall(page.read_text()):
                with self.subTest(page=page.name, code=code), vtk_messages() as messages:
                    self.check_properties(code)
                    if not needs_file:
                        # pvpython would send what a block prints to VTK's messages.
                        with contextlib.redirect_stdout(io.StringIO()):
                            exec(code, namespace)
                        for source in simple.GetSources().values():
                            source.UpdatePipeline()
                        run += 1
                    self.assertFalse(messages.GetOutput())
        self.assertGreater(run, 0)

    def test_links_lead_to_files(self):
        for page in PAGES:
            for target in re.findall(r"\]\((?!https?:)([^)#\s]+)[^)]*\)", page.read_text()):
                with self.subTest(page=page.name):
                    self.assertTrue((page.parent / target).exists(), target)

    def test_the_help_index_leads_to_proxies(self):
        xml = "".join(path.read_text() for path in (ROOT / "xml").glob("*.xml"))
        names = re.findall(r'href="\w+\.(\w+)\.html"', (ROOT / "Plugin/index.html").read_text())
        self.assertEqual(len(names), 5)
        for name in names:
            self.assertRegex(xml, rf'Proxy\s+name="{name}"')


if __name__ == "__main__":
    main()
