// The mesh of version_1.1.pvsm: the unit square, periodic in y, with a baffle on its floor.
Point(1) = {0, 0, 0};
Point(2) = {0.5, 0, 0};
Point(3) = {1, 0, 0};
Point(4) = {1, 1, 0};
Point(5) = {0.5, 1, 0};
Point(6) = {0, 1, 0};
Point(7) = {0, 0.2, 0};
Point(8) = {0.5, 0.8, 0};
For k In {1:7}
  Line(k) = {k, k % 7 + 1};
EndFor
Line(8) = {2, 8};
Curve Loop(1) = {1:7};
Plane Surface(1) = {1};
Curve{8} In Surface{1};
Transfinite Curve{1, 2, 4, 5} = 11;
Mesh.MeshSizeMax = 0.05;

Physical Curve("inlet", 1) = {7};
Physical Curve("left", 2) = {6};
Physical Curve("floor", 3) = {1, 2};
Physical Curve("roof", 4) = {4, 5};
Physical Curve("baffle", 5) = {8};
Physical Surface("fluid", 6) = {1};
