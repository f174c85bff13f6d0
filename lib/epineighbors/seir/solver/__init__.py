"""Solves `seir.equations`, or a reader's own. Internal, and not needed to understand the model.

- `model`: hands the equations their arguments, for one network or for many side by side.
- `reader`: checks what a reader's own equations return.
- `integration`: solves them over one segment of time, with SciPy's integrators.
- `implicit`: takes over for a large network that has turned stiff.
- `segments`: adds segment after segment, until the outbreak is over.
- `results`: finds the peaks and the arrivals, and keeps the path.
"""
