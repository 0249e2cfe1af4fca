algbridge: 1
title: Polytopes and their duals
source: JST CREST Gröbner School, Kobe 2009; H. Ohsugi, T. Hibi, H. Nakayama, K. Nishiyama, K. Sato
steps:
  - id: around
    op: polyhedron
    text: These four vertices add up to zero, so the origin lies inside their hull.
    with: {points: [[1, 0, 0], [0, 1, 0], [0, 0, 1], [-1, -1, -1]]}
    expect: {origin_is_interior: true}
  - id: beside
    op: polyhedron
    text: Here no vertex has a negative last coordinate, so it does not.
    with: {points: [[-1, 0, 0], [0, 1, 0], [0, 0, 1], [1, -1, 1]]}
    expect: {origin_is_interior: false}

  - id: triangle
    op: dual_polyhedron
    text: The dual holds all v with ⟨v, u⟩ ≥ -1 on the polytope, and has a vertex for each facet.
    with: {points: [[1, 0], [0, 1], [-1, -1]]}
    expect: {vertices: [[2, -1], [-1, 2], [-1, -1]]}
  - id: back
    op: dual_polyhedron
    text: Dualizing again gives the first triangle.
    with: {points: $triangle.vertices}
    expect: {vertices: [[1, 0], [0, 1], [-1, -1]]}
  - id: fractions
    op: dual_polyhedron
    text: The dual of a lattice polytope need not be one.
    with: {points: [[1, -1, -1], [-1, -1, 0], [0, 1, -1], [0, 0, 1]]}
    expect: {vertices: [[3, -2, -1], [-4, -2, -1], [-1/2, 3/2, -1], [2/3, 1/3, 4/3]]}
  - id: cube
    op: dual_polyhedron
    text: The dual of the octahedron is the cube.
    with: {points: [[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]]}
    expect:
      vertices: [[1, 1, 1], [1, 1, -1], [1, -1, 1], [1, -1, -1], [-1, 1, 1], [-1, 1, -1], [-1, -1, 1], [-1, -1, -1]]
  - id: cube_faces
    op: polyhedron_faces
    text: Its 8 vertices, 12 edges and 6 facets answer to the octahedron's facets, edges and vertices.
    with: {points: $cube.vertices}
    expect: {f_vector: [8, 12, 6, 1]}
  - id: unbounded
    op: dual_polyhedron
    text: If the origin lies outside a polytope, the dual is unbounded.
    with: {points: [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1]]}
    expect:
      is_bounded: false
      vertices: [[1, -1, -1], [-1, 1, -1], [-1, -1, 1]]
      rays: [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
    printed:
      vertices: [[1, -1, -1], [-1, 1, -1], [-1, -1, 1], [1, 0, 0], [0, 1, 0], [0, 0, 1]]
      note: The source takes the hull of all six, but the last three are rays.

  - id: inside
    op: lattice_points
    text: The origin is the only lattice point inside the dual triangle, which makes it a Fano polytope.
    with: {points: $triangle.vertices}
    expect: {count: 10, interior_points: [[0, 0]]}
  - id: not_terminal
    op: fano_properties
    text: It is Gorenstein, since its dual has integer vertices, but not terminal, since its edges hold more points.
    with: {points: $triangle.vertices}
    expect: {is_fano: true, is_gorenstein: true, is_q_factorial: true, is_terminal: false, is_smooth: false}
  - id: directed_triangle
    op: fano_properties
    text: The arcs of a directed triangle give the points eᵢ - eⱼ, whose hull is Fano within the plane that they span.
    with: {points: [[1, -1, 0], [0, 1, -1], [-1, 0, 1]]}
    expect: {is_fano: true, is_smooth: true}
