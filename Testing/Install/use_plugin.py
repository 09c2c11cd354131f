import sys

from paraview import simple

distance = simple.HopfColeDistance(Input=simple.OpenDataFile(sys.argv[1]), WallIds=[1])
distance.UpdatePipeline()
nearest, farthest = distance.PointData["Distance"].GetRange()
assert nearest == 0 and abs(farthest - 1) < 0.03, (nearest, farthest)
