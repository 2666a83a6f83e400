"""The generators of the tables that help a port: advice, and the extensions worth naming."""
