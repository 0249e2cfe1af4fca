"""Ideals and Gröbner bases."""

OPERATIONS = {
    "groebner": ("groebner", "normal_form", "eliminate"),
    "families": ("cyclic", "katsura"),
}
