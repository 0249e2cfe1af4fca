algbridge: 1
title: An integer program by Gröbner reduction
source: JST CREST Gröbner School, Kobe 2009 (T. Hibi)
steps:
  - id: basis
    text: In a term order that refines the cost, each binomial of the toric ideal's basis is a step that costs no more.
    op: toric_ideal
    with:
      matrix: [[1, 1, 1, 1, 1], [0, 1, 2, 1, 0], [0, 0, 1, 2, 1]]
      order: {weights: [0, 1, 0, 1, 1], ties: lex}
    expect: {size: 4}
    printed: {size: 5, note: "The source lists a fifth binomial, which is redundant."}

  - id: reduction
    text: Reducing the monomial of the solution (1, 10, 10, 4, 0) takes such steps until none is left.
    op: normal_form
    with:
      ideal: $basis.basis
      polynomial: x1*x2^10*x3^10*x4^4
    expect: {remainder: x1^7*x3^17*x5}

  - id: optimum
    text: One operation does all of this, and finds a first solution by itself.
    op: integer_program
    with:
      matrix: [[1, 1, 1, 1, 1], [0, 1, 2, 1, 0], [0, 0, 1, 2, 1]]
      rhs: [25, 34, 18]
      cost: [0, 1, 0, 1, 1]
    expect:
      status: optimal
      solution: [7, 0, 17, 0, 1]
      objective: 1
