"""`python -m tools.generate` brings the generated files up to date."""

from tools.generate.files import write

for path in write():
    print(path)
