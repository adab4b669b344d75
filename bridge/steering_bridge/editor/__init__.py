"""What the editor asks of Python. Exported games leave it out."""
