"""Exact algorithms as plain functions on the shared objects. They know nothing of engines."""
