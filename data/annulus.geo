// The annulus 1 <= r <= 2, with the inner circle as wall. The distance is r - 1.
DefineConstant[ size = 0.08 ];
SetFactory("OpenCASCADE");

Circle(1) = {0, 0, 0, 1};
Circle(2) = {0, 0, 0, 2};
Curve Loop(1) = {1};
Curve Loop(2) = {2};
Plane Surface(1) = {2, 1};

Physical Curve("wall", 1) = {1};
Physical Curve("outer", 2) = {2};
Physical Surface("domain", 3) = {1};

Mesh.MeshSizeMin = size;
Mesh.MeshSizeMax = size;
