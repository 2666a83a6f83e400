"""The generator of the table of EGL and GLX handles."""
