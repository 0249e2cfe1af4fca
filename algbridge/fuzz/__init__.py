"""Hunts for wrong answers with seeded random problems."""
