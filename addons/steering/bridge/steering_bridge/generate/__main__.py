"""`python -m steering_bridge.generate` brings the generated scripts up to date."""

from steering_bridge.generate.files import write

for path in write():
    print(path)
