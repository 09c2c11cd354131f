"""Small meshes in the formats that users bring, written by the tools that users have."""
import ctypes
import ctypes.util
import os
import subprocess

import numpy as np
from scipy.io import netcdf_file
from support import DATA

# A channel, 2 by 1 and one cell thick, whose 8 rows of cells double in height from its floor.
FIRST_HEIGHT = 1 / 255
FOAM_FILES = {
    "system/controlDict": "startFrom startTime; startTime 0; stopAt endTime; endTime 1; deltaT 1;"
                          "writeControl timeStep; writeInterval 1; writePrecision 12;",
    "system/fvSchemes": "ddtSchemes {} gradSchemes {} divSchemes {} laplacianSchemes {}"
                        "interpolationSchemes {} snGradSchemes {}",
    "system/fvSolution": "",
    "system/blockMeshDict": """
        vertices ((0 0 0) (2 0 0) (2 1 0) (0 1 0) (0 0 0.1) (2 0 0.1) (2 1 0.1) (0 1 0.1));
        blocks (hex (0 1 2 3 4 5 6 7) (10 8 1) simpleGrading (1 128 1));
        boundary (walls { type wall; faces ((0 1 5 4)); }
                  top { type symmetryPlane; faces ((3 7 6 2)); }
                  ends { type patch; faces ((0 4 7 3) (1 2 6 5)); }
                  sides { type empty; faces ((0 3 2 1) (4 5 6 7)); });""",
}


def run(folder, *command):
    environment = {"WM_PROJECT_DIR": "/usr/share/openfoam", **os.environ, "PWD": str(folder)}
    result = subprocess.run([str(word) for word in command], cwd=folder, env=environment, text=True,
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert result.returncode == 0, result.stdout


def write_foam_file(path, text, kind="dictionary"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"FoamFile {{ version 2.0; format ascii; class {kind}; object {path.name}; }}\n"
                    f"{text}\n")


def foam_channel(folder):
    """Returns case/case.foam."""
    case = folder / "case"
    for name, text in FOAM_FILES.items():
        write_foam_file(case / name, text)
    run(case, "blockMesh")
    (case / "0").mkdir()
    (case / "case.foam").touch()
    return case / "case.foam"


def gmsh_annulus(path):
    """In the format of the path's extension. The groups are wall, outer and domain."""
    run(path.parent, "gmsh", DATA / "annulus.geo", "-2", "-o", path)
    return path


def cgns_cube(path, has_families):
    """The unit cube, as a structured zone with the patches floor and roof."""
    library = ctypes.CDLL(ctypes.util.find_library("cgns"))
    write, structured, double, wall, family_specified, point_range = 1, 2, 4, 20, 25, 4

    def create(name, *arguments):
        index = ctypes.c_int()
        assert getattr(library, name)(*arguments, ctypes.byref(index)) == 0, name
        return index.value

    file = create("cg_open", bytes(path), write)
    size = ctypes.c_int64 if create("cg_precision", file) == 64 else ctypes.c_int32
    base = create("cg_base_write", file, b"Base", 3, 3)
    zone = create("cg_zone_write", file, base, b"Zone", (size * 9)(5, 5, 5, 4, 4, 4), structured)
    for name, values in zip((b"CoordinateZ", b"CoordinateY", b"CoordinateX"),
                            np.indices((5, 5, 5)) / 4):
        create("cg_coord_write", file, base, zone, double, name, values.tobytes())
    for name, layer in (b"floor", 1), (b"roof", 5):
        create("cg_boco_write", file, base, zone, name, family_specified if has_families else wall,
               point_range, size(2), (size * 6)(1, 1, layer, 5, 5, layer))
        if has_families:
            family = create("cg_family_write", file, base, name)
            create("cg_fambc_write", file, base, family, b"FamBC", wall)
            library.cg_gopath(file, b"/Base/Zone/ZoneBC/" + name)
            library.cg_famname_write(name)
    library.cg_close(file)
    return path


def exodus_column(path, height=4):
    """A column of unit cubes, with the side sets floor and roof."""
    points = np.array([(x, y, z) for z in range(height + 1)
                       for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))], float)
    with netcdf_file(path, "w") as file:
        file.api_version = file.version = np.float32(5.1)
        file.floating_point_word_size, file.file_size, file.title = 8, 1, "column"
        sizes = dict(time_step=None, len_string=33, len_name=33, num_dim=3, num_nodes=len(points),
                     num_elem=height, num_el_blk=1, num_el_in_blk1=height, num_nod_per_el1=8,
                     num_side_sets=2, num_side_ss1=1, num_side_ss2=1)
        for name, size in sizes.items():
            file.createDimension(name, size)

        def add(name, kind, dimensions, values):
            variable = file.createVariable(name, kind, dimensions.split())
            variable[:] = values
            return variable

        file.createVariable("time_whole", "d", ["time_step"])
        for axis, values in zip("xyz", points.T):
            add(f"coord{axis}", "d", "num_nodes", values)
        cubes = 1 + 4 * np.arange(height)[:, None] + np.arange(8)
        add("connect1", "i", "num_el_in_blk1 num_nod_per_el1", cubes).elem_type = "HEX8"
        for prefix, dimension, ids in ("eb", "num_el_blk", [1]), ("ss", "num_side_sets", [1, 2]):
            add(f"{prefix}_status", "i", dimension, 1)
            add(f"{prefix}_prop1", "i", dimension, ids).name = "ID"
        add("ss_names", "c", "num_side_sets len_name",
            np.array([b"floor", b"roof"], "S33").view("S1").reshape(2, 33))
        for number, cube, side in (1, 1, 5), (2, height, 6):
            add(f"elem_ss{number}", "i", f"num_side_ss{number}", cube)
            add(f"side_ss{number}", "i", f"num_side_ss{number}", side)
    return path
