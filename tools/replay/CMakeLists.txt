# EGL and Xlib are loaded at run time, so that the other subcommands work without them.
glvet_generate(invoke.py signatures.h invokers.c)
target_sources(glvet_tools PRIVATE ${invoke_sources})
add_dependencies(glvet_tools generate_invoke)
