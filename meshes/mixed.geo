// The unit square: unstructured quadrilaterals to the left of a slanted line, triangles to its right.
DefineConstant[ size = 1 / 8 ];

Point(1) = {0, 0, 0, size};
Point(2) = {0.4, 0, 0, size};
Point(3) = {1, 0, 0, size};
Point(4) = {1, 1, 0, size};
Point(5) = {0.6, 1, 0, size};
Point(6) = {0, 1, 0, size};
For k In {1:6}
  Line(k) = {k, k % 6 + 1};
EndFor
Line(7) = {2, 5};
Curve Loop(1) = {1, 7, 5, 6};
Curve Loop(2) = {2, 3, 4, -7};
Plane Surface(1) = {1};
Plane Surface(2) = {2};
Recombine Surface{1};

Physical Curve("bottom") = {1, 2};
Physical Curve("right") = {3};
Physical Curve("top") = {4, 5};
Physical Curve("left") = {6};
Physical Curve("interface") = {7};
Physical Surface("quadrilaterals") = {1};
Physical Surface("triangles") = {2};
