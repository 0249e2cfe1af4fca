"""Limits on input, well above real use, so that a hostile or mistaken file is refused at once."""

MAX_FILE_BYTES = 64 * 2**20
MAX_NESTING = 100
MAX_VARIABLES = 2_000
MAX_EXPONENT = 10**12
MAX_MODULUS_BITS = 512
# What multiplying out the brackets and powers of one text may produce.
MAX_EXPANDED_TERMS = 2_000_000
MAX_EXPANDED_BITS = 2**30
MAX_NUMBER_BITS = 2**24
MAX_DECIMAL_EXPONENT = 10_000
MAX_CELLS = 20_000_000
