// Names the surfaces of bracket.step, which is in millimetres.
SetFactory("OpenCASCADE");
Merge "bracket.step";

// The leaf's cross-section becomes a surface of its own, on top of the bracket.
Rectangle(100) = {3.75, -15, 60, 0.5, 30};
BooleanFragments{ Volume{:}; Delete; }{ Surface{100}; Delete; }

Physical Volume("bracket") = Volume{:};
Physical Surface("bolt") = Surface In BoundingBox{53, -7, -1, 67, 7, 9};
Physical Surface("leaf") = Surface In BoundingBox{3.7, -16, 59, 4.3, 16, 61};

Mesh.MeshSizeMax = 4;
MeshSize{ Point In BoundingBox{3.7, -16, 59, 4.3, 16, 61} } = 1.5;
