# The functions from which each folder's CMakeLists.txt is made.

# Runs api/generator/MODULE.py, which writes the named files into generated/. Makes the target
# generate_MODULE, and sets MODULE_sources to the files' paths.
function(glvet_generate module)
    list(TRANSFORM ARGN PREPEND ${PROJECT_BINARY_DIR}/generated/ OUTPUT_VARIABLE outputs)
    file(GLOB generator CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/api/generator/*.*)
    set(stamp ${PROJECT_BINARY_DIR}/generated/${module}.stamp)
    add_custom_command(
        OUTPUT ${stamp}
        BYPRODUCTS ${outputs}
        COMMAND Python3::Interpreter -B -m generator.${module} --registry ${GLVET_REGISTRY_DIR}
                --egl ${GLVET_EGL_DIR} --output ${PROJECT_BINARY_DIR}/generated
        COMMAND ${CMAKE_COMMAND} -E touch ${stamp}
        DEPENDS ${generator} ${GLVET_REGISTRY_DIR}/gl.xml ${GLVET_REGISTRY_DIR}/glx.xml
        WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/api
        COMMENT "Generating ${module}"
        VERBATIM)
    add_custom_target(generate_${module} DEPENDS ${stamp})
    set(${module}_sources ${outputs} PARENT_SCOPE)
endfunction()

# A static library of the C files in FOLDER and below it, and of any further sources.
function(glvet_library name folder)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.c)
    add_library(${name} STATIC ${sources} ${ARGN})
endfunction()
