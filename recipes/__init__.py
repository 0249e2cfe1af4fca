"""The tutorials as recipes, a folder per source. Installed as ``algbridge.tutorials``."""
