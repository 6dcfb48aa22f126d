"""Holds the results of one build of ecosweep against those of another."""
