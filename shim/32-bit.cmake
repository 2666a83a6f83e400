# The layer for 32-bit programs, from a build of this same tree inside this one.
string(COMPARE EQUAL "${CMAKE_BUILD_TYPE}" Release is_release)
option(GLVET_32_BIT "Build the layer for 32-bit programs too, when the compiler can" ${is_release})
if(NOT GLVET_32_BIT OR GLVET_SANITIZE OR NOT CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
    return()
endif()

# A "no" is not remembered, so that installing gcc-multilib takes effect.
include(CheckCSourceCompiles)
if(NOT GLVET_COMPILES_32_BIT)
    unset(GLVET_COMPILES_32_BIT CACHE)
endif()
set(CMAKE_REQUIRED_FLAGS -m32)
check_c_source_compiles("#include <errno.h>\nint main(void) { return errno; }" GLVET_COMPILES_32_BIT)
if(NOT GLVET_COMPILES_32_BIT)
    message(STATUS "No layer for 32-bit programs: the compiler cannot build with -m32 (gcc-multilib)")
    return()
endif()

# Old games align their stack to 4 bytes only. The x87 unit would change the bits of a signalling NaN.
set(flags "-m32 -mstackrealign -msse2 -mfpmath=sse")
set(layer ${PROJECT_BINARY_DIR}/${GLVET_LAYER_DIR}/32/libglvet.so)
include(ExternalProject)
ExternalProject_Add(
    glvet_layer_32
    SOURCE_DIR ${PROJECT_SOURCE_DIR}
    PREFIX ${PROJECT_BINARY_DIR}/32-bit
    CMAKE_ARGS -DGLVET_LAYER_ONLY=ON -DCMAKE_BUILD_TYPE=${CMAKE_BUILD_TYPE} -DCMAKE_C_FLAGS=${flags}
               -DCMAKE_C_COMPILER=${CMAKE_C_COMPILER} -DCMAKE_C_COMPILER_LAUNCHER=${CMAKE_C_COMPILER_LAUNCHER}
               -DGLVET_WERROR=${GLVET_WERROR} -DGLVET_REGISTRY_DIR=${GLVET_REGISTRY_DIR}
               -DGLVET_EGL_DIR=${GLVET_EGL_DIR} -DPython3_EXECUTABLE=${Python3_EXECUTABLE}
    BUILD_ALWAYS ON
    INSTALL_COMMAND ${CMAKE_COMMAND} -E copy_if_different <BINARY_DIR>/${GLVET_LAYER_DIR}/libglvet.so ${layer})
install(FILES ${layer} DESTINATION ${GLVET_LAYER_DIR}/32)

# `glvet run` preloads lib/glvet/$PLATFORM/libglvet.so. These are what the loader makes of $PLATFORM on x86; unlike
# those of $LIB, they are the same on all distributions. The links are relative, so that the tree can be moved.
function(link_platforms target)
    foreach(platform ${ARGN})
        set(folder ${GLVET_LAYER_DIR}/${platform})
        file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/${folder})
        file(CREATE_LINK ${target} ${PROJECT_BINARY_DIR}/${folder}/libglvet.so SYMBOLIC)
        install(FILES ${PROJECT_BINARY_DIR}/${folder}/libglvet.so DESTINATION ${folder})
    endforeach()
endfunction()
link_platforms(../libglvet.so x86_64 haswell xeon_phi)
link_platforms(../32/libglvet.so i386 i486 i586 i686)
