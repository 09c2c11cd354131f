"""Cases that OpenFOAM's own tools mesh, and the fields that they write."""
import re

import numpy as np
from user_files import FOAM_FILES, run, write_foam_file

FACES = {"left": "0 4 7 3", "right": "1 2 6 5", "front": "0 1 5 4", "back": "3 7 6 2",
         "floor": "0 3 2 1", "roof": "4 5 6 7"}
UNIT_CUBE = np.array([(x, y, z) for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))])

SNAPPY = """
    castellatedMesh true; snap true; addLayers true; mergeTolerance 1e-6;
    geometry { ball { type searchableSphere; centre (0.51 0.48 0.5); radius 0.25; } }
    castellatedMeshControls {
        maxLocalCells 100000; maxGlobalCells 100000; minRefinementCells 0; nCellsBetweenLevels 1;
        features (); refinementRegions {} resolveFeatureAngle 30; allowFreeStandingZoneFaces true;
        refinementSurfaces { ball { level (2 2); patchInfo { type wall; } } }
        locationInMesh (0.03 0.04 0.05); }
    snapControls { nSmoothPatch 3; tolerance 2; nSolveIter 30; nRelaxIter 5; }
    addLayersControls {
        relativeSizes true; layers { ball { nSurfaceLayers 3; } } expansionRatio 1.5;
        finalLayerThickness 0.4; minThickness 0.05; nGrow 0; featureAngle 60; nRelaxIter 3;
        nSmoothSurfaceNormals 1; nSmoothNormals 3; nSmoothThickness 10; nLayerIter 10;
        maxFaceThicknessRatio 0.5; maxThicknessToMedialRatio 0.3; minMedialAxisAngle 90;
        nBufferCellsNoExtrude 0; }
    meshQualityControls {
        maxNonOrtho 65; maxBoundarySkewness 20; maxInternalSkewness 4; maxConcave 80;
        minVol 1e-13; minTetQuality 1e-15; minArea -1; minTwist 0.02; minDeterminant 0.001;
        minFaceWeight 0.05; minVolRatio 0.01; minTriangleTwist -1; nSmoothScale 4;
        errorReduction 0.75; }"""


def block_mesh(case, corners, counts, grading="1 1 1", **patches):
    """One block. The sides that `patches` gives no entries for are plain."""
    for name, text in FOAM_FILES.items():
        write_foam_file(case / name, text + " wallDist { method meshWave; }" * ("Schemes" in name))
    vertices = " ".join("({} {} {})".format(*x) for x in corners)
    boundary = " ".join(f"{name} {{ {patches.get(name, 'type patch;')} faces (({face})); }}"
                        for name, face in FACES.items())
    kind = "simpleGrading" if len(grading.split()) == 3 else "edgeGrading"
    write_foam_file(case / "system/blockMeshDict", f"""
        vertices ({vertices}); boundary ({boundary});
        blocks (hex (0 1 2 3 4 5 6 7) ({counts}) {kind} ({grading}));""")
    run(case, "blockMesh")
    (case / "case.foam").touch()


def change_mesh(case, tool, dictionary, *arguments):
    write_foam_file(case / f"system/{tool}Dict", dictionary)
    run(case, tool, *arguments)


def read_field(case, name):
    text = next(case.glob(f"*/{name}")).read_text()
    values = re.search(r"internalField[^(]*\((.*?)\)\s*;", text, re.S)[1]
    return np.array(re.sub("[()]", " ", values).split(), float)


def wall_distance(case):
    run(case, "checkMesh", "-noTopology", "-writeFields", "(wallDistance)")
    return read_field(case, "wallDistance")


def cell_centres(case):
    """Not by postProcess, which fails in Debian 13."""
    run(case, "writeMeshObj", "-constant")
    return np.loadtxt(case / "meshCellCentres_constant.obj", usecols=(1, 2, 3))
