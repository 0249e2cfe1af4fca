algbridge: 1
title: The Weyl algebra and holonomic ideals
source: "N. Takayama, 超幾何関数と統計への応用 (2013, notes by T. Koyama); Gröbner School 2009 (N. Takayama, H. Nakayama, K. Nishiyama)"
steps:
  - id: staircase
    text: The Hilbert polynomial counts the monomials of degree at most $k$ outside an ideal.
    op: hilbert
    with: {variables: [x1, x2], ideal: [x1*x2, x1^2]}
    expect: {polynomial: k + 2}
  - id: leading_terms
    text: In four commuting variables this count is quadratic, as it is for a holonomic ideal in two variables.
    op: hilbert
    with: {variables: [t, p, dt, dp], ideal: [t^2, t*p*dp, p^2*dp]}
    expect: {polynomial: 5/2*k^2 + 3/2*k + 1}
  - id: product
    text: Moving each derivative to the right, by $\partial x = x \partial + 1$, gives an operator's normal form.
    op: normal_order
    with: {variables: [x], operator: x*dx*(x*dx - 1)}
    expect: {operator: x^2*dx^2}
  - id: fourier
    text: The Fourier transform turns the equation of a Gaussian into that of another Gaussian.
    op: fourier_transform
    with: {variables: [x], parameters: [a], operators: [dx + 2*a*x]}
    expect: {operators: [x - 2*a*dx]}
  - id: rank
    text: These two equations have three independent solutions near a generic point.
    op: holonomic_rank
    with: {variables: [x, y], operators: [x*dx + 3*y*dy + 1, dx^3 - dy]}
    expect: {rank: 3, is_holonomic: true}
  - id: ordinary
    text: Eliminating `dy` leaves an ordinary equation in $x$, of the same order.
    op: weyl_eliminate
    with: {variables: [x, y], operators: [x*dx + 3*y*dy + 1, dx^3 - dy], drop: [dy]}
    expect: {basis: [3*y*dx^3 + x*dx + 1]}
  - id: line
    text: The restriction to the line $y = 1$ gives that equation too.
    op: restriction_ideal
    with: {variables: [x, y], operators: [x*dx + 3*y*dy + 1, dx^3 - dy], over: [y], at: [1]}
    expect: {operators: [3*dx^3 + x*dx + 1]}
  - id: at_infinity
    text: Infinity is an irregular point, and one formal solution there is a series in $T = 1/x$.
    op: series_solutions
    with: {variables: [x], operators: $line.operators, at: infinity, terms: 4}
    expect: {exponents: [1], series: [1 - 6*T^3], point_type: irregular singular, missing: 2}
