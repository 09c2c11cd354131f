// The half annulus 1 <= r <= 2, y >= 0, with the wall on y = 0, 1 <= x <= 2. The distance is y
// for x >= 1, and elsewhere sqrt(r^2 - 1) + theta - acos(1/r): the way bends round the hole.
DefineConstant[ size = 0.0485 ];

Point(1) = {0, 0, 0};
Point(2) = {1, 0, 0};
Point(3) = {2, 0, 0};
Point(4) = {0, 2, 0};
Point(5) = {-2, 0, 0};
Point(6) = {-1, 0, 0};
Point(7) = {0, 1, 0};

Line(1) = {2, 3};
Circle(2) = {3, 1, 4};
Circle(3) = {4, 1, 5};
Line(4) = {5, 6};
Circle(5) = {6, 1, 7};
Circle(6) = {7, 1, 2};
Curve Loop(1) = {1:6};
Plane Surface(1) = {1};

Physical Curve("wall", 1) = {1};
Physical Curve("outer", 2) = {2:6};
Physical Surface("domain", 3) = {1};

Mesh.MeshSizeMin = size;
Mesh.MeshSizeMax = size;
