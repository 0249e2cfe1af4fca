"""Random problems, a module for each family of operations.

Each module has ``GENERATORS``, which maps an operation's name to a function from a ``random.Random`` to that
operation's arguments as plain JSON. A case is valid input, leans on the edges, and takes milliseconds.
"""
