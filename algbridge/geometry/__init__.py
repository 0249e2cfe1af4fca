"""Gröbner fans, triangulations and polyhedra."""

OPERATIONS = {
    "initial": ("initial_ideal", "groebner_cone"),
    "fans": ("groebner_fan", "state_polytope"),
    "tropical": ("tropical_variety",),
    "triangulations": ("regular_triangulation", "secondary_fan"),
    "polyhedra": ("polyhedron", "dual_polyhedron", "polyhedron_faces", "newton_polytope"),
    "lattice_polytopes": ("lattice_points", "fano_properties"),
}
