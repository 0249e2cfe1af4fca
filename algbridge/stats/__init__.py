"""Tables, models and exact tests."""

OPERATIONS: dict[str, tuple[str, ...]] = {
    "inference": ("exact_test", "expectation"),
    "sampling": ("sample_fiber",),
    "fit": ("fit_model", "model_matrix"),
    "fibers": ("count_fiber", "fiber", "fiber_graph"),
}
