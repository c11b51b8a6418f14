"""Tests of behaviour that spans modules."""
