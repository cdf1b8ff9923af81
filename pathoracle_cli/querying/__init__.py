"""The code that answers from an open index. The shell and Python ask in the same way:

    question → places → plan → driver → sink

A `Question` says what is wanted. Its lists become places, in `text_lists` for the shell and in
`python_lists` for Python. The `Plan` says how the index will answer, and `answering` has the method
for the question's kind make batches. The `Driver` answers those into the sinks of an output.
"""
