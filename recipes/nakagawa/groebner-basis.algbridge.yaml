algbridge: 1
title: The Gröbner basis that orders 3 × 3 × 3 tables
source: S. Nakagawa, Gröbner basis による分割表の数え上げ
steps:
  - id: basis
    text: >-
      Directed by a term order, the moves of a Gröbner basis lead from every table to the one sink of its fiber.
      With all line sums fixed that takes 110 moves in grevlex, where 81 are enough to connect the fibers.
    op: toric_ideal
    with:
      matrix: {file: no-three-way.mod}
    expect:
      size: 110
      degrees: {4: 27, 6: 54, 7: 28, 9: 1}
