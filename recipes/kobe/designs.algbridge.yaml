algbridge: 1
title: Designs and their ideals
source: JST CREST Gröbner School, Kobe 2009; A. Takemura, S. Aoki, H. Nakayama, K. Nishiyama, T. Hibi
steps:
  - id: square
    op: full_factorial
    text: Two factors at the levels 1 and -1 give four runs.
    with: {levels: [2, 2], variables: [x, y]}
    expect: {points: [[1, 1], [1, -1], [-1, 1], [-1, -1]]}
  - id: square_ideal
    op: design_ideal
    text: The ideal of a full factorial has one polynomial for each factor, whose roots are its levels.
    with: {points: $square.points, variables: [x, y]}
    expect: {basis: [x^2-1, y^2-1], standard_monomials: [1, x, y, x*y]}
  - id: zero_one
    op: design_ideal
    text: Coding the levels as 0 and 1 changes the polynomials, but not the standard monomials.
    with: {points: [[0, 0], [0, 1], [1, 0], [1, 1]], variables: [x, y]}
    expect: {basis: [x^2-x, y^2-y], standard_monomials: [1, x, y, x*y]}
  - id: with_a_zero
    op: design_ideal
    text: Leaving the eight corners out of the three-level cube adds one equation.
    with: {points: {file: cube-without-corners.csv}}
    expect: {basis: [x^3-x, y^3-y, z^3-z, x*y*z]}

  - id: half
    op: regular_fraction
    text: The relation ACD = I keeps half of the sixteen runs of four factors.
    with: {relations: [ACD = I], variables: [a, b, c, d]}
    expect: {size: 8}
  - id: half_ideal
    op: design_ideal
    text: In the lexicographic basis the relation expresses a by the others.
    with: {points: $half.points, variables: [a, b, c, d], order: lex}
    expect: {basis: [a-c*d, b^2-1, c^2-1, d^2-1]}
  - id: half_aliases
    op: alias_classes
    text: Two effects are aliased when they have the same normal form.
    with: {points: $half.points, variables: [a, b, c, d], order: lex}
    expect:
      classes: [[1, a*c*d], [a, c*d], [b, a*b*c*d], [c, a*d], [d, a*c], [a*b, b*c*d], [b*c, a*b*d], [b*d, a*b*c]]
  - id: main_effects
    op: identifiability
    text: The main effects can be estimated, and so can any one of three interactions beside them.
    with: {points: $half.points, variables: [a, b, c, d], model: A/B/C/D}
    expect: {is_identifiable: true, extensions: [a*b, b*c, b*d]}
  - id: extensions
    op: identifiable_extensions
    text: Those three can be combined freely, and no interaction of three factors can join them.
    with: {points: $half.points, variables: [a, b, c, d]}
    expect: {size: 8, maximal: [[a*b, b*c, b*d]]}

  - id: ninth
    op: regular_fraction
    text: At three levels the relations are congruences modulo 3, and two of them leave nine of the 81 runs.
    with: {relations: [a + b + 2c = 0, b + c + d = 0], levels: 3, variables: [a, b, c, d]}
    expect: {size: 9}
  - id: ninth_ideal
    op: design_ideal
    text: Over the rationals those congruences become polynomials of degree three.
    with: {points: $ninth.points, variables: [a, b, c, d], order: lex}
    expect:
      basis: [2*a+3*c^2*d-3*c*d^2+2*c-2*d, 2*b-3*c^2*d-3*c*d^2+2*c+2*d, c^3-c, d^3-d]

  - id: solder
    op: regular_fraction
    text: The experiment on solder defects varied seven factors in sixteen runs.
    with: {relations: [E = ABD, F = ACD, G = BCD]}
    expect: {size: 16, variables: [A, B, C, D, E, F, G]}
  - id: solder_ideal
    op: design_ideal
    slow: [msolve]
    text: The lexicographic order solves the relations for the first factors instead.
    with: {points: $solder.points, variables: [a, b, c, d, e, f, g], order: lex}
    expect:
      basis: [a-c*e*g, b-c*e*f, c^2-1, d-e*f*g, e^2-1, f^2-1, g^2-1]
  - id: solder_aliases
    op: alias_classes
    slow: [msolve]
    text: AB is aliased with DE, and AC with ABEF, but not with each other.
    with: {points: $solder.points, variables: [A, B, C, D, E, F, G], terms: [AB, DE, AC, ABEF]}
    expect: {classes: [[A*B, D*E], [A*C, A*B*E*F]]}
  - id: confounded
    op: identifiability
    slow: [msolve]
    text: So a model with both AB and DE cannot be estimated.
    with: {points: $solder.points, variables: [A, B, C, D, E, F, G], model: AB/DE/C/F/G}
    expect: {is_identifiable: false, relation: A*B-D*E}

  - id: staircase
    op: design_ideal
    text: When the points form a staircase themselves, the standard monomials have them as exponents.
    with:
      points: [[0, 0], [1, 0], [2, 0], [3, 0], [0, 1], [1, 1], [2, 1], [0, 2]]
      variables: [x, y]
    expect:
      basis: [x^4-6*x^3+11*x^2-6*x, x^3*y-3*x^2*y+2*x*y, x*y^2-x*y, y^3-3*y^2+2*y]
      standard_monomials: [1, x, x^2, x^3, y, x*y, x^2*y, y^2]
