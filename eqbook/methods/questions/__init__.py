"""Telling questions from notes, and matching them with equipment and with their answers."""
