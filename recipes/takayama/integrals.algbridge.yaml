algbridge: 1
title: Differential equations of integrals
source: "N. Takayama, 超幾何関数と統計への応用 (2013, notes by T. Koyama); Gröbner School 2009 (N. Takayama, H. Nakayama, K. Nishiyama)"
steps:
  - id: gaussian
    text: Two operators of first order annihilate $x^2 e^{-y x^2/2}$.
    op: annihilator
    with: {variables: [x, y], integrand: x^2*exp(-y*x^2/2)}
    expect: {operators: [x*dx - 2 + y*x^2, dy + x^2/2]}
  - id: second_moment
    text: Integrating over $x$ leaves an equation whose solutions are the multiples of $y^{-3/2}$.
    op: integration_ideal
    with: {variables: [x, y], operators: $gaussian.operators, over: [x]}
    expect: {operators: [2*y*dy + 3]}
  - id: second_moment_value
    text: The multiple is $\sqrt{2\pi}$, so at $y = 4$ the integral is $\sqrt{2\pi}/8$.
    op: hgm_integral
    with: {variables: [x, y], integrand: x^2*exp(-y*x^2/2), over: [x], start: 1, at: 4}
    expect: {value: {approx: 0.31332853432887506, rel: 1e-14}}
  - id: holonomic
    text: The equations of $e^{-t - x t^3}$ are holonomic, since their characteristic variety is the zero section.
    op: characteristic_ideal
    with: {variables: [t, x], operators: [dt + 1 + 3*x*t^2, dx + t^3]}
    expect: {basis: [dt, dx], is_holonomic: true, hilbert_polynomial: 5/2*k^2 + 3/2*k + 1}
  - id: cubic
    text: Its integral over a path without boundary is annihilated by an operator $L$ of second order.
    op: integration_ideal
    with: {variables: [t, x], operators: [dt + 1 + 3*x*t^2, dx + t^3], over: [t]}
    expect: {operators: [27*x^3*dx^2 + 54*x^2*dx + 6*x + 1]}
  - id: boundary
    text: For the integral $A$ over the half line, the end $t = 0$ contributes a term, and $L A = 1$.
    op: integral_equation
    with: {variables: [t, x], integrand: exp(-t - x*t^3), over: {t: [0, inf]}}
    expect: {operators: [27*x^3*dx^2 + 54*x^2*dx + 6*x + 1], right_sides: [1]}
  - id: values
    text: The holonomic gradient method carries $A$ from one quadrature at $x = 2$ to $x = 1$ and $x = 5$.
    op: hgm_integral
    with: {variables: [t, x], integrand: exp(-t - x*t^3), over: {t: [0, inf]}, start: 2, at: [1, 5], digits: 20}
    expect: {value: [0.568889929771373678, 0.396139367474620576]}
  - id: airy
    text: The integral of $e^{x t - t^3}$ satisfies Airy's equation, rescaled.
    op: integration_ideal
    with: {variables: [t, x], operators: [dt - x + 3*t^2, dx - t], over: [t]}
    expect: {operators: [3*dx^2 - x]}
  - id: quartic
    text: With $t^4$ in the exponent the order is three.
    op: integration_ideal
    with: {variables: [t, x], operators: [dt - x + 4*t^3, dx - t], over: [t]}
    expect: {operators: [4*dx^3 - x]}
