algbridge: 1
title: A circle and a line
timeout: 60 # seconds for each run
steps:
  - id: basis
    op: groebner
    text: A lexicographic basis is triangular, so its last element has $y$ alone.
    with:
      variables: [x, y]
      order: lex
      ideal: [x^2 + y^2 - 1, x - 2*y] # or {file: ideal.txt}
    expect:
      basis: [x - 2*y, 5*y^2 - 1] # order and scaling do not matter
      size: 2

  - id: member
    op: normal_form
    text: Where the two meet, $5xy = 2$.
    with:
      variables: [x, y]
      ideal: $basis.basis # the answer of the step above
      polynomial: 5*x*y - 2
    expect:
      is_member: true
