"""Recipes: reading them, running them and reporting on them.

This file imports nothing, so that the pytest plug-in and ``algbridge new`` stay quick.
"""
