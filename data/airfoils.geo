// Two NACA 0012 airfoils of unit chord, which are the wall, in a circle of radius 2.
DefineConstant[ size = 0.14 ];
stations = 40;

// Adds the airfoil whose leading edge is at (x0, y0) to `wall` and `holes`.
Macro Airfoil
  leading = newp; Point(leading) = {x0, y0, 0, size / 10};
  trailing = newp; Point(trailing) = {x0 + 1, y0, 0, size / 4};
  upper() = {};
  lower() = {};
  For i In {1 : stations - 1}
    x = (1 - Cos(Pi * i / stations)) / 2;
    y = 0.6 * (0.2969 * Sqrt(x) - 0.126 * x - 0.3516 * x^2 + 0.2843 * x^3 - 0.1036 * x^4);
    p = newp; Point(p) = {x0 + x, y0 + y, 0}; upper() += p;
    p = newp; Point(p) = {x0 + x, y0 - y, 0}; lower() += p;
  EndFor
  top = newc; Spline(top) = {leading, upper(), trailing};
  bottom = newc; Spline(bottom) = {leading, lower(), trailing};
  hole = newll; Curve Loop(hole) = {top, -bottom};
  wall() += {top, bottom};
  holes() += hole;
Return

Point(1) = {0, 0, 0};
Point(2) = {2, 0, 0, size};
Point(3) = {0, 2, 0, size};
Point(4) = {-2, 0, 0, size};
Point(5) = {0, -2, 0, size};
Circle(1) = {2, 1, 3};
Circle(2) = {3, 1, 4};
Circle(3) = {4, 1, 5};
Circle(4) = {5, 1, 2};
Curve Loop(1) = {1:4};

wall() = {};
holes() = {};
x0 = -0.75; y0 = 0.25; Call Airfoil;
x0 = -0.25; y0 = -0.25; Call Airfoil;
Plane Surface(1) = {1, holes()};

Physical Curve("wall", 1) = wall();
Physical Curve("outer", 2) = {1:4};
Physical Surface("domain", 3) = {1};
