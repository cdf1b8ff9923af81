"""A module for each rule of answering, named after it.

Each has `bind(graph, facts, columns)`, which gives the tables that all threads share, and `Rule`,
the Router that one thread makes of them.
"""
