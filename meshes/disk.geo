// A disk about the origin, in curved triangles.
DefineConstant[ radius = 1, size = 0.4, order = 6 ];

SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, radius};

Physical Curve("rim") = {1};
Physical Surface("disk") = {1};

Mesh.MeshSizeMin = size;
Mesh.MeshSizeMax = size;
Mesh.ElementOrder = order;
