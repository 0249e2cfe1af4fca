"""Finds engines, runs them within limits, and leaves no process behind."""
