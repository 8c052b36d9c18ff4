"""Users' own rules: a function that names the next tie, around which netbuild builds an algorithm.

A rule from a file runs only in a child process, which imports `rule` and `state`. So those two import no kernel.
"""
