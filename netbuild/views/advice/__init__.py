"""Advice for people to read: its sentences, its HTML, and its files."""
