# What goes into the game's process, and so needs libc alone.
glvet_library(glvet_ring ring arena.c schema.c)
target_link_libraries(glvet_ring PUBLIC glvet_api)

if(NOT GLVET_LAYER_ONLY)
    file(GLOB sources CONFIGURE_DEPENDS read/*.c write/*.c)
    add_library(glvet_trace STATIC base64.c base64_vector.c files.c format.c numbers.c ${sources})
    target_link_libraries(glvet_trace PUBLIC glvet_ring PkgConfig::cjson PkgConfig::zstd m pthread)
endif()
