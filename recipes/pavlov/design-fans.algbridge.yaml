algbridge: 1
title: The two fans of a design
source: D. Pavlov, Полиномиальные идеалы и комбинаторика диаграмм Юнга (2013)
steps:
  - id: five_algebraic
    op: algebraic_fan
    text: Each Gröbner basis of a design's ideal gives a saturated model, and these five points have two such models.
    with: {points: [[0, 0], [0, -1], [1, 0], [1, 1], [-1, 1]], variables: [x, y]}
    expect: {size: 2}
  - id: five_statistical
    op: statistical_fan
    text: The points identify a third model, with both squares, that no term order gives.
    with: {points: [[0, 0], [0, -1], [1, 0], [1, 1], [-1, 1]], variables: [x, y]}
    expect: {size: 3, algebraic_size: 2, statistical_only: [[1, x, y, x^2, y^2]]}

  - id: three
    op: box_behnken
    text: The Box–Behnken design in three factors is the centre of a cube and the midpoints of its edges.
    with: {factors: 3}
    expect: {size: 13}
  - id: three_algebraic
    op: algebraic_fan
    text: Its ideal has twelve reduced Gröbner bases.
    with: {points: $three.points}
    expect: {size: 12}
  - id: three_statistical
    op: statistical_fan
    text: The search by elimination finds two models more.
    with: {points: $three.points}
    expect: {size: 14, algebraic_size: 12}

  - id: four
    op: box_behnken
    text: In four factors the source keeps the rule of exactly one zero.
    with: {factors: 4, zeros: 1}
    expect: {size: 33}
  - id: four_algebraic
    op: algebraic_fan
    slow: [msolve]
    text: Term orders give 48 models.
    with: {points: $four.points}
    expect: {size: 48}
  - id: four_statistical
    op: statistical_fan
    text: That is only half of those that the design identifies.
    with: {points: $four.points}
    expect: {size: 96, algebraic_size: 48}

  - id: usual
    op: box_behnken
    text: The design that experimenters use has two zeros in each run. It is not in the source.
    with: {factors: 4}
    expect: {size: 25}
  - id: usual_algebraic
    op: algebraic_fan
    slow: [msolve]
    text: It has fewer algebraic models.
    with: {points: $usual.points}
    expect: {size: 36}
  - id: usual_statistical
    op: statistical_fan
    text: Yet it identifies more models in all.
    with: {points: $usual.points}
    expect: {size: 156, algebraic_size: 36}
