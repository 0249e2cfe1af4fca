"""Operations, each declared once: its question, its result, and what makes an answer right.

This file imports nothing, so that listing the operations does not load FLINT.
"""
