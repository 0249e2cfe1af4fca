"""Recipes: loading, running and reporting."""
