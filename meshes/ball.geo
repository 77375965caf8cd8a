// A ball about the origin, in curved tetrahedra.
DefineConstant[ radius = 1, size = 0.7, order = 3 ];

SetFactory("OpenCASCADE");
Sphere(1) = {0, 0, 0, radius};

Physical Surface("sphere") = {1};
Physical Volume("ball") = {1};

Mesh.MeshSizeMin = size;
Mesh.MeshSizeMax = size;
Mesh.ElementOrder = order;
