"""Runs one contender on one case, and keeps the result."""
