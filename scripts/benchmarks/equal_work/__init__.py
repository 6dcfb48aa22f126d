"""Contests in which each tool does the same work, to the same accuracy."""
