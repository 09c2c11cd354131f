"""The portable ParaView plugin. Load this file from the folder that scripts/bundle makes."""
import importlib
import importlib.util
import sys
from pathlib import Path

SOURCE = Path(__file__).resolve().parent / "hopfcole/__init__.py"
# A name of its own, since pip or an earlier bundle may have brought another version.
PACKAGE = f"hopfcole_{abs(hash(SOURCE)):x}"
if sys.version_info < (3, 9):
    raise RuntimeError("HopfColeDistance needs Python 3.9 or later. Use ParaView 5.11 or later.")
spec = importlib.util.spec_from_file_location(PACKAGE, SOURCE)
if not (SOURCE.is_file() and spec and spec.loader):
    raise RuntimeError(f"HopfColeDistance.py needs the folder {SOURCE.parent} beside it. Unpack "
                       "the whole bundle, and load the file where it lies.")
sys.modules[PACKAGE] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(sys.modules[PACKAGE])

paraview_plugin_name = "HopfColeDistancePortable"
paraview_plugin_version = importlib.import_module(
    f"{PACKAGE}._library").load().get_version().decode()
globals().update(importlib.import_module(f"{PACKAGE}._panel").install(__name__))
