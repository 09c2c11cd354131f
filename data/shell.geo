// The spherical shell 1 <= r <= 2, with the inner sphere as wall. The distance is r - 1.
DefineConstant[ size = 0.3 ];
SetFactory("OpenCASCADE");

Sphere(1) = {0, 0, 0, 1};
Sphere(2) = {0, 0, 0, 2};
BooleanDifference(3) = { Volume{2}; Delete; }{ Volume{1}; Delete; };

wall() = Surface In BoundingBox{-1.5, -1.5, -1.5, 1.5, 1.5, 1.5};
outer() = Surface{:};
outer() -= wall();
Physical Surface("wall", 1) = wall();
Physical Surface("outer", 2) = outer();
Physical Volume("domain", 3) = {3};

Mesh.MeshSizeMin = size;
Mesh.MeshSizeMax = size;
