"""What pip calls to build hopfcole (PEP 517). It needs CMake, and nothing from a registry."""
from __future__ import annotations

import base64
import hashlib
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

from bundle import ROOT, make_package

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
VERSION = re.findall(r"^ +VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text(), re.M)[0]
NAME = f"{PROJECT['name']}-{VERSION}"
METADATA = "".join(f"{key}: {value}\n" for key, value in [
    ("Metadata-Version", "2.1"), ("Name", PROJECT["name"]), ("Version", VERSION),
    ("Summary", PROJECT["description"]), ("License", PROJECT["license"]),
    ("Requires-Python", PROJECT["requires-python"]),
    *(("Requires-Dist", dependency) for dependency in PROJECT["dependencies"])])


def digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")


def build_library(folder: Path) -> Path:
    subprocess.run(["cmake", "-S", ROOT, "-B", folder, "-DHCD_BUILD=Core", "-DHCD_WITH_MPI=OFF",
                    "-DBUILD_TESTING=OFF"], check=True)
    subprocess.run(["cmake", "--build", folder, "--target", "hcd", "--parallel", "4"], check=True)
    return folder / "Core/libhcd.so"


def build_wheel(wheel_directory: str, config_settings: dict[str, str] | None = None,
                metadata_directory: str | None = None) -> str:
    """The setting `library` names a libhcd that is already built."""
    tag = "py3-none-" + re.sub(r"\W", "_", sysconfig.get_platform())
    with tempfile.TemporaryDirectory() as temporary:
        work, library = Path(temporary), (config_settings or {}).get("library")
        make_package(Path(library) if library else build_library(work / "build"), work / "hopfcole",
                     holds_all=all(map(shutil.which, ["patchelf", "dpkg-query"])))
        files = {file.relative_to(work).as_posix(): file.read_bytes()
                 for file in sorted((work / "hopfcole").rglob("*")) if file.is_file()}
    info = f"{NAME}.dist-info"
    files[f"{info}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    files[f"{info}/METADATA"] = METADATA.encode()
    files[f"{info}/WHEEL"] = (f"Wheel-Version: 1.0\nGenerator: {NAME}\nRoot-Is-Purelib: false\n"
                              f"Tag: {tag}\n").encode()
    record = "".join(f"{name},sha256={digest(data)},{len(data)}\n" for name, data in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    with zipfile.ZipFile(Path(wheel_directory, f"{NAME}-{tag}.whl"), "w") as wheel:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return f"{NAME}-{tag}.whl"


def build_sdist(sdist_directory: str, config_settings: dict[str, str] | None = None) -> str:
    with tarfile.open(Path(sdist_directory, f"{NAME}.tar.gz"), "w:gz") as archive, \
            tempfile.TemporaryDirectory() as work:
        for part in ("CMakeLists.txt", "LICENSE", "pyproject.toml", "Core", "Python", "Readers",
                     "cmake", "xml"):
            archive.add(ROOT / part, f"{NAME}/{part}")
        Path(work, "PKG-INFO").write_text(METADATA)
        archive.add(Path(work, "PKG-INFO"), f"{NAME}/PKG-INFO")
    return f"{NAME}.tar.gz"
