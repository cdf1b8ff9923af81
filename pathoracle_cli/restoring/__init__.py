"""Reads an index back as arrays. A forged file may have anything in it, so all is checked."""
