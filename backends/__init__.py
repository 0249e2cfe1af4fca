"""One folder per engine. Each registers under the entry-point group ``algbridge.backends``."""
