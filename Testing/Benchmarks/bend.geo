// A duct between radii 1 and 2 that turns through half a circle, with the wall at its inlet.
SetFactory("OpenCASCADE");
DefineConstant[ size = 0.04 ];

Cylinder(1) = {0, 0, 0, 0, 0, 1, 2, Pi};
Cylinder(2) = {0, 0, 0, 0, 0, 1, 1};
BooleanDifference(3) = { Volume{1}; Delete; }{ Volume{2}; Delete; };

Physical Surface("inlet", 1) = Surface In BoundingBox{0.9, -0.1, -0.1, 2.1, 0.1, 1.1};
Physical Volume("domain", 3) = {3};

Mesh.MeshSizeMin = size;
Mesh.MeshSizeMax = size;
