glvet_generate(wrappers.py wrapper_thunks.c wrapper_bodies.c)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(glvet_layer SHARED ${sources} ${wrappers_sources})
add_dependencies(glvet_layer generate_wrappers)
target_link_libraries(glvet_layer PRIVATE glvet_findings glvet_ring ${CMAKE_DL_LIBS})
target_compile_options(glvet_layer PRIVATE -ftls-model=initial-exec -fno-plt)

# -Bsymbolic: the address of an entry point must be this library's own, whatever is preloaded before it.
# -z now: dlsym is called before constructors have run, and a signal handler may call _exit.
target_link_options(glvet_layer PRIVATE LINKER:-Bsymbolic,-z,now,-z,defs,-z,nodelete,--as-needed)
set_target_properties(glvet_layer PROPERTIES OUTPUT_NAME glvet
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${GLVET_LAYER_DIR})
install(TARGETS glvet_layer LIBRARY DESTINATION ${GLVET_LAYER_DIR})

# dlsym must reach the real one by a tail call in every kind of build.
set_source_files_properties(loader/loader.c PROPERTIES COMPILE_OPTIONS "-O2;-foptimize-sibling-calls;-fno-lto")
# These run while a sanitizer is still starting.
set_property(SOURCE loader/loader.c runtime/modules.c runtime/routes.c APPEND PROPERTY COMPILE_OPTIONS -fno-sanitize=all)
# _exit may be called with no thread-local storage, where the guard of the stack is kept.
set_source_files_properties(loader/exits.c PROPERTIES COMPILE_OPTIONS "-fno-stack-protector;-fno-lto")
# Thousands of one-line functions: debug information and most optimisation would only slow the build.
set_source_files_properties(${wrappers_sources} PROPERTIES COMPILE_OPTIONS "-O1;-foptimize-sibling-calls;-fno-lto;-g0")
# Each .size must follow its function.
set_property(SOURCE ${wrappers_sources} APPEND PROPERTY COMPILE_OPTIONS $<$<C_COMPILER_ID:GNU>:-fno-toplevel-reorder>)

if(NOT GLVET_LAYER_ONLY)
    include(32-bit.cmake)
endif()
