"""bundle.py LIBHCD FOLDER: lays out the portable plugin round a built libhcd.so or hcd.dll."""
from __future__ import annotations

import re
import shutil
import subprocess
import sys
from hashlib import sha256
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# Every Linux has these, and a process cannot hold two of them.
C_LIBRARY = re.compile(r"(ld-linux.*|libc|libm|libdl|libpthread|librt|libmvec)\.so")
# What hcd.dll holds of MinGW: its C runtime and threads, and GCC's own libraries.
MINGW_PACKAGES = {"mingw-w64-common", "gcc-mingw-w64-base"}


def run(*command: object) -> str:
    return subprocess.run(list(map(str, command)), check=True, text=True,
                          stdout=subprocess.PIPE).stdout


def packages_of(files: list[Path]) -> set[str]:
    """Debian's packages, which may list a file under /usr or without it."""
    patterns = ["*" + str(file.resolve()).removeprefix("/usr") for file in files]
    return set(re.findall(r"^([^ :]+):", run("dpkg-query", "--search", *patterns), re.M))


def copy_libraries(library: Path, folder: Path) -> set[str]:
    """Each gets a name of its own, so that the loader never takes a host's copy for it."""
    found = re.findall(r"(\S+) => (/.*) \(", run("ldd", library))
    needed = {name: Path(path) for name, path in found if not C_LIBRARY.match(name)}
    names = {name: name.replace(".so", f"-{sha256(path.read_bytes()).hexdigest()[:8]}.so", 1)
             for name, path in needed.items()}
    folder.mkdir()
    for name, source in [("libhcd.so", library), *((names[old], needed[old]) for old in needed)]:
        shutil.copyfile(source, folder / name)
        # One change for each call: patchelf 0.14 mixes up several.
        run("patchelf", "--set-soname", name, folder / name)
        run("patchelf", "--set-rpath", "$ORIGIN", folder / name)
        for old in set(run("patchelf", "--print-needed", folder / name).split()) & set(names):
            run("patchelf", "--replace-needed", old, names[old], folder / name)
    return packages_of(list(needed.values()))


def copy_licences(packages: set[str], folder: Path) -> None:
    folder.mkdir()
    shutil.copyfile(ROOT / "LICENSE", folder / "HopfColeDistance.txt")
    for package in packages:
        text = Path("/usr/share/doc", package, "copyright").read_text("utf-8")
        (folder / f"{package}.txt").write_text(text, "utf-8")
        for name in re.findall(r"/usr/share/common-licenses/([\w.-]*\w)", text):
            shutil.copyfile(Path("/usr/share/common-licenses", name), folder / f"{name}.txt")
    versions = run("dpkg-query", "--showformat=${Package}: ${source:Package} ${source:Version}\n",
                   "--show", *sorted(packages))
    (folder / "SOURCES.txt").write_text(
        f"These are Debian's builds. Their sources are at https://snapshot.debian.org\n{versions}")


def make_package(library: Path, folder: Path, holds_all: bool = True) -> None:
    """Without `holds_all`, libhcd takes the libraries of the system that it was built on."""
    shutil.copytree(ROOT / "Python/hopfcole", folder, ignore=shutil.ignore_patterns("__pycache__"))
    for file in ("Core/include/hcd.h", "Core/include/hcd_case.h",
                 "xml/HopfColeDistance.xml", "xml/ShortestPaths.xml"):
        shutil.copy(ROOT / file, folder)
    if library.suffix == ".dll":
        (folder / "libraries").mkdir()
        shutil.copy(library, folder / "libraries")
        copy_licences(MINGW_PACKAGES, folder / "licences")
    elif holds_all:
        # MUMPS is inside libhcd itself.
        copy_licences({"libmumps-seq-dev", *copy_libraries(library, folder / "libraries")},
                      folder / "licences")
    else:
        (folder / "libraries").mkdir()
        shutil.copyfile(library, folder / "libraries/libhcd.so")


def make_bundle(library: Path, folder: Path) -> None:
    if (folder / "hopfcole/libraries").is_dir():  # an earlier bundle
        shutil.rmtree(folder / "hopfcole")
    elif folder.exists() and any(folder.iterdir()):
        sys.exit(f"{folder} holds other files. Name a new folder, or an earlier bundle.")
    make_package(library, folder / "hopfcole")
    shutil.copy(ROOT / "Python/HopfColeDistance.py", folder)
    # Not beside the plugin, or ParaView would run it as one when it searches the folder.
    (folder / "Macros").mkdir(exist_ok=True)
    shutil.copy(ROOT / "Plugin/Macros/HopfColeView.py", folder / "Macros")


if __name__ == "__main__":
    make_bundle(*map(Path, sys.argv[1:]))
