// The unit sphere from its equator, the wall, up to latitude 1. The distance is the latitude.
DefineConstant[ size = 0.1 ];
SetFactory("OpenCASCADE");

Sphere(1) = {0, 0, 0, 1, 0, 1};
Delete { Volume{1}; }
Delete { Surface{2, 3}; }

Physical Curve("wall", 1) = Curve In BoundingBox{-2, -2, -0.1, 2, 2, 0.1};
Physical Surface("domain", 3) = {1};

Mesh.MeshSizeMin = size;
Mesh.MeshSizeMax = size;
