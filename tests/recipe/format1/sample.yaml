# Format 1, with every key. This file, its lock file and its results are never edited: later versions must read them.
algbridge: 1
title: A sample of format 1
source: Cox, Little and O'Shea, Ideals, Varieties, and Algorithms, chapter 3
text: Three quadrics, and the twisted cubic.
backends: [sympy]
timeout: 120
tags: [sample]
steps:
  - id: basis
    title: A triangular basis
    text: The last element has $z$ alone.
    op: groebner
    with:
      variables: [x, y, z]
      order: lex
      ideal: {file: quadrics.txt}
    expect:
      size: {at_least: 4, at_most: 4}
      basis: [x+y+z^2-1, y^2-y-z^2+z, 2*y*z^2+z^4-z^2, z^6-4*z^4+4*z^3-z^2]
    printed: {size: 5, note: an invented misprint}
    min_agree: 1
    proof: true
    verify: false
  - id: member
    op: normal_form
    with: {variables: [x, y, z], ideal: $basis.basis, polynomial: z^6-4*z^4+4*z^3-z^2}
    expect: {is_member: true}
    optional: true
    slow: [macaulay2]
  - id: curve
    op: eliminate
    matrix: {n: [2, 3]}
    with: {variables: [t, x, y], ideal: [x - t, y - t^$matrix.n], drop: t}
    expect: {basis: [x^$matrix.n - y]}
  - id: moves
    op: markov_basis
    with: {matrix: [[1, 1, 1, 1], [0, 1, 2, 3]]}
    expect:
      moves: [[1, -2, 1, 0], [0, 1, -2, 1], [1, -1, -1, 1]]
