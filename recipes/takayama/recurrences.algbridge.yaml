algbridge: 1
title: b-functions and recurrences of beta integrals
source: "N. Takayama, 超幾何関数と統計への応用 (2013, notes by T. Koyama); Gröbner School 2009 (N. Takayama, H. Nakayama, K. Nishiyama)"
steps:
  - id: annihilator
    text: One operator annihilates $f^s$ for $f = t(1 - t)$.
    op: power_annihilator
    with: {variables: [t], polynomial: t*(1 - t)}
    expect: {operators: ["(t - t^2)*dt + (2*t - 1)*s"]}
  - id: b
    text: The zeros of $f$ are simple, so its b-function is the least possible.
    op: b_function
    with: {variables: [t], polynomial: t*(1 - t)}
    expect: {polynomial: s + 1}
  - id: beta
    text: With $p$ for the shift in $s$, integrating over $t$ gives an operator, and so a recurrence for $B(s) = \int_0^1 f^s dt$.
    op: integral_recurrence
    with: {variables: [t], integrand: (t*(1 - t))^s}
    expect: {operators: ["(4*p^2 - p)*dp + 2*p"], recurrence: [-(s + 1), 2*(2*s + 3)]}
  - id: mellin
    text: The Mellin transform alone turns that operator into the recurrence.
    op: mellin_transform
    with: {variables: [p], operator: (4*p^2 - p)*dp + 2*p}
    expect: {recurrence: [-(s + 1), 2*(2*s + 3)]}
  - id: beta_value
    text: From $B(0) = 1$ the recurrence gives $B(10000)$ exactly. It is one over an integer.
    op: evaluate_recurrence
    with: {recurrence: $beta.recurrence, initial: [1], at: 10000}
    expect: {numerator_digits: 1, denominator_digits: 6023}
  - id: triangle_b
    text: The sides of a triangle cross in pairs, which doubles the root.
    op: b_function
    with: {variables: [t1, t2], polynomial: t1*t2*(1 - t1 - t2)}
    expect: {polynomial: (s + 1)^2}
  - id: triangle
    text: The integral of $f^s$ over the triangle has a recurrence of first order too.
    op: integral_recurrence
    with: {variables: [t1, t2], integrand: (t1*t2*(1 - t1 - t2))^s}
    expect: {recurrence: [-(s + 1)^2, 3*(3*s + 4)*(3*s + 5)]}
  - id: triangle_value
    text: It starts from the triangle's area.
    op: evaluate_recurrence
    with: {recurrence: $triangle.recurrence, initial: [1/2], at: 10000}
    expect: {numerator_digits: 1, denominator_digits: 14319}
