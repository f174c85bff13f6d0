"""What we add to nbgrader's usual commands, so that its marks are fair. nbgrader still does the grading.

- `folders`: why a student's folder cannot be graded.
- `restoring`: puts a submitted notebook's cells back in order.
- `retrial`: the notebooks that try each problem on its own, and that give the key's numbers.
- `feedback`: takes the key and the hidden tests out of what a student gets back.
- `hooks`: hands all that to nbgrader. Only this module imports it.
"""
