algbridge: 1
title: The χ² distribution by the holonomic gradient method
source: "N. Takayama, 超幾何関数と統計への応用 (2013, notes by T. Koyama); Gröbner School 2009 (N. Takayama, H. Nakayama, K. Nishiyama)"
steps:
  - id: equation
    text: The integrand $t^{n/2-1} e^{-t/2}$ is cut off at $t = x$. Integrating over $t$ gives one equation for all $n$.
    op: integration_ideal
    with:
      variables: [t, x]
      parameters: [n]
      operators: ["(x - t)*(t*dt - (n/2 - 1) + t/2)", "(x - t)*dx"]
      over: [t]
    expect: {operators: ["2*x*dx^2 + (x - n + 2)*dx"], generic: true}
  - id: system
    text: For the function and its derivative it is a system of first order, singular at $x = 0$ only.
    op: pfaffian
    with: {variables: [x], parameters: [n], operators: $equation.operators, basis: [1, dx]}
    expect:
      matrices: [[[0, 1], [0, "-(x - n + 2)/(2*x)"]]]
      singular_locus: [x]
  - id: exponents
    text: There the solutions start with $x^0$ and with $x^{n/2}$, and the integral is a multiple of the second.
    op: series_solutions
    with: {variables: [x], parameters: [n], operators: $equation.operators, terms: 2}
    expect: {exponents: [0, n/2], series: [1, "1 - n/(2*(n + 2))*T"]}
  - id: integral
    text: The series gives the values at a small $x$, and the differential equation carries them to $x = 70$.
    op: hgm
    with:
      variables: [x]
      parameters: [n]
      operators: $equation.operators
      parameter_values: {n: 50}
      start: 0
      exponent: 25
      initial: [2/n]
      at: 70
    expect: {value: {approx: 2.01448037926932879e31, rel: 1e-15}}
  - id: probability
    text: Dividing the first coefficient by $2^{n/2} \Gamma(n/2)$ gives the probability.
    op: hgm
    with:
      variables: [x]
      parameters: [n]
      operators: $equation.operators
      parameter_values: {n: 50}
      start: 0
      exponent: 25
      initial: ["1/(2^(n/2)*gamma(n/2 + 1))"]
      at: 70
    expect: {value: {approx: 0.967625890226464051, abs: 1e-15}}
    printed: {value: 0.9676258902264073, note: The source's Runge–Kutta program is right to 13 digits.}
  - id: large
    text: For $n = 500$ the solution grows by hundreds of orders of magnitude on the way, which needs no rescaling here.
    op: hgm_integral
    with:
      variables: [t, x]
      parameters: [n]
      integrand: t^(n/2 - 1)*exp(-t/2)/(2^(n/2)*gamma(n/2))
      over: {t: [0, x]}
      parameter_values: {n: 500}
      start: 0
      at: 700
    expect: {value: {approx: 0.999999992271007889, abs: 1e-15}}
