"""A module for each rule of answering, named after it.

One that an index can name has `bind(graph, facts, columns)`, which gives the tables that all
threads share, and `Rule`, the Router that one thread makes of them.
"""
