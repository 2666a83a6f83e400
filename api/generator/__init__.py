"""Reads Khronos's registry and writes the tables and thin wrappers that the build compiles."""
