"""Writes hexahedra as a decomposed OpenFOAM case, as decomposePar would."""
import numpy as np
from meshes import CUBE_FACES


def key_of(face):
    return frozenset(map(tuple, face))


def write(path, kind, entries):
    path.parent.mkdir(parents=True, exist_ok=True)
    header = f"FoamFile {{ version 2.0; format ascii; class {kind}; object {path.name}; }}"
    path.write_text("\n".join([header, str(len(entries)), "(", *map(str, entries), ")", ""]))


def write_mesh(folder, cells, patch_of, patches):
    """`patches` has the entries of each patch's dictionary, and `patch_of` names a face's."""
    uses, numbers = {}, {}
    for cell, (_, x) in enumerate(cells):
        for face in (x[list(nodes)] for nodes in CUBE_FACES):
            uses.setdefault(key_of(face), (face, []))[1].append(cell)
    faces = sorted((use for use in uses.values() if len(use[1]) == 2), key=lambda use: use[1])
    write(folder / "neighbour", "labelList", [owners[1] for _, owners in faces])
    boundary = []
    for name, entries in patches.items():
        own = [use for use in uses.values() if len(use[1]) == 1 and patch_of(use[0]) == name]
        boundary.append(f"{name} {{ {entries} nFaces {len(own)}; startFace {len(faces)}; }}")
        faces += own
    write(folder / "boundary", "polyBoundaryMesh", boundary)
    write(folder / "owner", "labelList", [owners[0] for _, owners in faces])
    write(folder / "faces", "faceList", [
        "4({} {} {} {})".format(*(numbers.setdefault(tuple(x), len(numbers)) for x in face))
        for face, _ in faces])
    write(folder / "points", "vectorField", ["({} {} {})".format(*x) for x in numbers])


def write_decomposed(folder, parts, floor):
    """Each of `parts` is a processor's cells. `floor`'s faces are a patch, as is the rest."""
    holders = {}
    for part, cells in enumerate(parts):
        for _, x in cells:
            for nodes in CUBE_FACES:
                holders.setdefault(key_of(x[list(nodes)]), set()).add(part)
    on_floor = {key_of(x) for _, x in floor}
    for part, cells in enumerate(parts):
        def patch_of(face):
            for other in holders[key_of(face)] - {part}:
                return f"procBoundary{part}to{other}"
            return "floor" if key_of(face) in on_floor else "rest"

        patches = {"floor": "type wall;", "rest": "type patch;"}
        for other in np.delete(range(len(parts)), part):
            patches[f"procBoundary{part}to{other}"] = (
                f"type processor; myProcNo {part}; neighbProcNo {other};")
        write_mesh(folder / f"processor{part}/constant/polyMesh", cells, patch_of, patches)
        (folder / f"processor{part}/0").mkdir()
    (folder / "case.foam").touch()
