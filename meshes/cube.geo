// The unit cube in unstructured hexahedra, four from each tetrahedron, so that faces meet in many orientations.
DefineConstant[ size = 1 ];

SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 1, 1};

Physical Surface("xmin") = {1};
Physical Surface("xmax") = {2};
Physical Surface("ymin") = {3};
Physical Surface("ymax") = {4};
Physical Surface("zmin") = {5};
Physical Surface("zmax") = {6};
Physical Volume("cube") = {1};

MeshSize{ PointsOf{ Volume{1}; } } = size;
Mesh.SubdivisionAlgorithm = 2;
