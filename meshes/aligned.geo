// A disk of radius 0.375 + shift · size about (0.5, 0.5), in straight triangles: its rim runs along the circle of
// radius 0.375. If it is the smaller, a collar of cells surrounds it, so that the mesh covers that circle.
DefineConstant[ size = 1 / 8, shift = 0 ];

SetFactory("OpenCASCADE");
radius = 0.375 + shift * size;
Disk(1) = {0.5, 0.5, 0, radius};
If (shift < 0)
  Disk(2) = {0.5, 0.5, 0, radius + 0.8 * size};
  BooleanFragments{ Surface{1, 2}; Delete; }{}
EndIf
Physical Surface("disk") = Surface{:};

Mesh.MeshSizeMin = size;
Mesh.MeshSizeMax = size;
