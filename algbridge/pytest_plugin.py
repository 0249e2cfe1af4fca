"""The pytest plug-in that collects ``*.algbridge.yaml`` recipes."""
